//! Builds the LR(0) automaton by the textbook's subset construction.
//!
//! States are numbered as a textbook would number them: breadth first, and the successors of one
//! state in the order in which their symbols appear in its closure.

use super::states::{Automaton, Size, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal, Production, State, Terminal};
use lr_grammar::intern::Interner;
use lr_grammar::limits::TooLarge;
use lr_grammar::sort;

/// Computes the closures of sets of items, and reuses its buffers from one to the next.
pub struct Closure<'a> {
    grammar: &'a Grammar,
    items: Vec<Item>,
    /// For each nonterminal, the items that have the dot at the start of one of its productions.
    initial_items: Vec<Vec<Item>>,
    /// For each nonterminal, the number of the last closure to which its items were added. This
    /// saves clearing a set of flags for each closure.
    added_in: Vec<usize>,
    /// The number of the current closure.
    closure_number: usize,
}

impl<'a> Closure<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let firsts = |list: &Vec<Production>| {
            list.iter()
                .map(|&production| grammar.first_items[production])
                .collect()
        };
        let initial_items: Vec<_> = grammar.productions_of.iter().map(firsts).collect();
        Self {
            grammar,
            items: Vec::new(),
            initial_items,
            added_in: vec![0; grammar.nonterminals.len()],
            closure_number: 0,
        }
    }

    /// Returns the closure of `kernel`, with the kernel items first.
    pub fn of(&mut self, kernel: &[Item]) -> &[Item] {
        self.closure_number += 1;
        self.items.clear();
        self.items.extend_from_slice(kernel);
        let infos = &self.grammar.items[..];
        let mut at = 0;
        let mut end = kernel.len();
        while at < end {
            if let Some(Symbol::Nonterminal(next)) = infos[self.items.as_slice()[at].index()].next
                && self.added_in[next] != self.closure_number
            {
                self.added_in[next] = self.closure_number;
                self.items.extend_from_slice(&self.initial_items[next]);
                end = self.items.len();
            }
            at += 1;
        }
        &self.items
    }
}

/// Builds the LR(0) automaton. All sets of lookaheads are empty, except that the accepting
/// reductions have the end of input.
pub fn build(grammar: &Grammar) -> Result<Automaton, TooLarge> {
    let terminals = grammar.terminals.len();
    let mut kernels = Interner::<Vec<Item>>::default();
    for &item in &grammar.first_items[..grammar.starts.len()] {
        kernels.intern(vec![item]);
    }
    // Most kernels have a single item. This table finds their states without hashing.
    let single_item_states = &mut vec![None; grammar.items.len()][..];
    // For each symbol, the kernel that it leads to from the current state, and then that kernel's
    // state. The nonterminals are numbered after the terminals.
    let next_kernels = &mut vec![Vec::new(); terminals + grammar.nonterminals.len()][..];
    let targets = &mut vec![State(0); next_kernels.len()][..];
    let mut symbols = Vec::new();
    let mut closure = Closure::new(grammar);
    let mut states = Vec::new();
    let mut size = Size::default();
    while let Some(kernel) = kernels.values.get(states.len()) {
        let mut state = StateInfo {
            kernel: kernel.clone(),
            ..StateInfo::default()
        };
        let items = closure.of(kernel);
        size.items += items.len();
        for &item in items {
            let info = &grammar.items[item];
            let symbol = match info.next {
                Some(Symbol::Terminal(terminal)) => terminal.index(),
                Some(Symbol::Nonterminal(nonterminal)) => terminals + nonterminal.index(),
                None => {
                    let mut lookaheads = grammar.no_terminals();
                    if grammar.accepts(info.production) {
                        lookaheads.insert(grammar.end().index());
                    }
                    state.reductions.push((info.production, lookaheads));
                    continue;
                }
            };
            if next_kernels[symbol].is_empty() {
                symbols.push(symbol);
            }
            next_kernels[symbol].push(item.advanced());
        }
        let mut present = BitSet::new(next_kernels.len());
        for symbol in symbols.drain(..) {
            let next_kernel = &mut next_kernels[symbol];
            targets[symbol] = State::new(if let [only] = next_kernel.as_slice() {
                *single_item_states[only.index()].get_or_insert_with(|| kernels.intern(vec![*only]))
            } else {
                sort::ascending(next_kernel);
                kernels
                    .find(next_kernel.as_slice())
                    .unwrap_or_else(|| kernels.intern(next_kernel.clone()))
            });
            next_kernel.clear();
            present.insert(symbol);
        }
        for symbol in present.iter() {
            if symbol < terminals {
                state.shifts.push((Terminal::new(symbol), targets[symbol]));
            } else {
                state
                    .gotos
                    .push((Nonterminal::new(symbol - terminals), targets[symbol]));
            }
        }
        sort::by_key(&mut state.reductions, |&(production, _)| production);
        size.sets += state.gotos.len() + state.reductions.len();
        size.check(grammar, kernels.values.len())?;
        states.push(state);
    }
    Ok(Automaton { states })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::grammar;

    /// The Dragon Book's figure 4.31.
    #[test]
    fn the_expression_grammar_has_the_textbook_states() {
        let grammar = grammar("e : e plus t | t ; t : t times f | f ; f : open e close | id");
        let automaton = build(&grammar).unwrap();
        let mut closure = Closure::new(&grammar);
        let sizes: Vec<_> = (automaton.states.iter())
            .map(|state| closure.of(&state.kernel).len())
            .collect();
        assert_eq!(sizes, [7, 2, 2, 1, 7, 1, 5, 3, 2, 2, 1, 1]);
    }
}
