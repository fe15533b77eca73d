//! Fills in the sections of the tables that the parser reads only after a syntax error. They say
//! which tokens a repair may insert, where error recovery may resume, and which display names can
//! stand for expected tokens in a message.

use super::states::{States, StoredState};
use crate::table::Table;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Nonterminal, Production, Terminal};
use lr_grammar::semantics::Semantics;
use lr_grammar::sort;
use lr_tables::{Draft, KernelItem};
use std::cmp::Reverse;

pub fn describe(
    grammar: &Grammar,
    semantics: &Semantics,
    table: &Table,
    states: &States,
    draft: &mut Draft,
) {
    // Whether `%insert` or `%recover` gives a placeholder value for a symbol.
    let has_placeholder = |symbol| {
        semantics
            .placeholders
            .iter()
            .any(|(other, _)| *other == symbol)
    };
    // Where a list allows several separators, a comma is the usual one. And where an operand is
    // missing, a name or a number stands for that better than a keyword such as `true` does.
    draft.all_insertable = Terminal::up_to(grammar.end().index()).collect();
    sort::by_key(&mut draft.all_insertable, |&terminal| {
        let text = grammar.terminals[terminal].text.as_deref();
        (
            text.is_some_and(|it| it.starts_with(char::is_alphabetic)),
            text.is_none(),
            text != Some(","),
        )
    });
    draft.insertable = draft.all_insertable.clone();
    draft.insertable.retain(|&terminal| {
        grammar.terminals[terminal].ty.is_none() || has_placeholder(Symbol::Terminal(terminal))
    });
    draft.errok_productions = Production::up_to(grammar.productions.len())
        .filter(|&production| grammar.productions[production].errok)
        .collect();
    draft
        .resyncs
        .extend(grammar.resyncs.then_some(grammar.error()));
    draft.recoverable = (grammar.rules())
        .filter(|&nonterminal| has_placeholder(Symbol::Nonterminal(nonterminal)))
        .collect();

    // To discard a state, the parser must know which value stack holds the value of its symbol.
    let discards_states =
        !draft.recoverable.is_empty() || grammar.first_production_with(grammar.error()).is_some();
    if discards_states || !semantics.merges.is_empty() {
        for state in &states.stored {
            let symbol = table.resolved.states[state.members[0]].symbol(grammar);
            draft
                .state_types
                .push(symbol.and_then(|it| grammar.type_of(it)));
        }
    }
    if !draft.recoverable.is_empty() {
        let corners = grammar.left_corners();
        // If two nonterminals can begin at the same place, recovery tries the inner one first. That
        // is the one with fewer left corners.
        sort::by_key(&mut draft.recoverable, |&lhs| corners[lhs].len());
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

    // For each state, list those of these nonterminals that it has a goto on.
    let relevant = draft.displayed.iter().flatten().chain(&draft.recoverable);
    let relevant = BitSet::of(grammar.nonterminals.len(), relevant.map(|lhs| lhs.index()));
    if !relevant.is_empty() {
        for state in &states.stored {
            let begun = state.gotos.iter().map(|&(lhs, _)| lhs);
            let begun = begun.filter(|lhs| relevant.contains(lhs.index()));
            draft.begins.push(begun.collect());
        }
    }
}

/// Returns the kernel items of all the members of a stored state.
fn kernel(grammar: &Grammar, table: &Table, state: &StoredState) -> Vec<KernelItem> {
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

/// A rule's display name, which an error message shows in place of the terminals that the rule can
/// begin with.
struct DisplayName {
    name: String,
    /// The rule's nonterminal. An inlined rule has none.
    nonterminal: Option<Nonterminal>,
    /// The terminals that the rule can begin with.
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
    // The runtime tries the names in this order. Those that stand for more terminals come first, so
    // that a message names the outermost rule.
    sort::by_key(&mut names, |display| Reverse(display.first.len()));
    names
}
