//! The stack of states.

use alloc::vec::Vec;

pub const FIRST_CAPACITY: usize = 32;

/// The top of the stack. The driver's loop keeps this in registers.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// The top state, which is not stored.
    pub top: usize,
    /// How many states are under it, and so how many symbols are on the stack.
    pub depth: usize,
}

/// The states under the top one. Popping only moves the cursor, so an earlier cursor stays good until
/// something is pushed over what it saw.
pub struct Stack {
    /// Never longer than the limit needs, so that one comparison checks both the room and the depth.
    pub states: Vec<u16>,
    pub limit: usize,
}

/// The stack is at its limit.
pub struct Full;

impl Stack {
    #[inline]
    pub fn new() -> Self {
        // Zeros would be asked of `calloc`, which is slower than `malloc` for so little.
        Self {
            states: [u16::MAX; FIRST_CAPACITY].into(),
            limit: 1_000_000,
        }
    }

    pub fn set_limit(&mut self, limit: usize, at: Cursor) {
        self.limit = limit;
        self.states.truncate(limit.max(at.depth));
    }

    /// Stores the top state. The caller then sets a new one.
    #[inline(always)]
    pub fn push(&mut self, at: &mut Cursor) -> Result<(), Full> {
        match self.states.get_mut(at.depth) {
            Some(slot) => *slot = at.top as u16,
            None => self.grow(at.top)?,
        }
        at.depth += 1;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: usize) -> Result<(), Full> {
        let length = self.states.len();
        if length >= self.limit {
            return Err(Full);
        }
        self.states
            .resize((2 * length + 1).min(self.limit), state as u16);
        Ok(())
    }

    /// The state with `depth` others under it.
    pub fn state(&self, at: Cursor, depth: usize) -> usize {
        if depth == at.depth {
            at.top
        } else {
            self.states[depth].into()
        }
    }
}
