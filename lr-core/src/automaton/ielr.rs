//! IELR(1), after Denny and Malloy (2010).
//!
//! Each cell of the LALR automaton with several actions is traced backwards, as an annotation that says which
//! kernel lookaheads bring each action there. Two ways into a state are then merged unless an annotation shows
//! that a different action would win.

use super::split::{self, Lookaheads, Policy};
use super::{Automaton, Flows, Source};
use crate::bitset::BitSet;
use crate::grammar::Grammar;
use crate::index::{Production, State, Terminal};
use crate::intern::Interner;
use crate::limits::{self, Budget, TooLarge};
use crate::table::{Action, Cell, contested};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Annotation {
    token: Terminal,
    shift: bool,
    reductions: Vec<(Production, Source)>,
}

impl Annotation {
    /// The action that wins, if the reductions whose kernel sources pass `present` take part.
    fn winner(
        &self,
        grammar: &Grammar,
        mut present: impl FnMut(&BitSet) -> bool,
    ) -> Option<Action> {
        let taking_part = self.reductions.iter().filter(|(_, source)| match source {
            Source::Always => true,
            Source::Kernel(items) => present(items),
        });
        let reductions = taking_part.map(|reduction| reduction.0).collect::<Vec<_>>();
        // Which state a shift goes to does not matter here.
        let shift = self.shift.then_some(State(0));
        (self.shift || !reductions.is_empty())
            .then(|| Cell::settle(grammar, self.token, shift, &reductions).winner())
    }

    /// Whether the same action wins however the state is split. Having no action counts as another outcome: a
    /// later state must learn whether it has one before it is merged with a state where a different one wins.
    fn is_stable(&self, grammar: &Grammar) -> bool {
        let uncertain = self
            .reductions
            .iter()
            .filter(|reduction| reduction.1 != Source::Always)
            .count();
        if uncertain > 6 {
            return false;
        }
        let mut winners = (0..1u32 << uncertain).map(|mut subset| {
            self.winner(grammar, |_| {
                let present = subset & 1 == 1;
                subset >>= 1;
                present
            })
        });
        winners
            .next()
            .is_none_or(|first| winners.all(|other| other == first))
    }
}

struct Annotations<'a> {
    grammar: &'a Grammar,
    by_state: Vec<Interner<Annotation>>,
    /// For each state and kernel item, the tokens that some annotation asks about.
    filters: Vec<Lookaheads>,
    budget: Budget,
}

impl Annotations<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        let refusal = || {
            TooLarge(format!(
                "splitting its states takes more than {} steps",
                limits::SPLIT_STEPS
            ))
        };
        self.budget.spend(steps).ok_or_else(refusal)
    }

    /// Returns the annotation's number in its state, if it is new and can matter.
    fn add(
        &mut self,
        cores: &Automaton,
        state: State,
        mut annotation: Annotation,
    ) -> Option<usize> {
        annotation
            .reductions
            .retain(|reduction| !reduction.1.is_never());
        let certain = annotation
            .reductions
            .iter()
            .all(|reduction| reduction.1 == Source::Always);
        if certain
            || self.by_state[state].find(&annotation).is_some()
            || annotation.is_stable(self.grammar)
        {
            return None;
        }
        let filter = &mut self.filters[state];
        filter.resize_with(cores.states[state].kernel.len(), || {
            self.grammar.no_terminals()
        });
        for (_, source) in &annotation.reductions {
            if let Source::Kernel(items) = source {
                items
                    .iter()
                    .for_each(|position| _ = filter[position].insert(annotation.token.index()));
            }
        }
        Some(self.by_state[state].intern(annotation))
    }
}

impl Policy for Annotations<'_> {
    fn cares(&self, core: State) -> bool {
        !self.filters[core].is_empty()
    }

    fn filter(&self, core: State, lookaheads: &mut Lookaheads) {
        lookaheads
            .iter_mut()
            .zip(&self.filters[core])
            .for_each(|(set, filter)| set.retain(filter));
    }

    fn may_merge(
        &mut self,
        core: State,
        a: &Lookaheads,
        b: &Lookaheads,
    ) -> Result<Option<bool>, TooLarge> {
        self.spend(self.by_state[core].values.len())?;
        Ok(Some(self.by_state[core].values.iter().all(|annotation| {
            let winner = |side: &Lookaheads| {
                annotation.winner(self.grammar, |items| {
                    items
                        .iter()
                        .any(|position| side[position].has(annotation.token))
                })
            };
            // Where one side has no action, the other's leads to the same error a little later.
            winner(a)
                .zip(winner(b))
                .is_none_or(|(ours, theirs)| ours == theirs)
        })))
    }
}

/// Splits an automaton that has its LALR lookaheads. Returns `None` if no state needs it.
pub fn split(grammar: &Grammar, cores: &Automaton) -> Result<Option<Automaton>, TooLarge> {
    let flows = Flows::new(grammar, cores);
    let mut annotations = Annotations {
        grammar,
        by_state: vec![Interner::default(); cores.states.len()],
        filters: vec![Vec::new(); cores.states.len()],
        budget: Budget(limits::SPLIT_STEPS),
    };
    let mut pending = Vec::new();
    for (id, state) in cores.ids().zip(&cores.states) {
        for token in contested(grammar, state).terminals() {
            let reductions = state
                .reductions
                .iter()
                .filter(|reduction| reduction.1.has(token));
            let source = |&(production, _): &_| {
                (
                    production,
                    flows.source(id, [grammar.last_item(production)], token),
                )
            };
            let reductions = reductions.map(source).collect::<Vec<_>>();
            let annotation = Annotation {
                token,
                shift: state.shift(token).is_some(),
                reductions,
            };
            pending.extend(
                annotations
                    .add(cores, id, annotation)
                    .map(|number| (id, number)),
            );
        }
    }
    if pending.is_empty() {
        return Ok(None);
    }
    let predecessors = cores.predecessors();
    while let Some((state, number)) = pending.pop() {
        let Annotation {
            token,
            shift,
            reductions,
        } = annotations.by_state[state].values[number].clone();
        annotations.spend(predecessors[state].len() * reductions.len())?;
        for &before in &predecessors[state] {
            let back = |(production, source): &(_, _)| {
                (*production, flows.back(source, state, before, token))
            };
            let annotation = Annotation {
                token,
                shift,
                reductions: reductions.iter().map(back).collect::<Vec<_>>(),
            };
            pending.extend(
                annotations
                    .add(cores, before, annotation)
                    .map(|number| (before, number)),
            );
        }
    }
    split::split(grammar, cores, &flows, &mut annotations).map(Some)
}
