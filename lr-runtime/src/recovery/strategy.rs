//! What recovery needs from a [`Strategy`](crate::core::interface::Strategy), beyond what the core does.

use super::budget::Budget;
use crate::core::deterministic::Deterministic;
use crate::core::interface::{Actions, Session, Shiftable, Stop};
use crate::core::simulator::{Fork, Simulator};
use crate::core::trace::Tracer;
use crate::glr::{self, Glr, GlrData, Merge};
use crate::messages::parser::WithGraph;
use alloc::vec::Vec;
use lr_tables::{State, Terminal};

/// The defaults are right for a deterministic parser.
pub trait RecoveryStrategy<G: Actions>: WithGraph<G> {
    /// Whether it can find an ambiguity, whose error needs the spans of symbols.
    const FINDS_AMBIGUITY: bool = false;

    /// The strategy's data, if it is GLR.
    #[inline]
    fn glr<Token>(_: &mut Self::Data<Token>) -> Option<&mut GlrData<G, Token>> {
        None
    }

    /// The state that would shift or accept a terminal on a fork, after any reductions.
    fn shifting_state_after(
        simulator: &mut Simulator,
        fork: Fork,
        terminal: Terminal,
    ) -> Option<State> {
        Some(simulator.shifting_fork(fork, terminal).ok()?.top)
    }

    /// Returns some of the stacks that the parser may have. Finding them has a cost in steps, and
    /// if the budget cannot afford that, there are none.
    fn forks<Token>(_: &Self::Data<Token>, simulator: &mut Simulator, _: &mut Budget) -> Vec<Fork> {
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

    fn shifting_state_after(
        simulator: &mut Simulator,
        fork: Fork,
        terminal: Terminal,
    ) -> Option<State> {
        glr::shifting_state_after(fork, simulator, terminal)
    }

    fn forks<Token>(
        data: &GlrData<G, Token>,
        simulator: &mut Simulator,
        budget: &mut Budget,
    ) -> Vec<Fork> {
        const MOST: usize = 8;
        match data.graph() {
            None => alloc::vec![simulator.root()],
            Some(graph) if budget.can_afford(graph.nodes.len()) => {
                budget.spend(graph.nodes.len());
                graph.forks(simulator, MOST)
            }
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
