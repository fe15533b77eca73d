//! [`LexerState`], all that the lexer knows between two tokens.
//!
//! It includes two stacks, of modes and of indented blocks. They are persistent, so the whole state
//! is a few numbers that can be copied and compared, and a search can keep thousands of them.

use crate::core::numbering::Numbering;
use alloc::vec::Vec;
use lr_tables::Mode;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LexerState {
    /// Where the last token ends.
    pub offset: usize,
    pub(crate) mode: Mode,
    /// The modes below that one.
    pub(super) outer_modes: StackId,
    /// With `%indent`, the blocks that are open.
    pub(super) blocks: StackId,
    /// With `%indent`, the number of brackets that are open.
    pub(super) brackets: usize,
    pub(super) line: Line,
}

/// How far `%indent` has come in the present line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Line {
    /// The line begins at this offset, and has had no token yet.
    Blank(usize),
    /// Its first token is next, in this column, but blocks may still have to be closed before it.
    Opening(u32),
    /// It has had a token. Without `%indent`, a line is always in this state.
    Begun,
}

/// A persistent stack of numbers. The default is the empty stack.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StackId(u32);

/// Holds each stack that there has been just once, so that equal stacks have equal ids.
#[derive(Default)]
pub(super) struct PersistentStacks {
    /// The top and the rest of each stack that is not empty.
    links: Vec<(u32, StackId)>,
    numbering: Numbering,
}

impl PersistentStacks {
    pub fn push(&mut self, stack: StackId, top: u32) -> StackId {
        let known = self.numbering.find_or_add(stack.0.into(), top);
        let number = known.unwrap_or_else(|| {
            self.links.push((top, stack));
            self.links.len() - 1
        });
        StackId(number as u32 + 1)
    }

    /// Returns the top and the rest.
    pub fn pop(&self, stack: StackId) -> Option<(u32, StackId)> {
        Some(self.links[stack.0.checked_sub(1)? as usize])
    }
}
