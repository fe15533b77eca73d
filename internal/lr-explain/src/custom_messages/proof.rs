//! Proves that a `%message` is shown on no stack at all.
//!
//! That is so if, in each state that has the message and for each token that it is for, the token
//! is sure to be shifted or a better message is sure to apply. Where it cannot be sure, or when its
//! budget runs out, the prover answers that the message may be shown.

use super::examples::actions;
use lr_automata::messages::{MessageTarget, Messages};
use lr_automata::table::{Action, Table};
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{MessageId, State, Terminal};
use lr_grammar::intern::QuickSet;
use lr_grammar::limits::{self, Budget};
use lr_grammar::sort;

pub struct Prover<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    messages: &'a Messages,
    predecessors: Vec<Vec<State>>,
    /// For each message, the states that have it, with the number of symbols that its alternative
    /// has read there.
    places: Vec<Vec<(State, usize)>>,
    budget: Budget,
}

impl<'a> Prover<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, messages: &'a Messages) -> Self {
        let mut places = vec![Vec::new(); grammar.messages.len()];
        for (state, steps) in table.resolved.ids().zip(&messages.steps) {
            for step in steps {
                if let MessageTarget::Message(message) = step.target {
                    places[message].push((state, step.length));
                }
            }
        }
        Self {
            grammar,
            table,
            messages,
            predecessors: table.resolved.predecessors(),
            places,
            budget: Budget(limits::MESSAGE_STEPS),
        }
    }

    pub fn is_unreachable(&self, message: MessageId) -> bool {
        self.places[message].is_empty()
    }

    pub fn is_never_shown(&mut self, message: MessageId) -> bool {
        // `None` stands for a token that no `on` names and that no state shifts.
        let terminals = match &self.grammar.messages[message].terminals[..] {
            [] => vec![None],
            named => named.iter().copied().map(Some).collect(),
        };
        self.places[message]
            .clone()
            .into_iter()
            .all(|(state, length)| {
                terminals.iter().all(|&terminal| {
                    self.budget
                        .spend(self.messages.steps[state].len())
                        .is_some()
                        && (self.is_beaten_in(state, message, length, terminal)
                            || self.is_beaten_before(state, message, length, terminal)
                            || terminal.is_some_and(|it| self.is_shifted(state, it) == Some(true)))
                })
            })
    }

    /// Returns whether `other` would show another text than `message` for a terminal. It must have
    /// an `on` exactly if there is a terminal.
    fn competes(&self, other: MessageId, message: MessageId, terminal: Option<Terminal>) -> bool {
        let other = &self.grammar.messages[other];
        other.text != self.grammar.messages[message].text
            && terminal.map_or(other.terminals.is_empty(), |it| {
                other.terminals.contains(&it)
            })
    }

    /// Returns whether the state itself has a better message.
    fn is_beaten_in(
        &self,
        state: State,
        message: MessageId,
        length: usize,
        terminal: Option<Terminal>,
    ) -> bool {
        let ranks = &self.messages.ranks;
        self.messages.steps[state].iter().any(|step| {
            matches!(step.target, MessageTarget::Message(other) if self.competes(other, message, terminal)
                && (step.length, ranks[other]) < (length, ranks[message]))
        })
    }

    /// Returns whether every derivation of the symbol before the message ends in a better one.
    fn is_beaten_before(
        &mut self,
        state: State,
        message: MessageId,
        length: usize,
        terminal: Option<Terminal>,
    ) -> bool {
        let (grammar, ranks) = (self.grammar, &self.messages.ranks);
        let mut pending = vec![self.table.resolved.states[state].symbol(grammar)];
        let mut seen = QuickSet::default();
        while let Some(last) = pending.pop() {
            let (1.., Some(Symbol::Nonterminal(last))) = (length, last) else {
                return false;
            };
            if !seen.insert(last) {
                continue;
            }
            for &production in &grammar.productions_of[last] {
                let production = &grammar.productions[production];
                let ends_in_better = production.messages.iter().any(|site| {
                    site.dot == production.rhs.len()
                        && self.competes(site.message, message, terminal)
                        && (length > 1 || ranks[site.message] < ranks[message])
                });
                if self.budget.spend(1).is_none() {
                    return false;
                }
                if !ends_in_better {
                    pending.push(production.rhs.last().copied());
                }
            }
        }
        true
    }

    /// Returns whether a terminal is shifted on every stack that reductions can take to `state`.
    fn is_shifted(&mut self, state: State, terminal: Terminal) -> Option<bool> {
        let (grammar, table) = (self.grammar, self.table);
        let mut pending = vec![state];
        let mut seen = QuickSet::default();
        while let Some(state) = pending.pop() {
            let production = match actions(grammar, table, state, terminal)[0] {
                Action::Reduce(production) => &grammar.productions[production],
                Action::Shift(_) | Action::Accept => continue,
                Action::Error => return Some(false),
            };
            let mut below = vec![state];
            for _ in &production.rhs {
                self.budget
                    .spend(below.iter().map(|&it| self.predecessors[it].len()).sum())?;
                below =
                    sort::distinct(below.iter().flat_map(|&it| &self.predecessors[it]).copied());
            }
            let next = below
                .iter()
                .filter_map(|&it| table.resolved.states[it].goto(production.lhs));
            pending.extend(next.filter(|&it| seen.insert(it)));
        }
        // On the way to the state, a conflict may be resolved as an error or for another reduction.
        self.budget.spend(table.resolved.states.len())?;
        Some(table.resolved.ids().all(|state| {
            table.deferred_conflict(state, terminal).is_some()
                || table
                    .cell(state, terminal)
                    .is_none_or(|cell| match cell.winner() {
                        Action::Error => false,
                        Action::Reduce(_) => cell.reductions.len() == 1,
                        Action::Shift(_) | Action::Accept => true,
                    })
        }))
    }
}
