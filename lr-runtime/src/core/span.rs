//! [`Span`], the part of the input that a token, a rule or an error covers.

use core::ops::Range;

/// A part of the input, from `start` up to `end`. Unlike a [`Range`], it is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span<Pos = usize> {
    /// Where its first token begins.
    pub start: Pos,
    /// Where its last token ends.
    pub end: Pos,
}

impl<Pos> Span<Pos> {
    /// The same as a range, as in `&text[span.range()]`.
    pub fn range(self) -> Range<Pos> {
        self.into()
    }
}

impl<Pos: Copy> Span<Pos> {
    pub(crate) fn empty(at: Pos) -> Self {
        Self { start: at, end: at }
    }
}

impl<Pos> From<Range<Pos>> for Span<Pos> {
    fn from(Range { start, end }: Range<Pos>) -> Self {
        Self { start, end }
    }
}

impl<Pos> From<Span<Pos>> for Range<Pos> {
    fn from(span: Span<Pos>) -> Self {
        span.start..span.end
    }
}
