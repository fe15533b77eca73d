//! Finds the states that the driver need not pass through.
//!
//! *Fusion.* A state that can only reduce is left as soon as it is entered. Unless its production
//! is empty, nothing is ever pushed on it, so one state for each production can stand for all such.
//!
//! *Bypass.* A unit production that leaves the values alone, such as `sum : product`, changes only
//! the top state, to a goto of the state under it. Where a shift or goto enters `product`'s state,
//! the state under it is known, and so is that goto. So one *merged* state can stand for both: on
//! each terminal it does what the first does, or, where that is the unit reduction, what the second
//! does. This is right because the stack below is the same either way, and because the merged state
//! has each member's gotos: members whose gotos would clash are not merged. Nor is a state at which
//! recovery may stop, since that must see the stack as it really is. After Pager, "Eliminating unit
//! productions from LR parsers" (1977).

use super::ambiguity;
use crate::table::{Action, Table};
use lr_grammar::grammar::{Grammar, ProductionInfo, Symbol};
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::semantics::Semantics;

/// The reduction that is a state's only action, so that it needs no lookahead.
pub fn eager(grammar: &Grammar, table: &Table, state: State) -> Option<Production> {
    let info = &table.resolved.states[state];
    let plain = info.shifts.is_empty() && !table.has_deferred_or_error_cell(state);
    let mut live = (info.reductions.iter()).filter(|(_, lookaheads)| !lookaheads.is_empty());
    let (production, _) = live.next().filter(|_| plain)?;
    // An empty symbol is where the lookahead is, to `@L` and `@R`.
    let needs_place = grammar.has_bounds && grammar.productions[*production].rhs.is_empty();
    (live.next().is_none() && !needs_place && !grammar.accepts(*production)).then_some(*production)
}

/// How many unit productions, one over the other, make a ladder.
const LADDER: usize = 8;

fn is_unit(grammar: &Grammar, production: &ProductionInfo) -> bool {
    production.lhs != Grammar::ACCEPT
        && production.rhs.len() == 1
        && !production.errok
        && production.marks.is_empty()
        && production.keeps_values(grammar)
}

/// Whether there is a rule for each of many levels of operators, which every operand must climb.
pub fn has_ladder(grammar: &Grammar, table: &Table) -> bool {
    let mut is_rung = vec![false; grammar.productions.len()];
    for state in table
        .resolved
        .states
        .iter()
        .filter(|it| !it.shifts.is_empty())
    {
        for &(production, _) in &state.reductions {
            is_rung[production] = true;
        }
    }
    let mut heights = vec![0; grammar.nonterminals.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (production, &is_rung) in grammar.productions.iter().zip(&is_rung) {
            if let [Symbol::Nonterminal(under)] = production.rhs[..]
                && let height = LADDER.min(heights[under] + usize::from(is_rung))
                && height > heights[production.lhs]
                && is_unit(grammar, production)
            {
                heights[production.lhs] = height;
                has_grown = true;
            }
        }
    }
    heights.contains(&LADDER)
}

pub struct Bypass<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// For each state of the table.
    pub eager: Vec<Option<Production>>,
    /// For each production, whether it is bypassed.
    bypassed: Vec<bool>,
    /// For each state, whether recovery may stop at it.
    landing: Vec<bool>,
}

impl<'a> Bypass<'a> {
    /// Unless `enabled`, it bypasses nothing.
    pub fn new(
        grammar: &'a Grammar,
        semantics: &Semantics,
        table: &'a Table,
        enabled: bool,
    ) -> Self {
        // The readings of a phrase meet only where it is reduced.
        let suspects = (enabled && table.has_deferred_conflicts())
            .then(|| ambiguity::suspects(grammar, table));
        let bypassed = grammar.productions.iter().map(|production| {
            enabled
                && is_unit(grammar, production)
                && suspects
                    .as_ref()
                    .is_none_or(|it| !it.contains(production.lhs.index()))
        });
        let landing = table.resolved.states.iter().map(|state| {
            let recovers = |&(symbol, _): &(Symbol, _)| {
                matches!(symbol, Symbol::Nonterminal(lhs) if state.goto(lhs).is_some())
            };
            state.shift(grammar.error()).is_some() || semantics.supplies.iter().any(recovers)
        });
        let eager = table
            .resolved
            .ids()
            .map(|state| eager(grammar, table, state));
        Self {
            grammar,
            table,
            eager: eager.collect(),
            bypassed: bypassed.collect(),
            landing: landing.collect(),
        }
    }

    /// Where a production leads with `under` beneath it, if it is bypassed.
    fn after(&self, under: State, production: Production) -> Option<State> {
        if !self.bypassed[production] {
            return None;
        }
        self.table.resolved.states[under].goto(self.grammar.productions[production].lhs)
    }

    /// Where entering `state` from `under` leads, past the eager states that are bypassed.
    pub fn skip(&self, under: State, mut state: State) -> State {
        while let Some(production) = self.eager[state]
            && let Some(next) = self.after(under, production)
        {
            state = next;
        }
        state
    }

    /// The states to merge where `state` is entered from `under`, itself first, if there are any.
    pub fn members(&self, under: State, state: State) -> Option<Vec<State>> {
        let states = &self.table.resolved.states;
        let mut reductions = states[state].reductions.iter();
        if self.eager[state].is_some()
            || self.landing[state]
            || !reductions.any(|&(production, _)| self.bypassed[production])
        {
            return None;
        }
        let mut members = vec![state];
        let mut done = 0;
        while let Some(&member) = members.get(done) {
            for (production, lookaheads) in &states[member].reductions {
                let Some(next) = self.after(under, *production) else {
                    continue;
                };
                let clashes = |&other: &State| {
                    let mut gotos = states[next].gotos.iter();
                    other == next || gotos.any(|&(lhs, _)| states[other].goto(lhs).is_some())
                };
                if !lookaheads.is_empty() && !self.landing[next] && !members.iter().any(clashes) {
                    members.push(next);
                }
            }
            done += 1;
        }
        Some(members)
    }

    /// Given what the first member does on a terminal, the member that acts and its action.
    pub fn act(&self, members: &[State], terminal: Terminal, first: Action) -> (State, Action) {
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
