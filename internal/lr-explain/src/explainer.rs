//! What the searches for one table's examples share.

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
    pub(super) paths: Vec<Option<(usize, State)>>,
    pub(super) follow: Vec<BitSet>,
    /// For each nullable nonterminal, a production that makes it empty.
    pub(super) empty: Vec<Option<Production>>,
    /// How many more steps all its proofs of ambiguity may take.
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

    /// The items behind the conflict's second action: its other reduction, or those that shift or
    /// accept.
    pub fn rival_items(&self, conflict: &Conflict) -> Vec<Item> {
        let grammar = self.grammar;
        if let Some(rival) = conflict.second_reduce {
            return vec![grammar.last_item(rival)];
        }
        let state = &self.built.automaton.states[self.built.table.origins[conflict.state]];
        match state.shift(conflict.terminal) {
            Some(next) => self.built.automaton.states[next]
                .kernel
                .iter()
                .map(|item| item.back(1))
                .collect(),
            // The accepting item is the first of its kernel.
            None => vec![state.kernel[0]],
        }
    }
}
