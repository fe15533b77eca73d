//! Plans direct code: a `match` on the token for each state, whose arms take the driver's steps
//! with constants, and go on to the next state's `match` for as long as that state is known.
//!
//! It saves looking up the tables and branching on what they say, and only that. So it has arms
//! only for shifts; a token that calls for a reduction is left to the tables.

use super::states::States;
use crate::grammar::Grammar;
use crate::index::{Nonterminal, Production, State, Terminal};
use crate::limits::Budget;
use crate::table::Action;

/// The most steps that direct code may have.
const STEPS: usize = 300;

/// The code of each root: a state that a goto leads to, or the first of a cycle of shifts. That of
/// other states is repeated wherever they are shifted to.
pub struct Plan {
    pub roots: Vec<(State, Read)>,
}

/// Reads a token, and branches on its terminal.
#[derive(Default)]
pub struct Read {
    pub arms: Vec<Arm>,
    /// What arms share once they have reduced their token to the same nonterminal.
    pub joins: Vec<(Nonterminal, Path)>,
}

pub struct Arm {
    pub terminals: Vec<Terminal>,
    pub shift: State,
    pub path: Path,
}

pub struct Path {
    /// Each with its goto, if that is known.
    pub reductions: Vec<(Production, Option<State>)>,
    pub end: End,
}

pub enum End {
    Read(Read),
    /// One of the joins of the `Read` that this is an arm of.
    Join(usize),
    /// The root that this is in reads again.
    Again,
    /// The stack says what comes next.
    Leave,
}

pub(super) fn plan(grammar: &Grammar, states: &States) -> Option<Plan> {
    if !pays(grammar, states) {
        return None;
    }
    let mut planner = Planner {
        grammar,
        states,
        is_root: roots(states),
        root: State::default(),
        budget: Budget(STEPS),
    };
    let mut roots = Vec::new();
    for state in State::up_to(states.stored.len()) {
        if planner.is_root[state] {
            planner.root = state;
            if let End::Read(read) = planner.read(&[state])? {
                roots.push((state, read));
            }
        }
    }
    Some(Plan { roots })
}

/// Whether no state needs a token to choose a reduction, but at the end of input.
fn pays(grammar: &Grammar, states: &States) -> bool {
    let mut actions = states.stored.iter().flat_map(|state| &state.actions);
    let reduces = |&(terminal, action): &(Terminal, Action)| {
        terminal < grammar.end() && matches!(action, Action::Reduce(_))
    };
    states.stored.len() <= STEPS && (std::env::var("FORCE").is_ok() || !actions.any(reduces))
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
    root: State,
    budget: Budget,
}

impl Planner<'_> {
    fn read(&mut self, known: &[State]) -> Option<End> {
        let mut read = Read::default();
        for &(terminal, action) in &self.states.stored[*known.last()?].actions {
            let (Action::Shift(shift), true) = (action, terminal < self.grammar.end()) else {
                continue;
            };
            self.budget.spend(1)?;
            let path = self.shifted([known, &[shift]].concat(), &mut read)?;
            read.arms.push(Arm {
                terminals: vec![terminal],
                shift,
                path,
            });
        }
        Some(if read.arms.is_empty() {
            End::Leave
        } else {
            End::Read(read)
        })
    }

    /// The rest of an arm of `read`.
    fn shifted(&mut self, mut known: Vec<State>, read: &mut Read) -> Option<Path> {
        let is_unit = |&it: &Production| self.grammar.productions[it].rhs.len() == 1;
        let Some(production) = self.states.eager(*known.last()?).filter(is_unit) else {
            return self.path(known);
        };
        let reductions = vec![self.reduce(&mut known, production)?];
        let lhs = self.grammar.productions[production].lhs;
        let mut joins = read.joins.iter();
        let join = joins.position(|(other, _)| *other == lhs);
        let join = join.unwrap_or(read.joins.len());
        if join == read.joins.len() {
            read.joins.push((lhs, self.path(known)?));
        }
        Some(Path {
            reductions,
            end: End::Join(join),
        })
    }

    fn path(&mut self, mut known: Vec<State>) -> Option<Path> {
        let mut reductions = Vec::new();
        let mut reduced = Vec::new();
        while let Some(production) = known.last().and_then(|&top| self.states.eager(top))
            && !reduced.contains(&production)
        {
            // Right recursion would reduce by it for ever, since the stack under it is not known.
            reduced.push(production);
            reductions.push(self.reduce(&mut known, production)?);
        }
        let end = match known.last() {
            Some(&top) if top == self.root => End::Again,
            Some(&top) if self.states.eager(top).is_none() && !self.is_root[top] => {
                self.read(&known)?
            }
            _ => End::Leave,
        };
        Some(Path { reductions, end })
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
