//! Numbers the lists of candidates, the plain ones first.

use super::entries::Entries;
use lr_grammar::ast::lexer::{Entry, Product};
use lr_grammar::intern::Interner;
use lr_tables::{Bracket, Candidate, LexDraft, LexEntry, Outcome};

/// The entry, if it is the only candidate and has no effect.
fn simple(candidates: &[Candidate], entries: &[LexEntry]) -> Option<LexEntry> {
    let [
        Candidate {
            entry,
            must_fit: false,
        },
    ] = *candidates
    else {
        return None;
    };
    let it = entries[entry.index()];
    (!it.pops && it.pushes.is_none() && it.scan.is_none() && it.bracket == Bracket::None)
        .then_some(it)
}

/// Whether they are a skip that leaves no trace. In a tree, one with a name does.
pub fn is_blank(candidates: &[Candidate], entries: &Entries) -> bool {
    let is_named = |it: &Entry| matches!(it.product, Product::Skip(Some(_), _));
    simple(candidates, &entries.meanings).is_some_and(|it| it.terminal.is_none())
        && !(entries.ast.tree.is_some()
            && entries.written(candidates[0].entry).is_some_and(is_named))
}

/// Lists them in the draft, and returns each state's.
pub fn number(
    entries: &Entries,
    of_states: &[Vec<Candidate>],
    draft: &mut LexDraft,
) -> Vec<Outcome> {
    let simple = |list: &Vec<Candidate>| simple(list, &entries.meanings);
    let plain_token = |list| simple(list).filter(|it| it.variant == 0)?.terminal;
    // With `%indent`, each skip is looked into for line breaks.
    let is_plain_skip =
        |list: &Vec<Candidate>| entries.lexer.indent.is_none() && is_blank(list, entries);

    draft.candidates = vec![Vec::new(); entries.ast.tokens.len()];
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
