//! Errors and warnings, in a form that both the macro and the command can show.

use crate::index::Loc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub loc: Loc,
    /// One line.
    pub message: String,
    /// Paragraphs that follow the message, each with its own `note:` or `help:` if it wants one.
    pub details: Vec<String>,
    /// A second place, and what it has to do with the first.
    pub related: Option<(Loc, String)>,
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

    pub fn help(mut self, text: impl std::fmt::Display) -> Self {
        self.details.push(format!("help: {text}"));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message with its details.
    pub fn text(&self) -> String {
        self.details
            .iter()
            .fold(self.message.clone(), |text, detail| text + "\n" + detail)
    }
}

/// `1 rule`, `2 rules`.
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`.
pub fn list(words: &[String]) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

/// The candidate that `typed` is most likely a slip for.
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

/// Edit distance, where swapping two neighbours is one edit.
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
