//! What recovery needs from a [`Strategy`], beyond what the core does.

use crate::core::deterministic::Deterministic;
use crate::core::interface::{Actions, Session, Shiftable, Stop, Strategy};
use crate::core::simulator::{Fork, Simulator};
use crate::core::trace::Tracer;
use crate::glr::{self, Glr, GlrData, Merge};
use alloc::vec::Vec;
use lr_tables::Terminal;

/// The defaults are right for a deterministic parser.
pub trait RecoveryStrategy<G: Actions>: Strategy<G> {
    /// Whether it can find an ambiguity, whose error needs the spans of symbols.
    const FINDS_AMBIGUITY: bool = false;

    /// The strategy's data, if it is GLR.
    #[inline]
    fn glr<Token>(_: &mut Self::Data<Token>) -> Option<&mut GlrData<G, Token>> {
        None
    }

    /// Whether a terminal would be shifted or accepted on a fork, after any reductions.
    fn can_shift(simulator: &mut Simulator, fork: Fork, terminal: Terminal) -> bool {
        simulator.shifting_fork(fork, terminal).is_ok()
    }

    /// Returns some of the stacks that the parser may have. Finding them has a cost in steps, and
    /// if `can_afford` refuses that, there are none.
    fn forks<Token>(
        _: &Self::Data<Token>,
        simulator: &mut Simulator,
        _can_afford: impl FnOnce(usize) -> bool,
    ) -> Vec<Fork> {
        alloc::vec![simulator.root()]
    }

    /// Returns all the stacks that the parser may have, unless there are many.
    fn all_forks<Token>(_: &Self::Data<Token>, simulator: &mut Simulator) -> Option<Vec<Fork>> {
        Some(alloc::vec![simulator.root()])
    }

    /// Makes sure that every token so far has been shifted onto the real stack.
    fn commit(_: &mut Session<'_, G, impl Shiftable<G>, impl Tracer>) -> Result<(), Stop<G>> {
        Ok(())
    }
}

impl<G: Actions> RecoveryStrategy<G> for Deterministic {}

impl<G: Merge<Strategy = Self>> RecoveryStrategy<G> for Glr {
    const FINDS_AMBIGUITY: bool = true;

    #[inline]
    fn glr<Token>(data: &mut GlrData<G, Token>) -> Option<&mut GlrData<G, Token>> {
        Some(data)
    }

    fn can_shift(simulator: &mut Simulator, fork: Fork, terminal: Terminal) -> bool {
        glr::shifting_state_after(fork, simulator, terminal).is_some()
    }

    fn forks<Token>(
        data: &GlrData<G, Token>,
        simulator: &mut Simulator,
        can_afford: impl FnOnce(usize) -> bool,
    ) -> Vec<Fork> {
        const MOST: usize = 8;
        match data.graph() {
            None => alloc::vec![simulator.root()],
            Some(graph) if can_afford(graph.nodes.len()) => graph.forks(simulator, MOST),
            Some(_) => Vec::new(),
        }
    }

    fn all_forks<Token>(data: &GlrData<G, Token>, simulator: &mut Simulator) -> Option<Vec<Fork>> {
        match data.graph() {
            None => Some(alloc::vec![simulator.root()]),
            Some(graph) => graph.all_forks(simulator),
        }
    }

    fn commit(session: &mut Session<'_, G, impl Shiftable<G>, impl Tracer>) -> Result<(), Stop<G>> {
        glr::commit(session)
    }
}
