//! [`Deterministic`], the [`Strategy`] of a parser that is LR(1) or simpler. It only passes each call
//! on to the [`Session`].

use super::interface::{Actions, ErrorOf, Lexeme, Session, Shiftable, Stop, Strategy, TokenSource};
use super::simulator::Simulator;
use super::trace::Tracer;
use lr_tables::{State, Terminal};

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
            Err(stopped) => Err(session.error_after_run(stopped)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_token<Token: Shiftable<G>, K: Shiftable<G> + Into<Option<Token>>>(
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
