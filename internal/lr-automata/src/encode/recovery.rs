//! The sections that are read only after an error.

use super::states::{States, Stored};
use crate::table::Table;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Nonterminal, Production, Terminal};
use lr_grammar::semantics::Semantics;
use lr_tables::{Draft, KernelItem};
use std::cmp::Reverse;

pub fn describe(
    grammar: &Grammar,
    semantics: &Semantics,
    table: &Table,
    states: &States,
    draft: &mut Draft,
) {
    let supplied = |symbol| semantics.supplies.iter().any(|(other, _)| *other == symbol);
    for terminal in Terminal::up_to(grammar.end().index()) {
        if grammar.terminals[terminal].ty.is_none() {
            draft.insertable.push(terminal);
        } else if supplied(Symbol::Terminal(terminal)) {
            draft.insertable.push(terminal);
            draft.insertable_with_value.push(terminal);
        }
    }
    draft.errok_productions = Production::up_to(grammar.productions.len())
        .filter(|&production| grammar.productions[production].errok)
        .collect();
    draft
        .resyncs
        .extend(grammar.resyncs.then_some(grammar.error()));
    draft.recoverable = (grammar.rules())
        .filter(|&nonterminal| supplied(Symbol::Nonterminal(nonterminal)))
        .collect();

    let pops = !draft.recoverable.is_empty() || grammar.user_of(grammar.error()).is_some();
    if pops || !semantics.merges.is_empty() {
        for state in &states.stored {
            let symbol = table.resolved.states[state.members[0]].symbol(grammar);
            draft
                .state_types
                .push(symbol.and_then(|it| grammar.type_of(it)));
        }
    }
    if !draft.recoverable.is_empty() {
        let corners = grammar.left_corners();
        // Of two that begin at one place, the one within the other is tried first.
        draft.recoverable.sort_by_key(|&lhs| corners[lhs].len());
        for set in &corners {
            draft
                .left_corners
                .push(set.iter().map(Nonterminal::new).collect());
        }
        for state in &states.stored {
            draft.kernels.push(kernel(grammar, table, state));
        }
    }

    for display in display_names(grammar) {
        let tokens = (display.first.terminals()).filter(|&terminal| terminal < grammar.end());
        draft.displayed_firsts.push(tokens.collect());
        draft.displayed.push(display.nonterminal);
        draft.display_names.push(display.name);
    }

    let asked = draft.displayed.iter().flatten().chain(&draft.recoverable);
    let asked = BitSet::of(grammar.nonterminals.len(), asked.map(|lhs| lhs.index()));
    if !asked.is_empty() {
        for state in &states.stored {
            let begun = state.gotos.iter().map(|&(lhs, _)| lhs);
            let begun = begun.filter(|lhs| asked.contains(lhs.index()));
            draft.begins.push(begun.collect());
        }
    }
}

fn kernel(grammar: &Grammar, table: &Table, state: &Stored) -> Vec<KernelItem> {
    let mut items = Vec::new();
    for &member in &state.members {
        for &item in &table.resolved.states[member].kernel {
            let info = &grammar.items[item];
            let next = match info.next {
                Some(Symbol::Nonterminal(next)) => Some(next),
                _ => None,
            };
            items.push(KernelItem {
                lhs: info.lhs,
                dot: info.dot,
                next,
            });
        }
    }
    items.dedup();
    items
}

struct DisplayName {
    name: String,
    /// Missing if the rule is inlined.
    nonterminal: Option<Nonterminal>,
    first: BitSet,
}

fn display_names(grammar: &Grammar) -> Vec<DisplayName> {
    let mut names = Vec::new();
    for nonterminal in grammar.rules() {
        if let Some(name) = &grammar.nonterminals[nonterminal].display_name {
            names.push(DisplayName {
                name: name.clone(),
                nonterminal: Some(nonterminal),
                first: grammar.first[nonterminal].clone(),
            });
        }
    }
    for (name, expansions) in &grammar.inlined_names {
        let mut first = grammar.no_terminals();
        for symbol in expansions.iter().flat_map(|rhs| grammar.leading(rhs)) {
            match *symbol {
                Symbol::Terminal(terminal) => first.insert(terminal.index()),
                Symbol::Nonterminal(inner) => first.union(&grammar.first[inner]),
            };
        }
        names.push(DisplayName {
            name: name.clone(),
            nonterminal: None,
            first,
        });
    }
    // One that stands for more terminals is tried first, so that a message names the outermost.
    names.sort_by_key(|display| Reverse(display.first.len()));
    names
}
