//! Rebuilds the states of the parse table in the form in which the driver runs them.
//!
//! Two optimisations change the set of states:
//!
//! - A state with a default reduction is left as soon as it is entered. Unless its production is
//!   empty, nothing is ever pushed on top of it, so it needs no row in any table. A transition to
//!   it becomes a *shift-reduce action*, which is encoded as a transition to a state number that
//!   stands for the production.
//! - Unit productions are bypassed by merging states, as [`super::bypass`] describes.
//!
//! The states that remain are the *stored* states. They are found by a search from the start
//! states, and then numbered in the order that [`Sizes`] describes.

use super::bypass::Bypass;
use crate::messages::Messages;
use crate::table::{Action, Table};
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Nonterminal, Production, State, Terminal};
use lr_grammar::intern::Interner;
use lr_grammar::semantics::Semantics;
use lr_grammar::sort;
use lr_tables::Sizes;

/// No further merged states are made once there are this many stored states for each state of the
/// parse table.
pub const MAX_GROWTH: usize = 3;

#[derive(Clone, Copy)]
pub struct Optimisations {
    /// Whether to use shift-reduce actions.
    pub shift_reduce: bool,
    /// Whether to bypass unit productions.
    pub bypass: bool,
}

/// A state that has entries in the encoded tables.
#[derive(Default)]
pub struct StoredState {
    /// The states of the parse table that this state stands for. The first is the one that was
    /// entered, and any others were merged with it.
    pub members: Vec<State>,
    /// The reduction that the state makes without a lookahead. If there is one, the state has no
    /// other actions.
    pub default_reduction: Option<Production>,
    pub actions: Vec<(Terminal, Action)>,
    /// The cells whose conflicts are deferred to the running parser, each with its actions.
    pub conflicts: Vec<(Terminal, Vec<Action>)>,
    pub gotos: Vec<(Nonterminal, State)>,
}

pub struct States {
    /// The stored states. Those that need a lookahead come before those with a default reduction.
    pub stored: Vec<StoredState>,
    pub starts: Vec<State>,
    /// For each nonterminal, the target of its gotos, if they all have the same target.
    pub uniform_gotos: Vec<Option<State>>,
}

impl States {
    pub fn build(
        grammar: &Grammar,
        semantics: &Semantics,
        table: &Table,
        messages: Option<&Messages>,
        optimisations: Optimisations,
    ) -> Self {
        let mut builder = Builder {
            grammar,
            table,
            bypass: Bypass::new(grammar, semantics, table, messages, optimisations.bypass),
            shift_reduce: optimisations.shift_reduce,
            members: Interner::default(),
            unmerged: vec![None; table.resolved.states.len()],
        };
        let starts = State::up_to(grammar.starts.len());
        let mut states = Self {
            starts: starts.map(|start| builder.unmerged(start)).collect(),
            stored: Vec::new(),
            uniform_gotos: Vec::new(),
        };
        while let Some(members) = builder.members.values.get(states.stored.len()) {
            states.stored.push(builder.stored(members.clone()));
        }
        states.renumber(grammar);
        states.uniform_gotos = uniform_gotos(grammar, &states.stored);
        states
    }

    pub fn sizes(&self, grammar: &Grammar, lookahead: usize) -> Sizes {
        Sizes {
            tokens: grammar.end().index(),
            lookahead_states: self
                .stored
                .partition_point(|state| state.default_reduction.is_none()),
            stored_states: self.stored.len(),
            productions: grammar.productions.len(),
            lookahead,
            shifts_end: grammar.first_production_with(grammar.end()).is_some(),
        }
    }

    /// Returns the reduction that a stored state or a shift-reduce state makes without a lookahead.
    pub fn default_reduction(&self, state: State) -> Option<Production> {
        match self.stored.get(state.index()) {
            Some(stored) => stored.default_reduction,
            None => Some(Production::new(state.index() - self.stored.len())),
        }
    }

    /// Sorts the stored states, and replaces the provisional numbers of [`Builder`] by the final
    /// ones.
    fn renumber(&mut self, grammar: &Grammar) {
        let mut numbered: Vec<_> = self.stored.drain(..).enumerate().collect();
        sort::by_key(&mut numbered, |(_, state)| {
            state.default_reduction.is_some()
        });
        let mut final_numbers = vec![State::default(); numbered.len()];
        for (final_number, (number, state)) in State::up_to(final_numbers.len()).zip(numbered) {
            final_numbers[number] = final_number;
            self.stored.push(state);
        }
        let sizes = self.sizes(grammar, 1);
        let shift_reduce_states = Production::up_to(sizes.productions)
            .map(|production| sizes.shift_reduce_state(production));
        let numbers: Vec<_> = shift_reduce_states.chain(final_numbers).collect();
        let renumber = |action: &mut Action| {
            if let Action::Shift(next) = action {
                *next = numbers[*next];
            }
        };
        for state in &mut self.stored {
            for (_, action) in &mut state.actions {
                renumber(action);
            }
            for (_, actions) in &mut state.conflicts {
                actions.iter_mut().for_each(renumber);
            }
            for (_, next) in &mut state.gotos {
                *next = numbers[*next];
            }
        }
        for start in &mut self.starts {
            *start = numbers[*start];
        }
    }
}

