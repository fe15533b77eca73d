//! What generated code does with matched text.

use crate::evaluate::{Generated, Shifted};
use crate::generated::{Failure, Fault, Values};
use crate::span::Span;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::str::FromStr;
use lr_tables::{Scan, Terminal};

/// Makes the values of a `%lexer`'s tokens, from a text that lives for `'src`.
pub trait Lexical<'src>: Generated<Position = usize> {
    /// Pushes the token's value, if it has one.
    fn shift_text(
        values: &mut Values<'_, Self>,
        terminal: Terminal,
        token: Match<'src>,
    ) -> Result<(), BadValue>;

    /// Calls the function of a `%scan`.
    fn scan(scan: Scan, matched: &str, rest: &str) -> Option<usize>;
}

/// A token of a text. It is cut out only if it has a value.
#[derive(Clone, Copy)]
pub struct Match<'src> {
    pub(super) whole: &'src str,
    pub span: Span,
    /// Which of its terminal's ways to make a value it has.
    pub variant: usize,
}

impl<'src> Match<'src> {
    /// Of a plain token, which has one way to make its value.
    #[inline(always)]
    pub(super) fn plain(whole: &'src str, span: Span) -> Self {
        Self {
            whole,
            span,
            variant: 0,
        }
    }

    #[inline(always)]
    pub fn text(self) -> &'src str {
        &self.whole[self.span.start..self.span.end]
    }
}

impl<'src, G: Lexical<'src>> Shifted<G> for Match<'src> {
    #[inline(always)]
    fn span(&self) -> Option<Span> {
        Some(self.span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        self,
        values: &mut Values<G>,
        terminal: Terminal,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        // The value comes first, so that a token with none leaves no trace.
        if let Err(cause) = G::shift_text(values, terminal, self) {
            return Err(Failure::new(Fault::Value(terminal, *cause.0), self.span));
        }
        values.shift_span(depth, self.span);
        values.stacks.shifted(terminal, self.span, false);
        Ok(())
    }
}

/// Why a value could not be made. Boxed, so that a result with it takes one register.
#[expect(clippy::box_collection)]
pub struct BadValue(Box<String>);

impl<E: Display> From<E> for BadValue {
    #[cold]
    fn from(error: E) -> Self {
        Self(Box::new(error.to_string()))
    }
}

/// An error of `FromStr`, which need not be `Display`: if it is not, the method is found on
/// [`Wordless`].
pub struct Cause<E>(E);

/// `E` is a parameter so that a type with no `FromStr` makes one error, and not two.
#[inline(always)]
pub fn from_str<T: FromStr<Err = E>, E>(text: &str) -> Result<T, Cause<E>> {
    text.parse().map_err(Cause)
}

pub struct Wordless;

impl<E: Display> Cause<E> {
    pub fn __bad_value(&self) -> BadValue {
        BadValue::from(&self.0)
    }
}

impl<E> core::ops::Deref for Cause<E> {
    type Target = Wordless;

    fn deref(&self) -> &Wordless {
        &Wordless
    }
}

impl Wordless {
    pub fn __bad_value(&self) -> BadValue {
        BadValue::from("it is not valid")
    }
}
