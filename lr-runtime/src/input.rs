//! The forms in which tokens may come.

use crate::span::Span;
use core::convert::Infallible;
use core::ops::Range;

/// An item of the iterator that a parser reads.
///
/// | item | from |
/// | --- | --- |
/// | `Token` | a `Vec`, or `str::chars` |
/// | `&Token`, where `Token: Clone` | a slice |
/// | `Result<Token, E>` | a logos lexer |
/// | `(Token, Range)` | |
/// | `(Result<Token, E>, Range)` | a logos lexer's `spanned()` |
/// | `Result<(Token, Range), E>` | |
/// | `(Pos, Token, Pos)`, `Result<(Pos, Token, Pos), E>` | a lexer written for LALRPOP |
///
/// Without ranges, item `i` has the span `i..i + 1`. The trait is not for implementing: map to one
/// of these.
#[diagnostic::on_unimplemented(
    message = "this parser cannot read `{Self}`: its tokens are `{Token}`",
    note = "give it `Token`, `&Token`, `Result<Token, E>`, `(Token, Range)`, `(Result<Token, E>, Range)`, \
            `Result<(Token, Range), E>`, `(Pos, Token, Pos)` or `Result<(Pos, Token, Pos), E>`; with `%position`, one that has a range"
)]
pub trait Input<Token, Pos = usize> {
    /// The lexer's error.
    type Error;

    #[doc(hidden)]
    fn split(self, index: usize) -> Item<Token, Self::Error, Pos>;
}

/// A token and its span, or an error and its span if it has one.
pub type Item<Token, E, Pos> = Result<(Token, Span<Pos>), (E, Option<Span<Pos>>)>;

impl<Token> Input<Token> for Token {
    type Error = Infallible;

    #[inline]
    fn split(self, index: usize) -> Item<Token, Infallible, usize> {
        Ok((
            self,
            Span {
                start: index,
                end: index.wrapping_add(1),
            },
        ))
    }
}

impl<Token: Clone> Input<Token> for &Token {
    type Error = Infallible;

    #[inline]
    fn split(self, index: usize) -> Item<Token, Infallible, usize> {
        Input::<Token>::split(self.clone(), index)
    }
}

impl<Token, E> Input<Token> for Result<Token, E> {
    type Error = E;

    #[inline]
    fn split(self, index: usize) -> Item<Token, E, usize> {
        self.map(|token| {
            (
                token,
                Span {
                    start: index,
                    end: index.wrapping_add(1),
                },
            )
        })
        .map_err(|error| (error, None))
    }
}

impl<Token, Pos> Input<Token, Pos> for (Token, Range<Pos>) {
    type Error = Infallible;

    #[inline]
    fn split(self, _: usize) -> Item<Token, Infallible, Pos> {
        Ok((self.0, self.1.into()))
    }
}

impl<Token, E, Pos> Input<Token, Pos> for (Result<Token, E>, Range<Pos>) {
    type Error = E;

    #[inline]
    fn split(self, _: usize) -> Item<Token, E, Pos> {
        match self {
            (Ok(token), range) => Ok((token, range.into())),
            (Err(error), range) => Err((error, Some(range.into()))),
        }
    }
}

impl<Token, E, Pos> Input<Token, Pos> for Result<(Token, Range<Pos>), E> {
    type Error = E;

    #[inline]
    fn split(self, _: usize) -> Item<Token, E, Pos> {
        self.map(|(token, range)| (token, range.into()))
            .map_err(|error| (error, None))
    }
}

impl<Token, Pos> Input<Token, Pos> for (Pos, Token, Pos) {
    type Error = Infallible;

    #[inline]
    fn split(self, _: usize) -> Item<Token, Infallible, Pos> {
        let (start, token, end) = self;
        Ok((token, Span { start, end }))
    }
}

impl<Token, E, Pos> Input<Token, Pos> for Result<(Pos, Token, Pos), E> {
    type Error = E;

    #[inline]
    fn split(self, _: usize) -> Item<Token, E, Pos> {
        self.map(|(start, token, end)| (token, Span { start, end }))
            .map_err(|error| (error, None))
    }
}
