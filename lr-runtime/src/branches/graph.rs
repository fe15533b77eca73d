//! The graph-structured stack: Tomita's, with the real stack for its trunk.
//!
//! Branches that are in the same state after the same token share a node, so there are never more
//! heads than states.

use super::forest::Part;
use super::round::Round;
use crate::generated::push;
use crate::stack::{Fork, Forks};
use alloc::vec::Vec;
use lr_tables::{Action, State, Tables, Terminal};

lr_tables::indices! {
    NodeId;
    EdgeId;
}

/// The top of some stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Trunk(Fork),
    Node(NodeId),
}

#[derive(Clone, Copy)]
pub struct Node {
    pub state: State,
    /// How many tokens come before it.
    pub level: u32,
    /// The one that it was made with. That leads to an older node, so these make no cycle.
    pub first: EdgeId,
    /// There is one way from it to the trunk.
    pub is_linear: bool,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub base: Base,
    /// What was pushed on that.
    pub part: Part,
    /// Of the same node.
    pub next: Option<EdgeId>,
}

#[derive(Default)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) heads: Vec<Base>,
    /// How many tokens it has shifted.
    pub(super) level: u32,
}

impl Graph {
    pub(super) fn begin(&mut self, fork: Fork) {
        self.nodes.clear();
        self.edges.clear();
        self.heads.clear();
        self.heads.push(Base::Trunk(fork));
        self.level = 0;
    }

    /// What [`Forks::taker`] gives for a fork whose top has no one action.
    #[cold]
    pub fn taker_from(forks: &mut Forks, fork: Fork, terminal: Terminal) -> Option<State> {
        let shifts = matches!(
            forks.tables.conflict(fork.top, terminal).next()?,
            Action::Shift(_)
        );
        if shifts {
            return Some(fork.top);
        }
        let mut graph = Self::default();
        graph.begin(fork);
        graph.taker(forks, terminal)
    }

    pub(super) fn taker(&self, forks: &mut Forks, terminal: Terminal) -> Option<State> {
        let mut round = Round::default();
        round.run(forks, self, None, None, terminal);
        round.taker
    }

    fn state(&self, base: Base) -> State {
        match base {
            Base::Trunk(fork) => fork.top,
            Base::Node(node) => self.nodes[node].state,
        }
    }

    /// That of the first branch.
    pub fn top(&self) -> State {
        self.state(self.heads[0])
    }

    /// Puts first the branch that could shift `error` latest.
    pub(super) fn favour_recovery(&mut self, tables: &Tables) {
        let landing = |head: Base| {
            let under = self.path(self.first_edge(head)).map(|edge| edge.base);
            [head].into_iter().chain(under).find_map(|base| {
                let Base::Node(node) = base else { return None };
                let Node { state, level, .. } = self.nodes[node];
                let action = tables.preferred_action(state, tables.sizes.error());
                matches!(action, Action::Shift(_)).then_some(level)
            })
        };
        let numbers = (0..self.heads.len()).rev();
        if let Some(best) = numbers.max_by_key(|&it| landing(self.heads[it])) {
            self.heads.swap(0, best);
        }
    }

    fn is_linear(&self, base: Base) -> bool {
        match base {
            Base::Trunk(_) => true,
            Base::Node(node) => self.nodes[node].is_linear,
        }
    }

    pub(super) fn is_one_stack(&self) -> bool {
        matches!(self.heads[..], [only] if self.is_linear(only))
    }

    /// Takes over what a round has made, unless no branch has got through it.
    pub(super) fn commit(&mut self, round: &mut Round) -> bool {
        if round.heads.is_empty() {
            return false;
        }
        // There are so few that a call to copy them would cost more.
        round.edges.iter().for_each(|&it| push(&mut self.edges, it));
        for &node in &round.nodes {
            let edge = self.edges[node.first];
            let is_linear = edge.next.is_none() && self.is_linear(edge.base);
            push(&mut self.nodes, Node { is_linear, ..node });
        }
        core::mem::swap(&mut self.heads, &mut round.heads);
        self.level += 1;
        true
    }

    /// This edge, and from there the first ones, down to the trunk.
    pub(super) fn path(&self, edge: Option<EdgeId>) -> impl Iterator<Item = &Edge> {
        let edges = core::iter::successors(edge, |&edge| self.first_edge(self.edges[edge].base));
        edges.map(|edge| &self.edges[edge])
    }

    pub(super) fn first_edge(&self, base: Base) -> Option<EdgeId> {
        match base {
            Base::Trunk(_) => None,
            Base::Node(node) => Some(self.nodes[node].first),
        }
    }

    /// Some of its stacks, for a search to begin from.
    pub fn forks(&self, forks: &mut Forks, most: usize) -> Vec<Fork> {
        let ways = self.heads.iter().flat_map(|&head| {
            let edges = core::iter::successors(self.first_edge(head), |&it| self.edges[it].next);
            edges.map(move |edge| (head, edge))
        });
        let fork = |(head, edge)| {
            let mut bases = alloc::vec![head];
            bases.extend(self.path(Some(edge)).map(|edge| edge.base));
            let Some(Base::Trunk(trunk)) = bases.pop() else {
                return None;
            };
            Some(
                (bases.iter().rev())
                    .fold(trunk, |fork, &base| forks.pushed(fork, self.state(base))),
            )
        };
        ways.take(most).filter_map(fork).collect()
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }
}
