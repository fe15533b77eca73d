//! The [`Explainer`], which holds what the searches for counterexamples need to know about one
//! automaton. It is computed once, and shared by all the conflicts.

use lr_automata::Built;
use lr_automata::automaton::LookaheadFlow;
use lr_automata::table::Conflict;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Item, Production, State};
use lr_grammar::limits::SharedBudgets;

pub struct Explainer<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) built: &'a Built,
    pub(super) flows: LookaheadFlow<'a>,
    pub(super) predecessors: Vec<Vec<State>>,
    /// For each state, its distance from a start state, and its predecessor on a shortest path.
    pub(super) paths: Vec<Option<(usize, State)>>,
    pub(super) follow: Vec<BitSet>,
    /// For each nullable nonterminal, the first production of a derivation of the empty string.
    pub(super) empty: Vec<Option<Production>>,
    /// The steps that are left for all searches for unifying counterexamples.
    pub(super) proof_steps_left: std::cell::Cell<usize>,
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, built: &'a Built) -> Self {
        let automaton = &built.automaton;
        let budgets = SharedBudgets::new(grammar.written_alternatives());
        Self {
            grammar,
            built,
            flows: LookaheadFlow::new(grammar, automaton),
            predecessors: automaton.predecessors(),
            paths: automaton.shortest_paths(grammar.starts.len()),
            follow: grammar.follow_sets(),
            empty: grammar.derivations(false),
            proof_steps_left: budgets.proofs.0.into(),
        }
    }

    /// Returns the items that compete with the conflict's reduction: the item of the other
    /// reduction, or the items that shift the terminal or accept.
    pub fn competing_items(&self, conflict: &Conflict) -> Vec<Item> {
        let grammar = self.grammar;
        if let Some(other_action) = conflict.second_reduce {
            return vec![grammar.last_item(other_action)];
        }
        let state = &self.built.automaton.states[self.built.table.origins[conflict.state]];
        match state.shift(conflict.terminal) {
            Some(next) => self.built.automaton.states[next]
                .kernel
                .iter()
                .map(|item| item.back(1))
                .collect(),
            // Without a shift, the other action is to accept, and that item is the first of the
            // kernel.
            None => vec![state.kernel[0]],
        }
    }
}
