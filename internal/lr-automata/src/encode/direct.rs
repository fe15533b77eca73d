//! Plans direct code, in which the parser's states are Rust code instead of rows of a table.
//!
//! Each state becomes a `match` on the token. An arm calls the driver's shift and reduce operations
//! with constants, and continues with the `match` of the next state for as long as that state is
//! known at compile time.
//!
//! All that this saves is looking up the tables and branching on the result. So there are arms only
//! for shifts, and a token that calls for a reduction is left to the tables.

use super::states::States;
use crate::table::Action;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Production, State, Terminal};
use lr_grammar::limits::Budget;

/// The largest number of shifts and reductions that direct code may contain.
const MAX_STEPS: usize = 300;

/// The largest number of places at which direct code may read a token. Each gets its own copy of the
/// code that reads one, which may be a whole lexer, so these decide how long a release build takes.
const MAX_READS: usize = 16;

/// The direct code of a grammar.
pub struct Plan {
    /// The states where direct code can be entered, each with its `match`. They are the start
    /// states, the targets of gotos, and one state of each cycle of shifts. The code of any other
    /// state is repeated in each arm that shifts to it.
    pub roots: Vec<(State, Arms)>,
}

/// The arms of a `match` on the terminal of the next token.
pub type Arms = Vec<Arm>;

/// The code that shifts one terminal, and makes the default reductions that follow.
pub struct Arm {
    pub terminal: Terminal,
    pub shift: State,
    /// The default reductions, each with the target of its goto if that is known at compile time.
    pub reductions: Vec<(Production, Option<State>)>,
    /// The `match` on the following token. If it is empty, the parser continues from whichever
    /// state is on top of the stack.
    pub then: Arms,
}

/// Plans the direct code, unless the grammar would not gain from it or it would be too long.
pub(super) fn plan(grammar: &Grammar, states: &States) -> Option<Plan> {
    if !is_worthwhile(grammar, states) {
        return None;
    }
    let mut planner = Planner {
        grammar,
        states,
        is_root: roots(states),
        budget: Budget(MAX_STEPS),
    };
    let mut roots = Vec::new();
    for state in State::up_to(states.stored.len()) {
        if planner.is_root[state] {
            roots.push((state, planner.arms(&[state])?));
        }
    }
    roots.retain(|(_, arms)| !arms.is_empty());
    let reads: usize = roots.iter().map(|(_, arms)| count_reads(arms)).sum();
    (reads <= MAX_READS).then_some(Plan { roots })
}

fn count_reads(arms: &Arms) -> usize {
    let later: usize = arms.iter().map(|arm| count_reads(&arm.then)).sum();
    usize::from(!arms.is_empty()) + later
}

/// Returns whether the automaton is small, and makes only default reductions before the end of
/// input. Otherwise the parser would keep leaving direct code for the tables.
fn is_worthwhile(grammar: &Grammar, states: &States) -> bool {
    let mut actions = states.stored.iter().flat_map(|state| &state.actions);
    let reduces = |&(terminal, action): &(Terminal, Action)| {
        terminal < grammar.end() && matches!(action, Action::Reduce(_))
    };
    states.stored.len() <= MAX_STEPS && !actions.any(reduces)
}

/// Returns, for each stored state, whether it is one of [`Plan::roots`].
fn roots(states: &States) -> Vec<bool> {
    let mut is_root = vec![false; states.stored.len()];
    let gotos = states.stored.iter().flat_map(|state| &state.gotos);
    for next in gotos.map(|(_, next)| next).chain(&states.starts) {
        if let Some(is_root) = is_root.get_mut(next.index()) {
            *is_root = true;
        }
    }
    let mut on_path = vec![None; states.stored.len()];
    for state in State::up_to(states.stored.len()) {
        mark_cycles(states, state, &mut on_path, &mut is_root);
    }
    is_root
}

/// Marks one state of each cycle of shifts, by a depth-first search from `state`.
///
/// `on_path` is `None` for a state that the search has not reached, and otherwise says whether the
/// state is on the current path.
fn mark_cycles(
    states: &States,
    state: State,
    on_path: &mut Vec<Option<bool>>,
    marks: &mut Vec<bool>,
) {
    match on_path.get(state.index()) {
        None => return,
        Some(&Some(on_path)) => return marks[state] |= on_path,
        Some(None) => on_path[state] = Some(true),
    }
    for &(_, action) in &states.stored[state].actions {
        if let Action::Shift(next) = action {
            mark_cycles(states, next, on_path, marks);
        }
    }
    on_path[state] = Some(false);
}

/// Builds the arms. Its methods take `known`, the states that are known to be on top of the stack,
/// and return `None` if the budget runs out.
struct Planner<'a> {
    grammar: &'a Grammar,
    states: &'a States,
    is_root: Vec<bool>,
    budget: Budget,
}

impl Planner<'_> {
    fn arms(&mut self, known: &[State]) -> Option<Arms> {
        let mut arms = Arms::new();
        for &(terminal, action) in &self.states.stored[*known.last()?].actions {
            let (Action::Shift(shift), true) = (action, terminal < self.grammar.end()) else {
                continue;
            };
            self.budget.spend(1)?;
            arms.push(self.arm(terminal, shift, known)?);
        }
        Some(arms)
    }

    fn arm(&mut self, terminal: Terminal, shift: State, known: &[State]) -> Option<Arm> {
        let mut known = [known, &[shift]].concat();
        let mut reductions: Vec<(Production, _)> = Vec::new();
        // Each production is used at most once. Below the known states, a right-recursive
        // production would otherwise be reduced for ever.
        while let Some(production) = known
            .last()
            .and_then(|&top| self.states.default_reduction(top))
            && reductions.iter().all(|&(other, _)| other != production)
        {
            reductions.push(self.reduce(&mut known, production)?);
        }
        let then = match known.last() {
            Some(&top) if self.states.default_reduction(top).is_none() && !self.is_root[top] => {
                self.arms(&known)?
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
            None => self.states.uniform_gotos[info.lhs],
        };
        known.extend(goto);
        Some((production, goto))
    }
}
