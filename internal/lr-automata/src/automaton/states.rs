//! The data of an LR automaton: its states, their transitions and their reductions.

use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal, Production, State, Terminal};
use lr_grammar::limits::{self, TooLarge};
use std::collections::VecDeque;

/// One state of an automaton. Each list is sorted by item, symbol or production, so that it can be
/// searched by bisection.
#[derive(Clone, Debug, Default)]
pub struct StateInfo {
    pub kernel: Vec<Item>,
    pub shifts: Vec<(Terminal, State)>,
    pub gotos: Vec<(Nonterminal, State)>,
    /// The reductions, each with its lookaheads. Accepting is represented as the reduction by a
    /// production that was added to augment the grammar.
    pub reductions: Vec<(Production, BitSet)>,
}

/// An LR automaton. Its first states are the start states, one for each start symbol.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub states: Vec<StateInfo>,
}

/// Finds the index of `$key` in a list of pairs that is sorted by their first fields. It is a macro
/// because `binary_search_by_key` is several times slower in an unoptimised build.
macro_rules! index_of {
    ($list:expr, $key:expr) => {{
        let list = &$list[..];
        let key = $key.0;
        let mut low = 0;
        let mut high = list.len();
        while low < high {
            let middle = (low + high) / 2;
            if list[middle].0.0 < key {
                low = middle + 1
            } else {
                high = middle
            }
        }
        if low < list.len() && list[low].0.0 == key {
            Some(low)
        } else {
            None
        }
    }};
}

impl StateInfo {
    pub fn shift(&self, terminal: Terminal) -> Option<State> {
        Some(self.shifts[index_of!(self.shifts, terminal)?].1)
    }

    /// Returns the index in `gotos` of the transition on `nonterminal`.
    pub fn goto_index(&self, nonterminal: Nonterminal) -> Option<usize> {
        index_of!(self.gotos, nonterminal)
    }

    pub fn goto(&self, nonterminal: Nonterminal) -> Option<State> {
        Some(self.gotos[self.goto_index(nonterminal)?].1)
    }

    /// Returns the state that the shift or the goto on `symbol` leads to.
    pub fn next(&self, symbol: Symbol) -> Option<State> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }

    /// Returns the index in `reductions` of the reduction by `production`.
    pub fn reduction_index(&self, production: Production) -> Option<usize> {
        index_of!(self.reductions, production)
    }

    /// Returns the targets of the shifts, and then those of the gotos.
    pub fn successors(&self) -> impl Iterator<Item = State> {
        self.shifts
            .iter()
            .map(|shift| shift.1)
            .chain(self.gotos.iter().map(|goto| goto.1))
    }

    pub(super) fn successors_mut(&mut self) -> impl Iterator<Item = &mut State> {
        self.shifts
            .iter_mut()
            .map(|shift| &mut shift.1)
            .chain(self.gotos.iter_mut().map(|goto| &mut goto.1))
    }

    /// Returns the productions that this state reduces by when the lookahead is `terminal`.
    pub fn reductions_on(&self, terminal: Terminal) -> impl Iterator<Item = Production> {
        self.reductions
            .iter()
            .filter(move |(_, lookaheads)| lookaheads.has(terminal))
            .map(|&(production, _)| production)
    }

    /// Returns the terminals that this state shifts.
    pub fn shifted(&self, grammar: &Grammar) -> BitSet {
        let mut set = grammar.no_terminals();
        for (terminal, _) in &self.shifts {
            set.insert(terminal.index());
        }
        set
    }

    /// Returns the terminals on which this state has more than one action.
    pub fn conflicting_terminals(&self, grammar: &Grammar) -> BitSet {
        let mut twice = grammar.no_terminals();
        if self.reductions.is_empty() {
            return twice;
        }
        let mut seen = self.shifted(grammar);
        for (_, lookaheads) in &self.reductions {
            twice.union(&lookaheads.intersection(&seen));
            seen.union(lookaheads);
        }
        twice
    }

    /// Returns the total number of reductions in the cells of this state that have more than one
    /// action.
    pub fn count_conflicting_reductions(&self, grammar: &Grammar) -> usize {
        let conflicting = self.conflicting_terminals(grammar);
        self.reductions
            .iter()
            .map(|(_, lookaheads)| lookaheads.intersection(&conflicting).len())
            .sum()
    }

    /// Returns the accessing symbol, which labels every transition into this state. A start state
    /// has none.
    pub fn symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        grammar.split(self.kernel[0]).0.last().copied()
    }
}

impl Automaton {
    pub fn ids(&self) -> impl Iterator<Item = State> + use<> {
        State::up_to(self.states.len())
    }

    /// Returns, for each state, the states that have a transition to it.
    pub fn predecessors(&self) -> Vec<Vec<State>> {
        let mut lists = vec![Vec::new(); self.states.len()];
        for (id, state) in self.ids().zip(&self.states) {
            for next in state.successors() {
                lists[next].push(id);
            }
        }
        lists
    }

    /// Finds a shortest path to each state from one of the first `starts` states.
    ///
    /// Returns, for each state that can be reached, the length of that path and the previous state
    /// on it.
    pub fn shortest_paths(&self, starts: usize) -> Vec<Option<(usize, State)>> {
        let mut paths = vec![None; self.states.len()];
        let mut queue = VecDeque::new();
        for start in State::up_to(starts) {
            paths[start] = Some((0, start));
            queue.push_back((start, 0));
        }
        while let Some((state, distance)) = queue.pop_front() {
            for next in self.states[state].successors() {
                if paths[next].is_none() {
                    paths[next] = Some((distance + 1, state));
                    queue.push_back((next, distance + 1));
                }
            }
        }
        paths
    }

    /// Removes the states that cannot be reached from the first `starts` states, and renumbers the
    /// others. Returns the old number of each remaining state.
    pub fn prune(&mut self, starts: usize) -> Vec<State> {
        let paths = self.shortest_paths(starts);
        let kept: Vec<_> = self.ids().filter(|&id| paths[id].is_some()).collect();
        if kept.len() < self.states.len() {
            let mut numbers = vec![State(0); self.states.len()];
            for new in State::up_to(kept.len()) {
                numbers[kept[new]] = new;
            }
            self.states = kept
                .iter()
                .map(|&old| std::mem::take(&mut self.states[old]))
                .collect();
            for next in self.states.iter_mut().flat_map(StateInfo::successors_mut) {
                *next = numbers[*next];
            }
        }
        kept
    }
}

/// The size of an automaton under construction, which is checked against the limits as it grows.
#[derive(Default)]
pub struct Size {
    pub items: usize,
    /// The number of sets of lookaheads that it will need.
    pub sets: usize,
}

impl Size {
    /// Fails if an automaton of this size with this number of states exceeds a limit.
    pub fn check(&self, grammar: &Grammar, states: usize) -> Result<(), TooLarge> {
        let problem = if states > limits::STATES {
            format!("its automaton has more than {} states", limits::STATES)
        } else if self.items > limits::STATE_ITEMS {
            format!("its states hold more than {} items", limits::STATE_ITEMS)
        } else if self.sets > limits::LOOKAHEAD_BITS / grammar.terminals.len() {
            format!(
                "its sets of lookaheads take more than {} bits",
                limits::LOOKAHEAD_BITS
            )
        } else {
            return Ok(());
        };
        Err(TooLarge(problem))
    }
}
