//! The states as the driver runs them: fused, merged, and numbered as `lr-tables` wants.

use super::bypass::Bypass;
use crate::table::{Action, Table};
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Nonterminal, Production, State, Terminal};
use lr_grammar::intern::Interner;
use lr_grammar::semantics::Semantics;
use lr_tables::Sizes;

/// Merging stops once there are this many states for each of the table's.
pub const GROWTH: usize = 3;

#[derive(Clone, Copy)]
pub struct Optimisations {
    pub fuse: bool,
    pub bypass: bool,
}

#[derive(Default)]
pub struct Stored {
    /// The table's state that was entered, and those that are merged with it.
    pub members: Vec<State>,
    pub eager: Option<Production>,
    pub actions: Vec<(Terminal, Action)>,
    /// The cells where further tokens pick the action.
    pub choices: Vec<(Terminal, Vec<Action>)>,
    pub gotos: Vec<(Nonterminal, State)>,
}

pub struct States {
    /// The reading states come first. The fused states follow the last.
    pub stored: Vec<Stored>,
    pub starts: Vec<State>,
    /// For each nonterminal, where its gotos lead, if they all agree.
    pub agreed_gotos: Vec<Option<State>>,
}

impl States {
    pub fn build(
        grammar: &Grammar,
        semantics: &Semantics,
        table: &Table,
        optimisations: Optimisations,
    ) -> Self {
        let mut builder = Builder {
            grammar,
            table,
            bypass: Bypass::new(grammar, semantics, table, optimisations.bypass),
            fuse: optimisations.fuse,
            members: Interner::default(),
            alone: vec![None; table.resolved.states.len()],
        };
        let starts = State::up_to(grammar.starts.len());
        let mut states = Self {
            starts: starts.map(|start| builder.alone(start)).collect(),
            stored: Vec::new(),
            agreed_gotos: Vec::new(),
        };
        while let Some(members) = builder.members.values.get(states.stored.len()) {
            states.stored.push(builder.stored(members.clone()));
        }
        states.renumber(grammar);
        states.agreed_gotos = agreed_gotos(grammar, &states.stored);
        states
    }

    pub fn sizes(&self, grammar: &Grammar, lookahead: usize) -> Sizes {
        Sizes {
            tokens: grammar.end().index(),
            lookahead_states: self.stored.partition_point(|state| state.eager.is_none()),
            stored_states: self.stored.len(),
            productions: grammar.productions.len(),
            lookahead,
            shifts_end: grammar.user_of(grammar.end()).is_some(),
        }
    }

    /// The reduction that a state, stored or fused, makes without reading a token.
    pub fn eager(&self, state: State) -> Option<Production> {
        match self.stored.get(state.index()) {
            Some(stored) => stored.eager,
            None => Some(Production::new(state.index() - self.stored.len())),
        }
    }

    /// Replaces the builder's numbers with the final ones.
    fn renumber(&mut self, grammar: &Grammar) {
        let mut numbered: Vec<_> = self.stored.drain(..).enumerate().collect();
        numbered.sort_by_key(|(_, state)| state.eager.is_some());
        let mut places = vec![State::default(); numbered.len()];
        for (place, (number, state)) in State::up_to(places.len()).zip(numbered) {
            places[number] = place;
            self.stored.push(state);
        }
        let sizes = self.sizes(grammar, 1);
        let fused = Production::up_to(sizes.productions)
            .map(|production| sizes.shift_reduce_state(production));
        let numbers: Vec<_> = fused.chain(places).collect();
        let renumber = |action: &mut Action| {
            if let Action::Shift(next) = action {
                *next = numbers[*next];
            }
        };
        for state in &mut self.stored {
            for (_, action) in &mut state.actions {
                renumber(action);
            }
            for (_, actions) in &mut state.choices {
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

fn agreed_gotos(grammar: &Grammar, stored: &[Stored]) -> Vec<Option<State>> {
    let gotos = || stored.iter().flat_map(|state| &state.gotos);
    let mut agreed = vec![None; grammar.nonterminals.len()];
    for &(lhs, next) in gotos() {
        agreed[lhs] = Some(next);
    }
    for &(lhs, next) in gotos() {
        agreed[lhs].take_if(|other| *other != next);
    }
    agreed
}

/// Until it is known how many states are stored, it numbers the fused ones first.
struct Builder<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    bypass: Bypass<'a>,
    fuse: bool,
    members: Interner<Vec<State>>,
    /// What stands for each of the table's states on its own.
    alone: Vec<Option<State>>,
}

impl Builder<'_> {
    fn merged(&mut self, members: Vec<State>) -> State {
        State::new(self.grammar.productions.len() + self.members.intern(members))
    }

    fn alone(&mut self, state: State) -> State {
        let known = self.alone[state].unwrap_or_else(|| self.merged(vec![state]));
        *self.alone[state].insert(known)
    }

    /// What stands for the table's `state` when it is entered from `under`.
    fn enter(&mut self, under: State, state: State) -> State {
        let state = self.bypass.skip(under, state);
        if let Some(production) = self.bypass.eager[state]
            && self.fuse
            && !self.grammar.productions[production].rhs.is_empty()
        {
            return State(production.0);
        }
        let has_room = self.members.values.len() <= GROWTH * self.alone.len();
        match self.bypass.members(under, state) {
            Some(members) if has_room || self.members.find(&members).is_some() => {
                self.merged(members)
            }
            _ => self.alone(state),
        }
    }

    fn action(&mut self, state: State, action: Action) -> Action {
        match action {
            Action::Shift(next) => Action::Shift(self.enter(state, next)),
            other => other,
        }
    }

    fn stored(&mut self, members: Vec<State>) -> Stored {
        let table = self.table;
        let mut stored = Stored {
            eager: self.bypass.eager[members[0]],
            ..Stored::default()
        };
        for &member in &members {
            for &(lhs, next) in &table.resolved.states[member].gotos {
                stored.gotos.push((lhs, self.enter(member, next)));
            }
        }
        if stored.eager.is_some() {
            return Stored { members, ..stored };
        }
        for (terminal, first) in table.row(self.grammar, members[0]) {
            let (state, action) = match members[..] {
                [only] => (only, first),
                _ => self.bypass.act(&members, terminal, first),
            };
            match table.deferred_conflict(state, terminal) {
                Some(cell) => {
                    let actions = cell.actions().map(|action| self.action(state, action));
                    stored.choices.push((terminal, actions.collect()));
                }
                None => stored.actions.push((terminal, self.action(state, action))),
            }
        }
        Stored { members, ..stored }
    }
}
