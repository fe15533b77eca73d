//! Makes the [`Diagnostic`] of an error.

use super::diagnostic::Diagnostic;
use super::quote::quote;
use super::recognizer::errors_of_text;
use super::syntax_error;
use crate::core::error::{Details, Edit, Error, ErrorKind};
use crate::core::span::Span;
use crate::core::stack::DEFAULT_MAX_DEPTH;
use crate::core::text::{Text, TextType};
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{Debug, Display};
use lr_tables::Role;

impl<Lex: Debug, Action: Display, Source: TextType + ?Sized> Error<Lex, Action, usize, Source> {
    /// Describes the error for the person who wrote `text`, whose bytes its spans must count.
    ///
    /// In a grammar with `%lexer`, this reads the text again for the error of `parse`, and for the
    /// first 8 of `recover` or `repair`, to find out what [`diagnose`](crate::TextParser::diagnose)
    /// would.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %lexer { %skip r"\s+", Name "a name" = "[a-z]+" }
    ///     list : "[" separated<Name, ","> "]" ;
    /// }
    ///
    /// let text = "[one, two";
    /// let diagnostic = List::parse(text).unwrap_err().diagnostic(text);
    /// assert_eq!(diagnostic.message, "expected `]`, found end of input");
    /// assert_eq!(diagnostic.labels[0].span.range(), 0..1);
    /// ```
    #[must_use]
    pub fn diagnostic(&self, text: &Source) -> Diagnostic {
        let rediagnosed = with_surroundings(self.details.as_deref(), self.span(), text.to_text());
        let text = text.to_text().as_bytes();
        let details = rediagnosed.as_ref().or(self.details.as_deref());
        let mut diagnostic = match details {
            Some(details)
                if details.problem.is_none() || details.surroundings.0.closed_string.is_some() =>
            {
                syntax_error::diagnostic(text, details, self.span())
            }
            _ => (self.bad_token_diagnostic(text, details))
                .unwrap_or_else(|| Diagnostic::new(self.one_line(text), self.span())),
        };
        diagnostic.is_at_end_of_text = diagnostic.span.start >= text.len();
        diagnostic
    }

    /// The message of an error that has no details. That of the user's lexer or action may be any text.
    fn one_line(&self, text: &[u8]) -> String {
        let mut message = self.to_string();
        if let (ErrorKind::Lexer(_), Some(found)) = (self.kind(), text.get(self.span().range()))
            && !found.is_empty()
        {
            message += &format!(" at {}", quote(found));
        }
        message.replace(char::is_control, " ")
    }
}

/// A parse that runs actions keeps no record of the text before an error. So this reads the text
/// again as `diagnose` does, and looks for the same error.
// This is inline so that it is compiled only in the crates that use it.
#[inline]
fn with_surroundings(
    details: Option<&Details<usize>>,
    span: Span,
    text: Text,
) -> Option<Details<usize>> {
    let (details, (parser, errors_before)) =
        details.and_then(|it| Some((it, it.surroundings.0.parser?)))?;
    // `recover` may have skipped some errors, and the caller may have passed another text.
    let errors = errors_of_text(parser, text, DEFAULT_MAX_DEPTH, 2 * errors_before + 1);
    let rediagnosed = *errors.into_iter().find(|it| it.span() == span)?.details?;
    if rediagnosed.found != details.found || rediagnosed.problem != details.problem {
        return None;
    }
    if details.repair.is_empty() {
        return Some(rediagnosed);
    }
    // The error keeps its own repair, since the parser's value was made from that.
    let first_closer = |details: &Details<usize>| {
        details.repair.iter().find_map(|edit| match *edit {
            Edit::Insert {
                token,
                role: Role::Closer,
                ..
            } => Some(token),
            _ => None,
        })
    };
    let closes_the_same = first_closer(details) == first_closer(&rediagnosed);
    let mut details = details.clone();
    details.surroundings.0.openers =
        closes_the_same.then_some(rediagnosed.surroundings.0.openers)?;
    Some(details)
}
