//! What the tables of a GLR parser need for input that has more than one derivation.

use crate::table::{Action, Table};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::graph::reachable;
use lr_grammar::index::Nonterminal;
use lr_grammar::intern::Interner;
use lr_grammar::semantics::Semantics;
use lr_grammar::sort;
use lr_tables::Draft;

/// Fills in the sections for `%dprec` and `%merge`, if the grammar uses them.
pub fn describe(grammar: &Grammar, semantics: &Semantics, draft: &mut Draft) {
    if grammar.productions.iter().any(|it| it.dprec.is_some()) {
        draft.dprecs = grammar
            .productions
            .iter()
            .map(|it| it.dprec.unwrap_or(0))
            .collect();
    }
    if !semantics.merges.is_empty() {
        draft.merged = semantics.merges.iter().map(|&(lhs, _)| lhs).collect();
        sort::ascending(&mut draft.merged);
        draft.terminal_types = grammar.terminals.iter().map(|it| it.ty).collect();
        draft.nonterminal_types = grammar.nonterminals.iter().map(|it| it.ty).collect();
    }
}

/// Returns the nonterminals that may derive one text in two ways. It may include some that cannot.
///
/// Two such derivations diverge at a deferred conflict, and both of their actions there belong to
/// productions that the nonterminal can derive.
pub fn possibly_ambiguous(grammar: &Grammar, table: &Table) -> BitSet {
    let count = grammar.nonterminals.len();
    // For each nonterminal, the nonterminals that have it on the right side of a production.
    let mut users = vec![Vec::new(); count];
    for production in &grammar.productions {
        for used in production.rhs.iter().filter_map(|it| it.nonterminal()) {
            users[used].push(production.lhs.0);
        }
    }
    // For each deferred conflict and each of its actions, the left sides of the items that call for
    // the action.
    let mut conflicts = Interner::default();
    for (_, _, cell) in table.deferred_conflicts() {
        let left_sides = |action| match action {
            Action::Reduce(production) => vec![grammar.productions[production].lhs],
            Action::Shift(next) => (table.resolved.states[next].kernel.iter())
                .map(|&it| grammar.items[it].lhs)
                .collect(),
            Action::Accept | Action::Error => Vec::new(),
        };
        conflicts.intern(Vec::from_iter(cell.actions().map(left_sides)));
    }
    let mut ambiguous = BitSet::new(count);
    for actions in conflicts.values {
        let mut earlier = BitSet::new(count);
        for left_sides in actions {
            let ancestors = reachable(&users, left_sides.into_iter().map(Nonterminal::index));
            ambiguous.union(&ancestors.intersection(&earlier));
            earlier.union(&ancestors);
        }
    }
    ambiguous
}
