//! Lookahead in an iterator of tokens. An iterator cannot go back, so tokens wait in a buffer.

use super::layout::Placement;
use super::lookahead::{Cursors, InputCursor, LexerError, Lookahead, NextToken, Peeked, Upcoming};
use crate::core::input::Input;
use crate::core::interface::{Actions, Driver, ErrorOf, Lexeme, Session, TokenSource};
use crate::core::source::{Candidates, UserToken};
use crate::core::span::{Progress, Span};
use crate::core::trace::Tracer;
use alloc::collections::VecDeque;
use lr_tables::{Tables, Terminal};

/// Positions can be offsets only if they are `usize`, which only the caller can know.
type ToOffsets<Pos> = fn(Span<Pos>) -> Span;

pub struct TokenBuffer<'t, G: Actions, I, Lex> {
    /// The text that the tokens come from, if it is known, and the way from a span to its offsets.
    pub text: Option<(&'t [u8], ToOffsets<G::Position>)>,
    tables: &'static Tables,
    /// This is `None` once the iterator has ended.
    items: Option<I>,
    read: Progress<G::Position>,
    taken: Progress<G::Position>,
    tokens: VecDeque<(G::Token, Upcoming<G::Position>)>,
    /// The number of tokens that have left `tokens`.
    dequeued: usize,
    /// Each error is due when `dequeued` reaches its number.
    lexer_errors: VecDeque<(usize, ErrorOf<G, Lex>)>,
    max_errors: usize,
}

impl<G: Actions, I: Iterator, Lex> TokenBuffer<'_, G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    /// `read` is how far the input had come before these items.
    pub fn new(
        tables: &'static Tables,
        items: I,
        read: Progress<G::Position>,
        max_errors: usize,
    ) -> Self {
        Self {
            text: None,
            tables,
            items: Some(items),
            read,
            taken: Progress { count: 0, ..read },
            tokens: VecDeque::new(),
            dequeued: 0,
            lexer_errors: VecDeque::new(),
            max_errors,
        }
    }

    /// Passes over all that is left, and returns where the last token ends.
    pub fn drain(&mut self) -> G::Position {
        while self.get(0).candidates.terminal != self.tables.sizes.end() {
            self.tokens.clear();
        }
        self.read.last_span.end
    }

    /// Reads one item. If that is an error or the end, it notes so and returns `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, tables: &Tables) -> Option<(G::Token, Upcoming<G::Position>)> {
        let Some(item) = self.items.as_mut()?.next() else {
            self.items = None;
            return None;
        };
        match self.read.read(item) {
            Ok((token, span)) => {
                let candidates = Candidates::of::<G>(tables, &token);
                Some((token, Upcoming { candidates, span }))
            }
            Err(error) => {
                let due = self.dequeued + self.tokens.len();
                self.lexer_errors.push_back((due, error));
                None
            }
        }
    }

    /// The token that has `ahead` others before it, or the end of input.
    fn get(&mut self, ahead: usize) -> Upcoming<G::Position> {
        while self.tokens.len() <= ahead {
            // A lexer may fail for ever. The parse will stop at these errors, so nothing that
            // follows them matters.
            if self.items.is_none() || self.lexer_errors.len() > self.max_errors {
                self.items = None;
                return Upcoming {
                    candidates: Candidates::only(self.tables.sizes.end()),
                    span: self.read.end(),
                };
            }
            let read = self.read(self.tables);
            self.tokens.extend(read);
        }
        self.tokens[ahead].1
    }

    fn is_error_due(&self) -> bool {
        (self.lexer_errors.front()).is_some_and(|&(due, _)| due <= self.dequeued)
    }

    fn dequeue(&mut self) -> Option<(G::Token, Upcoming<G::Position>)> {
        self.tokens.pop_front().inspect(|_| self.dequeued += 1)
    }

    /// The general case of [`TokenSource::next`].
    #[inline(never)]
    fn next_by_way_of_buffer(
        &mut self,
        session: &mut Session<'_, G, UserToken<G::Token>, impl Tracer>,
    ) -> Option<Lexeme<UserToken<G::Token>, G::Position>> {
        let Upcoming { candidates, span } = self.get(0);
        if self.is_error_due() {
            return None;
        }
        let terminal = candidates
            .iter(self.tables)
            .find(|&it| session.can_shift(it))?;
        let (token, _) = self.dequeue()?;
        Some(self.give(terminal, span, token))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give(
        &mut self,
        terminal: Terminal,
        span: Span<G::Position>,
        token: G::Token,
    ) -> Lexeme<UserToken<G::Token>, G::Position> {
        self.taken.advance_over(span);
        let token = UserToken(token);
        Lexeme {
            terminal,
            span,
            token,
        }
    }
}

