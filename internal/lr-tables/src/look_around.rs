//! What a pattern of the lexer requires of the text before and after its token.

use crate::array::{Record, Words};
use crate::index::{EntryId, LexStart};
use alloc::vec::Vec;

/// What an offset of the text is the start of. An entry is tried where this is at least its own
/// anchor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    #[default]
    None,
    Line,
    /// The start of the text, after any byte-order mark.
    Text,
}

impl Anchor {
    pub const ALL: [Self; 3] = [Self::None, Self::Line, Self::Text];

    /// Returns the strongest anchor that holds at an offset of `text`.
    #[inline]
    pub fn at(text: &[u8], offset: usize) -> Self {
        let (before, rest) = text.split_at(offset);
        // A token that begins with `\n` is matched after the `\r` of a CRLF, which belongs to it.
        let before = match (before, rest) {
            ([before @ .., b'\r'], [b'\n', ..]) => before,
            _ => before,
        };
        match before {
            [] | b"\xef\xbb\xbf" => Self::Text,
            [.., b'\n'] => Self::Line,
            _ => Self::None,
        }
    }
}

/// A `(?=..)`, a `(?!..)` or a `$` at the end of a pattern. The DFA matches it from a start state
/// of its own, by entries that belong to no mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TrailingContext {
    pub start: LexStart,
    /// The entry for the alternatives that end with `$`, which counts only at the end of the text.
    pub only_at_end: Option<EntryId>,
    /// Whether it matches if there is no more text.
    pub matches_end: bool,
    /// Whether it holds where it does not match.
    pub is_negative: bool,
}

impl Record for TrailingContext {
    const WORDS: usize = 4;

    #[inline]
    fn read(words: Words, at: usize) -> Self {
        Self {
            start: Record::read(words, at),
            only_at_end: Record::read(words, at + 1),
            matches_end: words.get(at + 2) == 1,
            is_negative: words.get(at + 3) == 1,
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        self.start.write(out);
        self.only_at_end.write(out);
        out.push(self.matches_end.into());
        out.push(self.is_negative.into());
    }
}
