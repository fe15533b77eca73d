//! The interface through which generated code supplies the values that recovery needs.

use super::strategy::RecoveryStrategy;
use crate::core::error::Error;
use crate::core::interface::{Actions, Failure, Values};
use crate::core::span::Span;
use core::convert::Infallible;
use lr_tables::{Nonterminal, Terminal};

/// The value of the `error` token.
pub type SyntaxError<Pos> = Error<Infallible, Infallible, Pos>;

/// A grammar that has no `error`, `%recover` or `%errok` leaves the defaults. The values of tokens
/// that a repair inserts come from [`Actions::shift_missing`].
pub trait Placeholders: Actions<Strategy: RecoveryStrategy<Self>> {
    /// Pushes the value of `error`.
    fn push_error(&mut self, _error: &SyntaxError<Self::Position>) {}

    /// Pushes the value that `%recover` gives for a rule. Its position has been pushed already,
    /// over `depth` others.
    fn push_placeholder(
        _values: &mut Values<'_, Self>,
        _rule: Nonterminal,
        _depth: usize,
    ) -> Result<(), Failure<Self>> {
        Ok(())
    }

    /// Whether a production with `%errok` has been reduced since this was last called.
    fn take_errok(&mut self) -> bool {
        false
    }

    /// This is called when a token has been skipped, or with `None`, some input that was no token.
    fn on_skip(&mut self, _terminal: Option<Terminal>, _span: Span<Self::Position>) {}

    /// This is called when the top `count` symbols are being replaced by one placeholder.
    fn on_abandon(&mut self, _count: usize) {}
}
