//! One level of the graph: all the reductions that one token calls for, and then its shifts.
//!
//! A reduction follows every path of its length down from a node. A node of this level may get a
//! further edge after a reduction has passed through it, above all when empty rules are involved.
//! So such a reduction is remembered at the node, and goes on along every edge that is added later.
//! Each path is then followed exactly once. Scott and Johnstone achieve that with special tables
//! ("Right nulled GLR parsers", 2006), but this works with the tables as they are.
//!
//! A level is built beside the graph and changes nothing in it. So the same code serves to test
//! whether a token can be shifted, and a token that cannot be leaves no trace.

use super::chains::{GotoFacts, GotoId, Successor, find_shortcuts};
use super::forest::{ChildrenId, Forest, SkippedChain};
use super::graph::{Edge, EdgeId, Graph, StackNode, StackNodeId, SymbolId, Vertex};
use crate::core::numbering::Numbering;
use crate::core::shortcuts::{Origin, PendingGoto, Shortcut};
use crate::core::simulator::Simulator;
use crate::core::support::push;
use alloc::vec::Vec;
use lr_tables::{Action, Nonterminal, Production, State, Terminal, count_steps};

/// Up to this many gotos, a level finds one by a linear search and does not use shortcuts. Nearly
/// all levels of real grammars stay below it.
const FEW_GOTOS: usize = 16;

/// After a level has set this many paths aside, it starts to drop those that can only repeat an
/// ambiguity. Without that, a production of length k could take time n^k.
const MANY_PATHS: usize = 4096;

/// A reduction that has popped some of its right side.
#[derive(Clone, Copy)]
struct PartialReduction {
    production: Production,
    /// The number of symbols that it has still to pop.
    remaining: u32,
    children: Option<ChildrenId>,
    /// The goto that this reduction follows from, which is the last edge of this level that it has
    /// popped. It is `None` if that edge's state shifts the token.
    cause: Option<GotoId>,
}

/// The nodes and edges of one level. It is reused from token to token, for the sake of its memory.
#[derive(Default)]
pub struct Level {
    /// These are numbered as if they came after the graph's own.
    pub nodes: Vec<StackNode>,
    pub edges: Vec<Edge>,
    /// The stack heads after the token. There are none if it is an error.
    pub heads: Vec<Vertex>,
    /// The first state that shifted or accepted the token.
    pub shifting_state: Option<State>,
    /// Each state that had no action or several, with the number of its actions.
    pub splits_and_deaths: Vec<(State, usize)>,
    worklist: Vec<(Vertex, PartialReduction)>,
    /// The reductions that have passed through each node of this level.
    passed: Vec<(StackNodeId, PartialReduction)>,
    gotos: Vec<PendingGoto>,
    shifts: Vec<(Vertex, State)>,
    large: LargeLevel,
}

/// What only a level with more than [`FEW_GOTOS`] or [`MANY_PATHS`] needs.
#[derive(Default)]
struct LargeLevel {
    goto_numbers: Numbering,
    successors: Vec<Successor>,
    /// Numbers each combination of a vertex, a production and a remaining length.
    visits: Numbering,
    is_visited_twice: Vec<bool>,
    has_dropped_paths: bool,
}

/// Finds the symbols that are in a forest already, while skipped chains are being filled in.
#[derive(Default)]
pub struct SymbolIndex {
    numbers: Numbering,
}

impl SymbolIndex {
    pub fn new(forest: &Forest) -> Self {
        let mut index = Self::default();
        for symbol in &forest.symbols {
            index.find_or_add(symbol.below, symbol.lhs, symbol.end);
        }
        index
    }

    fn find_or_add(&mut self, below: Vertex, lhs: Nonterminal, end: u32) -> Option<SymbolId> {
        // A vertex's key has its middle bits free, since no stack is 2^40 states deep.
        let key = below.key() | u64::from(lhs.0) << 40;
        self.numbers.find_or_add(key, end).map(SymbolId::new)
    }
}

