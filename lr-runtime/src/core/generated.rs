//! The interface between the driver and the code that `grammar!` generates.
//!
//! For each grammar, the macro generates a struct with one `Vec` for each type of value that its
//! symbols have. That struct implements [`Actions`], and is called `G` throughout the runtime. The
//! driver owns the stack of states, and tells `G` of each shift and reduction so that `G` can keep
//! its stacks of values in step.

use super::driver::{Driver, Stop};
use super::error::{Error, ErrorKind};
use super::positions::Positions;
use super::source::TokenSource;
use super::span::Span;
use super::strategy::Strategy;
use super::trace::Tracer;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Production, Tables, Terminal, TypeId};

/// A grammar's tables, and the code that computes its values. Wherever a function takes `depth`,
/// that is the number of symbols on the stack before the step.
pub trait Actions: Sized {
    /// The type in `%token`.
    type Token;
    /// The type in `%context`.
    type Context: ?Sized;
    /// The type in `%error`.
    type Error;
    /// The type in `%position`.
    type Position: Copy + Default;
    type Strategy: Strategy<Self>;

    /// Whether anything reads spans. If not, the code that tracks them is never compiled.
    const TRACKS_SPANS: bool;
    /// The same, for the positions `@L` and `@R`.
    const TRACKS_BOUNDS: bool;

    /// Generated code returns a constant, which lets the optimizer fold the tables' sizes into the
    /// driver. This takes `self` for the `lr` command, which builds its tables when it runs.
    fn tables(&self) -> &'static Tables;

    /// The terminal of the first entry of `%token` that matches a token.
    fn classify(token: &Self::Token) -> Terminal;

    /// Whether a token also matches the entry that `%fallback` names for its own.
    fn matches(token: &Self::Token, fallback: Terminal) -> bool;

    /// Pushes a token's value, if its terminal has one.
    fn shift(
        values: &mut Values<'_, Self>,
        terminal: Terminal,
        token: Self::Token,
        span: Span<Self::Position>,
    ) -> Result<(), Failure<Self>>;

    /// Pushes a value for a terminal that is shifted although the input has no token for it.
    fn shift_missing(
        _values: &mut Values<'_, Self>,
        _terminal: Terminal,
        _depth: usize,
    ) -> Result<(), Failure<Self>> {
        Ok(())
    }

    /// Runs a production's action, and replaces the values and positions of its symbols with its own.
    fn reduce(
        values: &mut Values<'_, Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>>;

    /// Drops the top value of a type, for a symbol that leaves the stack without being reduced.
    fn discard(&mut self, _ty: TypeId) {}

    /// Does the same as [`Driver::reduce`]. For speed, a small grammar replaces this with a `match`
    /// that has the production's action inlined into each arm.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_inlined<Token, T: Tracer>(
        driver: &mut Driver<'_, '_, Self, Token, T>,
        production: Production,
    ) -> Result<(), Stop<Self>> {
        driver.reduce(production)
    }

    /// Does the same as [`Driver::run`]. For speed, a grammar as simple as JSON replaces this with
    /// direct code, which has an arm for each state and terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: TokenSource<Self>, T: Tracer>(
        driver: &mut Driver<'_, '_, Self, S::Token, T>,
        source: &mut S,
    ) -> Result<(), Stop<Self>> {
        driver.run(source)
    }
}

/// A token in the form in which some source gives it.
pub trait Shiftable<G: Actions> {
    /// Pushes the token's value and its position over those of `depth` symbols.
    fn shift(
        self,
        values: &mut Values<'_, G>,
        terminal: Terminal,
        span: Span<G::Position>,
        depth: usize,
    ) -> Result<(), Failure<G>>;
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

/// An error of a parser for `G`, whose source of tokens fails with `Lex`.
pub type ErrorOf<G, Lex = Infallible> = Error<Lex, <G as Actions>::Error, <G as Actions>::Position>;

/// The reason why a value could not be computed. It is boxed so that a `Result` fits in a register.
pub type Failure<G> = Box<ErrorOf<G>>;

/// Everything that actions read and write.
pub struct Values<'ctx, G: Actions> {
    pub stacks: G,
    pub context: &'ctx mut G::Context,
    pub positions: Positions<G::Position>,
}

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

/// The failure of an action whose alternative has this span.
#[cold]
pub fn action_failed<E, Pos>(error: E, span: Span<Pos>) -> Box<Error<Infallible, E, Pos>> {
    Box::new(Error::new(ErrorKind::Action(error), span))
}

/// The failure to take a token's value, because a guard in `%token` that matched it no longer does.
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
        None => out_of_step(),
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

/// Is called where the tables and the generated code would have to disagree.
#[cold]
pub fn out_of_step() -> ! {
    unreachable!("generated code follows the tables")
}

/// Like [`out_of_step`], but the compiler does not know that it never returns. Generated code uses
/// it to avoid warnings of unreachable code after an action that always returns early.
pub fn unreached<T>() -> T {
    out_of_step()
}
