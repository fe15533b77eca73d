//! All that the lexer knows between two tokens. It is a few numbers, so a search can keep many.

use crate::stack::Numbering;
use alloc::vec::Vec;
use lr_tables::Mode;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The end of the last token.
    pub offset: usize,
    pub(super) mode: Mode,
    /// The modes under that one.
    pub(super) outer: Pile,
    /// The rest is for `%indent`.
    pub(super) levels: Pile,
    pub(super) brackets: usize,
    pub(super) line: Line,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Line {
    /// It has no token yet. It begins at this offset.
    Blank(usize),
    /// Its first token is next, in this column, but blocks may still have to be closed.
    Opening(u32),
    /// Without `%indent`, it is always this.
    Begun,
}

/// A stack of numbers. The default is empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pile(u32);

/// Every stack that there has been, each once, so that equal stacks are equal piles.
#[derive(Default)]
pub(super) struct Piles {
    links: Vec<(u32, Pile)>,
    numbering: Numbering,
}

impl Piles {
    pub fn pushed(&mut self, pile: Pile, top: u32) -> Pile {
        let known = self.numbering.find_or_add(pile.0.into(), top);
        let number = known.unwrap_or_else(|| {
            self.links.push((top, pile));
            self.links.len() - 1
        });
        Pile(number as u32 + 1)
    }

    /// The top and the rest.
    pub fn popped(&self, pile: Pile) -> Option<(u32, Pile)> {
        Some(self.links[pile.0.checked_sub(1)? as usize])
    }
}
