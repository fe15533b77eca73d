//! Turns a byte offset into the line and column that a person would count.

use crate::core::error::Error;
use crate::core::span::Span;
use crate::core::text::{Characters, TextType};
use core::fmt::{self, Display, Formatter};
use core::str::Utf8Chunk;

/// A line and a column in a text. It displays as `3:7`.
///
/// ```
/// use lr_runtime::{Location, Span};
///
/// let location = Span::from(5..6).locate("one\ntwo");
/// assert_eq!(location, Location { line: 2, column: 2 });
/// assert_eq!(location.to_string(), "2:2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The line, counted from 1. A line ends in `\n` or `\r\n`.
    pub line: usize,
    /// The column, counted in characters from 1. A byte-order mark does not count, and each byte
    /// that is not UTF-8 counts as one.
    pub column: usize,
}

impl Location {
    pub(crate) fn of(offset: usize, text: &[u8]) -> Self {
        let before = &text[..text.character_start(offset)];
        let before = &before[before.byte_order_mark_length()..];
        let line = before.rsplit(|&it| it == b'\n').next().unwrap_or_default();
        let width = |chunk: Utf8Chunk| chunk.valid().chars().count() + chunk.invalid().len();
        Self {
            line: 1 + before.iter().filter(|&&it| it == b'\n').count(),
            column: 1 + line.utf8_chunks().map(width).sum::<usize>(),
        }
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl Span {
    /// Returns the line and column at which the span starts, given that it counts the bytes of
    /// `text`. This takes time in proportion to the offset, so for many spans of one text use a
    /// [`LineIndex`](crate::LineIndex). That also takes bytes.
    ///
    /// An offset past the end of the text is treated as the end, and an offset inside a character
    /// as the start of that character.
    ///
    /// ```
    /// // The `é` takes two bytes, but one column.
    /// let location = lr_runtime::Span::from(3..4).locate("é = 1");
    /// assert_eq!((location.line, location.column), (1, 3));
    /// ```
    #[must_use]
    pub fn locate(self, text: &str) -> Location {
        Location::of(self.start, text.as_bytes())
    }
}

impl<Lex, Action, Source: TextType + ?Sized> Error<Lex, Action, usize, Source> {
    /// Returns the line and column at which the error starts. Its span must count the bytes of
    /// `text`, as it does with `%lexer`.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// let text = "1 + + 2";
    /// assert_eq!(Sum::parse(text).unwrap_err().locate(text).to_string(), "1:5");
    /// ```
    pub fn locate(&self, text: &Source) -> Location {
        Location::of(self.span().start, text.to_text().as_bytes())
    }
}
