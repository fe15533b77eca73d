//! Errors and warnings about a grammar.
//!
//! A [`Diagnostic`] is plain data, which the macro turns into a compiler message and the command
//! draws with its source lines. This module also has helpers for wording messages.

use crate::index::Loc;
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub loc: Loc,
    /// The headline, which is a single line.
    pub message: String,
    /// The paragraphs that follow the headline.
    pub details: Vec<Paragraph>,
    /// A second location, with a label that says how it relates to the first.
    pub related: Option<(Loc, String)>,
}

/// A paragraph that follows the message of a diagnostic. It may have several lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Paragraph {
    /// Text that is printed as it is, such as an example.
    Plain(String),
    /// An explanation, printed after `note:`.
    Note(String),
    /// Something that the user can do, printed after `help:`.
    Help(String),
}

impl Display for Paragraph {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(text) => f.write_str(text),
            Self::Note(text) => write!(f, "note: {text}"),
            Self::Help(text) => write!(f, "help: {text}"),
        }
    }
}

impl Diagnostic {
    pub fn error(loc: Loc, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            loc,
            message: message.into(),
            details: Vec::new(),
            related: None,
        }
    }

    pub fn warning(loc: Loc, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(loc, message)
        }
    }

    pub fn help(mut self, text: impl Display) -> Self {
        self.details.push(Paragraph::Help(text.to_string()));
        self
    }

    pub fn note(mut self, text: impl Display) -> Self {
        self.details.push(Paragraph::Note(text.to_string()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Returns the headline and the details as one text, for printing.
    pub fn text(&self) -> String {
        let details = self.details.iter().map(|detail| format!("\n{detail}"));
        self.message.clone() + &details.collect::<String>()
    }
}

/// Writes a number with its noun, as in `1 rule` or `2 rules`.
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// Joins words into an English list, as in `a`, `a and b` or `a, b and c`.
pub fn list(words: &[String]) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

/// Returns the candidate that `typed` is most likely a misspelling of, if any is close enough. Ties
/// are broken alphabetically.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |text: &str| {
        text.trim_matches('"')
            .to_lowercase()
            .chars()
            .take(64)
            .collect::<Vec<_>>()
    };
    let typed = plain(typed);
    let allowed = (typed.len() + 1) / 3;
    let close = candidates.into_iter().filter_map(|candidate| {
        let letters = plain(candidate);
        (letters.len().abs_diff(typed.len()) <= allowed)
            .then(|| (distance(&typed, &letters), candidate))
    });
    close
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Computes the edit distance of two words. Swapping two adjacent characters counts as one edit.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paragraphs_get_their_prefixes_when_printed() {
        let error = Diagnostic::error(Loc(0), "wrong").note("why").help("how");
        assert_eq!(error.text(), "wrong\nnote: why\nhelp: how");
    }

    #[test]
    fn only_a_close_name_is_suggested() {
        let names = ["expr", "statement", "\"while\""];
        assert_eq!(nearest("exrp", names), Some("expr"));
        assert_eq!(nearest("While", names), Some("\"while\""));
        assert_eq!(nearest("term", names), None);
    }
}