impl<G: Actions, I: Iterator, Lex> TokenSource<G> for TokenBuffer<'_, G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    type Token = UserToken<G::Token>;
    const GIVES_ONLY_SHIFTABLE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T: Tracer>(
        &mut self,
        driver: &mut Driver<'_, '_, G, Self::Token, T>,
    ) -> Option<Lexeme<Self::Token, G::Position>> {
        if self.tokens.is_empty()
            && self.lexer_errors.is_empty()
            && let Some((token, upcoming)) = self.read(driver.tables())
        {
            let (terminal, span) = (upcoming.candidates.terminal, upcoming.span);
            if driver.can_shift(terminal) {
                return Some(self.give(terminal, span, token));
            }
            self.tokens.push_back((token, upcoming));
        }
        self.next_by_way_of_buffer(driver.session())
    }

    fn last_span(&self) -> Span<G::Position> {
        self.taken.last_span
    }
}

impl<G: Actions, I: Iterator, Lex> Lookahead<G> for TokenBuffer<'_, G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    type Lex = Lex;
    type Bookmark = ();

    fn taken(&mut self) -> &mut Progress<G::Position> {
        &mut self.taken
    }

    fn peek_next(&mut self, _: impl FnMut(Terminal) -> bool) -> NextToken<G, Lex> {
        let next = self.get(0);
        if self.is_error_due()
            && let Some((_, error)) = self.lexer_errors.pop_front()
        {
            let terminal = None;
            return Err(LexerError { error, terminal });
        }
        Ok(next)
    }

    fn skip(&mut self) {
        self.dequeue();
    }

    fn bookmark(&self) {}
}

/// A cursor is the number of tokens between it and the parser.
impl<G: Actions, I: Iterator, Lex> Cursors<G::Position> for TokenBuffer<'_, G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    fn text(&self) -> Option<&[u8]> {
        Some(self.text?.0)
    }

    fn offsets(&self, span: Span<G::Position>) -> Option<Span> {
        Some(self.text?.1(span))
    }

    fn peek_at(
        &mut self,
        cursor: InputCursor,
        _: usize,
        _: &mut dyn FnMut(Terminal) -> bool,
    ) -> Peeked<G::Position> {
        let token = self.get(cursor.index());
        Peeked {
            token,
            placement: (self.text)
                .and_then(|(text, offsets)| Placement::of(text, offsets(token.span))),
            bad_tokens: 0,
            after_shift: InputCursor(cursor.0 + 1),
            after_deletion: InputCursor(cursor.0 + 1),
            cost: 0,
        }
    }

    fn peek_unedited(
        &mut self,
        cursor: InputCursor,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Peeked<G::Position>> {
        let peeked = self.peek_at(cursor, 0, can_shift);
        let next_error = self.lexer_errors.front();
        next_error
            .is_none_or(|&(due, _)| due > self.dequeued + cursor.index())
            .then_some(peeked)
    }

    fn distance(&self, cursor: InputCursor) -> usize {
        cursor.index()
    }
}
