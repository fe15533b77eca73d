//! Splits LR(0) states according to the lookaheads with which they are reached.
//!
//! Lookaheads are propagated from the start states along every transition. When they reach an LR(0)
//! state, which is called a *core*, a [`MergePolicy`] decides whether an existing copy of that core
//! can absorb them or a new copy is needed. Canonical LR(1) makes a new copy for every difference,
//! and IELR(1) only for a difference that changes an action.

use super::flow::LookaheadFlow;
use super::states::{Automaton, Size, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::State;
use lr_grammar::intern::QuickMap;
use lr_grammar::limits::TooLarge;
use std::collections::VecDeque;

/// The lookaheads of each kernel item of a state.
pub type Lookaheads = Vec<BitSet>;

/// Decides whether two states with the same core but different lookaheads may be merged.
pub trait MergePolicy {
    /// Returns whether this core may ever need to be split. If not, its lookaheads are not
    /// computed.
    fn may_split(&self, core: State) -> bool;

    /// Removes the lookaheads that cannot affect any decision.
    fn filter(&self, _core: State, _lookaheads: &mut Lookaheads) {}

    /// Returns whether two different lists of lookaheads may share a state. `None` means that this
    /// policy never merges, so that the caller need not try the core's other copies.
    fn may_merge(
        &mut self,
        core: State,
        a: &Lookaheads,
        b: &Lookaheads,
    ) -> Result<Option<bool>, TooLarge>;
}

/// The policy of canonical LR(1), which merges nothing.
struct Canonical;

impl MergePolicy for Canonical {
    fn may_split(&self, _: State) -> bool {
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

/// Builds the states of the canonical LR(1) automaton from those of the LR(0) automaton.
pub fn canonical(grammar: &Grammar, cores: &Automaton) -> Result<Automaton, TooLarge> {
    split(
        grammar,
        cores,
        &LookaheadFlow::new(grammar, cores),
        &mut Canonical,
    )
}

/// A state of the split automaton: one copy of a core, with its own lookaheads.
struct Isocore {
    core: State,
    lookaheads: Lookaheads,
    successors: Vec<State>,
    /// Whether the state is waiting for its lookaheads to be propagated to its successors.
    queued: bool,
}

#[derive(Default)]
struct Splitter {
    states: Vec<Isocore>,
    /// For each core, its copies.
    by_core: Vec<Vec<State>>,
    /// The state that was chosen for each combination of a core and lookaheads that has been seen.
    known_states: QuickMap<(State, Lookaheads), State>,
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

    /// Returns the state for a core with these lookaheads. It merges them into the first existing
    /// copy that the policy allows, or else makes a new copy.
    fn find_or_add(
        &mut self,
        core: State,
        lookaheads: Lookaheads,
        policy: &mut impl MergePolicy,
    ) -> Result<State, TooLarge> {
        let key = (core, lookaheads);
        if let Some(&known) = self.known_states.get(&key) {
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
        self.known_states.insert(key, id);
        Ok(id)
    }
}

/// Builds the split automaton. The caller must compute the lookaheads of its reductions.
pub fn split(
    grammar: &Grammar,
    cores: &Automaton,
    flows: &LookaheadFlow,
    policy: &mut impl MergePolicy,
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
            successors.push(if policy.may_split(next) {
                let ours = &splitter.states[id].lookaheads;
                let mut lookaheads: Vec<_> = kernel
                    .iter()
                    .map(|item| flows.lookaheads(core, item.back(1), ours))
                    .collect();
                policy.filter(next, &mut lookaheads);
                splitter.find_or_add(next, lookaheads, policy)?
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
