//! Builds the DFA of a `%lexer`, and reports the mistakes in its entries.
//!
//! [`build`] runs these stages, each of which is a module:
//!
//! - `entries` parses each literal and pattern (`pattern`) into a regular expression (`regex`).
//!   `look_around` takes the anchors and the trailing `context` out of it first. With `%bytes`,
//!   the expression is over bytes, which then stand in for the characters.
//! - `line_endings` lets each `\n` match a CRLF too.
//! - `alphabet` groups the characters that no pattern distinguishes into *letters*.
//! - `nfa` and `dfa` build one DFA over letters, with a start state for each mode, anchor and
//!   trailing context.
//! - `candidates` decides which entries win in each state, and `outcomes` numbers the results.
//! - `greedy` and `swallowed` warn about patterns that take more than their author meant.
//! - `bytes` minimises the DFA (`minimise`), expands its letters to bytes (`utf8`), finds the
//!   states within strings and comments (`delimited`), and writes the tables in the format of
//!   `lr-tables`.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

mod alphabet;
mod bytes;
mod candidates;
mod context;
mod delimited;
mod dfa;
mod entries;
mod greedy;
mod line_endings;
mod look_around;
mod minimise;
mod nfa;
mod outcomes;
mod pattern;
mod regex;
mod swallowed;
#[cfg(test)]
mod testing;
mod utf8;

use dfa::{Dfa, LimitExceeded};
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
use lr_grammar::sort;
use lr_tables::{Anchor, Candidate, LexDraft};
use pattern::Pattern;
use regex::{Regex, Sets};

/// Builds the lexer of a grammar, or returns `None` if it has added an error to `out`.
///
/// The parse table in `built` is used to check that the parser can tell `%contextual` tokens apart.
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
    let mut entries = Entries::new(ast, lexer, out);
    if entries.regexes.len() < entries.records.len() {
        return None;
    }
    let budget = Budget(limits::LEXER_STEPS);
    let regexes = line_endings::extended_regexes(&mut entries);
    let dfa = Dfa::build(&regexes, &entries.by_start(), &entries.sets, budget);
    let mut dfa = dfa
        .map_err(|blame| out.push(too_large(&entries, blame)))
        .ok()?;
    line_endings::prefer_written_returns(&entries, &mut dfa);
    let candidates = candidates::of_states(&entries, grammar, built, &dfa, out);
    if has_failed(out) {
        return None;
    }
    swallowed::check(&entries, &dfa, &candidates, out);
    let mut draft = LexDraft {
        entries: entries.records.clone(),
        comment_modes: comment_modes(&entries, &dfa, &candidates),
        layout: lexer.indent.iter().flat_map(|it| it.terminals).collect(),
        guarded_modes: guarded_modes(&entries),
        contexts: entries.contexts.clone(),
        ..LexDraft::default()
    };
    draft.sizes.anchor_stride = entries.anchor_stride();
    let outcomes = outcomes::number(&entries, &candidates, &mut draft);
    if bytes::write(&entries, &dfa, &outcomes, &mut draft).is_none() {
        out.push(too_large(
            &entries,
            LimitExceeded::largest(&entries.regexes),
        ));
        return None;
    }
    Some(encode::Lexer {
        draft,
        skip_names: entries.skip_names.values,
    })
}

/// Finds the combinations of `matchers` that match a common text.
///
/// For every text that any of them matches, the result has the list of the indices of those that
/// do. Anchors and trailing contexts are ignored. Returns `None` if a pattern is invalid, matches
/// nothing or is too large.
pub fn overlaps(matchers: &[&Matcher]) -> Option<Vec<Vec<usize>>> {
    let mut sets = Sets::default();
    let regex = |matcher: &&Matcher| match matcher {
        Matcher::Literal(text) => Some(Regex::literal(text, false, &mut sets)),
        Matcher::Pattern(text) => {
            let loc = Loc::default();
            let pattern = Pattern {
                text,
                loc,
                reads_bytes: false,
            };
            pattern.translate(&pattern.parse().ok()?, &mut sets).ok()?
        }
    };
    let regexes: Vec<_> = matchers.iter().map(regex).collect::<Option<_>>()?;
    let budget = Budget(limits::LEXER_STEPS);
    let dfa = Dfa::build(&regexes, &[(0..regexes.len()).collect()], &sets, budget).ok()?;
    let mut combinations = dfa.matches;
    combinations.retain(|it| !it.is_empty());
    sort::ascending(&mut combinations);
    combinations.dedup();
    Some(combinations)
}

/// Returns whether `matcher` is a valid pattern with an anchor or a trailing context.
pub fn has_look_around(matcher: &Matcher) -> bool {
    let Matcher::Pattern(text) = matcher else {
        return false;
    };
    let pattern = Pattern {
        text,
        loc: Loc::default(),
        reads_bytes: false,
    };
    (pattern.parse_with_look_around())
        .is_ok_and(|(_, around)| around.anchor != Anchor::None || around.context.is_some())
}

/// Returns the error for a lexer that exceeds a limit. It points at the entry that is most likely
/// the cause.
fn too_large(entries: &Entries, LimitExceeded(number): LimitExceeded) -> Diagnostic {
    let entry = entries.written(entries.owner(EntryId::new(number)));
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

fn guarded_modes(entries: &Entries) -> Vec<Mode> {
    let guarded = entries.records.iter().filter(|it| it.guard.is_some());
    let mut modes: Vec<_> = guarded.map(|it| it.mode).collect();
    sort::ascending(&mut modes);
    modes.dedup();
    modes
}

/// Returns the modes that hold the inside of a block comment or the like.
///
/// Such a mode is entered and left only by skips, has no tokens, and is not ended by a line break.
/// If the text ends in it, the parser sees no missing token, so the lexer itself must report the
/// error.
fn comment_modes(entries: &Entries, dfa: &Dfa, candidates: &[Vec<Candidate>]) -> Vec<Mode> {
    let lists = entries.by_mode();
    let is_comment = |&mode: &Mode| {
        let at_break = dfa.walk(dfa.starts[mode], "\n");
        let at_break = at_break.and_then(|state| candidates[state.index()].last());
        let own = || lists[mode].iter().map(|&it| &entries.records[it]);
        let openers = entries.records.iter().filter(|it| it.pushes == Some(mode));
        own().chain(openers).all(|it| it.terminal.is_none())
            && own().any(|it| it.pops)
            && at_break.is_none_or(|it| !entries.records[it.entry].pops)
    };
    Mode::up_to(lists.len())
        .skip(1)
        .filter(is_comment)
        .collect()
}
