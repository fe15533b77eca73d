//! Lets the parser bypass reductions by unit productions, after David Pager, "Eliminating unit
//! productions from LR parsers", 1977.
//!
//! Reducing by a unit production without an action, such as `sum : product`, only replaces the top
//! state by a goto of the state below it. At a shift or goto that enters the state for `product`,
//! the state below is known, and therefore so is the target of that goto.
//!
//! If the reduction is the only action of the entered state, the transition can lead straight to
//! the target. Otherwise it leads to a *merged state*, whose *members* are the entered state and
//! the target. On each terminal, a merged state does what its first member does, unless that is the
//! unit reduction, in which case it does what the next member does.
//!
//! This is correct because the stack below is the same for all members, and because a merged state
//! has the gotos of all of them. States that have gotos on the same nonterminal are therefore not
//! merged. Nor is a state where error recovery may resume, because recovery must see the stack as
//! it is without this optimisation.

use super::ambiguity;
use crate::messages::Messages;
use crate::table::{Action, Table};
use lr_grammar::grammar::{Grammar, ProductionInfo, Symbol};
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::semantics::Semantics;

/// The number of unit productions in a chain from which bypassing them is worth a larger table.
const LONG_CHAIN: usize = 8;

/// Returns whether a production has one symbol, and reducing by it changes nothing but the top
/// state.
fn is_unit(grammar: &Grammar, production: &ProductionInfo) -> bool {
    production.lhs != Grammar::ACCEPT
        && production.rhs.len() == 1
        && !production.errok
        && production.marks.is_empty()
        && production.keeps_values(grammar)
}

/// Returns whether the grammar has a long chain of unit productions, as it does if each level of
/// operator precedence has a rule of its own. Every operand is reduced through the whole chain.
///
/// A production counts only if it is reduced in a state that can also shift, since the others are
/// bypassed without adding states.
pub fn has_long_unit_chain(grammar: &Grammar, table: &Table) -> bool {
    let mut needs_lookahead = vec![false; grammar.productions.len()];
    for state in table
        .resolved
        .states
        .iter()
        .filter(|it| !it.shifts.is_empty())
    {
        for &(production, _) in &state.reductions {
            needs_lookahead[production] = true;
        }
    }
    // For each nonterminal, the length of the longest chain below it, up to `LONG_CHAIN`.
    let mut chain_lengths = vec![0; grammar.nonterminals.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (production, &needs_lookahead) in grammar.productions.iter().zip(&needs_lookahead) {
            if let [Symbol::Nonterminal(under)] = production.rhs[..]
                && let length = LONG_CHAIN.min(chain_lengths[under] + usize::from(needs_lookahead))
                && length > chain_lengths[production.lhs]
                && is_unit(grammar, production)
            {
                chain_lengths[production.lhs] = length;
                has_grown = true;
            }
        }
    }
    chain_lengths.contains(&LONG_CHAIN)
}

/// Decides which reductions are bypassed, and which states are merged to do so.
pub struct Bypass<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// For each state of the table, its default reduction.
    pub default_reductions: Vec<Option<Production>>,
    /// For each production, whether it is bypassed.
    bypassed: Vec<bool>,
    /// For each state of the table, whether error recovery may resume in it.
    is_recovery_point: Vec<bool>,
}

impl<'a> Bypass<'a> {
    /// Analyses a table. If `enabled` is false, no production is bypassed.
    pub fn new(
        grammar: &'a Grammar,
        semantics: &Semantics,
        table: &'a Table,
        messages: Option<&Messages>,
        enabled: bool,
    ) -> Self {
        // A GLR parser finds two derivations of a nonterminal when it reduces to it, so the
        // reductions to a nonterminal that may be ambiguous must be kept.
        let ambiguous = (enabled && table.has_deferred_conflicts())
            .then(|| ambiguity::possibly_ambiguous(grammar, table));
        let bypassed = grammar.productions.iter().map(|production| {
            enabled
                && is_unit(grammar, production)
                && ambiguous
                    .as_ref()
                    .is_none_or(|it| !it.contains(production.lhs.index()))
        });
        let is_recovery_point = table.resolved.states.iter().map(|state| {
            let recovers = |&(symbol, _): &(Symbol, _)| {
                matches!(symbol, Symbol::Nonterminal(lhs) if state.goto(lhs).is_some())
            };
            state.shift(grammar.error()).is_some() || semantics.placeholders.iter().any(recovers)
        });
        let default_reductions = table.resolved.ids().map(|state| {
            let needs_lookahead = messages.is_some_and(|it| it.needs_lookahead[state]);
            table
                .default_reduction(grammar, state)
                .filter(|_| !needs_lookahead)
        });
        Self {
            grammar,
            table,
            default_reductions: default_reductions.collect(),
            bypassed: bypassed.collect(),
            is_recovery_point: is_recovery_point.collect(),
        }
    }

    /// If `production` is bypassed, returns the state that reducing by it leads to when `under` is
    /// the state below the top.
    fn state_after(&self, under: State, production: Production) -> Option<State> {
        if !self.bypassed[production] {
            return None;
        }
        self.table.resolved.states[under].goto(self.grammar.productions[production].lhs)
    }

    /// Returns where a transition from `under` to `state` ends up, after all the default reductions
    /// that are bypassed.
    pub fn skip_default_reductions(&self, under: State, mut state: State) -> State {
        while let Some(production) = self.default_reductions[state]
            && let Some(next) = self.state_after(under, production)
        {
            state = next;
        }
        state
    }

    /// Returns the states to merge for a transition from `under` to `state`, with `state` first.
    /// Returns `None` if `state` cannot be merged with any other.
    pub fn members(&self, under: State, state: State) -> Option<Vec<State>> {
        let states = &self.table.resolved.states;
        let mut reductions = states[state].reductions.iter();
        if self.default_reductions[state].is_some()
            || self.is_recovery_point[state]
            || !reductions.any(|&(production, _)| self.bypassed[production])
        {
            return None;
        }
        let mut members = vec![state];
        let mut done = 0;
        while let Some(&member) = members.get(done) {
            for (production, lookaheads) in &states[member].reductions {
                let Some(next) = self.state_after(under, *production) else {
                    continue;
                };
                let clashes = |&other: &State| {
                    let mut gotos = states[next].gotos.iter();
                    other == next || gotos.any(|&(lhs, _)| states[other].goto(lhs).is_some())
                };
                if !lookaheads.is_empty()
                    && !self.is_recovery_point[next]
                    && !members.iter().any(clashes)
                {
                    members.push(next);
                }
            }
            done += 1;
        }
        Some(members)
    }

    /// Returns the action of a merged state on `terminal`, and the member that it comes from.
    /// `first` is the action of the first member.
    pub fn merged_action(
        &self,
        members: &[State],
        terminal: Terminal,
        first: Action,
    ) -> (State, Action) {
        let (grammar, table) = (self.grammar, self.table);
        let mut acting = (members[0], first);
        while let (_, Action::Reduce(production)) = acting
            && self.bypassed[production]
            && table.deferred_conflict(acting.0, terminal).is_none()
            && let lhs = Some(Symbol::Nonterminal(grammar.productions[production].lhs))
            && let Some(&next) = (members.iter())
                .find(|&&member| table.resolved.states[member].symbol(grammar) == lhs)
        {
            let action = table.action(grammar, next, terminal);
            acting = (next, action.unwrap_or(Action::Error));
        }
        acting
    }
}
