//! What the shape of a grammar says about its tokens and productions. Repair uses this to judge
//! which edit the writer of a text most likely left out.

use crate::array::{Record, Words};
use crate::index::Terminal;
use alloc::vec::Vec;

/// The part that a token plays in the grammar. A token that plays several has the first that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It stands between the elements of a list, as `,` does.
    Separator,
    /// It ends an element of a list, as `;` does.
    Terminator,
    /// It is a binary or a postfix operator.
    Operator,
    /// It closes a pair of brackets, which may be keywords.
    Closer,
    /// It begins a construct, as `(` and `if` do.
    Opener,
    /// It is a whole construct, as a number or `true` is.
    Operand,
    /// It is some other part of a construct, as `=` and `then` are.
    Connective,
}

impl Role {
    /// Whether such a token only ends or separates what has been written, and adds nothing to it.
    pub fn is_ending(self) -> bool {
        matches!(self, Self::Closer | Self::Terminator | Self::Separator)
    }

    const ALL: [Self; 7] = [
        Self::Separator,
        Self::Terminator,
        Self::Operator,
        Self::Closer,
        Self::Opener,
        Self::Operand,
        Self::Connective,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenUsage {
    pub role: Role,
    /// Whether the token's text is always the same. [`token_text`](crate::Tables::token_text) has it.
    pub has_fixed_text: bool,
    /// Whether that text is a word.
    pub is_keyword: bool,
    /// Whether `%avoid_insert` names the token.
    pub avoids_insertion: bool,
    pub has_value: bool,
}

impl Record for TokenUsage {
    #[inline]
    fn read(words: Words, at: usize) -> Self {
        let word = words.get(at);
        Self {
            role: Role::ALL[usize::from(word >> 4)],
            has_fixed_text: word & 1 != 0,
            is_keyword: word & 2 != 0,
            avoids_insertion: word & 4 != 0,
            has_value: word & 8 != 0,
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        let flags = u16::from(self.has_fixed_text)
            | u16::from(self.is_keyword) << 1
            | u16::from(self.avoids_insertion) << 2
            | u16::from(self.has_value) << 3;
        out.push((self.role as u16) << 4 | flags);
    }
}

/// Two tokens that enclose a construct, such as `(` and `)`, or `if` and `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BracketPair {
    pub opener: Terminal,
    pub closer: Terminal,
}

impl Record for BracketPair {
    const WORDS: usize = 2;

    #[inline]
    fn read(words: Words, at: usize) -> Self {
        Self {
            opener: Record::read(words, at),
            closer: Record::read(words, at + 1),
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        self.opener.write(out);
        self.closer.write(out);
    }
}

/// How the symbols of a production are usually indented when they begin a line. Most are indented
/// more than the production's first symbol, and this lists the exceptions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Alignment {
    /// If the production adds an element to a list, the position of the symbol that is aligned with
    /// the element before it. Otherwise this is 0.
    pub next_element: u16,
    /// Bit `i` is set if the symbol at position `i` may be indented as much as the first, as `else` is.
    pub may_be_level: u16,
}

impl Record for Alignment {
    const WORDS: usize = 2;

    #[inline]
    fn read(words: Words, at: usize) -> Self {
        Self {
            next_element: words.get(at),
            may_be_level: words.get(at + 1),
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        out.extend([self.next_element, self.may_be_level]);
    }
}
