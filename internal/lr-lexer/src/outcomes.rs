//! Numbers the *outcomes*, which are the distinct lists of candidates that the DFA's states have.
//!
//! The most common outcomes get the lowest numbers, so that the lexer's inner loop recognises them
//! with one comparison. A token that needs no further work has the number of its terminal. Next
//! come the skips that have no effect. [`lr_tables::LexSizes`] describes the whole order.

use super::entries::Entries;
use super::line_endings::binary_entries;
use lr_grammar::ast::lexer::{Entry, EntryKind};
use lr_grammar::intern::Interner;
use lr_tables::{Bracket, Candidate, LexDraft, LexEntry, Outcome};

/// Returns the only candidate, if it is unconditional and does not change the mode, call a `%scan`
/// function or count as a bracket.
fn plain_entry(candidates: &[Candidate], entries: &[LexEntry]) -> Option<LexEntry> {
    let [
        Candidate {
            entry,
            must_fit: false,
            has_condition: false,
        },
    ] = *candidates
    else {
        return None;
    };
    let it = entries[entry.index()];
    (!it.pops && it.pushes.is_none() && it.scan.is_none() && it.bracket == Bracket::None)
        .then_some(it)
}

/// Returns whether `candidates` is a single skip that the lexer can pass over without recording it.
/// With `%tree`, a skip that has a name becomes a leaf, and so must be recorded.
pub fn is_blank(candidates: &[Candidate], entries: &Entries) -> bool {
    let is_named = |it: &Entry| matches!(it.kind, EntryKind::Skip(Some(_), _));
    plain_entry(candidates, &entries.records).is_some_and(|it| it.terminal.is_none())
        && !(entries.ast.tree.is_some()
            && entries.written(candidates[0].entry).is_some_and(is_named))
}

/// Writes the outcomes into `draft`, and returns the outcome of each state. `of_states` has the
/// candidates of each state.
pub fn number(
    entries: &Entries,
    of_states: &[Vec<Candidate>],
    draft: &mut LexDraft,
) -> Vec<Outcome> {
    let plain_entry = |list: &Vec<Candidate>| plain_entry(list, &entries.records);
    let plain_token = |list| plain_entry(list).filter(|it| it.variant == 0)?.terminal;
    // With `%indent`, the lexer must search the text of every skip for line breaks.
    let is_plain_skip =
        |list: &Vec<Candidate>| entries.lexer.indent.is_none() && is_blank(list, entries);

    draft.candidates = vec![Vec::new(); entries.ast.tokens.len()];
    draft.sizes.binary_entries = binary_entries(entries);
    draft.sizes.plain_tokens = draft.candidates.len();
    let mut others = Interner::default();
    for list in of_states.iter().filter(|it| is_plain_skip(it)) {
        others.intern(list);
    }
    draft.sizes.plain_outcomes = draft.sizes.plain_tokens + others.values.len();
    let number = |list| match plain_token(list) {
        Some(terminal) => {
            draft.candidates[terminal].clone_from(list);
            Some(terminal.index())
        }
        None if list.is_empty() => None,
        None => Some(draft.sizes.plain_tokens + others.intern(list)),
    };
    let numbers: Vec<_> = of_states.iter().map(number).collect();
    draft.candidates.extend(others.values.into_iter().cloned());
    draft.sizes.matches = draft.candidates.len();
    draft.candidates.push(Vec::new());
    let outcome = |number: Option<usize>| number.map_or(draft.sizes.no_match(), Outcome::new);
    numbers.into_iter().map(outcome).collect()
}
