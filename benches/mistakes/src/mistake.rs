//! The kinds of mistake, and how each is made at a given place.

use crate::places::Place;
use fastrand::Rng;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum MistakeKind {
    MissingSeparator,
    MissingCloser,
    DoubledCloser,
    WrongCloser,
    MisspeltKeyword,
    MissingQuote,
    HalfTypedStatement,
}

impl MistakeKind {
    pub const ALL: [Self; 7] = [
        Self::MissingSeparator,
        Self::MissingCloser,
        Self::DoubledCloser,
        Self::WrongCloser,
        Self::MisspeltKeyword,
        Self::MissingQuote,
        Self::HalfTypedStatement,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::MissingSeparator => "separator",
            Self::MissingCloser => "missing",
            Self::DoubledCloser => "doubled",
            Self::WrongCloser => "wrong",
            Self::MisspeltKeyword => "keyword",
            Self::MissingQuote => "quote",
            Self::HalfTypedStatement => "half",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::MissingSeparator => "A separator or terminator missing at the end of a line",
            Self::MissingCloser => "A closer missing",
            Self::DoubledCloser => "A closer doubled",
            Self::WrongCloser => "The wrong closer",
            Self::MisspeltKeyword => "Two letters of a keyword swapped",
            Self::MissingQuote => "A closing quote missing",
            Self::HalfTypedStatement => {
                "The first one to three tokens of a statement, on a line of their own"
            }
        }
    }
}

/// One edit of a valid text. All its offsets are in that text.
pub struct Mistake {
    pub replaced: Range<usize>,
    pub replacement: String,
    /// The line of the mistake, with its line break. For a line that the mistake adds, this is the
    /// indentation after which it is typed.
    pub line: Range<usize>,
    /// For a closer, where its opener begins.
    pub opener: Option<usize>,
}

impl Mistake {
    pub fn new(kind: MistakeKind, text: &str, place: &Place, rng: &mut Rng) -> Self {
        let mut replaced = place.range.clone();
        let mut line = line_around(text, replaced.start);
        let written = &text[replaced.clone()];
        let replacement = match kind {
            MistakeKind::MissingSeparator | MistakeKind::MissingCloser => {
                // Deleting the `)` of `f(x)then` must not also join two words.
                let joins_words = text[..replaced.start].ends_with(is_word_character)
                    && text[replaced.end..].starts_with(is_word_character);
                if joins_words { " " } else { "" }.to_owned()
            }
            MistakeKind::DoubledCloser if written.starts_with(is_word_character) => {
                format!("{written} {written}")
            }
            MistakeKind::DoubledCloser => written.repeat(2),
            MistakeKind::WrongCloser => {
                let others: Vec<_> = [")", "]", "}"]
                    .into_iter()
                    .filter(|it| *it != written)
                    .collect();
                others[rng.usize(..others.len())].to_owned()
            }
            MistakeKind::MisspeltKeyword => {
                let mut letters: Vec<_> = written.chars().collect();
                let second = rng.usize(1..letters.len());
                letters.swap(second - 1, second);
                letters.into_iter().collect()
            }
            MistakeKind::MissingQuote => written[..written.len() - 1].to_owned(),
            MistakeKind::HalfTypedStatement => {
                replaced.end = replaced.start;
                line.end = replaced.start;
                let indentation = &text[line.clone()];
                format!("{written}\n{indentation}")
            }
        };
        Self {
            replaced,
            replacement,
            line,
            opener: place.opener,
        }
    }

    pub fn apply(&self, text: &str) -> String {
        let Range { start, end } = self.replaced;
        [&text[..start], &self.replacement, &text[end..]].concat()
    }

    pub fn adds_line(&self) -> bool {
        self.replacement.contains('\n')
    }

    /// Returns where an offset that follows the mistake is in the damaged text.
    pub fn shift(&self, offset: usize) -> usize {
        offset + self.replacement.len() - self.replaced.len()
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Returns the line that contains the offset, with its line break.
pub fn line_around(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    let end = text[offset..]
        .find('\n')
        .map_or(text.len(), |at| offset + at + 1);
    start..end
}

/// Returns the number of the line that contains the offset, counted from 1.
pub fn line_number(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}
