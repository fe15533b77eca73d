//! The graph-structured stack.
//!
//! A node holds a state, and each of its edges leads to a stack on which that state was pushed.
//! Stacks that are in the same state after the same token share a node, so there are never more
//! stack heads than states. Every path ends in the *trunk*, which is some part of the real stack.

use crate::core::simulator::{Fork, Simulator, StackTail};
use crate::core::stack::Version;
use alloc::vec::Vec;
use lr_tables::{Action, State, count_steps};

lr_tables::indices! {
    StackNodeId;
    EdgeId;
    /// A node of the forest.
    SymbolId;
}

/// The top of one or more stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vertex {
    Trunk(StackTail),
    Node(StackNodeId),
}

impl Vertex {
    const NODE_BIT: u64 = 1 << 63;

    /// The vertex as one number. For the trunk it is the number that the core's shortcuts use.
    #[inline]
    pub fn key(self) -> u64 {
        match self {
            Self::Trunk(tail) => tail.0 as u64,
            Self::Node(node) => u64::from(node.0) | Self::NODE_BIT,
        }
    }

    pub fn from_key(key: u64) -> Self {
        match key & Self::NODE_BIT {
            0 => Self::Trunk(StackTail(key as usize)),
            _ => Self::Node(StackNodeId(key as u32)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct StackNode {
    pub state: State,
    /// The number of tokens that the graph had shifted when this node was made.
    pub level: u32,
    /// The edge that the node was made with. It leads to an older vertex, so following only first
    /// edges always ends in the trunk, although the graph may have cycles.
    pub first_edge: EdgeId,
    /// Whether there is exactly one path from this node to the trunk.
    pub is_linear: bool,
    /// Whether its state shifts or accepts the token of its level.
    pub shifts: bool,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub below: Vertex,
    /// The nonterminal that was pushed, or `None` if it was a token.
    pub symbol: Option<SymbolId>,
    /// Another edge of the same node.
    pub next: Option<EdgeId>,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<StackNode>,
    pub edges: Vec<Edge>,
    /// The stack heads: the vertices on which the next token will be tried.
    pub heads: Vec<Vertex>,
    /// The number of tokens that the graph has shifted. It is 0 while the graph is not in use.
    pub tokens_shifted: u32,
    /// How often the graph has been reset, which makes the shortcuts from its old nodes invalid.
    resets: u64,
}

impl Graph {
    /// Empties the graph, and gives it one stack.
    pub fn reset(&mut self, trunk: StackTail) {
        self.nodes.clear();
        self.edges.clear();
        self.heads.clear();
        self.heads.push(Vertex::Trunk(trunk));
        self.tokens_shifted = 0;
        self.resets += 1;
    }

    /// The version under which shortcuts from a vertex are stored, if it can have any.
    pub fn version(&self, simulator: &Simulator, vertex: Vertex) -> Option<Version> {
        match vertex {
            Vertex::Trunk(tail) => simulator.stack.version(tail.0),
            Vertex::Node(node) => (node.index() < self.nodes.len()).then_some(Version(self.resets)),
        }
    }

    /// Adds the nodes and edges that a level has made.
    #[inline]
    pub fn extend(&mut self, nodes: &[StackNode], edges: &[Edge]) {
        self.edges.reserve(edges.len());
        self.nodes.reserve(nodes.len());
        // There are so few that a call to `memcpy` would cost more than these loops.
        for &edge in edges {
            self.edges.push(edge);
        }
        for &node in nodes {
            let edge = self.edges[node.first_edge];
            let is_linear = edge.next.is_none() && self.is_linear(edge.below);
            self.nodes.push(StackNode { is_linear, ..node });
        }
    }

    #[inline]
    fn is_linear(&self, vertex: Vertex) -> bool {
        match vertex {
            Vertex::Trunk(_) => true,
            Vertex::Node(node) => self.nodes[node].is_linear,
        }
    }

    #[inline]
    pub fn is_one_stack(&self) -> bool {
        matches!(self.heads[..], [only] if self.is_linear(only))
    }

    /// The number of waiting tokens that lie at or below a vertex.
    #[inline]
    pub fn level_of(&self, vertex: Vertex) -> u32 {
        self.node(vertex).map_or(0, |node| node.level)
    }

    #[inline]
    pub fn node(&self, vertex: Vertex) -> Option<&StackNode> {
        match vertex {
            Vertex::Trunk(_) => None,
            Vertex::Node(node) => Some(&self.nodes[node]),
        }
    }

    #[inline]
    pub fn edges_of(&self, vertex: Vertex) -> impl Iterator<Item = EdgeId> {
        let first = self.node(vertex).map(|node| node.first_edge);
        core::iter::successors(first, |&edge| self.edges[edge].next)
    }

    /// One path from a vertex down to the trunk.
    #[inline]
    pub fn path(&self, vertex: Vertex) -> impl Iterator<Item = EdgeId> {
        let first_edge = |vertex| {
            count_steps(1);
            self.node(vertex).map(|node| node.first_edge)
        };
        core::iter::successors(first_edge(vertex), move |&edge| {
            first_edge(self.edges[edge].below)
        })
    }

    /// Takes apart the stack that goes from `head` along `edge`, and then along first edges.
    /// Returns its part of the trunk, and the states above that from the bottom up.
    pub fn states(&self, head: Vertex, edge: EdgeId) -> (StackTail, Vec<State>) {
        let mut states = Vec::from_iter(self.node(head).map(|node| node.state));
        let mut vertex = self.edges[edge].below;
        loop {
            count_steps(1);
            match vertex {
                Vertex::Node(node) => {
                    states.push(self.nodes[node].state);
                    vertex = self.edges[self.nodes[node].first_edge].below;
                }
                Vertex::Trunk(tail) => {
                    states.reverse();
                    return (tail, states);
                }
            }
        }
    }

    /// Returns at most `most` of the graph's stacks, as forks.
    pub fn forks(&self, simulator: &mut Simulator, most: usize) -> Vec<Fork> {
        let edges = |&head| self.edges_of(head).map(move |edge| (head, edge));
        let fork = |(head, edge)| {
            let (trunk, states) = self.states(head, edge);
            let bottom = simulator.split(trunk);
            (states.into_iter()).fold(bottom, |fork, state| simulator.push(fork, state))
        };
        (self.heads.iter().flat_map(edges).take(most).map(fork)).collect()
    }

    /// Returns all the graph's stacks as forks, unless they have too many nodes together.
    pub fn all_forks(&self, simulator: &mut Simulator) -> Option<Vec<Fork>> {
        const MOST_STEPS: usize = 256;
        let mut forks = Vec::new();
        // Each path that is still to be followed down, with its states from the top on.
        let mut paths = Vec::from_iter(self.heads.iter().map(|&head| (head, Vec::new())));
        for _ in 0..MOST_STEPS {
            count_steps(1);
            match paths.pop() {
                None => return Some(forks),
                Some((Vertex::Trunk(tail), states)) => {
                    let (bottom, states) = (simulator.split(tail), states.into_iter().rev());
                    forks.push(states.fold(bottom, |fork, state| simulator.push(fork, state)));
                }
                Some((vertex @ Vertex::Node(node), mut states)) => {
                    states.push(self.nodes[node].state);
                    let below = self.edges_of(vertex).map(|edge| self.edges[edge].below);
                    paths.extend(below.take(MOST_STEPS).map(|it| (it, states.clone())));
                }
            }
        }
        None
    }

    /// The head on whose stack a state that can shift `error` was pushed most recently.
    pub fn best_head_for_error(&self, tables: &lr_tables::Tables) -> Option<Vertex> {
        let shifts_error = |node: &&StackNode| {
            let action = tables.preferred_action(node.state, tables.sizes.error());
            matches!(action, Action::Shift(_))
        };
        let level = |&head: &Vertex| {
            let below = self.path(head).map(|edge| self.edges[edge].below);
            let mut nodes = [head]
                .into_iter()
                .chain(below)
                .filter_map(|it| self.node(it));
            nodes.find(shifts_error).map(|node| node.level)
        };
        self.heads.iter().copied().rev().max_by_key(level)
    }
}
