//! What the driver asks of generated code.

use crate::machine::{Machine, Stopped};
use crate::pull::Reader;
use crate::span::Spans;
use crate::tables::Tables;
use crate::{Error, Input, Span, Tracer};
use core::convert::Infallible;

/// A struct that [`grammar!`](crate::grammar) made.
///
/// Use it in bounds. Only the macro implements it, and its hidden items may change in any release.
pub trait Grammar: Sized {
    /// The type in `%token`.
    type Token;
    /// The type in `%context`, or `()`.
    type Context: ?Sized;
    /// The type in `%error`, or [`Infallible`].
    type ActionError;
    /// The type in `%position`, or `usize`.
    type Position: Copy + Default;

    /// A stack for each type of value. A symbol with no value takes no room.
    #[doc(hidden)]
    type Values;

    /// Whether anything reads the spans of symbols.
    #[doc(hidden)]
    const SPANS: bool;

    /// Whether the tables may look more than one token ahead. If not, the code for that is never compiled.
    #[doc(hidden)]
    const LOOKS_AHEAD: bool = true;

    /// Likewise, whether they may have fallbacks.
    #[doc(hidden)]
    const FALLS_BACK: bool = true;

    /// A constant, except in `lr trace`, which builds its tables when it runs.
    #[doc(hidden)]
    fn tables(values: &Self::Values) -> &'static Tables;

    /// The first entry of `%token` that matches.
    #[doc(hidden)]
    fn classify(token: &Self::Token) -> usize;

    /// Whether a token matches an entry that others fall back on.
    #[doc(hidden)]
    fn matches(_token: &Self::Token, _kind: usize) -> bool {
        false
    }

    /// Pushes the token's value, if it has one. Returns false if a guard has changed its mind.
    #[doc(hidden)]
    fn shift(values: &mut Self::Values, kind: usize, token: Self::Token) -> bool;

    /// Runs a rule's actions on the value stacks.
    #[doc(hidden)]
    fn reduce(
        values: &mut Self::Values,
        rule: usize,
        spans: Spans<'_, Self::Position>,
        context: &mut Self::Context,
    ) -> Result<Reduced, Failure<Self::ActionError, Self::Position>>;

    /// Reads and parses until the input ends or something fails. Direct code takes the place of the driver's loop.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<I: Input<Self::Token, Self::Position>>(
        machine: Machine<'_, '_, Self, impl Tracer>,
        input: Reader<'_, impl Iterator<Item = I>, I::Error, Self::Position>,
    ) -> Result<Infallible, Stopped> {
        machine.run(input)
    }

    /// Drops the top value of a stack.
    #[doc(hidden)]
    fn discard(_values: &mut Self::Values, _stack: usize) {}

    /// Pushes the value of `error`.
    #[doc(hidden)]
    fn shift_error(
        _values: &mut Self::Values,
        _error: &Error<Infallible, Infallible, Self::Position>,
    ) {
    }

    /// Pushes what `%insert` or `%recover` gives a symbol. The top span is already that symbol's.
    #[doc(hidden)]
    fn supply(
        _values: &mut Self::Values,
        _symbol: usize,
        _spans: Spans<'_, Self::Position>,
        _context: &mut Self::Context,
    ) -> Result<(), Failure<Self::ActionError, Self::Position>> {
        Ok(())
    }
}

/// A grammar's start symbol. `N` counts from 0 in the order of `%start`.
pub trait Start<const N: usize = 0>: Grammar {
    /// The start symbol's type.
    type Output;

    #[doc(hidden)]
    fn output(values: &mut Self::Values) -> Self::Output;
}

/// A grammar that can go on after an error: any but those with `%algorithm lr2` or `lr3`.
#[diagnostic::on_unimplemented(
    message = "`recover` and `repair` cannot be combined with `%algorithm lr2` or `lr3`",
    label = "`{Self}` looks more than one token ahead"
)]
pub trait Recoverable: Grammar {}

/// A grammar that declares `%trace;`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be traced",
    label = "add `%trace;` to its grammar"
)]
pub trait Traced: Grammar {}

/// An action's error, and the span of its rule.
pub type Failure<E, Pos> = (E, Span<Pos>);

/// The rule that was reduced: its length, its left side, and the code that its goto always leads to or else 0.
///
/// Small grammars return these as literals, which saves the driver loading them.
pub struct Reduced(pub usize, pub usize, pub usize);
