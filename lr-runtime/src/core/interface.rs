//! The state of a parse, and the four traits through which everything else attaches to it.
//!
//! These declarations refer to one another, so they stand together. What the structs do is in
//! [`session`](super::session), [`driver`](super::driver) and [`support`](super::support).
//!
//! | trait | its job | implemented in the core for | and above the core for |
//! | --- | --- | --- | --- |
//! | [`Actions`] | Computes values | Nothing: the macro implements it | The builder of trees, and the `lr` command |
//! | [`TokenSource`] | Supplies tokens | An iterator | A text, and recovery |
//! | [`Shiftable`] | Pushes a token's value | The user's own tokens, and `Option` of any token | Tokens of a text |
//! | [`Strategy`] | Decides what a conflict means | Tables that have none | GLR |

use super::error::{Error, ErrorKind};
use super::positions::Positions;
use super::shortcuts::Shortcuts;
use super::simulator::Simulator;
use super::span::{Progress, Span};
use super::stack::{Stack, Top};
use super::trace::Tracer;
use alloc::boxed::Box;
use core::convert::Infallible;
use lr_tables::{Production, State, Tables, Terminal, TypeId};

/// The state of one parse, from its first token to its last.
///
/// `G` is the generated code. `Token` is the form in which the source gives its
/// tokens, and `T` is the tracer.
pub struct Session<'ctx, G: Actions, Token, T> {
    pub values: Values<'ctx, G>,
    pub stack: Stack,
    pub shortcuts: Shortcuts,
    pub strategy_data: <G::Strategy as Strategy<G>>::Data<Token>,
    pub progress: Progress<G::Position>,
    /// After a fatal error, this is the kind of error that every later call returns.
    pub fatal_error: Option<ErrorKind>,
    pub tracer: T,
}

/// Everything that actions read and write.
pub struct Values<'ctx, G: Actions> {
    /// The generated struct with the stacks of values, or whatever takes its place.
    pub generated: G,
    pub context: &'ctx mut G::Context,
    pub positions: Positions<G::Position>,
}

/// A short-lived handle that takes steps in a `Session`. It holds the top of the stack by value,
/// and writes that back when it is dropped.
pub struct Driver<'a, 'ctx, G: Actions, Token, T> {
    pub(super) session: &'a mut Session<'ctx, G, Token, T>,
    pub(super) top: Top,
    /// The lookahead terminal, from when it is read until it is shifted. It stays `None` if the
    /// source gives only tokens that can be shifted. While this is present, the stack has a
    /// checkpoint from the moment when it was read.
    pub(super) unshifted: Option<Terminal>,
}

/// The reason why the driver could not take a step.
pub enum Stop<G: Actions> {
    /// The cell for the lookahead is an error or a conflict. `Tables::action` gives `Action::Error`
    /// for both, and `Tables::conflict` tells them apart.
    NoAction,
    /// The stack is at its limit.
    TooDeep,
    /// A value could not be computed.
    Failed(Failure<G>),
}

/// An error of a parser for `G`, whose source of tokens fails with `Lex`.
pub type ErrorOf<G, Lex = Infallible> = Error<Lex, <G as Actions>::Error, <G as Actions>::Position>;

/// The reason why a value could not be computed. It is boxed so that a `Result` fits in a register.
pub type Failure<G> = Box<ErrorOf<G>>;

/// A grammar's tables, and the code that computes its values.
///
/// For each grammar, the macro generates a struct with one `Vec` for each type of value that its
/// symbols have, and implements this trait for it. Where the runtime has the bound `G: Actions`, `G`
/// is that struct. Where the bound is `G: Grammar`, `G` is the struct that the user declared, and
/// the generated struct is `G::__Generated`.
///
/// The driver calls this trait at each shift and reduction, so that the stacks of values stay in
/// step with the stack of states. `depth` is always the number of symbols on the stack before the
/// step.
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

    /// Whether a token also matches the pattern of `fallback`, a terminal that `%fallback` lets it
    /// stand for.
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

    /// The grammar's own message for a syntax error at this terminal, if it has one.
    #[inline]
    fn message<Token, T: Tracer>(
        _: &mut Session<'_, Self, Token, T>,
        _: Terminal,
    ) -> Option<&'static str> {
        None
    }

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
    /// direct code, which matches on the state and then on each terminal that the state shifts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: TokenSource<Self>, T: Tracer>(
        driver: &mut Driver<'_, '_, Self, S::Token, T>,
        source: &mut S,
    ) -> Result<(), Stop<Self>> {
        driver.run(source)
    }
}

/// A token, with its terminal and its place in the input.
pub struct Lexeme<Token, Pos> {
    pub terminal: Terminal,
    pub span: Span<Pos>,
    pub token: Token,
}

/// An input, as the driver reads it.
pub trait TokenSource<G: Actions> {
    type Token: Shiftable<G>;

    /// Whether it gives only tokens that can be shifted, which spares the driver its checkpoints.
    const GIVES_ONLY_SHIFTABLE: bool = false;

    /// Reads the next token. It returns `None` at the end of input and at an error. The caller
    /// finds out afterwards which of the two it was.
    ///
    /// What a token is may depend on what the parser can shift, so the source may ask the driver.
    fn next<T: Tracer>(
        &mut self,
        driver: &mut Driver<'_, '_, G, Self::Token, T>,
    ) -> Option<Lexeme<Self::Token, G::Position>>;

    /// The span of the last token that it gave.
    fn last_span(&self) -> Span<G::Position>;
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

/// Runs the driver, and decides what to do when the tables have an error or a conflict for the
/// lookahead.
///
/// If the tables are deterministic, that is a syntax error. If they hold conflicts, it may instead be
/// a reason to wait for more tokens. The macro chooses one strategy for each grammar, so a parser
/// contains only the code of its own.
pub trait Strategy<G: Actions> {
    /// What the strategy keeps in the [`Session`].
    type Data<Token>: Default;

    /// Takes tokens for as long as the source has any.
    fn pull<S: TokenSource<G>>(
        session: &mut Session<'_, G, S::Token, impl Tracer>,
        source: &mut S,
    ) -> Result<(), ErrorOf<G>>;

    /// Takes one token. If that stops with [`Stop::NoAction`], nothing has changed.
    ///
    /// `K` is `Token`, or it is `Option<Token>`, where `None` is a token that a repair has inserted.
    fn push_token<Token: Shiftable<G>, K: Shiftable<G> + Into<Option<Token>>>(
        session: &mut Session<'_, G, Token, impl Tracer>,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>>;

    /// Takes the end of input. After that, the start symbol's value is the only one left.
    fn finish(session: &mut Session<'_, G, impl Shiftable<G>, impl Tracer>) -> Result<(), Stop<G>>;

    /// Receives the token at which the driver stops with [`Stop::NoAction`]. A strategy that can go
    /// on from there keeps it, and any other drops it.
    fn postpone<Token>(
        data: &mut Self::Data<Token>,
        lexeme: Lexeme<impl Into<Option<Token>>, G::Position>,
    );

    /// While tokens are waiting on a conflict, returns the top state of one of the possible stacks.
    /// Otherwise returns `None`.
    fn tentative_top<Token>(data: &Self::Data<Token>) -> Option<State>;

    /// The state that would shift or accept a terminal, after any reductions, if it came next.
    fn shifting_state<Token>(
        data: &Self::Data<Token>,
        simulator: &mut Simulator<'_>,
        terminal: Terminal,
    ) -> Option<State>;
}
