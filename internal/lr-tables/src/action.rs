//! The numbering of terminals, states and actions, and the encoding of an action as one word.

use crate::array::{NONE, Record, Words, narrow};
use crate::index::{Production, State, Terminal};
use alloc::vec::Vec;

/// An entry of the ACTION table: what the parser does in some state on some terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Shift(State),
    Reduce(Production),
    Accept,
    Error,
}

/// An action, or a reference to a conflict's list of actions, encoded as one word.
///
/// In ascending order, the values stand for a shift to each state, a reduction by each production,
/// accept, error, and each conflict. [`Sizes`] knows where each range begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub u16);

impl Record for Cell {
    #[inline(always)]
    fn read(words: Words, at: usize) -> Self {
        Self(words.get(at))
    }

    fn write(self, out: &mut Vec<u16>) {
        out.push(self.0);
    }
}

/// The dimensions of the tables, which are needed to interpret the numbers in them.
///
/// States are numbered in three consecutive ranges, so that a comparison tells their kind:
///
/// - The states that need a lookahead. They have entries in ACTION and GOTO.
/// - The states that make a default reduction but still need entries of their own, as one that
///   reduces an empty production does in GOTO. With the first range, these are the *stored* states.
/// - One *shift-reduce* state for each production, which reduces by it at once. Nothing is ever
///   pushed on top of such a state, so it has no entries at all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    /// The number of terminals that the grammar declares.
    pub tokens: usize,
    /// The number of states that need a lookahead.
    pub lookahead_states: usize,
    /// The number of stored states, including those that need a lookahead.
    pub stored_states: usize,
    pub productions: usize,
    /// The number of tokens that the parser may read to decide a conflict. It is 1 if the tables
    /// have no conflicts.
    pub lookahead: usize,
    /// Whether some production has the end of input on its right side.
    pub shifts_end: bool,
}

impl Sizes {
    /// The value of `lookahead` for a GLR parser, which may read any number of tokens.
    pub const UNBOUNDED: usize = 1 << 15;

    /// Returns whether the tables are for a GLR parser, whose conflicts may be real ambiguities.
    #[inline(always)]
    pub const fn is_glr(&self) -> bool {
        self.lookahead == Self::UNBOUNDED
    }

    /// Reads the sizes from the front of `rest`, and advances it.
    pub(crate) const fn take(rest: &mut Words) -> Self {
        let words = rest.take(6);
        Self {
            tokens: words.get(0) as usize,
            lookahead_states: words.get(1) as usize,
            stored_states: words.get(2) as usize,
            productions: words.get(3) as usize,
            lookahead: words.get(4) as usize,
            shifts_end: words.get(5) == 1,
        }
    }

    pub(crate) fn write(&self, out: &mut Vec<u16>) {
        assert!(self.lookahead_states <= self.stored_states && self.lookahead > 0);
        let numbers = [
            self.tokens,
            self.lookahead_states,
            self.stored_states,
            self.productions,
            self.lookahead,
            self.shifts_end.into(),
        ];
        out.extend(numbers.map(narrow));
    }

    /// Returns the terminal for the end of input.
    #[inline(always)]
    pub const fn end(&self) -> Terminal {
        Terminal::new(self.tokens)
    }

    /// Returns the terminal `error`.
    #[inline(always)]
    pub const fn error(&self) -> Terminal {
        Terminal::new(self.tokens + 1)
    }

    /// Returns the terminal of a token that the grammar does not declare. No state can shift it.
    #[inline(always)]
    pub const fn unknown(&self) -> Terminal {
        Terminal::new(self.tokens + 2)
    }

    /// Returns the number of terminals, including the three special ones.
    #[inline(always)]
    pub const fn terminals(&self) -> usize {
        self.unknown().index() + 1
    }

    /// Returns the state that reduces by `production` as soon as it is entered.
    pub const fn shift_reduce_state(&self, production: Production) -> State {
        State::new(self.stored_states + production.index())
    }

    #[inline(always)]
    const fn first_reduction(&self) -> usize {
        self.stored_states + self.productions
    }

    #[inline(always)]
    const fn accept(&self) -> usize {
        self.first_reduction() + self.productions
    }

    const fn first_conflict(&self) -> usize {
        self.accept() + 2
    }

    /// Returns whether every [`Cell`] fits in a word, if the tables have this number of conflicts.
    pub const fn fit(&self, conflicts: usize) -> bool {
        self.first_conflict() + conflicts <= NONE as usize
    }

    /// Encodes an action.
    #[inline(always)]
    pub const fn cell(&self, action: Action) -> Cell {
        Cell(match action {
            Action::Shift(state) => state.index(),
            Action::Reduce(production) => self.first_reduction() + production.index(),
            Action::Accept => self.accept(),
            Action::Error => self.accept() + 1,
        } as u16)
    }

    /// Encodes a reference to the conflict with the given index.
    pub const fn conflict_cell(&self, number: usize) -> Cell {
        Cell((self.first_conflict() + number) as u16)
    }

    /// Decodes an action. A conflict is decoded as [`Action::Error`], so that a deterministic
    /// parser needs no extra test and looks for a conflict only where it would fail.
    #[inline(always)]
    pub const fn action(&self, cell: Cell) -> Action {
        let number = cell.0 as usize;
        if number < self.first_reduction() {
            Action::Shift(State::new(number))
        } else if number < self.accept() {
            Action::Reduce(Production::new(number - self.first_reduction()))
        } else if number == self.accept() {
            Action::Accept
        } else {
            Action::Error
        }
    }

    /// Returns the index of the conflict that `cell` refers to, if it refers to one.
    pub(crate) const fn conflict(&self, cell: Cell) -> Option<usize> {
        (cell.0 as usize).checked_sub(self.first_conflict())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_action_and_conflict_has_a_cell_of_its_own() {
        let sizes = Sizes {
            stored_states: 3,
            productions: 2,
            ..Sizes::default()
        };
        let actions = (State::up_to(5).map(Action::Shift))
            .chain(Production::up_to(2).map(Action::Reduce))
            .chain([Action::Accept, Action::Error]);
        for (number, action) in (0..).zip(actions) {
            assert_eq!(sizes.cell(action), Cell(number));
            assert_eq!(sizes.action(Cell(number)), action);
            assert_eq!(sizes.conflict(Cell(number)), None);
        }
        assert_eq!(sizes.conflict(sizes.conflict_cell(4)), Some(4));
        assert_eq!(sizes.action(sizes.conflict_cell(0)), Action::Error);
        assert!(sizes.fit(65_526) && !sizes.fit(65_527));
    }
}
