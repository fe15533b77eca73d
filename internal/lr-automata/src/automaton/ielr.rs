//! Splits LALR(1) states by the method of Joel E. Denny and Brian A. Malloy, "The IELR(1) Algorithm
//! for Generating Minimal LR(1) Parser Tables for Non-LR(1) Grammars with Conflict Resolution",
//! 2010.
//!
//! Merging LR(1) states only unites their lookaheads. So it can change the action that wins in a
//! cell only where the LALR automaton has a conflict. The algorithm has two phases:
//!
//! - Each conflict is traced backwards along every path into its state. The states on those paths
//!   get an *annotation*, which says which lookaheads of their kernel items bring each action into
//!   the conflict.
//! - The automaton is built again with lookaheads. Two states with the same core are merged, unless
//!   an annotation shows that different actions would win in them.
//!
//! As a result, wherever canonical LR(1) has an action, the same action wins here. Where it has
//! none, a merged state may reduce, but the parser never shifts an erroneous token.

use super::flow::{LookaheadFlow, LookaheadSource};
use super::split::{self, Lookaheads, MergePolicy};
use super::states::Automaton;
use crate::cell::{Action, Cell, Resolution};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::intern::QuickSet;
use lr_grammar::limits::{Budget, TooLarge};
use std::rc::Rc;

/// Describes how the kernel lookaheads of a state contribute to a conflict in that state or in a
/// later one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Annotation {
    /// The lookahead on which the conflict occurs.
    terminal: Terminal,
    /// Whether a shift takes part in the conflict. That does not depend on lookaheads.
    shift: bool,
    /// The reductions, each with the condition under which it takes part in the conflict.
    reductions: Vec<(Production, LookaheadSource)>,
}

impl Annotation {
    /// Removes the conditions that cannot change which action wins.
    ///
    /// A reduction is *decisive* if no later one can win once it takes part: there is no shift, or
    /// precedence removes the shift in its favour or makes the cell an error. A kernel item that
    /// brings in a decisive reduction is therefore dropped from the conditions of later ones.
    /// Without this, a very ambiguous grammar has exponentially many annotations that all mean the
    /// same.
    fn simplify(&mut self, grammar: &Grammar) {
        self.reductions.retain(|(_, source)| !source.is_never());
        // Accepting acts as a shift that depends on lookaheads, which the rules below do not cover.
        if (self.reductions.first()).is_none_or(|&(first, _)| grammar.accepts(first)) {
            return;
        }
        let mut deciding_items: Option<BitSet> = None;
        let mut relevant = 0;
        for (production, mut source) in std::mem::take(&mut self.reductions) {
            let level = grammar.productions[production].level;
            let is_decisive = !self.shift
                || match level.and_then(|level| Resolution::of(grammar, level, self.terminal)) {
                    Some(Resolution::Shift | Resolution::DeclaredShift) => continue,
                    Some(Resolution::Reduce | Resolution::Error) => true,
                    None => false,
                };
            if let LookaheadSource::Kernel(items) = &mut source {
                let deciding_items = deciding_items.get_or_insert_with(|| items.cleared());
                items.subtract(deciding_items);
                if items.is_empty() {
                    continue;
                }
                if is_decisive {
                    deciding_items.union(items);
                }
            }
            let is_certain = matches!(source, LookaheadSource::Always);
            self.reductions.push((production, source));
            if is_decisive {
                relevant = self.reductions.len();
                if is_certain {
                    break;
                }
            }
        }
        // A reduction that is not decisive can win only if a later one removes the shift.
        self.reductions.truncate(relevant);
    }

    /// Returns the action that wins the conflict, or `None` if no action takes part.
    ///
    /// `present` is given a set of kernel items, and says whether one of them has the annotation's
    /// terminal as a lookahead.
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

