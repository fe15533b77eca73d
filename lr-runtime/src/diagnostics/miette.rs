//! With the feature `miette`, an [`Error`] and a [`Diagnostic`] are each one of that crate's
//! diagnostics.

use super::diagnostic::{Diagnostic, Label};
use crate::core::error::Error;
use crate::core::message::RepairMessage;
use crate::core::span::Span;
use alloc::boxed::Box;
use core::fmt::{Debug, Display};
use miette::{LabeledSpan, SourceSpan};

impl From<Span> for SourceSpan {
    fn from(span: Span) -> Self {
        (span.start, span.end.saturating_sub(span.start)).into()
    }
}

/// The labels for the place of a mistake. miette draws nothing for an empty span at the very end of
/// a text, so there the byte before the span gets a label too.
fn labels_at(span: Span, is_at_end: bool) -> impl Iterator<Item = LabeledSpan> {
    let last_byte = (span.start.checked_sub(1)).filter(|_| is_at_end && span.start == span.end);
    let before = last_byte.map(|at| LabeledSpan::at(at..span.start, "the input ends after this"));
    let words = before.is_none().then(|| "here".into());
    core::iter::once(LabeledSpan::new_primary_with_span(words, span)).chain(before)
}

/// It has a label at its span, and its repair as help. Add the text with `with_source_code`.
impl<Lex: Debug, Action: Debug + Display, Source: Debug + ?Sized> miette::Diagnostic
    for Error<Lex, Action, usize, Source>
{
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(labels_at(self.span(), self.at_end())))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let details = self.details.as_ref().filter(|it| !it.repair.is_empty())?;
        Some(Box::new(RepairMessage(details)))
    }
}

/// It has a primary label at its span, its own labels, and its help. Add the text with
/// `with_source_code`.
impl miette::Diagnostic for Diagnostic {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labelled = |label: &Label| LabeledSpan::at(label.span, &label.message);
        let others = self.labels.iter().map(labelled);
        Some(Box::new(
            labels_at(self.span, self.is_at_end_of_text).chain(others),
        ))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }
}
