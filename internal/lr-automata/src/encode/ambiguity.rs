//! What the tables need for phrases with several readings.

use crate::table::{Action, Table};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::graph::reachable;
use lr_grammar::index::Nonterminal;
use lr_grammar::semantics::Semantics;
use lr_tables::Draft;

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
        draft.merged.sort();
        draft.terminal_types = grammar.terminals.iter().map(|it| it.ty).collect();
        draft.nonterminal_types = grammar.nonterminals.iter().map(|it| it.ty).collect();
    }
}

/// The nonterminals that may have two readings of one text. Those part at a choice, both of whose
/// actions are for productions under that nonterminal.
pub fn suspects(grammar: &Grammar, table: &Table) -> BitSet {
    let count = grammar.nonterminals.len();
    let mut users = vec![Vec::new(); count];
    for production in &grammar.productions {
        for used in production.rhs.iter().filter_map(|it| it.nonterminal()) {
            users[used].push(production.lhs.0);
        }
    }
    let mut rivals = std::collections::BTreeSet::new();
    for (_, _, cell) in table.deferred_conflicts() {
        let owners = |action| match action {
            Action::Reduce(production) => vec![grammar.productions[production].lhs],
            Action::Shift(next) => (table.resolved.states[next].kernel.iter())
                .map(|&it| grammar.items[it].lhs)
                .collect(),
            Action::Accept | Action::Error => Vec::new(),
        };
        rivals.insert(Vec::from_iter(cell.actions().map(owners)));
    }
    let mut suspects = BitSet::new(count);
    for actions in rivals {
        let mut earlier = BitSet::new(count);
        for owners in actions {
            let above = reachable(&users, owners.into_iter().map(Nonterminal::index));
            suspects.union(&above.intersection(&earlier));
            earlier.union(&above);
        }
    }
    suspects
}
