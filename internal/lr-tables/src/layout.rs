//! The two layouts of ACTION and GOTO, each with its writer and its reader.
//!
//! The *dense* layout is a plain matrix. It is stored symbol by symbol, because the parser knows
//! the symbol earlier than the state and can compute that part of the address in advance.
//!
//! The *compressed* layout has defaults and exceptions. To find an action:
//!
//! - If the terminal is in the state's set of terminals, take the terminal's default.
//! - Otherwise, if the state's row has an exception for the terminal, take that.
//! - Otherwise take the state's default.
//!
//! A goto is an exception in its nonterminal's row, or else that nonterminal's default. All rows of
//! exceptions are overlaid in one array, each at its own *base*. `lr-automata` chooses the defaults
//! and the bases.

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

/// A sparse row, sorted by column. ACTION has a row for each state that needs a lookahead. GOTO has
/// a row for each nonterminal, whose cells are encoded as shifts.
pub type Row = Vec<Entry>;

/// ACTION and GOTO, ready to be written in the compressed layout.
#[derive(Default)]
pub struct Compressed {
    /// For each state that needs a lookahead, its most frequent reduction, or an error.
    pub state_defaults: Vec<Cell>,
    /// For each terminal, its most frequent shift.
    pub terminal_defaults: Vec<Cell>,
    /// For each nonterminal, its most frequent goto.
    pub goto_defaults: Vec<Cell>,
    /// For each state that needs a lookahead, the index of its set in `sets`.
    pub set_numbers: Vec<usize>,
    /// The distinct sets of terminals on which a state takes the terminal's default.
    pub sets: Vec<Vec<Terminal>>,
    /// The rows of ACTION followed by those of GOTO, without the cells that the defaults cover.
    pub exceptions: Vec<Row>,
    /// For each row of `exceptions`, the position of its column 0 in the overlaid array, plus
    /// [`Sizes::width`] so that it is not negative. Different rows have different bases, and an
    /// empty row has the base 0.
    pub bases: Vec<usize>,
}

impl Sizes {
    /// Returns the largest number of columns that a row of ACTION or GOTO can have.
    #[inline(always)]
    pub const fn width(&self) -> usize {
        if self.stored_states > self.terminals() {
            self.stored_states
        } else {
            self.terminals()
        }
    }

    #[inline(always)]
    const fn action_index(&self, state: usize, terminal: usize) -> usize {
        terminal * self.lookahead_states + state
    }

    #[inline(always)]
    const fn goto_index(&self, state: usize, lhs: usize) -> usize {
        lhs * self.stored_states + state
    }

    /// Returns the index of the word that says whether `terminal` is in a set, and the mask of its
    /// bit.
    #[inline(always)]
    const fn set_bit(&self, set: usize, terminal: Terminal) -> (usize, u16) {
        let first = set * self.terminals().div_ceil(SET_BITS);
        (
            first + terminal.index() / SET_BITS,
            1 << (terminal.index() % SET_BITS),
        )
    }

    /// Returns the position of a row's column in the overlaid array. A position before the start
    /// wraps around to a huge number, so that one bounds check covers both ends.
    #[inline(always)]
    const fn exception_index(&self, base: usize, column: usize) -> usize {
        (base + column).wrapping_sub(self.width())
    }
}

impl Draft {
    /// Writes ACTION and GOTO in the dense layout. `sizes` must have been set.
    pub fn set_dense(&mut self, actions: &[Row], gotos: &[Row]) {
        let sizes = &self.sizes;
        assert_eq!(actions.len(), sizes.lookahead_states);
        self.dense_actions = vec![sizes.cell(Action::Error); sizes.terminals() * actions.len()];
        for (state, row) in actions.iter().enumerate() {
            for entry in row {
                self.dense_actions[sizes.action_index(state, entry.column)] = entry.cell;
            }
        }
        self.dense_gotos = vec![None; gotos.len() * sizes.stored_states];
        for (lhs, row) in gotos.iter().enumerate() {
            for entry in row {
                self.dense_gotos[sizes.goto_index(entry.column, lhs)] = Some(target(entry.cell));
            }
        }
    }

    /// Writes ACTION and GOTO in the compressed layout. `sizes` must have been set.
    pub fn set_compressed(&mut self, compressed: Compressed) {
        let sizes = &self.sizes;
        assert_eq!(compressed.state_defaults.len(), sizes.lookahead_states);
        self.sets = vec![0; sizes.set_bit(compressed.sets.len(), Terminal(0)).0];
        for (number, set) in compressed.sets.iter().enumerate() {
            for &terminal in set {
                let (word, bit) = sizes.set_bit(number, terminal);
                self.sets[word] |= bit;
            }
        }
        for (row, &base) in compressed.exceptions.iter().zip(&compressed.bases) {
            for entry in row {
                let index = sizes.exception_index(base, entry.column);
                if index >= self.checks.len() {
                    self.checks.resize(index + 1, NONE);
                    self.exceptions.resize(index + 1, Cell(NONE));
                }
                let written = (narrow(entry.column), entry.cell);
                let found = (self.checks[index], self.exceptions[index]);
                assert!(found.0 == NONE || found == written, "two rows overlap");
                (self.checks[index], self.exceptions[index]) = written;
            }
        }
        self.set_numbers = compressed.set_numbers.into_iter().map(narrow).collect();
        self.state_defaults = compressed.state_defaults;
        self.terminal_defaults = compressed.terminal_defaults;
        self.goto_defaults = compressed.goto_defaults;
        self.bases = compressed.bases;
    }
}

