//! [`Diagnostic`] and its parts, which are plain data.

use crate::core::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// One mistake in a text, described for the person who wrote that text. It displays as its
/// message.
///
/// ```
/// lr_runtime::grammar! {
///     struct List;
///     %lexer { %skip r"\s+", Name "a name" = "[a-z]+" }
///     list : "[" separated<Name, ","> "]" ;
/// }
///
/// let diagnostic = &List::parser().diagnose("[one two]")[0];
/// assert_eq!(diagnostic.message, "expected `,`, found `two`");
/// assert_eq!(diagnostic.span.range(), 4..4);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong, in one line. Text that it quotes is shortened, and has its invisible
    /// characters escaped.
    pub message: String,
    /// Where the mistake is. For something that is missing, this is the empty span at the end of the
    /// previous token.
    pub span: Span,
    /// Other places that explain the mistake, with the most useful first.
    pub labels: Vec<Label>,
    /// A suggestion, such as `` did you mean `while`? ``.
    pub help: Option<String>,
    /// The edits that remove the mistake. They are in order and do not overlap. The list is empty if
    /// there is no repair, or if the repair inserts a token that has no fixed text.
    pub fix: Vec<TextEdit>,
    /// Whether nothing of the text comes after the start of `span`.
    pub(super) is_at_end_of_text: bool,
}

/// A place that helps to explain a [`Diagnostic`], such as the bracket that was left open.
///
/// ```
/// lr_runtime::grammar! {
///     struct List;
///     %lexer { %skip r"\s+", Name "a name" = "[a-z]+" }
///     list : "[" separated<Name, ","> "]" ;
/// }
///
/// let label = &List::parser().diagnose("[one, two")[0].labels[0];
/// assert_eq!((label.span.range(), &*label.message), (0..1, "this `[` is not closed"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What it has to do with the mistake, in one line.
    pub message: String,
}

/// One replacement in the [`fix`](Diagnostic::fix) of a diagnostic.
///
/// ```
/// lr_runtime::grammar! {
///     struct List;
///     %lexer { %skip r"\s+", Name "a name" = "[a-z]+" }
///     list : "[" separated<Name, ","> "]" ;
/// }
///
/// let mut text = String::from("[one two]");
/// // The last edit goes first, so that the spans of the others stay right.
/// for edit in List::parser().diagnose(&text)[0].fix.iter().rev() {
///     text.replace_range(edit.span.range(), &edit.text);
/// }
/// assert_eq!(text, "[one, two]");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    /// The text to replace. For an insertion, it is empty.
    pub span: Span,
    /// The text to put in its place. For a deletion, it is empty.
    pub text: String,
}

impl Diagnostic {
    #[doc(hidden)]
    #[must_use]
    pub fn __new(message: String, span: Span) -> Self {
        Self::new(message, span)
    }

    pub(super) fn new(message: String, span: Span) -> Self {
        Self {
            message,
            span,
            labels: Vec::new(),
            help: None,
            fix: Vec::new(),
            is_at_end_of_text: false,
        }
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Diagnostic {}
