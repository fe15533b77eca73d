//! The LR automaton, before any conflict is settled. Each algorithm is a way to build one.

mod flow;
mod ielr;
mod lalr;
mod lr0;
mod split;

pub use flow::{Flows, Source};
pub use lalr::item_lookaheads;
pub use lr0::Closure;

use crate::ast::Algorithm;
use crate::bitset::BitSet;
use crate::grammar::{Grammar, Symbol};
use crate::index::{Item, Nonterminal, Production, State, Terminal};
use crate::limits::{self, TooLarge};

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

/// Where `$key` is in a list that is sorted by its first field. A macro, so as to be quick unoptimised.
macro_rules! position {
    ($list:expr, $key:expr) => {{
        let (list, key) = (&$list[..], $key.0);
        let (mut low, mut high) = (0, list.len());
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
        Some(self.shifts[position!(self.shifts, terminal)?].1)
    }

    pub fn goto_position(&self, nonterminal: Nonterminal) -> Option<usize> {
        position!(self.gotos, nonterminal)
    }

    pub fn goto(&self, nonterminal: Nonterminal) -> Option<State> {
        Some(self.gotos[self.goto_position(nonterminal)?].1)
    }

    pub fn next(&self, symbol: Symbol) -> Option<State> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }

    pub fn reduction_position(&self, production: Production) -> Option<usize> {
        position!(self.reductions, production)
    }

    pub fn successors(&self) -> impl Iterator<Item = State> {
        self.shifts
            .iter()
            .map(|shift| shift.1)
            .chain(self.gotos.iter().map(|goto| goto.1))
    }

    fn successors_mut(&mut self) -> impl Iterator<Item = &mut State> {
        self.shifts
            .iter_mut()
            .map(|shift| &mut shift.1)
            .chain(self.gotos.iter_mut().map(|goto| &mut goto.1))
    }

    /// The symbol that leads here. A start state has none.
    pub fn symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        grammar.split(self.kernel[0]).0.last().copied()
    }
}

impl Automaton {
    pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        let mut automaton = lr0::build(grammar)?;
        match algorithm {
            Algorithm::Lr0 => {
                let any = BitSet::of(
                    grammar.terminals.len(),
                    grammar.columns().map(Terminal::index),
                );
                automaton.look_ahead_by_rule(grammar, |_| &any);
                return Ok(automaton);
            }
            Algorithm::Slr => {
                let follow = grammar.follow_sets();
                automaton.look_ahead_by_rule(grammar, |lhs| &follow[lhs]);
                return Ok(automaton);
            }
            Algorithm::Lalr => {}
            Algorithm::Lr1 => automaton = split::canonical(grammar, &automaton)?,
            // LR(2) and LR(3) need only a sound first token: the real stack decides the rest at run time.
            Algorithm::Ielr | Algorithm::Lr2 | Algorithm::Lr3 => {
                lalr::add_lookaheads(grammar, &mut automaton);
                match ielr::split(grammar, &automaton)? {
                    Some(split) => automaton = split,
                    None => return Ok(automaton),
                }
            }
        }
        // On states that are split enough, the LALR computation gives the exact lookaheads.
        lalr::add_lookaheads(grammar, &mut automaton);
        Ok(automaton)
    }

    fn look_ahead_by_rule<'a>(
        &mut self,
        grammar: &Grammar,
        lookaheads: impl Fn(Nonterminal) -> &'a BitSet,
    ) {
        for (production, set) in self
            .states
            .iter_mut()
            .flat_map(|state| &mut state.reductions)
        {
            if !grammar.accepts(*production) {
                set.clone_from(lookaheads(grammar.productions[*production].lhs));
            }
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = State> + use<> {
        State::up_to(self.states.len())
    }

    pub fn predecessors(&self) -> Vec<Vec<State>> {
        let mut lists = vec![Vec::new(); self.states.len()];
        for (id, state) in self.ids().zip(&self.states) {
            state.successors().for_each(|next| lists[next].push(id));
        }
        lists
    }

    /// For each state that the first `starts` lead to, its distance and the state before it on a shortest path.
    pub fn shortest_paths(&self, starts: usize) -> Vec<Option<(usize, State)>> {
        let mut paths = vec![None; self.states.len()];
        let mut queue: std::collections::VecDeque<_> =
            State::up_to(starts).map(|start| (start, 0)).collect();
        queue
            .iter()
            .for_each(|&(start, _)| paths[start] = Some((0, start)));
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

    /// Removes the states that no start state leads to. Returns the old number of each that is left.
    pub fn prune(&mut self, starts: usize) -> Vec<State> {
        let paths = self.shortest_paths(starts);
        let kept = self
            .ids()
            .filter(|&id| paths[id].is_some())
            .collect::<Vec<_>>();
        if kept.len() < self.states.len() {
            let mut numbers = vec![State(0); self.states.len()];
            State::up_to(kept.len()).for_each(|new| numbers[kept[new]] = new);
            self.states = kept
                .iter()
                .map(|&old| std::mem::take(&mut self.states[old]))
                .collect::<Vec<_>>();
            self.states
                .iter_mut()
                .flat_map(StateInfo::successors_mut)
                .for_each(|next| *next = numbers[*next]);
        }
        kept
    }
}

/// Refuses an automaton that has grown past the limits.
fn check_size(states: usize, items: usize) -> Result<(), TooLarge> {
    if states > limits::STATES {
        return Err(TooLarge(format!(
            "its automaton has more than {} states",
            limits::STATES
        )));
    }
    if items > limits::STATE_ITEMS {
        return Err(TooLarge(format!(
            "its states hold more than {} items",
            limits::STATE_ITEMS
        )));
    }
    Ok(())
}
