//! [`IteratorSource`], which gives the driver the tokens of the user's iterator.
//!
//! For each item it finds the span, and asks the generated code for the terminal. If the grammar has
//! `%fallback`, a token may have several terminals, and the first that can be shifted is chosen.

use super::error::{Error, ErrorKind};
use super::input::{Input, Spanned};
use super::interface::{Actions, Driver, ErrorOf, Failure, Lexeme, Shiftable, TokenSource, Values};
use super::span::{Progress, Span};
use super::trace::Tracer;
use lr_tables::{Tables, Terminal};

/// A token of the type in `%token`.
pub struct UserToken<Token>(pub Token);

impl<G: Actions> Shiftable<G> for UserToken<G::Token> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        self,
        values: &mut Values<'_, G>,
        terminal: Terminal,
        span: Span<G::Position>,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        values.shift_position(depth, span);
        G::shift(values, terminal, self.0, span)
    }
}

/// The terminals that a token may be taken as: its own, and then those that `%fallback` allows.
#[derive(Clone, Copy)]
pub struct Candidates {
    pub terminal: Terminal,
    /// How many of the terminal's fallbacks, one after the other, match the token too.
    fallbacks: usize,
}

impl Candidates {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn only(terminal: Terminal) -> Self {
        Self {
            terminal,
            fallbacks: 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<G: Actions>(tables: &Tables, token: &G::Token) -> Self {
        let mut candidates = Self::only(G::classify(token));
        let mut last = candidates.terminal;
        while let Some(fallback) = tables.fallback(last)
            && G::matches(token, fallback)
        {
            candidates.fallbacks += 1;
            last = fallback;
        }
        candidates
    }

    pub fn iter(self, tables: &Tables) -> impl Iterator<Item = Terminal> {
        core::iter::successors(Some(self.terminal), |&it| tables.fallback(it))
            .take(self.fallbacks + 1)
    }

    /// The first that can be shifted. If none can, it is the token's own terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn choose(self, tables: &Tables, mut can_shift: impl FnMut(Terminal) -> bool) -> Terminal {
        // This is inlined into every parser, and a plain loop compiles faster than an iterator.
        let mut candidate = self.terminal;
        let mut fallbacks = self.fallbacks;
        while self.fallbacks > 0 && !can_shift(candidate) {
            match tables.fallback(candidate) {
                Some(next) if fallbacks > 0 => (candidate, fallbacks) = (next, fallbacks - 1),
                _ => return self.terminal,
            }
        }
        candidate
    }
}

impl<Pos: Copy> Progress<Pos> {
    /// Turns the next item of the user's iterator into a token with a span, or into an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<Token, I: Input<Token, Pos>, E>(
        &mut self,
        item: I,
    ) -> Result<Spanned<Token, Pos>, Error<I::Error, E, Pos>> {
        match I::__split(item, self.count) {
            Ok((token, span)) => {
                self.advance_over(span);
                Ok((token, span))
            }
            Err((error, span)) => {
                self.advance_over(self.last_span);
                let span = span.unwrap_or(self.end());
                Err(Error::new(ErrorKind::Lexer(error), span))
            }
        }
    }
}

/// The source for an iterator over any of the forms of [`Input`].
pub struct IteratorSource<'a, G: Actions, I, Lex> {
    pub items: I,
    pub progress: Progress<G::Position>,
    /// Receives the lexer's first error. It is borrowed so that the rest can stay in registers.
    pub error: &'a mut Option<ErrorOf<G, Lex>>,
}

impl<G: Actions, I: Iterator, Lex> TokenSource<G> for IteratorSource<'_, G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    type Token = UserToken<G::Token>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T: Tracer>(
        &mut self,
        driver: &mut Driver<'_, '_, G, Self::Token, T>,
    ) -> Option<Lexeme<Self::Token, G::Position>> {
        match self.progress.read(self.items.next()?) {
            Ok((token, span)) => {
                let tables = driver.tables();
                let candidates = Candidates::of::<G>(tables, &token);
                Some(Lexeme {
                    terminal: candidates.choose(tables, |it| driver.can_shift(it)),
                    span,
                    token: UserToken(token),
                })
            }
            Err(error) => {
                *self.error = Some(error);
                None
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn last_span(&self) -> Span<G::Position> {
        self.progress.last_span
    }
}
