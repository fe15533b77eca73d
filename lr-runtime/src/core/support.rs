//! What generated code calls to move values and positions.
//!
//! Generated code implements [`Actions`]. It must compile whatever names the user has in scope, so
//! it calls functions from here rather than methods of `Vec`.

use super::error::{Error, ErrorKind};
use super::interface::{Actions, Failure, Shiftable, Values};
use super::span::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::Terminal;

impl<G: Actions> Values<'_, G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shift_position(&mut self, depth: usize, span: Span<G::Position>) {
        if G::TRACKS_SPANS {
            self.positions.shift_span(depth, span);
        }
        if G::TRACKS_BOUNDS {
            self.positions.shift_bounds(depth, span);
        }
    }

    /// Replaces the positions of the top `count` symbols with those of one symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_positions(&mut self, depth: usize, count: usize) {
        if G::TRACKS_SPANS {
            self.positions.reduce_span(depth, count);
        }
        if G::TRACKS_BOUNDS {
            self.positions.reduce_bounds(depth, count);
        }
    }

    /// Says where the lookahead token begins, which is where `@L` and `@R` put an empty symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_lookahead(&mut self, start: Option<G::Position>) {
        if G::TRACKS_BOUNDS {
            self.positions.lookahead = start;
        }
    }

    pub(crate) fn shift_missing(
        &mut self,
        terminal: Terminal,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        self.reduce_positions(depth, 0);
        G::shift_missing(self, terminal, depth)
    }
}

/// `None` is a token that the input lacks. It counts as an empty symbol.
impl<G: Actions, Token: Shiftable<G>> Shiftable<G> for Option<Token> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        self,
        values: &mut Values<'_, G>,
        terminal: Terminal,
        span: Span<G::Position>,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        match self {
            Some(token) => token.shift(values, terminal, span, depth),
            None => values.shift_missing(terminal, depth),
        }
    }
}

/// The failure of an action whose alternative has this span.
#[cold]
pub fn action_failed<E, Pos>(error: E, span: Span<Pos>) -> Box<Error<Infallible, E, Pos>> {
    Box::new(Error::new(ErrorKind::Action(error), span))
}

/// The error for a guard in `%token` that was true when the token was classified, but false when it
/// was shifted.
#[cold]
pub fn guard_failed<E, Pos>(span: Span<Pos>) -> Box<Error<Infallible, E, Pos>> {
    Box::new(Error::unknown_token(span))
}

/// Whether none of these sizes is over `most`.
pub const fn are_small(mut sizes: &[usize], most: usize) -> bool {
    while let [size, rest @ ..] = sizes {
        if *size > most {
            return false;
        }
        sizes = rest;
    }
    true
}

/// Does the same as `Vec::push`. Telling the optimizer that growth is rare keeps the variables of
/// the driver's loop in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    #[cold]
    #[inline(never)]
    fn grow<T>(stack: &mut Vec<T>, value: T) {
        stack.push(value);
    }

    if cfg!(not(debug_assertions)) && stack.len() == stack.capacity() {
        return grow(stack, value);
    }
    stack.push(value);
}

#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => tables_disagree(),
    }
}

pub fn discard<T>(stack: &mut Vec<T>) {
    pop(stack);
}

/// The value that has `above` others over it.
#[inline]
pub fn peek<T>(stack: &[T], above: usize) -> &T {
    &stack[stack.len() - 1 - above]
}

/// Returns the list with one more value.
#[inline]
pub fn pushed<T>(mut list: Vec<T>, value: T) -> Vec<T> {
    list.push(value);
    list
}

/// Panics. It is reached only if the tables and the generated code disagree, which is a bug in lr.
#[cold]
pub fn tables_disagree() -> ! {
    unreachable!("generated code follows the tables")
}

/// Like [`tables_disagree`], but the compiler does not know that it never returns. Generated code
/// uses it to avoid warnings of unreachable code after an action that always returns early.
pub fn unreachable_value<T>() -> T {
    tables_disagree()
}
