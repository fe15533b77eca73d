//! Decides whether a trial is good.

use crate::mistake::{Mistake, line_number};
use crate::outline::{self, Entry};
use lr_runtime::Diagnostic;

/// How a trial fared by each of the three criteria.
pub struct Verdict<K> {
    pub has_one_error: bool,
    /// Whether the first error points at the line of the mistake, or at that of its opener.
    pub is_on_line: bool,
    /// The first node off the line of the mistake that has changed.
    pub lost: Option<Entry<K>>,
}

impl<K: Clone + PartialEq> Verdict<K> {
    pub fn new(
        mistake: &Mistake,
        damaged_text: &str,
        diagnostics: &[Diagnostic],
        original: &[Entry<K>],
        damaged: &[Entry<K>],
    ) -> Self {
        let first = diagnostics.first();
        Self {
            has_one_error: diagnostics.len() == 1,
            is_on_line: first.is_some_and(|first| points_at(mistake, first, damaged_text)),
            lost: outline::first_lost(original, damaged, mistake),
        }
    }

    pub fn is_intact(&self) -> bool {
        self.lost.is_none()
    }

    pub fn is_good(&self) -> bool {
        self.has_one_error && self.is_on_line && self.is_intact()
    }
}

/// A span counts for the line on which it starts, so nothing is gained by a long one.
fn points_at(mistake: &Mistake, diagnostic: &Diagnostic, damaged_text: &str) -> bool {
    // The opener and the start of the line precede the edit, so their offsets hold in both texts.
    let lines = [Some(mistake.line.start), mistake.opener]
        .map(|offset| offset.map(|offset| line_number(damaged_text, offset)));
    let labels = diagnostic.labels.iter().take(2).map(|label| label.span);
    let mut spans = std::iter::once(diagnostic.span).chain(labels);
    spans.any(|span| lines.contains(&Some(line_number(damaged_text, span.start))))
}
