//! The two kinds of stack that the search for a message goes through: forks, and GLR's graph.

use crate::core::simulator::{Simulator, StackTail};
use crate::core::stack::Version;
use crate::glr::graph::{Graph, Vertex};
use lr_tables::State;

/// The stacks that the search goes through. Each is named by a number, as in [`PendingGoto`](crate::core::shortcuts::PendingGoto).
pub trait Stacks {
    fn top(&self, simulator: &Simulator, stack: u64) -> State;

    /// The stacks that are left when the top state is popped. Only GLR has more than one.
    fn pop(&self, simulator: &Simulator, stack: u64) -> impl Iterator<Item = u64>;

    /// A number that is larger for a stack that has read more of the input.
    fn position(&self, simulator: &Simulator, stack: u64) -> usize;

    /// The version under which shortcuts from a stack are stored, if it can have any.
    fn version(&self, simulator: &Simulator, stack: u64) -> Option<Version>;
}

/// The real stack and its forks, which are named by their [`StackTail`]s.
pub struct Forks;

impl Stacks for Forks {
    fn top(&self, simulator: &Simulator, stack: u64) -> State {
        simulator.split(StackTail(stack as usize)).top
    }

    fn pop(&self, simulator: &Simulator, stack: u64) -> impl Iterator<Item = u64> {
        core::iter::once(simulator.pop(StackTail(stack as usize), 1).0 as u64)
    }

    fn position(&self, simulator: &Simulator, stack: u64) -> usize {
        simulator.length(StackTail(stack as usize))
    }

    fn version(&self, simulator: &Simulator, stack: u64) -> Option<Version> {
        simulator.stack.version(stack as usize)
    }
}

/// A stack is named by the key of its top vertex.
impl Stacks for Graph {
    fn top(&self, simulator: &Simulator, stack: u64) -> State {
        match Vertex::from_key(stack) {
            Vertex::Trunk(tail) => simulator.split(tail).top,
            Vertex::Node(node) => self.nodes[node].state,
        }
    }

    fn pop(&self, simulator: &Simulator, stack: u64) -> impl Iterator<Item = u64> {
        let vertex = Vertex::from_key(stack);
        let in_trunk = match vertex {
            Vertex::Trunk(tail) => Some(Vertex::Trunk(simulator.pop(tail, 1))),
            Vertex::Node(_) => None,
        };
        let in_graph = self.edges_of(vertex).map(|edge| self.edges[edge].below);
        in_graph.chain(in_trunk).map(Vertex::key)
    }

    fn position(&self, simulator: &Simulator, stack: u64) -> usize {
        match Vertex::from_key(stack) {
            Vertex::Trunk(tail) => simulator.length(tail),
            Vertex::Node(node) => simulator.stack.top.depth + 1 + self.nodes[node].level as usize,
        }
    }

    fn version(&self, simulator: &Simulator, stack: u64) -> Option<Version> {
        Graph::version(self, simulator, Vertex::from_key(stack))
    }
}
