//! The input, with as many tokens read ahead as repair has asked for.

use crate::driver::{Driver, ErrorOf};
use crate::{Error, ErrorKind, Grammar, Input, Span, Tracer};
use alloc::collections::VecDeque;

/// All that the tables need to know of a token.
#[derive(Clone, Copy)]
pub struct Look {
    pub kind: usize,
    /// How many of its kind's fallbacks it matches.
    pub fallbacks: usize,
}

/// The error of a parse of the items of `I`.
pub type InputError<G, I> = ErrorOf<
    G,
    <<I as Iterator>::Item as Input<<G as Grammar>::Token, <G as Grammar>::Position>>::Error,
>;

pub struct Source<G: Grammar, I: Iterator<Item: Input<G::Token, G::Position>>> {
    /// `None` once it has ended.
    items: Option<I>,
    ahead: VecDeque<(G::Token, Span<G::Position>, Look)>,
    /// Each with the number of tokens before it.
    lexer_errors: VecDeque<(usize, InputError<G, I>)>,
    max_errors: usize,
    taken: usize,
    /// How many items have been read, and where the last token among them ended.
    count: usize,
    end: G::Position,
}

impl<G: Grammar, I: Iterator<Item: Input<G::Token, G::Position>>> Source<G, I> {
    pub fn new(items: I, count: usize, end: G::Position, max_errors: usize) -> Self {
        Self {
            items: Some(items),
            ahead: VecDeque::new(),
            lexer_errors: VecDeque::new(),
            max_errors,
            taken: 0,
            count,
            end,
        }
    }

    /// The token with `ahead` others before it, or the end of input.
    pub fn look(&mut self, driver: &Driver<G, impl Tracer>, ahead: usize) -> Look {
        while self.ahead.len() <= ahead {
            // A lexer may fail for ever. The parse will stop at these errors, so nothing after them matters.
            let items = self
                .items
                .as_mut()
                .filter(|_| self.lexer_errors.len() <= self.max_errors);
            let Some(item) = items.and_then(Iterator::next) else {
                self.items = None;
                return Look {
                    kind: driver.tables().end,
                    fallbacks: 0,
                };
            };
            match item.split(self.count) {
                Ok((token, span)) => {
                    let kind = G::classify(&token);
                    let look = Look {
                        kind,
                        fallbacks: driver.fallbacks(&token, kind),
                    };
                    self.end = span.end;
                    self.ahead.push_back((token, span, look));
                }
                Err((error, span)) => {
                    let error = Error::new(
                        ErrorKind::Lexer(error),
                        span.unwrap_or(Span::empty(self.end)),
                    );
                    self.lexer_errors
                        .push_back((self.taken + self.ahead.len(), error));
                }
            }
            self.count = self.count.wrapping_add(1);
        }
        self.ahead[ahead].2
    }

    /// The span of a token that has been looked at.
    pub fn span(&self, ahead: usize) -> Span<G::Position> {
        self.ahead
            .get(ahead)
            .map_or(Span::empty(self.end), |token| token.1)
    }

    /// Takes the next token, if it has been looked at and is not the end of input.
    pub fn take(&mut self) -> Option<(G::Token, Span<G::Position>)> {
        let (token, span, _) = self.ahead.pop_front()?;
        self.taken += 1;
        Some((token, span))
    }

    /// Takes a lexer error that comes before the next token.
    pub fn lexer_error(&mut self) -> Option<InputError<G, I>> {
        self.lexer_errors
            .front()
            .filter(|first| first.0 <= self.taken)?;
        self.lexer_errors.pop_front().map(|first| first.1)
    }
}
