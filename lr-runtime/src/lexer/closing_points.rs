//! Finds the places at which a string could have been meant to end.
//!
//! If a closing quote is left out, the string takes the code after it, up to the end of the line or
//! to the quote that should have opened the next string. Repair tries to put the quote back.

use super::bad_token::BadToken;
use super::delimited::{Inside, is_quote, transition, transition_on_bytes};
use super::tokenizer::{Scanned, Tokenizer};
use crate::core::span::Span;
use crate::core::text::Characters;
use alloc::vec::Vec;
use lr_tables::{Mode, Terminal};

/// A quote is tried at no more than this many places, which are the last on the string's first line.
const MOST_POINTS: usize = 40;

/// A longer string is left as it is.
const LONGEST_STRING: usize = 2_000;

/// A string that may lack its closing quote. If a mode reads the string, this is a token of its content.
pub struct OpenString {
    pub terminal: Terminal,
    pub closer: Closer,
    /// The offsets at which it could be closed, with the last first.
    pub closing_points: Vec<usize>,
    /// Whether the lexer has found no quote to close it.
    pub is_unfinished: bool,
}

/// What would close a string.
#[derive(Clone, Copy)]
pub enum Closer {
    /// A character that is part of the token.
    Quote {
        quote: &'static str,
        opener: Span,
        /// The offset of the first character that the pattern does not allow, if there is one.
        first_mistake: Option<usize>,
    },
    /// The token that pops the string's mode.
    Token(Terminal),
}

/// Whether a string could well end between two characters.
fn is_likely_end(previous: char, next: char) -> bool {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    !(previous.is_whitespace() || is_word(previous) && is_word(next))
}

fn last_points(mut points: Vec<usize>) -> Vec<usize> {
    points.reverse();
    points.truncate(MOST_POINTS);
    points
}

impl Tokenizer<'_> {
    pub(crate) fn open_string(&self, token: &Scanned) -> Option<OpenString> {
        let keeps_mode = token.next.mode == token.after_deletion.mode;
        keeps_mode.then(|| {
            self.quoted_string(token)
                .or_else(|| self.content_of_mode(token))
        })?
    }

    fn content_of_mode(&self, token: &Scanned) -> Option<OpenString> {
        let (mode, span) = (token.next.mode, token.span);
        let first_line = self.text[span.range()].first_line();
        let is_content = mode != Mode(0)
            && self
                .tables
                .usage(token.terminal)
                .is_some_and(|it| !it.has_fixed_text);
        if !is_content || token.bad_token.is_some() || first_line.len() > LONGEST_STRING {
            return None;
        }
        let mut entries = self.tables.lexer.entries.iter();
        let closer = entries.find_map(|it| it.terminal.filter(|_| it.pops && it.mode == mode))?;
        let nexts = first_line
            .character_indices()
            .skip(1)
            .map(|(at, it)| (at, it.value));
        let pairs = first_line
            .chars()
            .zip(nexts.chain([(first_line.len(), '\n')]));
        let ends = pairs.filter(|&(previous, (_, next))| is_likely_end(previous, next));
        let points = ends
            .map(|(_, (at, _))| span.start + at)
            .filter(|&it| it < span.end);
        Some(OpenString {
            terminal: token.terminal,
            closer: Closer::Token(closer),
            closing_points: last_points(points.collect()),
            is_unfinished: false,
        })
    }

    /// Returns a token as a string, if its closing delimiter is just one quote.
    fn quoted_string(&self, token: &Scanned) -> Option<OpenString> {
        let (lexer, span) = (&self.tables.lexer, token.span);
        let terminal = match token.bad_token {
            None => token.terminal,
            Some(bad_token @ BadToken::Unfinished { .. }) => bad_token.terminal(self.tables)?,
            Some(_) => return None,
        };
        let mut first_bytes = self.text[span.range()].iter().take(4);
        let quote = *first_bytes.find(|&&it| is_quote(it))?;
        let quote = ["\"", "'", "`"]
            .into_iter()
            .find(|it| it.as_bytes() == [quote])?;
        let inside = Inside::find(
            lexer,
            token.after_deletion.mode,
            self.text,
            span,
            span.start,
        )?;
        let content = self.text.get(inside.start..span.end)?;
        let first_line = content.first_line();
        // A string in triple quotes begins like an empty one in single quotes.
        if content.starts_with(quote.as_bytes()) || first_line.len() > LONGEST_STRING {
            return None;
        }
        let (mut state, mut previous) = (inside.first, '"');
        let (mut closing_points, mut first_mistake) = (Vec::new(), None);
        let line_break = b"\n".characters().map(|it| (first_line.len(), it));
        for (at, next) in first_line.character_indices().chain(line_break) {
            let closes =
                transition(lexer, state, quote.chars().next()?).is_some_and(|it| it.has_match);
            // A string that is closed where it is closed now would be no different.
            let is_new = token.bad_token.is_some() || inside.start + at + 1 < span.end;
            if closes && is_new && is_likely_end(previous, next.value) {
                closing_points.push(inside.start + at);
            }
            // A wrong escape is passed over, so that the string is still only one mistake.
            let step = transition_on_bytes(lexer, state, next.bytes);
            first_mistake = first_mistake.or(step.is_none().then_some(inside.start + at));
            state = step.and_then(|it| it.next).unwrap_or(inside.body);
            previous = next.value;
        }
        let opener = Span::from(span.start..inside.start);
        Some(OpenString {
            terminal,
            closer: Closer::Quote {
                quote,
                opener,
                first_mistake,
            },
            closing_points: last_points(closing_points),
            is_unfinished: token.bad_token.is_some(),
        })
    }
}
