//! The traits that the macro implements for a grammar's struct, and that users can name in bounds.

use super::interface::Actions;

/// The trait of every struct that [`grammar!`](crate::grammar) defines.
///
/// Use it in bounds, to write code that works with any grammar. Only the macro implements it.
///
/// ```
/// use lr_runtime::Grammar;
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
/// }
///
/// fn size_of_token<G: Grammar>() -> usize {
///     size_of::<G::Token>()
/// }
///
/// assert_eq!(size_of_token::<Sum>(), size_of::<char>());
/// ```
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

/// A grammar that has a start symbol with the number `N`. The numbers count from 0, in the order of
/// `%start`.
///
/// ```
/// use lr_runtime::{Grammar, Parser, Start};
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
/// }
///
/// fn run<G>(parser: Parser<'_, G>, text: &str) -> Option<G::Output>
/// where
///     G: Start + Grammar<Token = char, Position = usize>,
/// {
///     parser.parse(text.chars()).ok()
/// }
///
/// assert_eq!(run(Sum::parser(), "1+2"), Some(3));
/// ```
pub trait Start<const N: usize = 0>: Grammar {
    /// The start symbol's type.
    type Output;

    #[doc(hidden)]
    fn output(generated: &mut Self::__Generated) -> Self::Output;
}

/// A grammar that declares `%trace;`, so that its parser can report each step.
///
/// ```
/// use lr_runtime::{Lexed, Start, TextParser, Traced};
///
/// lr_runtime::grammar! {
///     struct Letter;
///     %trace;
///     %lexer {}
///     letter : "a" ;
/// }
///
/// fn count_steps<'s, G: Start + Lexed<'s> + Traced>(parser: TextParser<G>, text: &'s str) -> u32 {
///     let mut count = 0;
///     let _ = parser.trace(|_| count += 1).parse(text);
///     count
/// }
///
/// // The parser shifts, reduces and accepts.
/// assert_eq!(count_steps(Letter::parser(), "a"), 3);
/// ```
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
