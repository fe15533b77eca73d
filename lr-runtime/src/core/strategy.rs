//! The point at which a parser that can handle conflicts attaches to the core.
//!
//! The driver stops wherever the tables have no single action. If the tables are deterministic,
//! that is a syntax error. If they hold conflicts, it may instead be a reason to wait for more
//! tokens. A [`Strategy`] is the code around the driver that knows which. The macro chooses one for
//! each grammar, so a parser contains only the code of its own.

use super::driver::Stop;
use super::generated::{Actions, ErrorOf, Shiftable};
use super::session::Session;
use super::simulator::Simulator;
use super::source::{Lexeme, TokenSource};
use super::trace::Tracer;
use lr_tables::{State, Terminal};

pub trait Strategy<G: Actions> {
    /// What the strategy keeps in the [`Session`].
    type Data<Token>: Default;

    /// Takes tokens for as long as the source has any.
    fn pull<S: TokenSource<G>>(
        session: &mut Session<'_, G, S::Token, impl Tracer>,
        source: &mut S,
    ) -> Result<(), ErrorOf<G>>;

    /// Takes one token. If that stops with [`Stop::NoAction`], nothing has changed.
    fn push<Token: Shiftable<G>, K: Shiftable<G> + Into<Option<Token>>>(
        session: &mut Session<'_, G, Token, impl Tracer>,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>>;

    /// Takes the end of input. After that, the start symbol's value is the only one left.
    fn finish(session: &mut Session<'_, G, impl Shiftable<G>, impl Tracer>) -> Result<(), Stop<G>>;

    /// Receives the token at which the driver stops with [`Stop::NoAction`].
    fn postpone<Token>(
        data: &mut Self::Data<Token>,
        lexeme: Lexeme<impl Into<Option<Token>>, G::Position>,
    );

    /// While there are tokens that have been taken but not yet shifted onto the real stack, returns
    /// a state that might be on top after them.
    fn tentative_top<Token>(data: &Self::Data<Token>) -> Option<State>;

    /// The state that would shift or accept a terminal, after any reductions, if it came next.
    fn shifting_state<Token>(
        data: &Self::Data<Token>,
        simulator: &mut Simulator<'_>,
        terminal: Terminal,
    ) -> Option<State>;
}

/// The strategy for tables that have no conflicts.
pub struct Deterministic;

impl<G: Actions> Strategy<G> for Deterministic {
    type Data<Token> = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull<S: TokenSource<G>>(
        session: &mut Session<'_, G, S::Token, impl Tracer>,
        source: &mut S,
    ) -> Result<(), ErrorOf<G>> {
        match session.run(source) {
            Ok(()) => Ok(()),
            Err(halt) => Err(session.error_after_run(halt)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push<Token: Shiftable<G>, K: Shiftable<G> + Into<Option<Token>>>(
        session: &mut Session<'_, G, Token, impl Tracer>,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>> {
        session.step(lexeme)
    }

    #[inline]
    fn finish(session: &mut Session<'_, G, impl Shiftable<G>, impl Tracer>) -> Result<(), Stop<G>> {
        session.accept()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn postpone<Token>((): &mut (), _: Lexeme<impl Into<Option<Token>>, G::Position>) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tentative_top<Token>((): &()) -> Option<State> {
        None
    }

    fn shifting_state<Token>(
        (): &(),
        simulator: &mut Simulator<'_>,
        terminal: Terminal,
    ) -> Option<State> {
        match simulator.shifting_fork(simulator.root(), terminal) {
            Ok(fork) => Some(fork.top),
            Err(_) => None,
        }
    }
}
