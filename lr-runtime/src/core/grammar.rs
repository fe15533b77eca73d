//! The traits that the macro implements for a grammar's struct, and that users can name in bounds.

use super::generated::Actions;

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
    type __Generated: Actions<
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

/// A grammar that declares `%trace;`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be traced",
    label = "add `%trace;` to its grammar"
)]
pub trait Traced: Grammar {}

/// Generated code implements this to mention the functions of `G`, so that none of them is reported
/// as dead code. An `allow` would not do, because it is an error where the lint is forbidden.
pub trait Uses<G> {
    /// This is never called.
    fn uses();
}