/// Builds a [`Level`].
pub struct LevelBuilder<'a, 's> {
    level: &'a mut Level,
    simulator: &'a mut Simulator<'s>,
    graph: &'a Graph,
    terminal: Terminal,
    /// The number of waiting tokens that come before this one.
    token_index: u32,
    /// This is missing if the token is only being tested.
    forest: Option<&'a mut Forest>,
    /// Each goto makes one symbol, so goto `n` has the symbol `first_symbol + n`.
    first_symbol: usize,
    /// This is present while a skipped chain is being filled in.
    index: Option<&'a mut SymbolIndex>,
    paths_set_aside: usize,
}

impl<'a, 's> LevelBuilder<'a, 's> {
    #[inline]
    pub fn new(
        level: &'a mut Level,
        simulator: &'a mut Simulator<'s>,
        graph: &'a Graph,
        forest: Option<&'a mut Forest>,
        terminal: Terminal,
    ) -> Self {
        if level.gotos.len() >= FEW_GOTOS || !level.large.is_visited_twice.is_empty() {
            level.large = LargeLevel::default();
        }
        level.nodes.clear();
        level.edges.clear();
        level.heads.clear();
        level.splits_and_deaths.clear();
        level.passed.clear();
        level.gotos.clear();
        level.shifts.clear();
        level.shifting_state = None;
        Self {
            level,
            simulator,
            graph,
            terminal,
            token_index: graph.tokens_shifted,
            first_symbol: forest.as_ref().map_or(0, |forest| forest.symbols.len()),
            forest,
            index: None,
            paths_set_aside: 0,
        }
    }

    /// Builds the level after the graph's last. It stops early if the forest grows past its limit.
    pub fn build(mut self) {
        for &head in &self.graph.heads {
            self.act_on_state(head, self.state(head));
        }
        self.reduce_all();
        if self.level.gotos.len() > FEW_GOTOS {
            self.store_shortcuts();
        }
        let first_node = self.level.nodes.len();
        for at in 0..self.level.shifts.len() {
            let (below, state) = self.level.shifts[at];
            let (node, is_new) =
                self.add_edge(first_node, state, self.token_index + 1, below, None);
            if is_new {
                self.level.heads.push(Vertex::Node(node));
            }
        }
    }

    /// Makes the reductions that an earlier level skipped after some of its gotos. They end at
    /// symbols that are in the forest already.
    pub fn fill_in_chains(mut self, number: u32, starts: &[SymbolId], index: &'a mut SymbolIndex) {
        (self.token_index, self.index) = (number, Some(index));
        for &id in starts {
            if let Some(symbol) = self.forest.as_ref().map(|forest| &forest.symbols[id]) {
                self.push_symbol(symbol.below, symbol.lhs, id);
            }
        }
        self.reduce_all();
    }

    #[inline(always)]
    fn reduce_all(&mut self) {
        while let Some((vertex, reduction)) = self.level.worklist.pop() {
            self.pop_right_side(vertex, reduction);
        }
    }

    #[inline]
    fn node(&self, node: StackNodeId) -> &StackNode {
        let old = &self.graph.nodes;
        (old.get(node.index())).unwrap_or_else(|| &self.level.nodes[node.index() - old.len()])
    }

    #[inline]
    fn edge(&self, edge: EdgeId) -> &Edge {
        let old = &self.graph.edges;
        (old.get(edge.index())).unwrap_or_else(|| &self.level.edges[edge.index() - old.len()])
    }

    /// The index of a vertex in `level.nodes`, if it is of this level.
    #[inline]
    fn new_node_index(&self, vertex: Vertex) -> Option<usize> {
        match vertex {
            Vertex::Trunk(_) => None,
            Vertex::Node(node) => node.index().checked_sub(self.graph.nodes.len()),
        }
    }

    #[inline]
    fn state(&self, vertex: Vertex) -> State {
        match vertex {
            Vertex::Trunk(tail) => self.simulator.split(tail).top,
            Vertex::Node(node) => self.node(node).state,
        }
    }

