//! [`Input`], the forms that the items of a token iterator may have.

use super::span::Span;
use core::convert::Infallible;
use core::ops::Range;

/// An item of the iterator that a [`Parser`](crate::Parser) reads. It may have any of these forms:
///
/// | item | typical source |
/// | --- | --- |
/// | `Token` | a `Vec`, or `str::chars` |
/// | `&Token`, where `Token: Clone` | a slice |
/// | `Result<Token, E>` | a logos lexer |
/// | `(Token, Range)` | a lexer that cannot fail |
/// | `(Result<Token, E>, Range)` | a logos lexer's `spanned()` |
/// | `Result<(Token, Range), E>` | a lexer whose errors have no range |
/// | `(Pos, Token, Pos)`, `Result<(Pos, Token, Pos), E>` | a lexer written for LALRPOP |
///
/// If the items have no ranges, item `i` has the span `i..i + 1`. Do not implement this trait. Map
/// your items to one of these forms instead.
///
/// ```
/// lr_runtime::grammar! {
///     struct Sum;
///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
/// }
///
/// assert_eq!(Sum::parse(['1', '+', '2']), Ok(3));
/// let error = Sum::parse([('1', 10..11), ('2', 15..16)]).unwrap_err();
/// assert_eq!(error.span().range(), 15..16);
/// ```
#[diagnostic::on_unimplemented(
    message = "this parser cannot read `{Self}`: its tokens are `{Token}`",
    note = "give it `Token`, `&Token`, `Result<Token, E>`, `(Token, Range)`, `(Result<Token, E>, Range)`, \
            `Result<(Token, Range), E>`, `(Pos, Token, Pos)` or `Result<(Pos, Token, Pos), E>`; with `%position`, one that has a range"
)]
pub trait Input<Token, Pos = usize> {
    /// The lexer's error.
    type Error;

    // Every type `T` implements `Input<T>`. If this took `self`, then importing the trait would add
    // a method to all of them.
    #[doc(hidden)]
    fn __split(item: Self, index: usize) -> SplitItem<Token, Self::Error, Pos>;
}

pub type Spanned<Token, Pos> = (Token, Span<Pos>);

/// A token and its span, or an error and its span if it has one.
pub type SplitItem<Token, E, Pos> = Result<Spanned<Token, Pos>, (E, Option<Span<Pos>>)>;

#[cfg_attr(not(debug_assertions), inline)]
fn span_of_item(index: usize) -> Span {
    Span {
        start: index,
        end: index.wrapping_add(1),
    }
}

impl<Token> Input<Token> for Token {
    type Error = Infallible;

    #[doc(hidden)]
    #[inline]
    fn __split(item: Self, index: usize) -> SplitItem<Token, Infallible, usize> {
        Ok((item, span_of_item(index)))
    }
}

impl<Token: Clone> Input<Token> for &Token {
    type Error = Infallible;

    #[inline]
    fn __split(item: Self, index: usize) -> SplitItem<Token, Infallible, usize> {
        Ok((item.clone(), span_of_item(index)))
    }
}

impl<Token, E> Input<Token> for Result<Token, E> {
    type Error = E;

    #[inline]
    fn __split(item: Self, index: usize) -> SplitItem<Token, E, usize> {
        item.map(|token| (token, span_of_item(index)))
            .map_err(|error| (error, None))
    }
}

impl<Token, Pos> Input<Token, Pos> for (Token, Range<Pos>) {
    type Error = Infallible;

    #[inline]
    fn __split(item: Self, _: usize) -> SplitItem<Token, Infallible, Pos> {
        Ok((item.0, item.1.into()))
    }
}

impl<Token, E, Pos> Input<Token, Pos> for (Result<Token, E>, Range<Pos>) {
    type Error = E;

    #[inline]
    fn __split(item: Self, _: usize) -> SplitItem<Token, E, Pos> {
        match item {
            (Ok(token), range) => Ok((token, range.into())),
            (Err(error), range) => Err((error, Some(range.into()))),
        }
    }
}

impl<Token, E, Pos> Input<Token, Pos> for Result<(Token, Range<Pos>), E> {
    type Error = E;

    #[inline]
    fn __split(item: Self, _: usize) -> SplitItem<Token, E, Pos> {
        item.map(|(token, range)| (token, range.into()))
            .map_err(|error| (error, None))
    }
}

impl<Token, Pos> Input<Token, Pos> for (Pos, Token, Pos) {
    type Error = Infallible;

    #[inline]
    fn __split(item: Self, _: usize) -> SplitItem<Token, Infallible, Pos> {
        let (start, token, end) = item;
        Ok((token, Span { start, end }))
    }
}

impl<Token, E, Pos> Input<Token, Pos> for Result<(Pos, Token, Pos), E> {
    type Error = E;

    #[inline]
    fn __split(item: Self, _: usize) -> SplitItem<Token, E, Pos> {
        item.map(|(start, token, end)| (token, Span { start, end }))
            .map_err(|error| (error, None))
    }
}
