//! Makes the [`Diagnostic`] of an error.

use super::diagnostic::Diagnostic;
use crate::core::error::Error;
use alloc::string::ToString;
use core::fmt::{Debug, Display};

impl<Lex: Debug, Action: Display> Error<Lex, Action> {
    /// Describes the error for the person who wrote `text`, whose bytes its spans must count.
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
    pub fn diagnostic(&self, text: &str) -> Diagnostic {
        let mut diagnostic = (self.bad_token_diagnostic(text))
            .unwrap_or_else(|| Diagnostic::new(self.to_string(), self.span()));
        diagnostic.is_at_end_of_text = diagnostic.span.start >= text.len();
        diagnostic
    }
}
