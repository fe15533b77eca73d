//! The interface through which generated code makes the values of tokens from their text.

use crate::core::callback::Callback;
use crate::core::error::{Error, Name, Problem};
use crate::core::interface::{Actions, Failure, Shiftable, Values};
use crate::core::span::Span;
use crate::core::text::{Text, TextType};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::str::FromStr;
use lr_tables::{Tables, Terminal};

/// The generated code for a `%lexer`, which can take its values from a text that lives for `'src`.
pub trait Lexical<'src>: Actions<Position = usize> {
    /// The type of the text.
    type Text: TextType + ?Sized;

    /// Pushes a token's value, if its terminal has one.
    fn shift_text(
        _values: &mut Values<'_, Self>,
        _terminal: Terminal,
        _token: TextToken<'src, Self::Text>,
        _span: Span,
    ) -> Result<(), BadValue> {
        Ok(())
    }

    /// Calls the function of a `%scan` or a `%guard`.
    fn scan(_callback: Callback, _matched: Text, _rest: Text) -> Option<usize> {
        None
    }
}

/// A token of a text. Its characters are sliced out only if it has a value.
pub struct TextToken<'src, T: ?Sized> {
    pub(super) whole_text: &'src T,
    /// Several entries may give one terminal, each with its own way to make the value.
    pub variant: usize,
}

/// The token of a text for the generated code `G`.
pub type TextTokenOf<'src, G> = TextToken<'src, <G as Lexical<'src>>::Text>;

impl<T: ?Sized> Clone for TextToken<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for TextToken<'_, T> {}

impl<'src, T: TextType + ?Sized> TextToken<'src, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(self, span: Span) -> &'src T {
        &self.whole_text[span.start..span.end]
    }
}

impl<'src, G: Lexical<'src>> Shiftable<G> for TextToken<'src, G::Text> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        self,
        values: &mut Values<G>,
        terminal: Terminal,
        span: Span,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        // The value comes first, so that nothing has changed if it cannot be made.
        if let Err(cause) = G::shift_text(values, terminal, self, span) {
            return Err(cause.into_failure(values.generated.tables(), terminal, span));
        }
        values.shift_position(depth, span);
        Ok(())
    }
}

/// The reason why a value could not be made. It is boxed so that a `Result` fits in a register.
#[expect(clippy::box_collection)]
pub struct BadValue(Box<String>);

impl BadValue {
    #[cold]
    fn into_failure<E>(
        self,
        tables: &Tables,
        terminal: Terminal,
        span: Span,
    ) -> Box<Error<core::convert::Infallible, E>> {
        let problem = Problem::BadValue(terminal, *self.0);
        Box::new(Error::with_problem(
            Name::of(tables, terminal),
            problem,
            span,
        ))
    }
}

impl<E: Display> From<E> for BadValue {
    #[cold]
    fn from(error: E) -> Self {
        Self(Box::new(error.to_string()))
    }
}

/// An error of `FromStr`. Generated code calls `__bad_value` on it. If the error is not `Display`,
/// the compiler finds that method on [`NoMessage`] instead, by way of `Deref`.
pub struct FromStrError<E>(E);

/// `E` is a parameter so that a type with no `FromStr` makes one error, and not two.
#[inline]
pub fn from_str<T: FromStr<Err = E>, E>(text: &str) -> Result<T, FromStrError<E>> {
    text.parse().map_err(FromStrError)
}

/// Gives the `&str` from which a value is made in a grammar with `%bytes`.
#[inline]
pub fn from_utf8(bytes: &[u8]) -> Result<&str, BadValue> {
    core::str::from_utf8(bytes).map_err(|_| BadValue::from("it is not valid UTF-8"))
}

pub struct NoMessage;

impl<E: Display> FromStrError<E> {
    pub fn __bad_value(&self) -> BadValue {
        BadValue::from(&self.0)
    }
}

impl<E> core::ops::Deref for FromStrError<E> {
    type Target = NoMessage;

    fn deref(&self) -> &NoMessage {
        &NoMessage
    }
}

impl NoMessage {
    pub fn __bad_value(&self) -> BadValue {
        BadValue::from("it is not valid")
    }
}
