//! ACTION and GOTO: the automaton with its conflicts settled, by Bison's rules.

use crate::ast::Associativity;
use crate::automaton::{Automaton, StateInfo};
use crate::bitset::BitSet;
use crate::grammar::Grammar;
use crate::index::{Production, State, Terminal};
use std::cmp::Ordering;

pub use lr_tables::Action;

/// What precedence made of a shift and a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce,
    Error,
}

/// A cell that had several actions.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub token: Terminal,
    /// The shift, or the accept, if precedence left it.
    pub shift: Option<Action>,
    /// The reductions that precedence left.
    pub reductions: Vec<Production>,
    pub verdicts: Vec<(Production, Verdict)>,
    /// Further tokens choose among its actions, so it is no conflict.
    pub deferred: bool,
}

impl Cell {
    pub fn settle(
        grammar: &Grammar,
        token: Terminal,
        shift: Option<State>,
        reductions: &[Production],
    ) -> Self {
        let mut cell = Self {
            token,
            shift: shift.map(Action::Shift),
            ..Self::default()
        };
        for &production in reductions {
            if grammar.accepts(production) {
                cell.shift = Some(Action::Accept);
                continue;
            }
            let verdict = cell.shift.and_then(|_| compare(grammar, production, token));
            cell.verdicts
                .extend(verdict.map(|verdict| (production, verdict)));
            if matches!(verdict, Some(Verdict::Reduce | Verdict::Error)) {
                cell.shift = None;
            }
            if matches!(verdict, Some(Verdict::Reduce) | None) {
                cell.reductions.push(production);
            }
        }
        cell
    }

    /// The actions that are left, the one that yacc takes first.
    pub fn actions(&self) -> impl Iterator<Item = Action> {
        self.shift.into_iter().chain(
            self.reductions
                .iter()
                .map(|&production| Action::Reduce(production)),
        )
    }

    pub fn winner(&self) -> Action {
        let refused = self
            .verdicts
            .iter()
            .any(|verdict| verdict.1 == Verdict::Error);
        self.actions()
            .next()
            .filter(|_| !refused)
            .unwrap_or(Action::Error)
    }

    pub fn is_conflict(&self) -> bool {
        !self.deferred && self.actions().nth(1).is_some()
    }
}

fn compare(grammar: &Grammar, production: Production, token: Terminal) -> Option<Verdict> {
    let level = grammar.terminals[token].level?;
    match (
        grammar.productions[production].level?.cmp(&level),
        grammar.levels[level].associativity,
    ) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Verdict::Reduce),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Verdict::Shift),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Verdict::Error),
        (Ordering::Equal, Associativity::Precedence) => None,
    }
}

/// The tokens on which a state has more than one action.
pub fn contested(grammar: &Grammar, state: &StateInfo) -> BitSet {
    let (mut seen, mut twice) = (grammar.no_terminals(), grammar.no_terminals());
    if !state.reductions.is_empty() {
        state
            .shifts
            .iter()
            .for_each(|shift| _ = seen.insert(shift.0.index()));
    }
    for (_, lookaheads) in &state.reductions {
        let mut both = lookaheads.clone();
        both.retain(&seen);
        twice.union(&both);
        seen.union(lookaheads);
    }
    twice
}

/// Two actions of one cell. A cell has one for its shift, and one for each reduction after its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: State,
    pub token: Terminal,
    pub reduce: Production,
    /// The later reduction, or `None` for the shift.
    pub rival: Option<Production>,
}

impl Conflict {
    pub fn kind(&self) -> &'static str {
        if self.rival.is_some() {
            "reduce/reduce"
        } else {
            "shift/reduce"
        }
    }
}

