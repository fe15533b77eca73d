//! Describes how productions build a syntax tree.
//!
//! Each production has a list of [`Mark`]s, which are like brackets around some of its symbols. A
//! pair of them turns the symbols between them into a node, or labels them as a field.

use crate::array::{Record, Words, narrow};
use crate::index::{FieldId, KindId, Terminal};
use alloc::vec::Vec;

impl KindId {
    pub const ERROR: Self = Self(0);
    pub const SKIPPED: Self = Self(1);

    /// Returns the kind of a token's leaf. These kinds follow the two special ones, and the kinds
    /// of nodes follow them.
    #[inline(always)]
    pub const fn of(terminal: Terminal) -> Self {
        Self(terminal.0 + 2)
    }
}

impl FieldId {
    /// The field of the separators in a list. It has no name, and keeps them out of a field that
    /// encloses the list.
    pub const SEPARATOR: Self = Self(0);
}

/// What a [`Mark`] does. Within a production, opening and closing marks are balanced like brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// Opens a node or a field. The matching closing mark says which.
    Open,
    /// Closes a node of this kind.
    Node(KindId),
    /// Closes a sequence of children that belong to this field.
    Field(FieldId),
}

/// An opening or closing bracket at some position in the right side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    /// The number of symbols before the mark.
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
