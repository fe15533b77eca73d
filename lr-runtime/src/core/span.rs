//! [`Span`], the part of the input that a token, a rule or an error covers, and [`Progress`].

use core::ops::Range;

/// A part of the input, from `start` up to but not including `end`. Unlike a [`Range`], it is
/// `Copy`. In an action, `@1` is the span of the first symbol.
///
/// ```
/// use lr_runtime::Span;
///
/// lr_runtime::grammar! {
///     struct Setting;
///     %lexer { %skip " +", Word = "[a-z]+" }
///     setting -> Span : Word "=" Word { @3 } ;
/// }
///
/// assert_eq!(Setting::parse("size = big"), Ok(Span { start: 7, end: 10 }));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span<Pos = usize> {
    /// The position at which the first token begins.
    pub start: Pos,
    /// The position at which the last token ends.
    pub end: Pos,
}

impl<Pos> Span<Pos> {
    /// Converts the span to a range, with which a text can be sliced.
    ///
    /// ```
    /// let span = lr_runtime::Span { start: 4, end: 7 };
    /// assert_eq!(&"one two"[span.range()], "two");
    /// ```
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

/// How far an input has been read.
#[derive(Clone, Copy, Default)]
pub struct Progress<Pos> {
    /// The number of items so far, including the lexer's errors.
    pub count: usize,
    /// The span of the last token.
    pub last_span: Span<Pos>,
}

impl<Pos: Copy> Progress<Pos> {
    /// The span that the end of input would have if it came now.
    pub fn end(&self) -> Span<Pos> {
        Span::empty(self.last_span.end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance_over(&mut self, span: Span<Pos>) {
        self.count = self.count.wrapping_add(1);
        self.last_span = span;
    }
}