#[derive(Clone, Debug)]
pub struct Table {
    /// The states that can still be reached, with one action at most for each token.
    pub settled: Automaton,
    /// The number of each in the automaton.
    pub origins: Vec<State>,
    /// For each state, the cells that had several actions, in order of token.
    pub cells: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut settled = automaton.clone();
        let mut cells = settled
            .states
            .iter_mut()
            .map(|state| settle(grammar, state))
            .collect::<Vec<_>>();
        let origins = settled.prune(grammar.starts.len());
        let mut cells = origins
            .iter()
            .map(|&origin| std::mem::take(&mut cells[origin]))
            .collect::<Vec<_>>();
        for (state, cells) in settled.states.iter().zip(&mut cells) {
            for cell in cells
                .iter_mut()
                .filter(|cell| matches!(cell.shift, Some(Action::Shift(_))))
            {
                cell.shift = state.shift(cell.token).map(Action::Shift);
            }
        }
        Self {
            settled,
            origins,
            cells,
        }
    }

    /// The cell, if it had several actions.
    pub fn cell(&self, state: State, token: Terminal) -> Option<&Cell> {
        find(&self.cells[state], token)
    }

    pub fn action(&self, grammar: &Grammar, state: State, token: Terminal) -> Option<Action> {
        if let Some(cell) = self.cell(state, token) {
            return Some(cell.winner());
        }
        let state = &self.settled.states[state];
        state.shift(token).map(Action::Shift).or_else(|| {
            let (production, _) = state
                .reductions
                .iter()
                .find(|reduction| reduction.1.has(token))?;
            Some(reduction(grammar, *production))
        })
    }

    /// All the actions of a state, in order of token.
    pub fn row(&self, grammar: &Grammar, id: State) -> Vec<(Terminal, Action)> {
        let state = &self.settled.states[id];
        let dense = &mut vec![None; grammar.terminals.len()][..];
        for &(token, next) in &state.shifts {
            dense[token.index()] = Some(Action::Shift(next));
        }
        for (production, lookaheads) in &state.reductions {
            let action = Some(reduction(grammar, *production));
            lookaheads.iter().for_each(|token| dense[token] = action);
        }
        for cell in &self.cells[id] {
            dense[cell.token.index()] = Some(cell.winner());
        }
        let (mut row, mut token) = (Vec::new(), 0);
        while token < dense.len() {
            if let Some(action) = dense[token] {
                row.push((Terminal::new(token), action));
            }
            token += 1;
        }
        row
    }

    /// Every cell that had several actions.
    pub fn all_cells(&self) -> impl Iterator<Item = (State, Terminal, &Cell)> {
        let rows = self.settled.ids().zip(&self.cells);
        rows.flat_map(|(state, cells)| cells.iter().map(move |cell| (state, cell.token, cell)))
    }

    pub fn conflicts(&self) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for (state, token, cell) in self.all_cells().filter(|(.., cell)| cell.is_conflict()) {
            let rivals = cell
                .shift
                .map(|_| None)
                .into_iter()
                .chain(cell.reductions[1..].iter().copied().map(Some));
            conflicts.extend(rivals.map(|rival| Conflict {
                state,
                token,
                reduce: cell.reductions[0],
                rival,
            }));
        }
        conflicts
    }
}

fn find(cells: &[Cell], token: Terminal) -> Option<&Cell> {
    if cells.is_empty() {
        None
    } else {
        cells.get(cells.binary_search_by_key(&token, |cell| cell.token).ok()?)
    }
}

fn reduction(grammar: &Grammar, production: Production) -> Action {
    if grammar.accepts(production) {
        Action::Accept
    } else {
        Action::Reduce(production)
    }
}

/// How many of `conflicts` are shift/reduce, and how many reduce/reduce.
pub fn count_conflicts(conflicts: &[Conflict]) -> (usize, usize) {
    let shift_reduce = conflicts
        .iter()
        .filter(|conflict| conflict.rival.is_none())
        .count();
    (shift_reduce, conflicts.len() - shift_reduce)
}

/// Leaves each of the state's tokens with its winning action alone.
fn settle(grammar: &Grammar, state: &mut StateInfo) -> Vec<Cell> {
    let mut cells = Vec::new();
    for token in contested(grammar, state).terminals() {
        let reductions = state
            .reductions
            .iter()
            .filter(|reduction| reduction.1.has(token));
        let reductions = reductions.map(|reduction| reduction.0).collect::<Vec<_>>();
        let cell = Cell::settle(grammar, token, state.shift(token), &reductions);
        let winner = cell.winner();
        for (production, lookaheads) in &mut state.reductions {
            if winner != Action::Reduce(*production) && !grammar.accepts(*production) {
                lookaheads.remove(token.index());
            }
        }
        cells.push(cell);
    }
    if !cells.is_empty() {
        state.shifts.retain(|shift| {
            find(&cells, shift.0).is_none_or(|cell| matches!(cell.winner(), Action::Shift(_)))
        });
    }
    cells
}
