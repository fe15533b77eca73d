//! Splits LR(0) states by the lookaheads that reach them. Canonical LR(1) splits on every
//! difference, and IELR(1) only on those that change an action.

use super::flow::LookaheadFlow;
use super::states::{Automaton, Size, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::State;
use lr_grammar::intern::QuickMap;
use lr_grammar::limits::TooLarge;
use std::collections::VecDeque;

/// The lookaheads of each kernel item.
pub type Lookaheads = Vec<BitSet>;

/// When two ways of reaching an LR(0) state, its core, may share a state.
pub trait Policy {
    /// Whether lookaheads can ever matter in this core.
    fn cares(&self, core: State) -> bool;

    /// Drops the lookaheads that cannot matter.
    fn filter(&self, _core: State, _lookaheads: &mut Lookaheads) {}

    /// Whether lookaheads that differ may be merged. `None` stands for never, and saves the asking.
    fn may_merge(
        &mut self,
        core: State,
        a: &Lookaheads,
        b: &Lookaheads,
    ) -> Result<Option<bool>, TooLarge>;
}

struct Canonical;

impl Policy for Canonical {
    fn cares(&self, _: State) -> bool {
        true
    }

    fn may_merge(
        &mut self,
        _: State,
        _: &Lookaheads,
        _: &Lookaheads,
    ) -> Result<Option<bool>, TooLarge> {
        Ok(None)
    }
}

pub fn canonical(grammar: &Grammar, cores: &Automaton) -> Result<Automaton, TooLarge> {
    split(
        grammar,
        cores,
        &LookaheadFlow::new(grammar, cores),
        &mut Canonical,
    )
}

/// A state that shares its core with others.
struct Isocore {
    core: State,
    lookaheads: Lookaheads,
    successors: Vec<State>,
    queued: bool,
}

#[derive(Default)]
struct Splitter {
    states: Vec<Isocore>,
    by_core: Vec<Vec<State>>,
    /// Where each set of lookaheads went before.
    placed: QuickMap<(State, Lookaheads), State>,
    queue: VecDeque<State>,
    size: Size,
}

impl Splitter {
    fn add(&mut self, core: State, lookaheads: Lookaheads) -> State {
        let id = State::new(self.states.len());
        self.states.push(Isocore {
            core,
            lookaheads,
            successors: Vec::new(),
            queued: true,
        });
        self.by_core[core].push(id);
        self.queue.push_back(id);
        id
    }

    /// The state for these lookaheads: one that can take them in, or a new one.
    fn place(
        &mut self,
        core: State,
        lookaheads: Lookaheads,
        policy: &mut impl Policy,
    ) -> Result<State, TooLarge> {
        let key = (core, lookaheads);
        if let Some(&known) = self.placed.get(&key) {
            return Ok(known);
        }
        let mut found = None;
        for &candidate in &self.by_core[core] {
            let state = &mut self.states[candidate];
            match policy.may_merge(core, &state.lookaheads, &key.1)? {
                None => break,
                Some(false) => continue,
                Some(true) => {}
            }
            let mut grew = false;
            for (ours, new) in state.lookaheads.iter_mut().zip(&key.1) {
                grew |= ours.union(new);
            }
            if grew && !state.queued {
                state.queued = true;
                self.queue.push_back(candidate);
            }
            found = Some(candidate);
            break;
        }
        let id = found.unwrap_or_else(|| self.add(core, key.1.clone()));
        self.size.items += key.1.len();
        self.size.sets += key.1.len();
        self.placed.insert(key, id);
        Ok(id)
    }
}

/// The split automaton. Its reductions have no lookaheads yet.
pub fn split(
    grammar: &Grammar,
    cores: &Automaton,
    flows: &LookaheadFlow,
    policy: &mut impl Policy,
) -> Result<Automaton, TooLarge> {
    let mut splitter = Splitter {
        by_core: vec![Vec::new(); cores.states.len()],
        ..Splitter::default()
    };
    let end = BitSet::of(grammar.terminals.len(), [grammar.end().index()]);
    for start in State::up_to(grammar.starts.len()) {
        splitter.add(start, vec![end.clone()]);
    }
    while let Some(id) = splitter.queue.pop_front() {
        splitter.states[id].queued = false;
        let core = splitter.states[id].core;
        let mut successors = Vec::new();
        for next in cores.states[core].successors() {
            let kernel = &cores.states[next].kernel;
            successors.push(if policy.cares(next) {
                let ours = &splitter.states[id].lookaheads;
                let mut lookaheads: Vec<_> = kernel
                    .iter()
                    .map(|item| flows.lookaheads(core, item.back(1), ours))
                    .collect();
                policy.filter(next, &mut lookaheads);
                splitter.place(next, lookaheads, policy)?
            } else if let Some(&only) = splitter.by_core[next].first() {
                only
            } else {
                splitter.add(next, vec![grammar.no_terminals(); kernel.len()])
            });
        }
        if splitter.states[id].successors.is_empty() {
            let info = &cores.states[core];
            splitter.size.items += successors.len();
            splitter.size.sets += info.gotos.len() + info.reductions.len();
        }
        splitter.states[id].successors = successors;
        splitter.size.check(grammar, splitter.states.len())?;
    }
    let state = |isocore: Isocore| {
        let mut state: StateInfo = cores.states[isocore.core].clone();
        for (old, new) in state.successors_mut().zip(isocore.successors) {
            *old = new;
        }
        for (production, set) in &mut state.reductions {
            if !grammar.accepts(*production) {
                *set = grammar.no_terminals();
            }
        }
        state
    };
    let mut automaton = Automaton {
        states: splitter.states.into_iter().map(state).collect(),
    };
    automaton.prune(grammar.starts.len());
    Ok(automaton)
}
