//! Where the cells of ACTION and GOTO are. Each layout has its writer beside its reader.
//!
//! *Whole* matrices go column by column, since the column is known before the state is.
//!
//! *Packed* ones are defaults and exceptions. A state's action is its terminal's default if the
//! terminal is in the state's set; else an exception; else the state's default. A goto is an
//! exception, or else its nonterminal's default. `lr-automata` chooses the defaults and the bases.

use crate::action::{Action, Cell, Sizes};
use crate::array::{NONE, Record, narrow};
use crate::index::{Nonterminal, State, Terminal};
use crate::sections::{Draft, Tables};
use crate::steps::count_steps;
use alloc::vec;
use alloc::vec::Vec;

const SET_BITS: usize = u16::BITS as usize;

/// One cell of a sparse row. The column is a terminal in ACTION, and a state in GOTO.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub column: usize,
    pub cell: Cell,
}

/// In order of column. ACTION has one for each reading state, and GOTO for each nonterminal, whose
/// cells are shifts.
pub type Row = Vec<Entry>;

/// ACTION and GOTO, ready to be written in the packed layout.
#[derive(Default)]
pub struct Compressed {
    pub state_defaults: Vec<Cell>,
    pub terminal_defaults: Vec<Cell>,
    pub goto_defaults: Vec<Cell>,
    /// For each reading state, which of `sets` is its own.
    pub set_numbers: Vec<usize>,
    pub sets: Vec<Vec<Terminal>>,
    /// The rows of ACTION and then of GOTO, less the cells that have a default.
    pub exceptions: Vec<Row>,
    /// For each of those, where its column 0 would be if [`Sizes::width`] entries came before the
    /// first. Rows that differ have different bases, and an empty one has the base 0.
    pub bases: Vec<usize>,
}

impl Sizes {
    /// No row is longer than this.
    #[inline(always)]
    pub const fn width(&self) -> usize {
        if self.stored_states > self.terminals() {
            self.stored_states
        } else {
            self.terminals()
        }
    }

    #[inline(always)]
    const fn action_place(&self, state: usize, terminal: usize) -> usize {
        terminal * self.lookahead_states + state
    }

    #[inline(always)]
    const fn goto_place(&self, state: usize, lhs: usize) -> usize {
        lhs * self.stored_states + state
    }

    /// The word of a set that has a terminal's bit, and the bit.
    #[inline(always)]
    const fn set_place(&self, set: usize, terminal: Terminal) -> (usize, u16) {
        let first = set * self.terminals().div_ceil(SET_BITS);
        (
            first + terminal.index() / SET_BITS,
            1 << (terminal.index() % SET_BITS),
        )
    }

    /// A place before the first wraps around to one past the last.
    #[inline(always)]
    const fn exception_place(&self, base: usize, column: usize) -> usize {
        (base + column).wrapping_sub(self.width())
    }
}

impl Draft {
    pub fn set_dense(&mut self, actions: &[Row], gotos: &[Row]) {
        let sizes = &self.sizes;
        assert_eq!(actions.len(), sizes.lookahead_states);
        self.dense_actions = vec![sizes.cell(Action::Error); sizes.terminals() * actions.len()];
        for (state, row) in actions.iter().enumerate() {
            for entry in row {
                self.dense_actions[sizes.action_place(state, entry.column)] = entry.cell;
            }
        }
        self.dense_gotos = vec![None; gotos.len() * sizes.stored_states];
        for (lhs, row) in gotos.iter().enumerate() {
            for entry in row {
                self.dense_gotos[sizes.goto_place(entry.column, lhs)] = Some(target(entry.cell));
            }
        }
    }

