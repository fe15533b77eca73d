//! `lr fix`: applies one tried fix at a time, and looks at the grammar anew after each.

use crate::source::Source;
use crate::source::edits::edits;
use lr_generator::Diagnostic;
use lr_generator::explain::{self, Detail};

/// Each fix adds something to the grammar, so they end. This is for grammars with very many.
const ROUNDS: usize = 200;

/// The file with its grammar of this `number` fixed, and the words for each fix.
pub fn apply(source: &Source, number: usize) -> (Source, Vec<String>) {
    let mut source = source.edited(&[]);
    let mut applied = Vec::new();
    while applied.len() < ROUNDS
        && let Some((fixed, words)) = next(&source, number)
    {
        source = fixed;
        applied.push(words);
    }
    (source, applied)
}

fn next(source: &Source, number: usize) -> Option<(Source, String)> {
    let unit = source.units().swap_remove(number);
    let compiled = lr_generator::compile(&unit.ast, &mut Vec::new());
    let mut fixes = explain::report(&unit.ast, &compiled, Detail::AllCauses, &mut Vec::new()).fixes;
    // A stronger algorithm costs the most, and the other fixes may make it needless.
    fixes.sort_by_key(|fix| fix.algorithm);
    fixes.iter().find_map(|fix| {
        let fixed = source.edited(&edits(&source.text, &unit, fix));
        // The fix was tried on the syntax tree, so make sure that the text says the same.
        let wanted = lr_generator::compile(&fix.apply(&unit.ast), &mut Vec::new()).built?;
        let mut edited = fixed.units().into_iter().nth(number)?;
        let built = lr_generator::compile(&edited.ast, &mut edited.diagnostics).built?;
        let errors = |all: &[Diagnostic]| all.iter().filter(|it| it.is_error()).count();
        let agrees = built.counts == wanted.counts
            && errors(&edited.diagnostics) <= errors(&unit.diagnostics);
        agrees.then(|| (fixed, fix.describe(&unit.ast)))
    })
}
