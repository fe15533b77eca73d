//! Tokens that match, but that may be a part of a bad token.
//!
//! | the text | is lexed as | but the writer probably meant |
//! | --- | --- | --- |
//! | `/* a` | `/`, `*`, `a` | A comment that is not closed |
//! | `f"a\q"` | `f`, and a bad string | One bad string with a prefix |
//! | `'ab'` | The lifetime `'ab`, and a stray quote | A character literal that is too long |
//! | `"a`, and on a later line `"b"` | A string of several lines, `b`, and a stray quote | A first string that is not closed |
//!
//! The first of those tokens is a *suspect*. The lexer alone cannot reject it, since `a /*b` may be
//! a valid program. So each suspect has a *window* of the next few tokens, and becomes a bad token
//! only if the parser meets an error there. `parse` looks for a suspect once it has an error, so
//! valid text costs it nothing. Recovery cannot take back a token, so it parses the window ahead.

use super::bad_token::{BadToken, Begun};
use super::delimited::{Ending, Inside, is_quote, line_end};
use super::state::LexerState;
use super::tokenizer::{Piece, Scanned, Tokenizer};
use crate::core::error::{Error, ErrorKind, Problem};
use crate::core::span::Span;
use crate::core::text::Characters;
use lr_tables::{LexTables, Mode, Terminal};

/// The most bytes by which an opening delimiter may be longer than the suspect that begins it.
const LONGEST_OPENER: usize = 16;

/// The most bytes of content in a character literal that begins like another token.
const LONGEST_CHARACTER_LITERAL: usize = 64;

/// The least and the most tokens in a window. Within these bounds, that of an opening delimiter has
/// the rest of its line and the first token after that.
const SHORTEST_WINDOW: usize = 5;
const LONGEST_WINDOW: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Suspicion {
    /// The token is the start of an opening delimiter, as `/` is of `/*`.
    PartOfOpener,
    /// The token begins with an opening delimiter, and the closing one ends at this offset.
    BeginsLiteral(usize),
    /// The token is a string of several lines, whose closing quote seems to open another string.
    TakesNextQuote,
}

pub struct Suspect {
    start: usize,
    mode: Mode,
    inside: Inside,
    suspicion: Suspicion,
    /// The offset at which the last token of the window begins.
    pub window_end: usize,
}

impl Suspect {
    /// Whether it is blamed for a bad token in its window, which the parser could have shifted or not.
    pub fn is_blamed_for_bad_token(&self, could_be_shifted: bool) -> bool {
        // A real string of several lines may well be followed by one that is not closed.
        !(could_be_shifted && self.suspicion == Suspicion::TakesNextQuote)
    }
}