    #[inline(always)]
    fn act_on_state(&mut self, vertex: Vertex, state: State) {
        match self.simulator.tables.action(state, self.terminal) {
            Action::Error => self.split(vertex, state),
            action => self.take_action(vertex, state, action),
        }
    }

    fn split(&mut self, vertex: Vertex, state: State) {
        let mut count = 0;
        for action in self.simulator.tables.conflict(state, self.terminal) {
            self.take_action(vertex, state, action);
            count += 1;
        }
        self.level.splits_and_deaths.push((state, count));
    }

    #[inline(always)]
    fn take_action(&mut self, vertex: Vertex, state: State, action: Action) {
        match action {
            Action::Reduce(production) => {
                let reduction = PartialReduction {
                    production,
                    remaining: self.simulator.tables.reduction(production).length as u32,
                    children: None,
                    cause: None,
                };
                return push(&mut self.level.worklist, (vertex, reduction));
            }
            Action::Shift(next) => push(&mut self.level.shifts, (vertex, next)),
            Action::Accept => self.level.heads.push(vertex),
            Action::Error => return,
        }
        self.level.shifting_state.get_or_insert(state);
        if let Some(index) = self.new_node_index(vertex) {
            self.level.nodes[index].shifts = true;
        }
    }

    /// Follows one path to its end, and sets aside those that branch off it.
    #[inline(always)]
    fn pop_right_side(&mut self, mut vertex: Vertex, mut reduction: PartialReduction) {
        while reduction.remaining > 0 {
            let node = match vertex {
                Vertex::Node(node) => node,
                Vertex::Trunk(tail) => {
                    vertex = Vertex::Trunk(self.simulator.pop(tail, reduction.remaining as usize));
                    break;
                }
            };
            if node.index() >= self.graph.nodes.len() {
                push(&mut self.level.passed, (node, reduction));
            }
            let mut edge = self.node(node).first_edge;
            while let Some(next) = self.edge(edge).next {
                self.set_path_aside(node, edge, reduction);
                edge = next;
            }
            (vertex, reduction) = self.pop_edge(node, edge, reduction);
        }
        self.record_reduction(vertex, reduction);
    }

    #[inline(always)]
    fn pop_edge(
        &mut self,
        node: StackNodeId,
        id: EdgeId,
        mut reduction: PartialReduction,
    ) -> (Vertex, PartialReduction) {
        count_steps(1);
        let edge = *self.edge(id);
        if self.level.gotos.len() > FEW_GOTOS && node.index() >= self.graph.nodes.len() {
            let symbol = edge.symbol.filter(|_| !self.node(node).shifts);
            reduction.cause =
                symbol.map(|it| GotoId::new(it.index().wrapping_sub(self.first_symbol)));
        }
        reduction.remaining -= 1;
        if let Some(forest) = &mut self.forest {
            reduction.children = Some(forest.prepend(id, reduction.children));
        }
        (edge.below, reduction)
    }

    fn set_path_aside(&mut self, node: StackNodeId, edge: EdgeId, reduction: PartialReduction) {
        self.paths_set_aside += 1;
        if self.paths_set_aside > MANY_PATHS && self.should_drop(edge, reduction) {
            self.level.large.has_dropped_paths = true;
            return;
        }
        let popped = self.pop_edge(node, edge, reduction);
        self.level.worklist.push(popped);
    }

    /// Whether two paths have already reached the same vertex at the same point of the same
    /// production. Every symbol that a third could derive is then known to be ambiguous, and only a
    /// `%merge` has a use for more derivations than two.
    fn should_drop(&mut self, edge: EdgeId, reduction: PartialReduction) -> bool {
        count_steps(1);
        let tables = self.simulator.tables;
        if let Some(forest) = &self.forest {
            if forest.is_too_large() {
                return true;
            }
            if (tables.merged).contains(tables.reduction(reduction.production).lhs) {
                return false;
            }
        }
        let vertex = self.edge(edge).below.key();
        let point = reduction.production.0 << 16 | reduction.remaining;
        let large = &mut self.level.large;
        match large.visits.find_or_add(vertex, point) {
            Some(number) => core::mem::replace(&mut large.is_visited_twice[number], true),
            None => {
                large.is_visited_twice.push(false);
                false
            }
        }
    }

