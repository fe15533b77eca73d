//! Turns a byte offset into the line and column that a person would count.

use super::span::Span;
use core::fmt::{self, Display, Formatter};

/// A place in a text, as people count. It displays as `3:7`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// From 1. A line ends in `\n` or `\r\n`.
    pub line: usize,
    /// From 1, in characters. A byte-order mark does not count.
    pub column: usize,
}

impl Display for Location {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl Span {
    /// Where it starts, if it counts the bytes of `text`. This reads the text up to there.
    ///
    /// An offset past the end is at the end, and one inside a character is at that character.
    #[must_use]
    pub fn locate(self, text: &str) -> Location {
        let offset = (0..=self.start.min(text.len())).rfind(|&at| text.is_char_boundary(at));
        let before = &text[..offset.unwrap_or(0)];
        let before = before.strip_prefix('\u{feff}').unwrap_or(before);
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Location {
            line: 1 + before.bytes().filter(|&byte| byte == b'\n').count(),
            column: 1 + before[line_start..].chars().count(),
        }
    }
}