impl Tokenizer<'_> {
    /// A quick test of the token that has just been read.
    pub(crate) fn may_be_suspect(&self, token: &Scanned) -> bool {
        self.matcher.last_overrun == Some(token.span.start)
            || self.has_suspect_quote(&self.tables.lexer, token.terminal, token.span)
    }

    /// Whether a token is a string of several lines, or begins with a quote and does not end with
    /// one. `lexer` is a parameter so that it can be a constant, for which this is often no code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_suspect_quote(
        &self,
        lexer: &LexTables,
        terminal: Terminal,
        span: Span,
    ) -> bool {
        lexer.suspect_terminals.iter().any(|it| it == terminal) && self.has_odd_quote(span)
    }

    fn has_odd_quote(&self, span: Span) -> bool {
        match &self.text[span.range()] {
            [content @ .., last] if is_quote(*last) => content.contains(&b'\n'),
            [first, ..] => is_quote(*first),
            [] => false,
        }
    }

    /// Returns the token that has just been read as a suspect, if it is one and has had no verdict.
    #[cold]
    pub(crate) fn suspect(&mut self, token: &Scanned) -> Option<Suspect> {
        if !self.may_be_suspect(token) {
            return None;
        }
        let (span, mode) = (token.span, token.after_deletion.mode);
        let is_good = token.bad_token.is_none() && token.terminal != self.tables.sizes.unknown();
        let is_layout = self
            .tables
            .lexer
            .layout
            .iter()
            .any(|it| it == token.terminal);
        if !is_good || is_layout || span.start == span.end || span.start < self.verdicts.good_before
        {
            return None;
        }
        let (inside, suspicion) = self.suspicion(mode, span)?;
        let window_end = match suspicion {
            Suspicion::BeginsLiteral(end) => end - 1,
            Suspicion::PartOfOpener => self.window_after_opener(*token),
            Suspicion::TakesNextQuote => self.window_after_string(*token)?,
        };
        Some(Suspect {
            start: span.start,
            mode,
            inside,
            suspicion,
            window_end,
        })
    }

    fn suspicion(&self, mode: Mode, span: Span) -> Option<(Inside, Suspicion)> {
        let (lexer, text) = (&self.tables.lexer, self.text);
        let entry = |it: &Inside| lexer.entries.get(lexer.begun.get(it.body.index()).index());
        // A conditional entry may have been read to its end and rejected, which is no mistake.
        let is_conditional = |it: &Inside| entry(it).is_contextual || entry(it).has_condition();
        let follows_quote = |it: &Inside| is_quote(text[it.start - 1]);
        let longer = Span::from(span.start..span.end + LONGEST_OPENER);
        if let Some(inside) = Inside::find(lexer, mode, text, longer, span.end)
            && !is_conditional(&inside)
            && (follows_quote(&inside) || inside.is_free_text())
        {
            return Some((inside, Suspicion::PartOfOpener));
        }
        let inside = Inside::find(lexer, mode, text, span, span.start)
            .filter(|it| self.has_odd_quote(span) && follows_quote(it))?;
        if is_quote(text[span.end - 1]) {
            // A string in triple quotes begins like an empty one in single quotes.
            let is_simple = text[inside.start..].chars().next() != Some(inside.closer()?);
            return (is_simple && inside.is_multiline_string())
                .then_some((inside, Suspicion::TakesNextQuote));
        }
        match inside.read(text, inside.start + LONGEST_CHARACTER_LITERAL, &mut |_| {}) {
            Ending::Closed(end) if end > span.end && !is_conditional(&inside) => {
                Some((inside, Suspicion::BeginsLiteral(end)))
            }
            _ => None,
        }
    }

    /// The end of the window of a token that is a part of an opening delimiter.
    fn window_after_opener(&mut self, mut token: Scanned) -> usize {
        let mut is_on_line = true;
        for count in 1..LONGEST_WINDOW {
            let is_last = token.bad_token.is_some() || token.terminal == self.tables.sizes.end();
            if is_last || !is_on_line && count >= SHORTEST_WINDOW {
                break;
            }
            is_on_line &= self.step_within_line(&mut token);
        }
        token.span.start
    }

    /// The end of the window of a string of several lines, if there is a sign that the quotes pair
    /// up wrongly. The window is a part of the string's last line.
    fn window_after_string(&mut self, mut token: Scanned) -> Option<usize> {
        // A word may follow an opening quote directly, but hardly a closing one.
        let precedes_word = self.text[token.span.end..].starts_with_char(char::is_alphanumeric);
        let mut window_end = None;
        for _ in 1..LONGEST_WINDOW {
            if !self.step_within_line(&mut token) || token.terminal == self.tables.sizes.end() {
                break;
            }
            // The content of a string is being lexed as code, or a quote has no partner on the line.
            let is_no_token = token.terminal == self.tables.sizes.unknown();
            let text = &self.text[token.span.range()];
            if is_no_token || self.has_odd_quote(token.span) && text.contains(&b'\n') {
                return Some(token.span.start);
            }
            window_end = precedes_word.then_some(token.span.start);
        }
        window_end
    }

    /// Moves on to the next token, and returns whether no line break has come before it.
    fn step_within_line(&mut self, token: &mut Scanned) -> bool {
        let previous_end = token.span.end;
        *token = self.peek(token.next, &mut |_| false);
        let is_newline = self.tables.lexer.layout.iter().next() == Some(token.terminal);
        let between = self.text.get(previous_end..token.span.start);
        !is_newline && !between.is_some_and(|it| it.contains(&b'\n'))
    }

    /// Decides that a suspect is a good token.
    pub(crate) fn acquit(&mut self, suspect: &Suspect) {
        self.verdicts.good_before = suspect.window_end;
    }

    /// Decides that a suspect is a bad token, which is then read in its place.
    pub(crate) fn convict(&mut self, suspect: &Suspect) -> Option<(BadToken, Span)> {
        let &Suspect {
            start,
            mode,
            mut inside,
            ..
        } = suspect;
        let begun = Begun::delimited(start, &inside);
        let (bad_token, end) = match suspect.suspicion {
            Suspicion::BeginsLiteral(end) => (BadToken::Malformed(begun), end),
            Suspicion::TakesNextQuote => {
                let at_end = false;
                (
                    BadToken::Unfinished { begun, at_end },
                    line_end(self.text, inside.start),
                )
            }
            Suspicion::PartOfOpener => {
                // In `'it''s`, the third quote is not the one that opens the string.
                let opener = Span::from(start..inside.start);
                let first = Inside::find(inside.tables, mode, self.text, opener, start);
                if let Some(first) = first.filter(|it| it.body == inside.body) {
                    inside = first;
                }
                match self.bad_delimited_token(mode, start, inside) {
                    (Piece::Bad(bad_token), end) => (bad_token, end),
                    _ => return None,
                }
            }
        };
        let span = Span { start, end };
        self.verdicts.add_bad_token(span, mode, bad_token);
        Some((bad_token, span))
    }

    /// Like [`advance`](Self::advance), but a suspect that cannot be shifted is a bad token.
    pub(crate) fn advance_after_error(
        &mut self,
        state: LexerState,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Scanned {
        let token = self.advance(state, can_shift);
        if let Some(suspect) = self.suspect(&token)
            && !can_shift(token.terminal)
            && self.convict(&suspect).is_some()
        {
            return self.advance(state, can_shift);
        }
        token
    }

    /// Completes the error that has ended a parse.
    #[cold]
    #[inline(never)]
    pub(crate) fn explain<Lex, Action>(
        &mut self,
        mut error: Error<Lex, Action>,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Error<Lex, Action> {
        error.describe_from(self.tables, self.text);
        self.blame_suspect(&mut error, can_shift);
        error
    }

    /// If the error that has ended a parse lies in the window of a suspect, replaces it with the
    /// error for that bad token. The text up to the error is lexed again to find the suspect.
    fn blame_suspect<Lex, Action>(
        &mut self,
        error: &mut Error<Lex, Action>,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) {
        let is_syntax = matches!(error.kind(), ErrorKind::Syntax);
        let is_bad_token = matches!(
            error.__problem(),
            Some(Problem::Unfinished(_) | Problem::Malformed(_))
        );
        let has_suspect_quotes = !self.tables.lexer.suspect_terminals.is_empty();
        if !(is_syntax || is_bad_token)
            || !has_suspect_quotes && self.matcher.last_overrun.is_none()
        {
            return;
        }
        let offset = if is_syntax && error.at_end() {
            self.text.len()
        } else {
            error.span().start
        };
        let (mut state, mut blamed) = (self.start(), None);
        let token = loop {
            let token = self.peek(state, &mut |_| false);
            if token.span.start <= offset
                && blamed.is_none()
                && let Some(suspect) = self.suspect(&token)
            {
                self.acquit(&suspect);
                blamed = (offset <= suspect.window_end).then_some(suspect);
            }
            if token.span.end > offset || token.terminal == self.tables.sizes.end() {
                break token;
            }
            state = token.next;
        };
        let terminal = token.bad_token.and_then(|it| it.terminal(self.tables));
        if let Some(suspect) = blamed
            && (is_syntax || suspect.is_blamed_for_bad_token(terminal.is_some_and(can_shift)))
            && let Some((bad_token, span)) = self.convict(&suspect)
        {
            *error = bad_token.error(self.tables, self.text, span);
        }
    }
}