/// Returns the state that a cell of GOTO leads to.
#[inline(always)]
fn target(cell: Cell) -> State {
    State(cell.0 as u32)
}

impl Tables {
    #[inline(always)]
    fn is_compressed(&self) -> bool {
        !self.bases.is_empty()
    }

    /// Returns the action of `state` on `terminal`.
    ///
    /// Because of default reductions, this may be a reduction although the terminal is a syntax
    /// error. A later state detects the error before the terminal is shifted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn action(&self, state: State, terminal: Terminal) -> Action {
        count_steps(1);
        match self.default_reduction(state) {
            Some(production) => Action::Reduce(production),
            None => self.sizes.action(self.cell(state, terminal)),
        }
    }

    /// Returns the actions of a cell that has a conflict, or nothing for any other cell. The state
    /// must be one that needs a lookahead.
    pub fn conflict(
        &self,
        state: State,
        terminal: Terminal,
    ) -> impl DoubleEndedIterator<Item = Action> {
        let number = self.sizes.conflict(self.cell(state, terminal));
        let cells = number.map(|number| self.conflicts.get(number).iter());
        (cells.into_iter().flatten()).map(|cell| self.sizes.action(cell))
    }

    /// Returns the action of a cell, or for a conflict its first action, which is the shift if it
    /// has one.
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

    /// Returns the goto of `state` on `lhs`, which must exist.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, state: State, lhs: Nonterminal) -> State {
        count_steps(1);
        let (state, lhs) = (state.index(), lhs.index());
        debug_assert!(state < self.sizes.stored_states);
        if !self.is_compressed() {
            return State::read(self.dense_gotos.words, self.sizes.goto_index(state, lhs));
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
                .get(self.sizes.action_index(state, column));
        }
        let set = self.set_numbers.get(state) as usize;
        let (word, bit) = self.sizes.set_bit(set, terminal);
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
        let index = self.sizes.exception_index(self.bases.get(row), column);
        if index < self.checks.len() && self.checks.get(index) as usize == column {
            Some(self.exceptions.get(index))
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::index::Production;
    use crate::records::Reduction;
    use alloc::string::String;

    const SIZES: Sizes = Sizes {
        tokens: 2,
        lookahead_states: 2,
        stored_states: 2,
        productions: 1,
        lookahead: 1,
        shifts_end: false,
    };
    const SHIFT: Action = Action::Shift(State(1));
    const REDUCE: Action = Action::Reduce(Production(0));

    fn entry(column: usize, action: Action) -> Entry {
        Entry {
            column,
            cell: SIZES.cell(action),
        }
    }

    /// Lets `fill` write one small table, and checks every cell of it.
    fn check_layout(fill: impl FnOnce(&mut Draft)) {
        let mut draft = Draft {
            sizes: SIZES,
            terminal_names: vec![String::new(); 4],
            reductions: vec![Reduction {
                length: 1,
                lhs: Nonterminal(0),
            }],
            ..Draft::default()
        };
        fill(&mut draft);
        let tables = Tables::new(draft.bytes().leak(), &[]);
        let row = |state| [0, 1, 2].map(|it| tables.action(State(state), Terminal(it)));
        assert_eq!(row(0), [SHIFT, Action::Error, Action::Accept]);
        assert_eq!(row(1), [REDUCE, Action::Error, REDUCE]);
        assert_eq!(
            [0, 1].map(|it| tables.goto(State(it), Nonterminal(0))),
            [State(1), State(0)]
        );
    }

    #[test]
    fn the_dense_layout_is_read_back() {
        let actions = [
            vec![entry(0, SHIFT), entry(2, Action::Accept)],
            vec![entry(0, REDUCE), entry(2, REDUCE)],
        ];
        let gotos = [vec![entry(0, SHIFT), entry(1, Action::Shift(State(0)))]];
        check_layout(|draft| draft.set_dense(&actions, &gotos));
    }

    #[test]
    fn the_compressed_layout_is_read_back() {
        let compressed = Compressed {
            state_defaults: vec![SIZES.cell(Action::Error), SIZES.cell(REDUCE)],
            terminal_defaults: vec![SIZES.cell(SHIFT); SIZES.terminals()],
            goto_defaults: vec![SIZES.cell(SHIFT)],
            set_numbers: vec![0, 1],
            sets: vec![vec![Terminal(0)], vec![]],
            exceptions: vec![
                vec![entry(2, Action::Accept)],
                vec![entry(1, Action::Error)],
                vec![entry(1, Action::Shift(State(0)))],
            ],
            // The three exceptions fall on consecutive slots.
            bases: vec![3, 5, 6],
        };
        check_layout(|draft| draft.set_compressed(compressed));
    }
}
