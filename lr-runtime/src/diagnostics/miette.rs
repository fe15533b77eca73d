//! With the feature `miette`, an [`Error`] is one of that crate's diagnostics.

use crate::core::error::Error;
use crate::core::message::RepairMessage;
use crate::core::span::Span;
use alloc::boxed::Box;
use core::fmt::{Debug, Display};
use miette::{Diagnostic, LabeledSpan, SourceSpan};

impl From<Span> for SourceSpan {
    fn from(span: Span) -> Self {
        (span.start, span.end.saturating_sub(span.start)).into()
    }
}

/// It has a label at its span, and its repair as help. Add the text with `with_source_code`.
impl<Lex: Debug, Action: Debug + Display> Diagnostic for Error<Lex, Action> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(Some("here".into()), self.span());
        Some(Box::new(core::iter::once(label)))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let details = self.details.as_ref().filter(|it| !it.repair.is_empty())?;
        Some(Box::new(RepairMessage(details)))
    }
}
