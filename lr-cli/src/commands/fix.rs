//! `lr fix`: rewrites a file so that its grammars have fewer conflicts.
//!
//! The fixes are those that the conflict explainer has verified. They are applied one at a time,
//! and the edited text is read and analysed again after each, because one fix can change which
//! others are needed.

use super::arguments::Arguments;
use super::select::select;
use crate::analysis::Checked;
use crate::formats;
use crate::output::outcome::Outcome;
use crate::output::render;
use crate::source::edits::edits;
use crate::source::overwrite::overwrite;
use crate::source::{Notation, Source};
use lr_generator::Diagnostic;
use lr_generator::explain::{self, Detail};

/// The most fixes that are applied to one grammar. The loop would end without this limit, since
/// each fix adds something to the grammar, but it could take very long.
const MAX_FIXES: usize = 200;

pub fn run(arguments: &Arguments, source: &Source, write: bool) -> Result<Outcome, String> {
    if matches!(source.notation, Notation::Grmtools | Notation::Lalrpop) {
        let path = &source.path;
        return Err(format!(
            "`lr fix` changes only Rust and yacc files: run it on what `lr import {path}` prints"
        ));
    }
    if arguments.algorithm.is_some() || arguments.start.is_some() {
        let problem = "`lr fix` fixes the grammar as it is written, \
                       so it takes no `--algorithm` or `--start`";
        return Err(problem.into());
    }
    if write && source.path == "-" {
        return Err("`--write` needs a file, not standard input".into());
    }
    let chosen: Vec<_> = select(arguments, source)?
        .into_iter()
        .map(|unit| unit.ast.name.text)
        .collect();
    let mut outcome = Outcome::default();
    let mut fixed = source.clone();
    for (number, unit) in formats::read(source).iter().enumerate() {
        let name = &unit.ast.name.text;
        if chosen.contains(name) {
            let applied;
            (fixed, applied) = apply(&fixed, number);
            let notes = applied
                .iter()
                .map(|description| render::note(&format!("fixed `{name}`: {description}")));
            outcome.messages.extend(notes);
        }
    }
    for mut unit in select(arguments, &fixed)? {
        let mut diagnostics = std::mem::take(&mut unit.diagnostics);
        Checked::new(&unit.ast, Detail::Causes, &mut diagnostics);
        outcome.show(&fixed, &unit, &diagnostics);
    }
    if !write {
        outcome.file = Some(fixed);
    } else if fixed.bytes != source.bytes {
        let path = arguments.file();
        overwrite(path, &fixed.bytes)
            .map_err(|error| format!("cannot write {}: {error}", source.path))?;
    }
    Ok(outcome)
}

/// Fixes the grammar at index `number` in the file. Returns the new file and a description of each
/// fix.
fn apply(source: &Source, number: usize) -> (Source, Vec<String>) {
    let mut source = source.clone();
    let mut applied = Vec::new();
    while applied.len() < MAX_FIXES
        && let Some((fixed, description)) = next(&source, number)
    {
        source = fixed;
        applied.push(description);
    }
    (source, applied)
}

/// Applies the first fix that works, if there is one.
fn next(source: &Source, number: usize) -> Option<(Source, String)> {
    let unit = formats::read(source).swap_remove(number);
    let compiled = lr_generator::compile(&unit.ast, &mut Vec::new());
    let mut fixes = explain::report(&unit.ast, &compiled, Detail::AllCauses, &mut Vec::new()).fixes;
    // A change of algorithm is tried last: it costs the most, and the other fixes may make it
    // unnecessary.
    fixes.sort_by_key(|fix| fix.algorithm);
    fixes.iter().find_map(|fix| {
        let fixed = source.edited(&unit, &edits(&source.text, &unit, fix));
        // The fix was verified on the syntax tree only. Check that the edited text has the same
        // conflicts as the edited tree, and no new errors.
        let wanted = lr_generator::compile(&fix.apply(&unit.ast), &mut Vec::new()).built?;
        let mut edited = formats::read(&fixed).into_iter().nth(number)?;
        let built = lr_generator::compile(&edited.ast, &mut edited.diagnostics).built?;
        let errors = |all: &[Diagnostic]| all.iter().filter(|it| it.is_error()).count();
        let agrees = built.counts == wanted.counts
            && errors(&edited.diagnostics) <= errors(&unit.diagnostics);
        agrees.then(|| (fixed, fix.describe(&unit.ast)))
    })
}
