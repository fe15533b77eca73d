//! Plans direct code: a `match` on the token for each state, whose arms take the driver's steps
//! with constants, and go on to the next state's `match` for as long as that state is known.
//!
//! It saves looking up the tables and branching on what they say, and only that. So it has arms
//! only for shifts; a token that calls for a reduction is left to the tables.

use super::states::States;
use crate::table::Action;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::limits::Budget;

/// The most steps that direct code may have.
const STEPS: usize = 300;

/// The code of each root: a state that a goto leads to, or the first of a cycle of shifts. That of
/// other states is repeated wherever they are shifted to.
pub struct Plan {
    pub roots: Vec<(State, Arms)>,
}

/// Reads a token, and branches on its terminal.
pub type Arms = Vec<Arm>;

pub struct Arm {
    pub terminal: Terminal,
    pub shift: State,
    /// Each with its goto, if that is known.
    pub reductions: Vec<(Production, Option<State>)>,
    /// If this is empty, the stack says what comes next.
    pub then: Arms,
}

pub(super) fn plan(grammar: &Grammar, states: &States) -> Option<Plan> {
    if !pays(grammar, states) {
        return None;
    }
    let mut planner = Planner {
        grammar,
        states,
        is_root: roots(states),
        budget: Budget(STEPS),
    };
    let mut roots = Vec::new();
    for state in State::up_to(states.stored.len()) {
        if planner.is_root[state] {
            roots.push((state, planner.read(&[state])?));
        }
    }
    roots.retain(|(_, read)| !read.is_empty());
    Some(Plan { roots })
}

/// Whether no state needs a token to choose a reduction, but at the end of input.
fn pays(grammar: &Grammar, states: &States) -> bool {
    let mut actions = states.stored.iter().flat_map(|state| &state.actions);
    let reduces = |&(terminal, action): &(Terminal, Action)| {
        terminal < grammar.end() && matches!(action, Action::Reduce(_))
    };
    states.stored.len() <= STEPS && !actions.any(reduces)
}

fn roots(states: &States) -> Vec<bool> {
    let mut is_root = vec![false; states.stored.len()];
    let gotos = states.stored.iter().flat_map(|state| &state.gotos);
    for next in gotos.map(|(_, next)| next).chain(&states.starts) {
        if let Some(is_root) = is_root.get_mut(next.index()) {
            *is_root = true;
        }
    }
    let mut within = vec![None; states.stored.len()];
    for state in State::up_to(states.stored.len()) {
        mark_cycles(states, state, &mut within, &mut is_root);
    }
    is_root
}

/// A search in depth. `within` says, of each state that it has reached, whether it is still there.
fn mark_cycles(
    states: &States,
    state: State,
    within: &mut Vec<Option<bool>>,
    marks: &mut Vec<bool>,
) {
    match within.get(state.index()) {
        None => return,
        Some(&Some(within)) => return marks[state] |= within,
        Some(None) => within[state] = Some(true),
    }
    for &(_, action) in &states.stored[state].actions {
        if let Action::Shift(next) = action {
            mark_cycles(states, next, within, marks);
        }
    }
    within[state] = Some(false);
}

/// Its functions take the states that are known to be on top of the stack.
struct Planner<'a> {
    grammar: &'a Grammar,
    states: &'a States,
    is_root: Vec<bool>,
    budget: Budget,
}

impl Planner<'_> {
    fn read(&mut self, known: &[State]) -> Option<Arms> {
        let mut read = Arms::new();
        for &(terminal, action) in &self.states.stored[*known.last()?].actions {
            let (Action::Shift(shift), true) = (action, terminal < self.grammar.end()) else {
                continue;
            };
            self.budget.spend(1)?;
            read.push(self.arm(terminal, shift, known)?);
        }
        Some(read)
    }

    fn arm(&mut self, terminal: Terminal, shift: State, known: &[State]) -> Option<Arm> {
        let mut known = [known, &[shift]].concat();
        let mut reductions: Vec<(Production, _)> = Vec::new();
        // Right recursion would reduce by one production for ever, as the stack is not all known.
        while let Some(production) = known.last().and_then(|&top| self.states.eager(top))
            && reductions.iter().all(|&(other, _)| other != production)
        {
            reductions.push(self.reduce(&mut known, production)?);
        }
        let then = match known.last() {
            Some(&top) if self.states.eager(top).is_none() && !self.is_root[top] => {
                self.read(&known)?
            }
            _ => Arms::new(),
        };
        Some(Arm {
            terminal,
            shift,
            reductions,
            then,
        })
    }

    fn reduce(
        &mut self,
        known: &mut Vec<State>,
        production: Production,
    ) -> Option<(Production, Option<State>)> {
        self.budget.spend(1)?;
        let info = &self.grammar.productions[production];
        known.truncate(known.len().saturating_sub(info.rhs.len()));
        let goto = match known.last() {
            Some(&under) => {
                let mut gotos = self.states.stored[under].gotos.iter();
                gotos
                    .find(|(lhs, _)| *lhs == info.lhs)
                    .map(|&(_, next)| next)
            }
            None => self.states.agreed_gotos[info.lhs],
        };
        known.extend(goto);
        Some((production, goto))
    }
}
