//! IELR(1): Joel E. Denny and Brian A. Malloy, "The IELR(1) Algorithm for Generating Minimal LR(1)
//! Parser Tables for Non-LR(1) Grammars with Conflict Resolution", 2010.
//!
//! Merging LR(1) states only unites their lookaheads, so it can change a winning action only in a
//! cell where the LALR automaton has several. Each such cell is traced backwards along every path
//! into its state, as an annotation that says which kernel lookaheads bring each action there. Two
//! ways into a state are then merged unless an annotation shows that different actions would win.
//! So wherever canonical LR(1) has an action, the same one wins here. Where it has none, a merged
//! state may reduce, but never shifts the wrong token.

use super::flow::{LookaheadFlow, LookaheadSource};
use super::split::{self, Lookaheads, Policy};
use super::states::Automaton;
use crate::cell::{Action, Cell};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::intern::QuickSet;
use lr_grammar::limits::{self, Budget, TooLarge};
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Annotation {
    terminal: Terminal,
    shift: bool,
    reductions: Vec<(Production, LookaheadSource)>,
}

impl Annotation {
    /// The action that wins, if the reductions whose kernel sources pass `present` take part.
    fn winner(
        &self,
        grammar: &Grammar,
        mut present: impl FnMut(&BitSet) -> bool,
    ) -> Option<Action> {
        let taking_part = self.reductions.iter().filter(|(_, source)| match source {
            LookaheadSource::Always => true,
            LookaheadSource::Kernel(items) => present(items),
        });
        let reductions: Vec<_> = taking_part.map(|&(production, _)| production).collect();
        // Which state a shift goes to does not matter here.
        let shift = self.shift.then_some(State(0));
        if shift.is_none() && reductions.is_empty() {
            return None;
        }
        Some(Cell::resolve(grammar, self.terminal, shift, &reductions, |_, _| {}).winner())
    }

    /// Whether the same action wins however the state is split. Having no action counts as another
    /// outcome: a later state must learn whether it has one before it is merged with a state where
    /// a different one wins.
    fn is_stable(&self, grammar: &Grammar) -> bool {
        let uncertain = self
            .reductions
            .iter()
            .filter(|(_, source)| *source != LookaheadSource::Always)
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
    cores: &'a Automaton,
    predecessors: Vec<Vec<State>>,
    by_state: Vec<QuickSet<Rc<Annotation>>>,
    /// Those that are still to be traced to their state's predecessors.
    pending: Vec<(State, Rc<Annotation>)>,
    /// For each state and kernel item, the terminals that some annotation asks about.
    filters: Vec<Lookaheads>,
    budget: &'a mut Budget,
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

    /// Keeps the annotation, if it is new and can matter.
    fn add(&mut self, state: State, mut annotation: Annotation) -> Result<(), TooLarge> {
        annotation
            .reductions
            .retain(|(_, source)| !source.is_never());
        annotation.reductions.shrink_to_fit();
        let certain = annotation
            .reductions
            .iter()
            .all(|(_, source)| *source == LookaheadSource::Always);
        if certain
            || self.by_state[state].contains(&annotation)
            || annotation.is_stable(self.grammar)
        {
            return Ok(());
        }
        // Tracing it is paid for now, so that the budget bounds the memory too.
        self.spend(self.predecessors[state].len() * annotation.reductions.len())?;
        let filter = &mut self.filters[state];
        filter.resize_with(self.cores.states[state].kernel.len(), || {
            self.grammar.no_terminals()
        });
        for (_, source) in &annotation.reductions {
            if let LookaheadSource::Kernel(items) = source {
                for index in items.iter() {
                    filter[index].insert(annotation.terminal.index());
                }
            }
        }
        let annotation = Rc::new(annotation);
        self.by_state[state].insert(annotation.clone());
        self.pending.push((state, annotation));
        Ok(())
    }
}

impl Policy for Annotations<'_> {
    fn cares(&self, core: State) -> bool {
        !self.filters[core].is_empty()
    }

    fn filter(&self, core: State, lookaheads: &mut Lookaheads) {
        for (set, filter) in lookaheads.iter_mut().zip(&self.filters[core]) {
            set.retain(filter);
        }
    }

    fn may_merge(
        &mut self,
        core: State,
        a: &Lookaheads,
        b: &Lookaheads,
    ) -> Result<Option<bool>, TooLarge> {
        self.spend(self.by_state[core].len())?;
        Ok(Some(self.by_state[core].iter().all(|annotation| {
            let winner = |side: &Lookaheads| {
                annotation.winner(self.grammar, |items| {
                    items
                        .iter()
                        .any(|index| side[index].has(annotation.terminal))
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
pub fn split(
    grammar: &Grammar,
    cores: &Automaton,
    budget: &mut Budget,
) -> Result<Option<Automaton>, TooLarge> {
    let flows = LookaheadFlow::new(grammar, cores);
    let mut annotations = Annotations {
        grammar,
        cores,
        predecessors: cores.predecessors(),
        by_state: vec![QuickSet::default(); cores.states.len()],
        pending: Vec::new(),
        filters: vec![Vec::new(); cores.states.len()],
        budget,
    };
    for state in &cores.states {
        annotations.spend(state.count_conflicting_reductions(grammar))?;
    }
    for (id, state) in cores.ids().zip(&cores.states) {
        for terminal in state.conflicting_terminals(grammar).terminals() {
            let source = |production| {
                let item = grammar.last_item(production);
                (production, flows.source(id, [item], terminal))
            };
            let annotation = Annotation {
                terminal,
                shift: state.shift(terminal).is_some(),
                reductions: state.reductions_on(terminal).map(source).collect(),
            };
            annotations.add(id, annotation)?;
        }
    }
    if annotations.pending.is_empty() {
        return Ok(None);
    }
    while let Some((state, later)) = annotations.pending.pop() {
        for before in annotations.predecessors[state].clone() {
            let back = |(production, source): &(_, _)| {
                (
                    *production,
                    flows.back(source, state, before, later.terminal),
                )
            };
            let reductions = later.reductions.iter().map(back).collect();
            annotations.add(
                before,
                Annotation {
                    reductions,
                    ..*later
                },
            )?;
        }
    }
    split::split(grammar, cores, &flows, &mut annotations).map(Some)
}