    #[inline(always)]
    fn record_reduction(&mut self, below: Vertex, reduction: PartialReduction) {
        let lhs = self.simulator.tables.reduction(reduction.production).lhs;
        let (symbol, is_new) = self.find_or_add_symbol(below, lhs);
        if let Some(forest) = &mut self.forest {
            forest.add_derivation(symbol, reduction.production, reduction.children);
        }
        if self.level.gotos.len() > FEW_GOTOS {
            self.follow_shortcuts(reduction.cause, below, lhs, symbol, is_new);
        } else if is_new {
            self.push_symbol(below, lhs, symbol);
        }
    }

    /// Returns the symbol for a goto, and whether the goto is taken for the first time.
    #[inline(always)]
    fn find_or_add_symbol(&mut self, below: Vertex, lhs: Nonterminal) -> (SymbolId, bool) {
        let goto = PendingGoto {
            stack: below.key(),
            lhs,
        };
        let known = match self.level.gotos.len() < FEW_GOTOS && self.index.is_none() {
            true => (self.level.gotos.iter().position(|it| *it == goto))
                .map(|number| SymbolId::new(self.first_symbol + number)),
            false => self.find_symbol_by_hash(below, lhs),
        };
        if let Some(symbol) = known {
            return (symbol, false);
        }
        let symbol = SymbolId::new(self.first_symbol + self.level.gotos.len());
        push(&mut self.level.gotos, goto);
        if let Some(forest) = &mut self.forest {
            forest.add_symbol(lhs, below, self.token_index);
        }
        (symbol, true)
    }

    /// If this finds nothing, it expects the goto to be added next.
    fn find_symbol_by_hash(&mut self, below: Vertex, lhs: Nonterminal) -> Option<SymbolId> {
        if let Some(index) = &mut self.index {
            return index.find_or_add(below, lhs, self.token_index);
        }
        let numbers = &mut self.level.large.goto_numbers;
        if self.level.gotos.len() == FEW_GOTOS {
            for goto in &self.level.gotos {
                numbers.find_or_add(goto.stack, goto.lhs.0);
            }
        }
        let number = numbers.find_or_add(below.key(), lhs.0)?;
        Some(SymbolId::new(self.first_symbol + number))
    }

    /// Goes on from a goto in a large level. It notes what led to the goto, and if that is new,
    /// takes the shortcuts from it.
    #[inline(never)]
    fn follow_shortcuts(
        &mut self,
        mut cause: Option<GotoId>,
        mut below: Vertex,
        mut lhs: Nonterminal,
        mut symbol: SymbolId,
        mut is_new: bool,
    ) {
        loop {
            count_steps(1);
            let to = GotoId::new(symbol.index().wrapping_sub(self.first_symbol));
            if let Some(from) = cause.filter(|_| self.index.is_none() && self.is_old(below)) {
                self.level.large.successors.push(Successor { from, to });
            }
            if !is_new {
                return;
            }
            let origin = self.origin(below, lhs);
            let end = match origin.and_then(|it| self.simulator.shortcuts.find(it)) {
                Some(Shortcut::DeadEnd) => return,
                Some(Shortcut::To(end)) if self.index.is_none() => end,
                _ => return self.push_symbol(below, lhs, symbol),
            };
            let from = symbol;
            (cause, below, lhs) = (Some(to), Vertex::from_key(end.stack), end.lhs);
            (symbol, is_new) = self.find_or_add_symbol(below, lhs);
            if let Some(forest) = &mut self.forest {
                (forest.skipped_chains).push(SkippedChain { to: symbol, from });
            }
        }
    }

    fn is_old(&self, vertex: Vertex) -> bool {
        self.new_node_index(vertex).is_none()
    }

    fn origin(&self, below: Vertex, lhs: Nonterminal) -> Option<Origin> {
        let stack = below.key();
        Some(Origin {
            goto: PendingGoto { stack, lhs },
            version: self.graph.version(self.simulator, below)?,
            lookahead: Some(self.terminal),
        })
    }

