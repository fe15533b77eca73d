//! What productions do to a tree.

use crate::array::{Record, Words, narrow};
use crate::index::{FieldId, KindId, Terminal};
use alloc::vec::Vec;

impl KindId {
    pub const ERROR: Self = Self(0);
    pub const SKIPPED: Self = Self(1);

    /// The tokens' kinds come next, and then all others.
    #[inline(always)]
    pub const fn of(terminal: Terminal) -> Self {
        Self(terminal.0 + 2)
    }
}

impl FieldId {
    /// It has no name, and hides the fields around it.
    pub const SEPARATOR: Self = Self(0);
}

/// The marks of a production pair up as brackets do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Open,
    /// Closes a node.
    Node(KindId),
    /// Closes some children that are in a field.
    Field(FieldId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    /// How many symbols come before it.
    pub at: usize,
    pub label: Label,
}

impl Record for Mark {
    const WORDS: usize = 2;

    #[inline(always)]
    fn read(words: Words, at: usize) -> Self {
        let label = match u32::from(words.get(at + 1)) {
            0 => Label::Open,
            odd if odd % 2 == 1 => Label::Field(FieldId(odd / 2)),
            even => Label::Node(KindId(even / 2)),
        };
        Self {
            at: words.get(at) as usize,
            label,
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        let label = match self.label {
            Label::Open => 0,
            Label::Node(kind) => 2 * kind.index(),
            Label::Field(field) => 2 * field.index() + 1,
        };
        out.extend([self.at, label].map(narrow));
    }
}
