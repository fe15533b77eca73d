//! How terminals, states and actions are numbered.

use crate::array::{NONE, Record, Words, narrow};
use crate::index::{Production, State, Terminal};
use alloc::vec::Vec;

/// What a state does on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Shift(State),
    Reduce(Production),
    Accept,
    Error,
}

/// One action as a word, or a choice among several. In order of their numbers, cells are: a shift
/// to each state, a reduction by each production, accept, error, and each choice.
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

/// The counts that give a number its meaning.
///
/// States come in three runs. *Reading* states have a row of ACTION. The other *stored* states are
/// eager, and have gotos. Last is one *fused* state for each production, which reduces by it at
/// once and so never lies under another.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    /// The entries of `%token`.
    pub tokens: usize,
    pub lookahead_states: usize,
    pub stored_states: usize,
    pub productions: usize,
    /// How many tokens a choice may wait for. It is 1 if there are no choices.
    pub lookahead: usize,
    /// Some rule has the end of input in it.
    pub shifts_end: bool,
}

impl Sizes {
    /// The lookahead of `glr`.
    pub const UNBOUNDED: usize = 1 << 15;

    /// Whether its choices may be ambiguities.
    #[inline(always)]
    pub const fn is_glr(&self) -> bool {
        self.lookahead == Self::UNBOUNDED
    }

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

    /// The terminal for the end of input.
    #[inline(always)]
    pub const fn end(&self) -> Terminal {
        Terminal::new(self.tokens)
    }

    /// The terminal `error`.
    #[inline(always)]
    pub const fn error(&self) -> Terminal {
        Terminal::new(self.tokens + 1)
    }

    /// The terminal of a token that matches no entry. Every state refuses it.
    #[inline(always)]
    pub const fn unknown(&self) -> Terminal {
        Terminal::new(self.tokens + 2)
    }

    #[inline(always)]
    pub const fn terminals(&self) -> usize {
        self.unknown().index() + 1
    }

    /// The state that reduces by `production` at once.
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

    /// Whether every cell fits in a word, with so many choices.
    pub const fn fit(&self, choices: usize) -> bool {
        self.first_conflict() + choices <= NONE as usize
    }

    #[inline(always)]
    pub const fn cell(&self, action: Action) -> Cell {
        Cell(match action {
            Action::Shift(state) => state.index(),
            Action::Reduce(production) => self.first_reduction() + production.index(),
            Action::Accept => self.accept(),
            Action::Error => self.accept() + 1,
        } as u16)
    }

    /// The cell for the choice that has `number` others before it.
    pub const fn conflict_cell(&self, number: usize) -> Cell {
        Cell((self.first_conflict() + number) as u16)
    }

    /// A choice has no one action, so it is an error to a parser that does not look further.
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

    pub(crate) const fn conflict(&self, cell: Cell) -> Option<usize> {
        (cell.0 as usize).checked_sub(self.first_conflict())
    }
}