fn uniform_gotos(grammar: &Grammar, stored: &[StoredState]) -> Vec<Option<State>> {
    let gotos = || stored.iter().flat_map(|state| &state.gotos);
    let mut uniform = vec![None; grammar.nonterminals.len()];
    for &(lhs, next) in gotos() {
        uniform[lhs] = Some(next);
    }
    for &(lhs, next) in gotos() {
        uniform[lhs].take_if(|other| *other != next);
    }
    uniform
}

/// Finds the stored states.
///
/// The final numbers of the shift-reduce states depend on how many stored states there are. So the
/// builder gives out provisional numbers: first one for each production, and then one for each
/// stored state in the order in which it is found.
struct Builder<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    bypass: Bypass<'a>,
    shift_reduce: bool,
    /// The members of each stored state that has been found.
    members: Interner<Vec<State>>,
    /// For each state of the parse table, the stored state that has it as its only member, once
    /// that has been found.
    unmerged: Vec<Option<State>>,
}

impl Builder<'_> {
    fn merged(&mut self, members: Vec<State>) -> State {
        State::new(self.grammar.productions.len() + self.members.intern(members))
    }

    fn unmerged(&mut self, state: State) -> State {
        let known = self.unmerged[state].unwrap_or_else(|| self.merged(vec![state]));
        *self.unmerged[state].insert(known)
    }

    /// Returns the new target of the parse table's transition from `under` to `state`.
    fn enter(&mut self, under: State, state: State) -> State {
        let state = self.bypass.skip_default_reductions(under, state);
        if let Some(production) = self.bypass.default_reductions[state]
            && self.shift_reduce
            && !self.grammar.productions[production].rhs.is_empty()
        {
            return State(production.0);
        }
        let has_room = self.members.values.len() <= MAX_GROWTH * self.unmerged.len();
        match self.bypass.members(under, state) {
            Some(members) if has_room || self.members.find(&members).is_some() => {
                self.merged(members)
            }
            _ => self.unmerged(state),
        }
    }

    /// Translates an action of `state` in the parse table.
    fn action(&mut self, state: State, action: Action) -> Action {
        match action {
            Action::Shift(next) => Action::Shift(self.enter(state, next)),
            other => other,
        }
    }

    /// Builds the actions and gotos of the stored state with these members.
    fn stored(&mut self, members: Vec<State>) -> StoredState {
        let table = self.table;
        let mut stored = StoredState {
            default_reduction: self.bypass.default_reductions[members[0]],
            ..StoredState::default()
        };
        for &member in &members {
            for &(lhs, next) in &table.resolved.states[member].gotos {
                stored.gotos.push((lhs, self.enter(member, next)));
            }
        }
        if stored.default_reduction.is_some() {
            return StoredState { members, ..stored };
        }
        for (terminal, first) in table.row(self.grammar, members[0]) {
            let (state, action) = match members[..] {
                [only] => (only, first),
                _ => self.bypass.merged_action(&members, terminal, first),
            };
            match table.deferred_conflict(state, terminal) {
                Some(cell) => {
                    let actions = cell.actions().map(|action| self.action(state, action));
                    stored.conflicts.push((terminal, actions.collect()));
                }
                None => stored.actions.push((terminal, self.action(state, action))),
            }
        }
        StoredState { members, ..stored }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::Automaton;
    use lr_grammar::ast::Algorithm;

    fn build(rules: &str, shift_reduce: bool, bypass: bool) -> States {
        let (compiled, _) = lr_testing::compile(&lr_testing::yacc(rules), Algorithm::Lr0);
        let grammar = &compiled.grammar;
        let table = Table::new(
            grammar,
            &Automaton::build(grammar, Algorithm::Lalr).unwrap(),
        );
        let optimisations = Optimisations {
            shift_reduce,
            bypass,
        };
        States::build(grammar, &compiled.semantics, &table, None, optimisations)
    }

    const EXPRESSIONS: &str = "e : e plus t | t ; t : t times f | f ; f : open e close | id";

    /// Four of the textbook's twelve states can only reduce.
    #[test]
    fn a_state_that_only_reduces_is_not_stored() {
        assert_eq!(build(EXPRESSIONS, false, false).stored.len(), 12);
        assert_eq!(build(EXPRESSIONS, true, false).stored.len(), 8);
    }

    #[test]
    fn bypassing_leaves_no_reduction_by_a_unit_production() {
        let reduces_e_to_t = |bypass| {
            let states = build(EXPRESSIONS, true, bypass);
            let mut actions = states.stored.iter().flat_map(|state| &state.actions);
            actions.any(|&(_, action)| action == Action::Reduce(Production(2)))
        };
        assert!(reduces_e_to_t(false));
        assert!(!reduces_e_to_t(true));
    }
}
