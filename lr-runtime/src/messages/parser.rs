//! Starts the search for a message from the stacks of a real parser.

use super::search::{on_forks, search};
use crate::core::deterministic::Deterministic;
use crate::core::interface::{Actions, Session, Strategy};
use crate::core::trace::Tracer;
use crate::glr::graph::Graph;
use crate::glr::{Glr, GlrData, Merge};
use lr_tables::Terminal;

/// Gives the graph-structured stack, if the strategy has one and tokens are waiting in it.
pub trait WithGraph<G: Actions>: Strategy<G> {
    fn graph<Token>(_: &Self::Data<Token>) -> Option<&Graph> {
        None
    }
}

impl<G: Actions> WithGraph<G> for Deterministic {}

impl<G: Merge<Strategy = Self>> WithGraph<G> for Glr {
    fn graph<Token>(data: &GlrData<G, Token>) -> Option<&Graph> {
        data.graph()
    }
}

/// The text of the `%message` for a terminal that came next and cannot be shifted.
pub fn find_message<G: Actions<Strategy: WithGraph<G>>, Token>(
    session: &mut Session<'_, G, Token, impl Tracer>,
    unexpected: Terminal,
) -> Option<&'static str> {
    if session.tables().message_terminals.is_empty() {
        return None;
    }
    let (mut simulator, data) = session.simulator();
    let root = simulator.root();
    match G::Strategy::graph(data) {
        Some(graph) => search(
            graph,
            &mut simulator,
            graph.heads.iter().map(|it| it.key()),
            unexpected,
        ),
        None => on_forks(&mut simulator, &[root], unexpected),
    }
}
