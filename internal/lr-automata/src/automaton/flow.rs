//! Computes how lookaheads propagate within a state, from its kernel items to its closure items.
//!
//! A lookahead of a closure item is either generated spontaneously within the state, or inherited
//! from a kernel item. These are Denny and Malloy's `always_follows` and `follow_kernel_items`.
//! They are used in two directions. Forwards, they carry LR(1) lookaheads along a transition.
//! Backwards, they give the condition that a path into a state must meet for an item to have some
//! lookahead.

use super::states::{Automaton, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::graph::close_over;
use lr_grammar::index::{Item, Nonterminal, State, Terminal};
use std::cell::OnceCell;

/// Where the lookaheads of one state's closure items come from. All items with the same left side
/// have the same lookaheads, so both lists are indexed like the state's gotos.
struct StateFlow {
    /// The lookaheads that are generated within the state, whatever path led to it.
    always: Vec<BitSet>,
    /// The indices of the kernel items whose lookaheads are inherited.
    inherited: Vec<BitSet>,
}

/// Where to find the lookaheads of an item in a state.
enum ItemPosition {
    /// It is the kernel item with this index.
    Kernel(usize),
    /// It is a closure item, and this is the index of the goto on its left side.
    Closure(usize),
}

/// Answers questions about the propagation of lookaheads in an automaton. Each state is analysed
/// when it is first asked about.
pub struct LookaheadFlow<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// For each nonterminal, those of its productions that begin with a nonterminal. Each is given
    /// as its first item and the nonterminal that it begins with.
    left_corners: Vec<Vec<(Item, Nonterminal)>>,
    flows: Vec<OnceCell<StateFlow>>,
}

/// The condition under which a given terminal is a lookahead of a given item.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum LookaheadSource {
    /// It is a lookahead on every path into the state.
    Always,
    /// It is a lookahead if it is a lookahead of one of the kernel items with these indices. If the
    /// set is empty, it never is.
    Kernel(BitSet),
}

impl LookaheadSource {
    pub fn is_never(&self) -> bool {
        matches!(self, Self::Kernel(items) if items.is_empty())
    }
}

impl<'a> LookaheadFlow<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let mut left_corners = vec![Vec::new(); grammar.nonterminals.len()];
        for &item in &grammar.first_items {
            if let Some(Symbol::Nonterminal(first)) = grammar.items[item].next {
                left_corners[grammar.items[item].lhs].push((item, first));
            }
        }
        Self {
            grammar,
            automaton,
            left_corners,
            flows: automaton.ids().map(|_| OnceCell::new()).collect(),
        }
    }

    /// Returns the items of a state that have a nonterminal after the dot, each with that
    /// nonterminal.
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
                .flat_map(|goto| self.left_corners[goto.0].iter().copied()),
        )
    }

    fn flow(&self, id: State) -> &StateFlow {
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
                    match self.position(state, item) {
                        ItemPosition::Kernel(index) => {
                            inherited[goto].insert(index);
                        }
                        ItemPosition::Closure(outer) => edges[goto].push(outer as u32),
                    }
                }
            }
            close_over(&mut always, &edges);
            close_over(&mut inherited, &edges);
            StateFlow { always, inherited }
        })
    }

    fn position(&self, state: &StateInfo, item: Item) -> ItemPosition {
        let info = &self.grammar.items[item];
        if info.dot == 0 && info.lhs != Grammar::ACCEPT {
            let goto = state.goto_index(info.lhs);
            return ItemPosition::Closure(goto.expect("a closure item has its goto"));
        }
        let index = state.kernel.binary_search(&item);
        ItemPosition::Kernel(index.expect("the item is in this state"))
    }

    /// Returns the lookaheads of an item of `state`, given the lookaheads of each of its kernel
    /// items.
    pub fn lookaheads(&self, state: State, item: Item, kernel: &[BitSet]) -> BitSet {
        match self.position(&self.automaton.states[state], item) {
            ItemPosition::Kernel(index) => kernel[index].clone(),
            ItemPosition::Closure(goto) => {
                let flow = self.flow(state);
                let mut set = flow.always[goto].clone();
                for index in flow.inherited[goto].iter() {
                    set.union(&kernel[index]);
                }
                set
            }
        }
    }

    /// Returns the condition under which `terminal` is a lookahead of at least one of `items` in
    /// the state `id`.
    pub fn source(
        &self,
        id: State,
        items: impl IntoIterator<Item = Item>,
        terminal: Terminal,
    ) -> LookaheadSource {
        let state = &self.automaton.states[id];
        let mut kernel = BitSet::new(state.kernel.len());
        for item in items {
            match self.position(state, item) {
                ItemPosition::Kernel(index) => {
                    kernel.insert(index);
                }
                ItemPosition::Closure(goto) => {
                    let flow = self.flow(id);
                    if flow.always[goto].has(terminal) {
                        return LookaheadSource::Always;
                    }
                    kernel.union(&flow.inherited[goto]);
                }
            }
        }
        // A start state has one kernel item, whose only lookahead is the end of input.
        if id.index() >= self.grammar.starts.len() {
            LookaheadSource::Kernel(kernel)
        } else if terminal == self.grammar.end() && !kernel.is_empty() {
            LookaheadSource::Always
        } else {
            LookaheadSource::Kernel(BitSet::new(1))
        }
    }

    /// Translates a condition on the kernel of `state` to the equivalent condition on the kernel of
    /// its predecessor `before`.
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