    /// Returns whether the same action wins however the state is split, which the paper calls
    /// split-stable. With too many combinations to try, it answers no, which is always safe.
    ///
    /// Having no action counts as a different outcome, because a later state must know whether it
    /// has an action before it can be merged with one where another action wins.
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

/// The annotations of all states. They decide which states with the same core may be merged.
struct Annotations<'a> {
    grammar: &'a Grammar,
    /// The LALR automaton.
    cores: &'a Automaton,
    predecessors: Vec<Vec<State>>,
    by_state: Vec<QuickSet<Rc<Annotation>>>,
    /// The annotations that have yet to be traced back to the predecessors of their state.
    pending: Vec<(State, Rc<Annotation>)>,
    /// For each state and each of its kernel items, the lookaheads that some annotation depends on.
    /// The list is empty for a state without annotations.
    filters: Vec<Lookaheads>,
    budget: &'a mut Budget,
    /// The steps that `budget` had at the start.
    step_limit: usize,
}

impl Annotations<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        let refusal = || {
            TooLarge(format!(
                "splitting its states takes more than {} steps",
                self.step_limit
            ))
        };
        self.budget.spend(steps).ok_or_else(refusal)
    }

    /// Adds an annotation to a state, unless the state has it already or it can never prevent a
    /// merge.
    fn add(&mut self, state: State, mut annotation: Annotation) -> Result<(), TooLarge> {
        annotation.simplify(self.grammar);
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
        // The work of tracing it back is charged in advance, so that the budget also bounds the
        // memory that pending annotations hold.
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

impl MergePolicy for Annotations<'_> {
    fn may_split(&self, core: State) -> bool {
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
            // If one side has no action, the input is erroneous there. Taking the other side's
            // reduction only finds the same error a little later.
            winner(a)
                .zip(winner(b))
                .is_none_or(|(ours, theirs)| ours == theirs)
        })))
    }
}

/// Splits the states of an automaton that has its LALR lookaheads. Returns `None` if no conflict
/// depends on the path into its state, so that nothing needs to be split.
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
        step_limit: budget.0,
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::{lalr, lr0};
    use crate::testing::grammar;
    use fastrand::Rng;

    /// Returns how many states IELR adds to the LALR automaton.
    fn added_states(rules: &str) -> usize {
        let grammar = grammar(rules);
        let mut cores = lr0::build(&grammar).unwrap();
        lalr::add_lookaheads(&grammar, &mut cores);
        let split = split(&grammar, &cores, &mut Budget::unlimited()).unwrap();
        split.map_or(0, |split| split.states.len() - cores.states.len())
    }

    #[test]
    fn a_state_is_split_only_if_merging_changes_an_action() {
        let rules = "x : e ; y : e ; s : a x c | a y d | b x d | b y c";
        assert_eq!(added_states(&format!("top : s ; {rules}")), 1);
        assert_eq!(added_states("s : c c ; c : x c | y"), 0);
    }

    #[test]
    fn simplifying_an_annotation_never_changes_the_winner() {
        const KERNEL_ITEMS: usize = 4;
        let text = "%token END 0\n%left L END\n%nonassoc N\n%right R\n%precedence P\n%token U\n%%\n\
                    s : L | N | R | P | U | U U ;";
        let grammar = (lr_testing::compile(text, lr_grammar::ast::Algorithm::Lr0).0).grammar;
        let mut rng = Rng::with_seed(1);
        let mut shortened = 0;
        for _ in 0..2_000 {
            let mut reductions = Vec::new();
            for production in Production::up_to(grammar.productions.len()) {
                let items =
                    BitSet::of(KERNEL_ITEMS, (0..KERNEL_ITEMS).filter(|_| rng.u8(..4) == 0));
                let source = match rng.u8(..8) {
                    0 => LookaheadSource::Always,
                    _ => LookaheadSource::Kernel(items),
                };
                reductions.push((production, source));
            }
            let original = Annotation {
                terminal: Terminal::new(rng.usize(..=grammar.end().index())),
                shift: rng.bool(),
                reductions,
            };
            let mut simplified = original.clone();
            simplified.simplify(&grammar);
            let possible = original.reductions.iter().filter(|it| !it.1.is_never());
            shortened += usize::from(simplified.reductions.len() < possible.count());
            for subset in 0..1 << KERNEL_ITEMS {
                let present = |items: &BitSet| items.iter().any(|index| subset >> index & 1 == 1);
                assert_eq!(
                    simplified.winner(&grammar, present),
                    original.winner(&grammar, present)
                );
            }
        }
        assert!(shortened > 500, "only {shortened} were shortened");
    }
}
