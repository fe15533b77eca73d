//! The traits that users see on a grammar's struct.

use crate::evaluate::Generated;
use crate::tree::Vocabulary;

/// A struct that [`grammar!`](crate::grammar) made.
///
/// Use it in bounds. Only the macro implements it, and its hidden items may change in any release.
pub trait Grammar: Sized {
    /// The type in `%token`. With `%lexer` it is [`Infallible`](core::convert::Infallible).
    type Token;
    /// The type in `%context`, or `()`.
    type Context: ?Sized;
    /// The type in `%error`, or [`Infallible`](core::convert::Infallible).
    type ActionError;
    /// The type in `%position`, or `usize`.
    type Position: Copy + Default;

    #[doc(hidden)]
    type __Generated: Generated<
            Token = Self::Token,
            Context = Self::Context,
            Error = Self::ActionError,
            Position = Self::Position,
        >;
}

/// A grammar's start symbol. `N` counts from 0 in the order of `%start`.
pub trait Start<const N: usize = 0>: Grammar {
    /// The start symbol's type.
    type Output;

    #[doc(hidden)]
    fn output(stacks: &mut Self::__Generated) -> Self::Output;
}

/// A grammar that can go on after an error, which every grammar can.
pub trait Recoverable: Grammar {}

/// A grammar that declares `%tree`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no tree",
    label = "add `%tree Kind;` to its grammar"
)]
pub trait HasTree: Grammar<Position = usize> {
    /// The enum that `%tree` names.
    type Kind: Copy + 'static;

    #[doc(hidden)]
    fn vocabulary(stacks: &Self::__Generated) -> Vocabulary<Self::Kind>;
}

/// A grammar that declares `%trace;`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be traced",
    label = "add `%trace;` to its grammar"
)]
pub trait Traced: Grammar {}

/// Mentions the functions of `G`, so that none is dead code. An `allow` would clash with a
/// `forbid`.
pub trait Uses<G> {
    /// Is never called.
    fn uses();
}
