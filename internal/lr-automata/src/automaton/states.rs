//! States, and the transitions between them.

use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal, Production, State, Terminal};
use lr_grammar::limits::{self, TooLarge};
use std::collections::VecDeque;

/// Each list is sorted by its first field.
#[derive(Clone, Debug, Default)]
pub struct StateInfo {
    pub kernel: Vec<Item>,
    pub shifts: Vec<(Terminal, State)>,
    pub gotos: Vec<(Nonterminal, State)>,
    /// With their lookaheads. Accepting is the reduction of a production that augmentation added.
    pub reductions: Vec<(Production, BitSet)>,
}

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub states: Vec<StateInfo>,
}

/// Where `$key` is in a list that is sorted by its first field. A macro, so as to be quick
/// unoptimised.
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

    pub fn goto_index(&self, nonterminal: Nonterminal) -> Option<usize> {
        index_of!(self.gotos, nonterminal)
    }

    pub fn goto(&self, nonterminal: Nonterminal) -> Option<State> {
        Some(self.gotos[self.goto_index(nonterminal)?].1)
    }

    pub fn next(&self, symbol: Symbol) -> Option<State> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }

    pub fn reduction_index(&self, production: Production) -> Option<usize> {
        index_of!(self.reductions, production)
    }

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

    /// The productions that it reduces by on `terminal`.
    pub fn reductions_on(&self, terminal: Terminal) -> impl Iterator<Item = Production> {
        self.reductions
            .iter()
            .filter(move |(_, lookaheads)| lookaheads.has(terminal))
            .map(|&(production, _)| production)
    }

    /// The terminals that it shifts.
    pub fn shifted(&self, grammar: &Grammar) -> BitSet {
        let mut set = grammar.no_terminals();
        for (terminal, _) in &self.shifts {
            set.insert(terminal.index());
        }
        set
    }

    /// The terminals on which it has more than one action.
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

    /// How many reductions its cells with several actions have in all.
    pub fn count_conflicting_reductions(&self, grammar: &Grammar) -> usize {
        let contested = self.conflicting_terminals(grammar);
        self.reductions
            .iter()
            .map(|(_, lookaheads)| lookaheads.intersection(&contested).len())
            .sum()
    }

    /// The symbol that leads here. A start state has none.
    pub fn symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        grammar.split(self.kernel[0]).0.last().copied()
    }
}

impl Automaton {
    pub fn ids(&self) -> impl Iterator<Item = State> + use<> {
        State::up_to(self.states.len())
    }

    pub fn predecessors(&self) -> Vec<Vec<State>> {
        let mut lists = vec![Vec::new(); self.states.len()];
        for (id, state) in self.ids().zip(&self.states) {
            for next in state.successors() {
                lists[next].push(id);
            }
        }
        lists
    }

    /// For each state that the first `starts` lead to, its distance and the state before it on a
    /// shortest path.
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

    /// Removes the states that no start state leads to. Returns the old number of each that is
    /// left.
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

/// What an automaton that is being built has grown to.
#[derive(Default)]
pub struct Size {
    pub items: usize,
    /// Sets of lookaheads.
    pub sets: usize,
}

impl Size {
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
