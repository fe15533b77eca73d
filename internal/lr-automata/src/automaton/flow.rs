//! How lookaheads flow through one state, from its kernel items to its other items.
//!
//! These are Denny and Malloy's `always_follows` and `follow_kernel_items`. Read forwards they
//! carry LR(1) lookaheads along a transition; read backwards they say what a path must do for a
//! terminal to follow.

use super::states::{Automaton, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::graph::close_over;
use lr_grammar::index::{Item, Nonterminal, State, Terminal};
use std::cell::OnceCell;

/// For each goto of a state, where its nonterminal's lookaheads come from.
struct Flow {
    always: Vec<BitSet>,
    /// Indices into the kernel.
    inherited: Vec<BitSet>,
}

/// Where an item is in a state.
enum Place {
    Kernel(usize),
    /// The index of the goto on its left side.
    Closure(usize),
}

pub struct LookaheadFlow<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// For each nonterminal, the first items of its productions that begin with a nonterminal.
    corners: Vec<Vec<(Item, Nonterminal)>>,
    flows: Vec<OnceCell<Flow>>,
}

/// What it takes for some terminal to be an item's lookahead.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum LookaheadSource {
    Always,
    /// It must be the lookahead of one of these kernel items. With none, it never is.
    Kernel(BitSet),
}

impl LookaheadSource {
    pub fn is_never(&self) -> bool {
        matches!(self, Self::Kernel(items) if items.is_empty())
    }
}

impl<'a> LookaheadFlow<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let mut corners = vec![Vec::new(); grammar.nonterminals.len()];
        for &item in &grammar.first_items {
            if let Some(Symbol::Nonterminal(first)) = grammar.items[item].next {
                corners[grammar.items[item].lhs].push((item, first));
            }
        }
        Self {
            grammar,
            automaton,
            corners,
            flows: automaton.ids().map(|_| OnceCell::new()).collect(),
        }
    }

    /// The items of a state whose dot is before a nonterminal, each with that nonterminal.
    pub fn expecting(&self, state: State) -> impl Iterator<Item = (Item, Nonterminal)> {
        let state = &self.automaton.states[state];
        let kernel = state
            .kernel
            .iter()
            .filter_map(|&item| match self.grammar.items[item].next {
                Some(Symbol::Nonterminal(next)) => Some((item, next)),
                _ => None,
            });
        kernel.chain(
            state
                .gotos
                .iter()
                .flat_map(|goto| self.corners[goto.0].iter().copied()),
        )
    }

    fn flow(&self, id: State) -> &Flow {
        self.flows[id].get_or_init(|| {
            let state = &self.automaton.states[id];
            let mut always = vec![self.grammar.no_terminals(); state.gotos.len()];
            let mut inherited = vec![BitSet::new(state.kernel.len()); state.gotos.len()];
            let mut edges = vec![Vec::new(); state.gotos.len()];
            for (item, next) in self.expecting(id) {
                let goto = state.goto_index(next).expect("an item has its goto");
                let rest = &self.grammar.rest[item.advanced()];
                always[goto].union(&rest.terminals);
                if rest.nullable {
                    match self.place(state, item) {
                        Place::Kernel(index) => {
                            inherited[goto].insert(index);
                        }
                        Place::Closure(outer) => edges[goto].push(outer as u32),
                    }
                }
            }
            close_over(&mut always, &edges);
            close_over(&mut inherited, &edges);
            Flow { always, inherited }
        })
    }

    fn place(&self, state: &StateInfo, item: Item) -> Place {
        let info = &self.grammar.items[item];
        if info.dot == 0 && info.lhs != Grammar::ACCEPT {
            let goto = state.goto_index(info.lhs);
            return Place::Closure(goto.expect("a closure item has its goto"));
        }
        let index = state.kernel.binary_search(&item);
        Place::Kernel(index.expect("the item is in this state"))
    }

    /// The lookaheads of an item of `state`, given those of its kernel.
    pub fn lookaheads(&self, state: State, item: Item, kernel: &[BitSet]) -> BitSet {
        match self.place(&self.automaton.states[state], item) {
            Place::Kernel(index) => kernel[index].clone(),
            Place::Closure(goto) => {
                let flow = self.flow(state);
                let mut set = flow.always[goto].clone();
                for index in flow.inherited[goto].iter() {
                    set.union(&kernel[index]);
                }
                set
            }
        }
    }

    /// What it takes for `terminal` to be the lookahead of any of these items of `state`.
    pub fn source(
        &self,
        id: State,
        items: impl IntoIterator<Item = Item>,
        terminal: Terminal,
    ) -> LookaheadSource {
        let state = &self.automaton.states[id];
        let mut kernel = BitSet::new(state.kernel.len());
        for item in items {
            match self.place(state, item) {
                Place::Kernel(index) => {
                    kernel.insert(index);
                }
                Place::Closure(goto) => {
                    let flow = self.flow(id);
                    if flow.always[goto].has(terminal) {
                        return LookaheadSource::Always;
                    }
                    kernel.union(&flow.inherited[goto]);
                }
            }
        }
        if id.index() >= self.grammar.starts.len() {
            LookaheadSource::Kernel(kernel)
        } else if terminal == self.grammar.end() && !kernel.is_empty() {
            LookaheadSource::Always
        } else {
            LookaheadSource::Kernel(BitSet::new(1))
        }
    }

    /// A source in `state`, in terms of its predecessor `before`.
    pub fn back(
        &self,
        source: &LookaheadSource,
        state: State,
        before: State,
        terminal: Terminal,
    ) -> LookaheadSource {
        let LookaheadSource::Kernel(indices) = source else {
            return LookaheadSource::Always;
        };
        let kernel = &self.automaton.states[state].kernel;
        self.source(
            before,
            indices.iter().map(|index| kernel[index].back(1)),
            terminal,
        )
    }
}
