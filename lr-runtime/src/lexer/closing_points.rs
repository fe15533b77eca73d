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
use lr_tables::Terminal;

/// A quote is tried at no more than this many places, which are the last on the string's first line.
const MOST_POINTS: usize = 40;

/// A longer string is left as it is.
const LONGEST_STRING: usize = 2_000;

/// A string that may lack its closing quote.
pub struct OpenString {
    pub terminal: Terminal,
    /// Its opening delimiter.
    pub opener: Span,
    pub quote: &'static str,
    /// The offsets at which the quote would close it, with the last first.
    pub closing_points: Vec<usize>,
    /// The offset of its first character that the pattern does not allow, if it has one.
    pub first_mistake: Option<usize>,
    /// Whether the lexer has found no quote to close it.
    pub is_unfinished: bool,
}

impl Tokenizer<'_> {
    /// Returns a token as a string, if it is one whose closing delimiter is a single quote.
    pub(crate) fn open_string(&self, token: &Scanned) -> Option<OpenString> {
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
        if content.starts_with(quote.as_bytes())
            || first_line.len() > LONGEST_STRING
            || token.next.mode != token.after_deletion.mode
        {
            return None;
        }
        let is_word = |it: char| it.is_alphanumeric() || it == '_';
        let (mut state, mut previous) = (inside.first, '"');
        let (mut closing_points, mut first_mistake) = (Vec::new(), None);
        let line_break = b"\n".characters().map(|it| (first_line.len(), it));
        for (at, next) in first_line.character_indices().chain(line_break) {
            let closes =
                transition(lexer, state, quote.chars().next()?).is_some_and(|it| it.has_match);
            // A string that is closed where it is closed now would be no different.
            let is_new = token.bad_token.is_some() || inside.start + at + 1 < span.end;
            if closes
                && is_new
                && !previous.is_whitespace()
                && !(is_word(previous) && is_word(next.value))
            {
                closing_points.push(inside.start + at);
            }
            // A wrong escape is passed over, so that the string is still only one mistake.
            let step = transition_on_bytes(lexer, state, next.bytes);
            first_mistake = first_mistake.or(step.is_none().then_some(inside.start + at));
            state = step.and_then(|it| it.next).unwrap_or(inside.body);
            previous = next.value;
        }
        closing_points.reverse();
        closing_points.truncate(MOST_POINTS);
        Some(OpenString {
            terminal,
            opener: Span::from(span.start..inside.start),
            quote,
            closing_points,
            first_mistake,
            is_unfinished: token.bad_token.is_some(),
        })
    }
}