    /// Takes a goto, and then the actions of the state that it leads to.
    #[inline(always)]
    fn push_symbol(&mut self, below: Vertex, lhs: Nonterminal, symbol: SymbolId) {
        let state = self.simulator.tables.goto(self.state(below), lhs);
        let edge = EdgeId::new(self.graph.edges.len() + self.level.edges.len());
        let (node, is_new) = self.add_edge(0, state, self.token_index, below, Some(symbol));
        if is_new {
            return self.act_on_state(Vertex::Node(node), state);
        }
        for at in 0..self.level.passed.len() {
            if self.level.passed[at].0 == node {
                self.set_path_aside(node, edge, self.level.passed[at].1);
            }
        }
    }

    /// Adds an edge from the node for a state, which is looked for from `level.nodes[first_node]`
    /// on. Returns that node, and whether it had to be made.
    #[inline(always)]
    fn add_edge(
        &mut self,
        first_node: usize,
        state: State,
        level: u32,
        below: Vertex,
        symbol: Option<SymbolId>,
    ) -> (StackNodeId, bool) {
        let Level { nodes, edges, .. } = self.level;
        let old_edges = self.graph.edges.len();
        let id = EdgeId::new(old_edges + edges.len());
        let found = (first_node..nodes.len()).find(|&at| nodes[at].state == state);
        let first_edge = found.map(|at| nodes[at].first_edge.index() - old_edges);
        let next = first_edge.and_then(|at| edges[at].next.replace(id));
        let edge = Edge {
            below,
            symbol,
            next,
        };
        push(edges, edge);
        let index = found.unwrap_or(nodes.len());
        if found.is_none() {
            let node = StackNode {
                state,
                level,
                first_edge: id,
                is_linear: false,
                shifts: false,
            };
            push(nodes, node);
        }
        let node = StackNodeId::new(self.graph.nodes.len() + index);
        (node, found.is_none())
    }

    /// For each goto, whether the token is shifted with that goto's state still on the stack.
    fn find_exits(&self) -> Vec<bool> {
        let nodes = &self.level.nodes;
        let mut is_exit = alloc::vec![false; self.level.gotos.len()];
        let mut is_reached = Vec::from_iter(nodes.iter().map(|node| node.shifts));
        let mut pending = Vec::from_iter((0..nodes.len()).filter(|&at| is_reached[at]));
        while let Some(at) = pending.pop() {
            let first = self.edge(nodes[at].first_edge);
            for edge in core::iter::successors(Some(first), |it| Some(self.edge(it.next?))) {
                if let Some(symbol) = edge.symbol {
                    is_exit[symbol.index() - self.first_symbol] = true;
                }
                if let Some(below) = self.new_node_index(edge.below)
                    && !core::mem::replace(&mut is_reached[below], true)
                {
                    pending.push(below);
                }
            }
        }
        is_exit
    }

    #[inline(never)]
    fn store_shortcuts(&mut self) {
        if self.level.large.has_dropped_paths {
            return;
        }
        let is_exit = self.find_exits();
        let facts = |(number, &goto): (usize, &PendingGoto)| GotoFacts {
            goto,
            may_be_exit: is_exit[number] || number < FEW_GOTOS,
            height: match Vertex::from_key(goto.stack) {
                Vertex::Trunk(tail) => self.simulator.length(tail),
                // Every node is higher than the whole trunk.
                Vertex::Node(node) => usize::MAX / 2 + self.node(node).level as usize,
            },
        };
        let gotos = Vec::from_iter(self.level.gotos.iter().enumerate().map(facts));
        let shortcuts = find_shortcuts(&gotos, &mut self.level.large.successors);
        for (GotoFacts { goto, .. }, shortcut) in gotos.into_iter().zip(shortcuts) {
            if shortcut != Shortcut::To(goto)
                && let Some(origin) = self.origin(Vertex::from_key(goto.stack), goto.lhs)
            {
                self.simulator.shortcuts.store(origin, shortcut);
            }
        }
    }
}
