//! Builds the lexer, and finds its mistakes.
//!
//! ```text
//! pattern ─► regex ─► nfa ─► dfa, over letters ─► winners ─► minimise ─► bytes
//! ```
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

mod alphabet;
mod bytes;
mod dfa;
mod entries;
mod greed;
mod minimise;
mod nfa;
mod outcomes;
mod pattern;
mod regex;
mod utf8;
mod winners;

use dfa::{Blame, Dfa};
use entries::Entries;
use lr_automata::Built;
use lr_automata::encode;
use lr_grammar::ast::Ast;
use lr_grammar::ast::lexer::{Lexer, Matcher};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{EntryId, Loc, Mode};
use lr_grammar::limits;
use lr_grammar::limits::Budget;
use lr_tables::{Candidate, LexDraft};
use pattern::Pattern;
use regex::{Regex, Sets};
use std::collections::BTreeSet;

/// Returns `None` after an error.
pub fn build(
    ast: &Ast,
    lexer: &Lexer,
    grammar: &Grammar,
    built: Option<&Built>,
    out: &mut Vec<Diagnostic>,
) -> Option<encode::Lexer> {
    let before = out.len();
    let has_failed = |out: &[Diagnostic]| out[before..].iter().any(Diagnostic::is_error);
    let counts = [lexer.entries.len(), lexer.modes.len()];
    if counts
        .into_iter()
        .any(|count| count > limits::LEXER_ENTRIES)
    {
        let message = format!("a lexer may have {} entries at most", limits::LEXER_ENTRIES);
        out.push(Diagnostic::error(lexer.modes[0].loc, message));
        return None;
    }
    let entries = Entries::new(ast, lexer, out);
    if entries.regexes.len() < entries.meanings.len() {
        return None;
    }
    let budget = Budget(limits::LEXER_STEPS);
    let dfa = Dfa::build(&entries.regexes, &entries.by_mode(), &entries.sets, budget);
    let dfa = dfa
        .map_err(|blame| out.push(too_large(&entries, blame)))
        .ok()?;
    let candidates = winners::candidates(&entries, grammar, built, &dfa, out);
    if has_failed(out) {
        return None;
    }
    let mut draft = LexDraft {
        entries: entries.meanings.clone(),
        comment_modes: comment_modes(&entries, &dfa, &candidates),
        layout: lexer.indent.iter().flat_map(|it| it.terminals).collect(),
        ..LexDraft::default()
    };
    let outcomes = outcomes::number(&entries, &candidates, &mut draft);
    if bytes::write(&entries, &dfa, &outcomes, &mut draft).is_none() {
        out.push(too_large(&entries, Blame::largest(&entries.regexes)));
        return None;
    }
    Some(encode::Lexer {
        draft,
        skip_names: entries.skip_names.values,
    })
}

/// For each text, those that match it, by their numbers. It is `None` for what `build` refuses.
pub fn overlaps(matchers: &[&Matcher]) -> Option<BTreeSet<Vec<usize>>> {
    let mut sets = Sets::default();
    let regex = |matcher: &&Matcher| match matcher {
        Matcher::Literal(text) => Some(Regex::literal(text, false, &mut sets)),
        Matcher::Pattern(text) => {
            let loc = Loc::default();
            let pattern = Pattern { text, loc };
            pattern.translate(&pattern.parse().ok()?, &mut sets).ok()?
        }
    };
    let regexes: Vec<_> = matchers.iter().map(regex).collect::<Option<_>>()?;
    let budget = Budget(limits::LEXER_STEPS);
    let dfa = Dfa::build(&regexes, &[(0..regexes.len()).collect()], &sets, budget).ok()?;
    Some(
        dfa.matches
            .into_iter()
            .filter(|it| !it.is_empty())
            .collect(),
    )
}

fn too_large(entries: &Entries, Blame(number): Blame) -> Diagnostic {
    let entry = entries.written(EntryId::new(number));
    let sizes = entries.regexes.iter().map(Regex::size);
    let limit = if sizes.fold(0, usize::saturating_add) > limits::PATTERN_SIZE {
        format!(
            "its patterns may have {} characters, choices and repetitions, once counts are written out",
            limits::PATTERN_SIZE
        )
    } else {
        format!(
            "it may have {} states, and take {} steps to build",
            limits::LEXER_STATES,
            limits::LEXER_STEPS
        )
    };
    let name = entry.map_or("this grammar".into(), |it| entries.name(it));
    let message = format!("{name} makes the lexer too large: {limit}");
    let help = "a count such as `{30}` takes states for each repetition, and after `*` for each mix \
        of them; match with `+` or `*`, and check the length in the value or with `%scan`";
    Diagnostic::error(entry.map_or(entries.ast.name.loc, |it| it.loc), message).help(help)
}

/// In these, no rule can notice that the text has ended too early.
fn comment_modes(entries: &Entries, dfa: &Dfa, candidates: &[Vec<Candidate>]) -> Vec<Mode> {
    let lists = entries.by_mode();
    let is_comment = |&mode: &Mode| {
        let at_break = dfa.walk(dfa.starts[mode], "\n");
        let at_break = at_break.and_then(|state| candidates[state.index()].last());
        let own = || lists[mode].iter().map(|&it| &entries.meanings[it]);
        let openers = entries.meanings.iter().filter(|it| it.pushes == Some(mode));
        own().chain(openers).all(|it| it.terminal.is_none())
            && own().any(|it| it.pops)
            && at_break.is_none_or(|it| !entries.meanings[it.entry].pops)
    };
    Mode::up_to(lists.len())
        .skip(1)
        .filter(is_comment)
        .collect()
}
