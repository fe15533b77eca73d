//! The real stack.

use super::fork::Forks;
use super::shortcuts::{Access, SPACING, Shortcuts};
use crate::driver::{Blocked, States};
use alloc::vec::Vec;
use lr_tables::{Action, State, Tables, Terminal};

pub const MAX_DEPTH: usize = 1_000_000;
pub const FIRST_CAPACITY: usize = 32;

/// The top state, which is not stored, and how many are under it.
#[derive(Clone, Copy)]
pub struct Top {
    pub state: State,
    pub depth: usize,
}

/// Popping only moves the top, so an earlier top stays good until a push writes over what it saw.
pub struct Stack {
    pub top: Top,
    /// Never longer than the limit needs, so that one comparison checks both the room and the
    /// depth.
    under: Vec<State>,
    pub limit: usize,
    shortcuts: Shortcuts,
}

impl Stack {
    #[inline]
    pub fn new(start: State) -> Self {
        Self {
            top: Top {
                state: start,
                depth: 0,
            },
            under: [start; FIRST_CAPACITY].into(),
            limit: MAX_DEPTH,
            shortcuts: Shortcuts::default(),
        }
    }

    /// A limit below the present depth acts as that depth.
    pub fn set_limit(&mut self, limit: usize) {
        self.limit = limit.max(self.top.depth);
        self.under.truncate(self.limit);
    }

    /// Goes back to an earlier top, under which nothing has been written over.
    pub fn rewind(&mut self, top: Top) {
        self.top = top;
        self.shortcuts.popped_to(0);
    }

    /// The state with `depth` others under it.
    pub fn state(&self, depth: usize) -> State {
        if depth == self.top.depth {
            self.top.state
        } else {
            self.under[..self.top.depth][depth]
        }
    }

    #[inline(always)]
    pub fn cursor(&mut self, forking: Forking) -> Cursor<'_> {
        Cursor {
            top: self.top,
            stack: self,
            forking,
        }
    }

    #[inline(always)]
    pub fn forks(&mut self, tables: &'static Tables) -> Forks<'_> {
        let under = &self.under[..self.top.depth];
        Forks::new(
            tables,
            under,
            self.top.state,
            Access::Write(&mut self.shortcuts),
        )
    }

    /// These cannot add shortcuts. If they needed any, [`Self::wants_shortcuts`] says so.
    pub fn shared_forks(&self, tables: &'static Tables) -> Forks<'_> {
        let under = &self.under[..self.top.depth];
        Forks::new(tables, under, self.top.state, Access::Read(&self.shortcuts))
    }

    /// Whether a terminal would be shifted or accepted, after any reductions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fits(&mut self, tables: &'static Tables, terminal: Terminal) -> bool {
        let glance = self.glance(self.top, tables, terminal);
        glance.unwrap_or_else(|| self.fits_on_fork(tables, terminal))
    }

    /// The same, if a few reductions tell and none is empty. Those need no fork, as they replace
    /// only the top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn glance(&self, top: Top, tables: &Tables, terminal: Terminal) -> Option<bool> {
        let Top {
            mut state,
            mut depth,
        } = top;
        for _ in 0..SPACING {
            let shape = match tables.action(state, terminal) {
                Action::Reduce(production) => tables.reduction(production),
                Action::Shift(_) => return (!tables.sizes.shifts_end).then_some(true),
                Action::Accept => return Some(true),
                Action::Error => return (tables.sizes.lookahead == 1).then_some(false),
            };
            depth -= shape.length.checked_sub(1)?;
            state = tables.goto(self.under[depth - 1], shape.lhs);
        }
        None
    }

    #[inline(never)]
    fn fits_on_fork(&mut self, tables: &'static Tables, terminal: Terminal) -> bool {
        let mut forks = self.forks(tables);
        forks.taker(forks.root, terminal).is_some()
    }

    #[inline(always)]
    pub fn wants_shortcuts(&mut self) -> bool {
        self.shortcuts.take_wanted()
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: State) -> Result<(), Blocked> {
        let length = self.under.len();
        if length >= self.limit {
            return Err(Blocked::TooDeep);
        }
        self.under.resize((2 * length + 1).min(self.limit), state);
        Ok(())
    }
}

/// How often forks are made while a cursor moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Forking {
    Often,
    /// The cursor is spared watching which shortcuts stay true, and forgets them all.
    Seldom,
}

/// The stack, with its top taken out so that it can stay in registers. Dropping puts it back.
pub struct Cursor<'a> {
    pub top: Top,
    stack: &'a mut Stack,
    forking: Forking,
}

impl Cursor<'_> {
    /// The whole stack, to try tokens on.
    #[inline(always)]
    pub fn stack(&mut self) -> &mut Stack {
        if self.forking == Forking::Seldom {
            self.stack.shortcuts.popped_to(0);
        }
        self.stack.top = self.top;
        self.stack
    }

    /// As [`Stack::fits`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fits(&mut self, tables: &'static Tables, terminal: Terminal) -> bool {
        let glance = self.stack.glance(self.top, tables, terminal);
        glance.unwrap_or_else(|| self.stack().fits_on_fork(tables, terminal))
    }

    /// Whether a push would change a state that lies under an earlier top.
    #[inline(always)]
    pub fn would_spoil(&self, earlier: Top) -> bool {
        let Top { state, depth } = self.top;
        depth < earlier.depth && self.stack.under[depth] != state
    }
}

impl States for Cursor<'_> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top.state
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.top.depth
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        if count > 0 {
            self.top.depth -= count;
            self.top.state = self.stack.under.as_slice()[self.top.depth];
            if self.forking == Forking::Often {
                self.stack.shortcuts.popped_to(self.top.depth);
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, state: State) -> Result<(), Blocked> {
        match self.stack.under.get_mut(self.top.depth) {
            Some(place) => *place = self.top.state,
            None => self.stack.grow(self.top.state)?,
        }
        self.top.state = state;
        self.top.depth += 1;
        Ok(())
    }
}

impl Drop for Cursor<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.stack();
    }
}
