//! What generated code implements, a trait for each job, and what it works on. One struct,
//! with a stack for each type of value, does them all. In the runtime's inner modules, `G` is that.

use crate::bounds::Bounds;
use crate::error::Error;
use crate::span::{Span, Spans};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Nonterminal, Production, Tables, Terminal, TypeId};

/// Has the tables.
pub trait Automaton {
    /// Whether they may have choices. If not, the code for those is never compiled.
    const LOOKS_AHEAD: bool;

    /// A constant, except in `lr trace`, which builds its tables when it runs.
    fn tables(&self) -> &'static Tables;
}

/// Tells which terminal a token is.
pub trait Classifier {
    type Token;

    /// Whether a token's terminal may depend on what fits. If not, the code for that is never
    /// compiled.
    const FALLS_BACK: bool;

    /// The first entry of `%token` that matches.
    fn classify(token: &Self::Token) -> Terminal;

    /// Whether a token matches an entry that others fall back on.
    fn matches(token: &Self::Token, terminal: Terminal) -> bool;
}

/// Runs the actions, and keeps the stacks of values in step with the stack of states.
pub trait Actions: Classifier + Sized {
    type Context: ?Sized;
    type Error;
    type Position: Copy + Default;

    /// Whether anything reads the spans of symbols.
    const SPANS: bool;

    /// Whether anything reads their bounds.
    const BOUNDS: bool = false;

    /// Pushes the token's value, if it has one. Gives `None` if a guard has changed its mind.
    fn shift(&mut self, terminal: Terminal, token: Self::Token) -> Option<()>;

    /// Replaces the values and spans of a production's symbols with its own, of `depth` in all.
    fn reduce(
        values: &mut Values<'_, Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>>;
}

/// Drops and makes up values for recovery. A symbol that is made up is the top one of `depth`.
pub trait Supplies: Actions {
    /// Drops the top value of a type.
    fn discard(&mut self, _ty: TypeId) {}

    /// Pushes the value of `error`.
    fn shift_error(&mut self, _error: &SyntaxError<Self::Position>) {}

    /// Pushes what `%insert` gives.
    fn insert(_: &mut Values<'_, Self>, _: Terminal, _depth: usize) -> Result<(), Failure<Self>> {
        Ok(())
    }

    /// Pushes what `%recover` gives.
    fn recover(
        _: &mut Values<'_, Self>,
        _: Nonterminal,
        _depth: usize,
    ) -> Result<(), Failure<Self>> {
        Ok(())
    }
}

/// Shares and merges values, for `%merge`.
pub trait Merges: Actions {
    /// If not, such a phrase is as ambiguous as any other.
    const MERGES: bool = false;

    /// Puts a clone of the top value of a type aside, and returns its number there.
    fn keep(&mut self, _ty: TypeId) -> usize {
        out_of_step()
    }

    /// Pushes a clone of one that was put aside.
    fn reuse(&mut self, _ty: TypeId, _number: usize) {}

    /// Drops all that were put aside.
    fn forget(&mut self) {}

    /// Makes one value of the top two, of `depth` in all.
    fn merge(_: &mut Values<'_, Self>, _: Nonterminal, _depth: usize) -> Result<(), Failure<Self>> {
        Ok(())
    }
}

/// The value of `error`.
pub type SyntaxError<Pos> = Error<Infallible, Infallible, Pos>;

/// The error of a parse whose lexer fails with `Lex`.
pub type ErrorOf<G, Lex> = Error<Lex, <G as Actions>::Error, <G as Actions>::Position>;

/// All that actions read and write.
pub struct Values<'ctx, G: Actions> {
    pub stacks: G,
    pub context: &'ctx mut G::Context,
    pub spans: Spans<G::Position>,
    pub bounds: Bounds<G::Position>,
    /// A production with `%errok` has been reduced.
    pub errok: bool,
}

impl<G: Actions> Values<'_, G> {
    /// Puts a token's span over `depth` others.
    #[inline(always)]
    pub(crate) fn shift_span(&mut self, depth: usize, span: Span<G::Position>) {
        if G::SPANS {
            self.spans.shift(depth, span);
        }
        if G::BOUNDS {
            self.bounds.set(depth, span);
        }
    }

    /// Makes one span of the top `count`, of `depth` in all.
    pub(crate) fn join_spans(&mut self, depth: usize, count: usize) {
        if G::SPANS {
            self.spans.reduce(depth, count);
        }
        if G::BOUNDS {
            self.bounds.reduce(depth, count);
        }
    }
}

/// Why the values could not follow the states.
pub enum Failure<G: Actions> {
    /// With the span of the alternative or the token. Boxed, since unoptimised code has room for
    /// one of these in its frame at every `?`.
    Fault(Box<Faulted<G::Error, G::Position>>),
    /// A guard that matched the token does not match it now.
    Unmatched,
    /// A tree has as many nodes as it can number.
    TooLarge,
}

type Faulted<E, Pos> = (Fault<E>, Span<Pos>);

/// What the user's code said was wrong.
pub enum Fault<E> {
    Action(E),
    /// The value of a `%lexer`'s token could not be made. Nothing has been shifted.
    Value(Terminal, String),
}

impl<G: Actions> Failure<G> {
    #[cold]
    pub(crate) fn new(fault: Fault<G::Error>, span: Span<G::Position>) -> Self {
        Self::Fault(Box::new((fault, span)))
    }

    #[cold]
    pub fn action(error: G::Error, span: Span<G::Position>) -> Self {
        Self::new(Fault::Action(error), span)
    }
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

#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    // Saying that growth is rare keeps the loop's variables in registers.
    if stack.len() == stack.capacity() {
        return grow(stack, value);
    }
    stack.push(value);
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>, value: T) {
    stack.push(value);
}

/// Takes the top value.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// Is where the compiler asks for `Clone`.
pub fn shared<T: Clone>() -> fn(&T) -> T {
    T::clone
}

/// Puts a clone of the top value aside.
pub fn keep<T>(stack: &[T], kept: &mut Vec<T>, clone: fn(&T) -> T) -> usize {
    kept.push(clone(peek(stack, 0)));
    kept.len() - 1
}

pub fn reuse<T>(stack: &mut Vec<T>, kept: &[T], number: usize, clone: fn(&T) -> T) {
    stack.push(clone(&kept[number]));
}

/// Drops the top value.
pub fn discard<T>(stack: &mut Vec<T>) {
    pop(stack);
}

#[cold]
pub fn out_of_step() -> ! {
    unreachable!("generated code follows the tables")
}

/// As [`out_of_step`], but the compiler does not know that it never returns.
pub fn unreached<T>() -> T {
    out_of_step()
}

/// The value with `above` others over it.
#[inline]
pub fn peek<T>(stack: &[T], above: usize) -> &T {
    &stack[stack.len() - 1 - above]
}

/// The list with one more value.
#[inline]
pub fn pushed<T>(mut list: Vec<T>, value: T) -> Vec<T> {
    list.push(value);
    list
}
