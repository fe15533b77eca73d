//! [`Tentative`], all that GLR knows of the tokens that have not been shifted onto the real stack.

use super::forest::{ChildrenId, Forest};
use super::graph::{EdgeId, Graph, SymbolId, Vertex};
use super::level::{Level, LevelBuilder};
use crate::core::interface::Lexeme;
use crate::core::simulator::Simulator;
use alloc::vec::Vec;
use lr_tables::{Production, Tables, Terminal, count_steps};

/// A token that has been taken and not yet shifted. Its `token` is `None` for the end of input, for
/// a token that a repair has inserted, and once it has been shifted.
pub type Waiting<Token, Pos> = Lexeme<Option<Token>, Pos>;

/// Where a waiting token begins, unless it is the end of input.
#[inline]
pub fn lookahead_start<Token, Pos: Copy>(
    tables: &Tables,
    token: Option<&Waiting<Token, Pos>>,
) -> Option<Pos> {
    let token = token.filter(|it| it.terminal != tables.sizes.end())?;
    Some(token.span.start)
}

/// What is still to be done in a replay.
#[derive(Clone, Copy)]
pub enum ReplayTask {
    Push(ChildrenId),
    Reduce(Production),
}

/// The graph and the forest. They are kept from one conflict to the next, for the sake of their
/// memory. Nothing here depends on the grammar's types, so it is compiled only once.
#[derive(Default)]
pub struct Tentative {
    pub graph: Graph,
    pub forest: Forest,
    pub level: Level,
    /// The number of edges that the first level has made.
    first_level_edges: usize,
    /// Whether a level after the first has met a conflict.
    pub has_later_conflict: bool,
    pub replay_tasks: Vec<ReplayTask>,
    /// Spare room for walks over the forest.
    pub pending_symbols: Vec<SymbolId>,
    pub is_symbol_seen: Vec<bool>,
}

impl Tentative {
    /// Adds a level for a token, unless no stack can shift it. If the graph is not in use, it
    /// begins at the real stack.
    pub fn add_level(&mut self, simulator: &mut Simulator, terminal: Terminal) -> bool {
        /// The forest may hold this many derivations for each symbol that the stack may hold.
        const DERIVATIONS_PER_SYMBOL: usize = 16;
        /// This keeps every index within 32 bits.
        const MOST_DERIVATIONS: usize = 1 << 28;

        let Self {
            graph,
            forest,
            level,
            ..
        } = self;
        if graph.tokens_shifted == 0 {
            graph.reset(simulator.join(simulator.root()));
            forest.clear();
            let limit = simulator
                .stack
                .limit()
                .saturating_mul(DERIVATIONS_PER_SYMBOL);
            forest.limit = limit.min(MOST_DERIVATIONS);
        }
        let size = forest.size();
        LevelBuilder::new(level, simulator, graph, Some(forest), terminal).build();
        if level.heads.is_empty() && !forest.is_too_large() {
            forest.truncate(size);
            return false;
        }
        graph.extend(&level.nodes, &level.edges);
        core::mem::swap(&mut graph.heads, &mut level.heads);
        graph.tokens_shifted += 1;
        if graph.tokens_shifted == 1 {
            (self.first_level_edges, self.has_later_conflict) = (graph.edges.len(), false);
        } else {
            self.has_later_conflict |= level
                .splits_and_deaths
                .iter()
                .any(|&(_, actions)| actions > 0);
        }
        true
    }

    /// The symbols of one stack of a head, from the bottom up.
    #[inline]
    pub fn stack_of(&mut self, head: Vertex) -> Option<ChildrenId> {
        let prepend = |rest, edge| Some(self.forest.prepend(edge, rest));
        self.graph.path(head).fold(None, prepend)
    }

    /// If all the live stacks took the same steps for the first token, returns the stack that those
    /// steps led to.
    pub fn agreed_first_level(&mut self) -> Option<ChildrenId> {
        let mut is_live = self.find_live_edges();
        is_live.truncate(self.first_level_edges);
        let graph = &self.graph;
        let mut live = EdgeId::up_to(is_live.len()).filter(|&edge| is_live[edge]);
        let live_count = live.clone().count();
        // The edges of shifts are the last that a level makes.
        let mut next = live.next_back();
        let (mut stack, mut length) = (None, 0);
        while let Some(edge) = next.filter(|_| length < live_count) {
            (stack, length) = (Some(self.forest.prepend(edge, stack)), length + 1);
            let mut edges = graph.edges_of(graph.edges[edge].below);
            next = edges.find(|&edge| is_live[edge]);
            if edges.any(|edge| is_live[edge]) {
                return None;
            }
        }
        stack.filter(|_| length == live_count && next.is_none())
    }

    /// For each edge, whether it is live. It is if a surviving stack has it, or if a reduction after
    /// the first token has popped it to make a live edge.
    fn find_live_edges(&mut self) -> Vec<bool> {
        self.forest.skipped_chains.sort_unstable();
        let (graph, forest) = (&self.graph, &self.forest);
        let mut is_live = alloc::vec![false; graph.edges.len()];
        let mut is_node_seen = alloc::vec![false; graph.nodes.len()];
        let mut vertices = graph.heads.clone();
        let mut edges = Vec::new();
        let mut symbols = Vec::new();
        loop {
            count_steps(1);
            if let Some(vertex) = vertices.pop() {
                if let Vertex::Node(node) = vertex
                    && !core::mem::replace(&mut is_node_seen[node], true)
                {
                    edges.extend(graph.edges_of(vertex));
                    vertices.extend(graph.edges_of(vertex).map(|it| graph.edges[it].below));
                }
            } else if let Some(edge) = edges.pop() {
                if !core::mem::replace(&mut is_live[edge], true) {
                    let symbol = graph.edges[edge].symbol;
                    symbols.extend(symbol.filter(|&it| forest.symbols[it].end > 0));
                }
            } else if let Some(symbol) = symbols.pop() {
                for derivation in forest.derivations(symbol) {
                    edges.extend(forest.children(derivation.children));
                }
                // A skipped chain may have popped any of the edges below its start.
                symbols.extend(forest.chain_starts(symbol));
                vertices.extend(
                    forest
                        .chain_starts(symbol)
                        .map(|it| forest.symbols[it].below),
                );
            } else {
                return is_live;
            }
        }
    }
}