    pub fn set_compressed(&mut self, packed: Compressed) {
        let sizes = &self.sizes;
        assert_eq!(packed.state_defaults.len(), sizes.lookahead_states);
        self.sets = vec![0; sizes.set_place(packed.sets.len(), Terminal(0)).0];
        for (number, set) in packed.sets.iter().enumerate() {
            for &terminal in set {
                let (word, bit) = sizes.set_place(number, terminal);
                self.sets[word] |= bit;
            }
        }
        for (row, &base) in packed.exceptions.iter().zip(&packed.bases) {
            for entry in row {
                let place = sizes.exception_place(base, entry.column);
                if place >= self.checks.len() {
                    self.checks.resize(place + 1, NONE);
                    self.exceptions.resize(place + 1, Cell(NONE));
                }
                let written = (narrow(entry.column), entry.cell);
                let found = (self.checks[place], self.exceptions[place]);
                assert!(found.0 == NONE || found == written, "two rows overlap");
                (self.checks[place], self.exceptions[place]) = written;
            }
        }
        self.set_numbers = packed.set_numbers.into_iter().map(narrow).collect();
        self.state_defaults = packed.state_defaults;
        self.terminal_defaults = packed.terminal_defaults;
        self.goto_defaults = packed.goto_defaults;
        self.bases = packed.bases;
    }
}

/// Where a cell of GOTO leads.
#[inline(always)]
fn target(cell: Cell) -> State {
    State(cell.0 as u32)
}

impl Tables {
    #[inline(always)]
    fn is_compressed(&self) -> bool {
        !self.bases.is_empty()
    }

    /// Packed tables may reduce on a terminal that a later state then refuses.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn action(&self, state: State, terminal: Terminal) -> Action {
        count_steps(1);
        match self.default_reduction(state) {
            Some(production) => Action::Reduce(production),
            None => self.sizes.action(self.cell(state, terminal)),
        }
    }

    /// The actions among which further tokens choose, where [`Self::action`] has no one action.
    pub fn conflict(
        &self,
        state: State,
        terminal: Terminal,
    ) -> impl DoubleEndedIterator<Item = Action> {
        let number = self.sizes.conflict(self.cell(state, terminal));
        let cells = number.map(|number| self.conflicts.get(number).iter());
        (cells.into_iter().flatten()).map(|cell| self.sizes.action(cell))
    }

    /// The action, or else the first of the choice, which is its shift if it has one.
    #[inline]
    pub fn preferred_action(&self, state: State, terminal: Terminal) -> Action {
        match self.action(state, terminal) {
            Action::Error => self
                .conflict(state, terminal)
                .next()
                .unwrap_or(Action::Error),
            action => action,
        }
    }

    /// The state must have a goto on `lhs`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: State, lhs: Nonterminal) -> State {
        count_steps(1);
        let (state, lhs) = (state.index(), lhs.index());
        debug_assert!(state < self.sizes.stored_states);
        if !self.is_compressed() {
            return State::read(self.dense_gotos.words, self.sizes.goto_place(state, lhs));
        }
        target(
            match self.exception(self.sizes.lookahead_states + lhs, state) {
                Some(cell) => cell,
                None => self.goto_defaults.get(lhs),
            },
        )
    }

    #[inline(always)]
    fn cell(&self, state: State, terminal: Terminal) -> Cell {
        let (state, column) = (state.index(), terminal.index());
        debug_assert!(state < self.sizes.lookahead_states && column < self.sizes.terminals());
        if !self.is_compressed() {
            return self
                .dense_actions
                .get(self.sizes.action_place(state, column));
        }
        let set = self.set_numbers.get(state) as usize;
        let (word, bit) = self.sizes.set_place(set, terminal);
        if self.sets.get(word) & bit != 0 {
            return self.terminal_defaults.get(column);
        }
        match self.exception(state, column) {
            Some(cell) => cell,
            None => self.state_defaults.get(state),
        }
    }

    #[inline(always)]
    fn exception(&self, row: usize, column: usize) -> Option<Cell> {
        let place = self.sizes.exception_place(self.bases.get(row), column);
        if place < self.checks.len() && self.checks.get(place) as usize == column {
            Some(self.exceptions.get(place))
        } else {
            None
        }
    }
}
