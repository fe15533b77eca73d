//! All that the branches do for one token: their reductions, and then their shifts.
//!
//! A reduction goes down every path of its length. A node of this round may get a further edge after
//! a reduction has gone through it, above all when empty rules are involved. So each such descent is
//! left waiting at the node, and goes on along every later edge. Each path is then followed exactly
//! once, which is what Scott and Johnstone's right-nulled tables achieve ("Right nulled GLR
//! parsers", 2006), but with the tables as they are.
//!
//! A round changes nothing in the graph, so it also serves to try a token.

use super::forest::{ChildId, Forest, Part, Phrase, PhraseId};
use super::graph::{Base, Edge, EdgeId, Graph, Node, NodeId};
use crate::driver::States;
use crate::generated::push;
use crate::stack::{Fork, Forks, Numbering};
use alloc::vec::Vec;
use lr_tables::{Action, Nonterminal, Production, State, Terminal};

/// Fewer gotos than this are searched one by one.
const FEW: usize = 16;

/// A reduction on its way down.
#[derive(Clone, Copy)]
struct Descent {
    production: Production,
    /// How many symbols it has still to pop.
    left: u32,
    children: Option<ChildId>,
}

#[derive(Default)]
pub struct Round {
    /// These are numbered on from the graph's.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub heads: Vec<Base>,
    /// The first state that shifted or accepted.
    pub taker: Option<State>,
    /// Each state that had no action or several, with their number.
    pub turns: Vec<(State, usize)>,
    descents: Vec<(Base, Descent)>,
    waiting: Vec<(NodeId, Descent)>,
    /// The gotos that have been taken, each with its base's key.
    gotos: Vec<(u64, Nonterminal, PhraseId)>,
    numbering: Numbering,
    shifts: Vec<(Base, State)>,
}

struct Work<'a, 'f> {
    round: &'a mut Round,
    forks: &'a mut Forks<'f>,
    graph: &'a Graph,
    forest: Option<&'a mut Forest>,
    terminal: Terminal,
    unwinds: bool,
    has_unwound: bool,
    /// Two readings have come to one place, and one has been unwound past where they joined. The
    /// round must then be run again without that.
    have_met: bool,
}

impl Round {
    /// With `first`, the heads take only that action.
    pub fn run(
        &mut self,
        forks: &mut Forks,
        graph: &Graph,
        forest: Option<&mut Forest>,
        first: Option<Action>,
        terminal: Terminal,
    ) {
        let size = forest.as_ref().map(|it| it.size());
        let mut work = Work {
            // A merge needs every phrase.
            unwinds: forest.is_none() || forks.tables.merged.is_empty(),
            has_unwound: false,
            have_met: false,
            round: self,
            forks,
            graph,
            forest,
            terminal,
        };
        loop {
            work.reduce(first);
            match (&mut work.forest, size) {
                (Some(forest), Some(size)) if work.have_met => forest.truncate(size),
                _ => return work.shift(),
            }
            (work.unwinds, work.has_unwound, work.have_met) = (false, false, false);
        }
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.heads.clear();
        self.turns.clear();
        self.waiting.clear();
        self.shifts.clear();
        self.taker = None;
        if self.gotos.len() >= FEW {
            self.numbering = Numbering::default();
        }
        self.gotos.clear();
    }

    /// The phrase of an earlier goto from there, or else a note that the next one will be this.
    #[inline]
    fn find_goto(&mut self, key: u64, lhs: Nonterminal) -> Option<PhraseId> {
        if self.gotos.len() < FEW {
            let found = self.gotos.iter().find(|it| (it.0, it.1) == (key, lhs));
            return found.map(|&(.., phrase)| phrase);
        }
        if self.gotos.len() == FEW {
            for &(key, lhs, _) in &self.gotos {
                self.numbering.find_or_add(key, lhs.0);
            }
        }
        Some(self.gotos[self.numbering.find_or_add(key, lhs.0)?].2)
    }
}

impl Work<'_, '_> {
    #[inline(always)]
    fn reduce(&mut self, first: Option<Action>) {
        self.round.clear();
        for &head in &self.graph.heads {
            let state = self.state(head);
            match first {
                Some(action) => self.act(head, state, action),
                None => self.visit(head, state),
            }
        }
        while let Some((base, descent)) = self.round.descents.pop() {
            self.descend(base, descent);
        }
    }

    fn node(&self, node: NodeId) -> &Node {
        let old = &self.graph.nodes;
        (old.get(node.index())).unwrap_or_else(|| &self.round.nodes[node.index() - old.len()])
    }

    fn edge(&self, edge: EdgeId) -> Edge {
        let old = &self.graph.edges;
        *(old.get(edge.index())).unwrap_or_else(|| &self.round.edges[edge.index() - old.len()])
    }

    fn state(&self, base: Base) -> State {
        match base {
            Base::Trunk(fork) => fork.top,
            Base::Node(node) => self.node(node).state,
        }
    }

    #[inline(always)]
    fn visit(&mut self, top: Base, state: State) {
        match self.forks.tables.action(state, self.terminal) {
            Action::Error => self.choose(top, state),
            action => self.act(top, state, action),
        }
    }

    fn choose(&mut self, top: Base, state: State) {
        let mut count = 0;
        for action in self.forks.tables.conflict(state, self.terminal) {
            self.act(top, state, action);
            count += 1;
        }
        self.round.turns.push((state, count));
    }

    #[inline(always)]
    fn act(&mut self, top: Base, state: State, action: Action) {
        match action {
            Action::Reduce(production) => {
                let descent = Descent {
                    production,
                    left: self.forks.tables.reduction(production).length as u32,
                    children: None,
                };
                return push(&mut self.round.descents, (top, descent));
            }
            Action::Shift(next) => push(&mut self.round.shifts, (top, next)),
            Action::Accept => self.round.heads.push(top),
            Action::Error => return,
        }
        self.round.taker.get_or_insert(state);
    }

    /// Goes down one path, and leaves the others for later.
    #[inline(always)]
    fn descend(&mut self, mut base: Base, mut descent: Descent) {
        while descent.left > 0 {
            let node = match base {
                Base::Node(node) => node,
                Base::Trunk(fork) => {
                    base = Base::Trunk(self.forks.popped(fork, descent.left as usize));
                    break;
                }
            };
            if node.index() >= self.graph.nodes.len() {
                push(&mut self.round.waiting, (node, descent));
            }
            let mut edge = self.edge(self.node(node).first);
            while let Some(next) = edge.next {
                self.defer(edge, descent);
                edge = self.edge(next);
            }
            (base, descent) = self.follow(edge, descent);
        }
        self.complete(base, descent);
    }

    #[inline(always)]
    fn follow(&mut self, edge: Edge, descent: Descent) -> (Base, Descent) {
        let forest = self.forest.as_mut();
        let descent = Descent {
            left: descent.left - 1,
            children: forest.map(|it| it.child(edge.part, descent.children)),
            ..descent
        };
        (edge.base, descent)
    }

    fn defer(&mut self, edge: Edge, descent: Descent) {
        let followed = self.follow(edge, descent);
        self.round.descents.push(followed);
    }

    #[inline(always)]
    fn complete(
        &mut self,
        mut base: Base,
        Descent {
            production,
            children,
            ..
        }: Descent,
    ) {
        let tables = self.forks.tables;
        let lhs = tables.reduction(production).lhs;
        let (key, start, settled) = match base {
            Base::Trunk(fork) => (
                fork.key() << 1,
                0,
                self.forks
                    .depth(self.forks.root)
                    .saturating_sub(self.forks.depth(fork)),
            ),
            Base::Node(node) => (u64::from(node.0) << 1 | 1, self.node(node).level, 0),
        };
        let known = self.round.find_goto(key, lhs);
        let mut phrase = PhraseId::default();
        if let Some(forest) = &mut self.forest {
            let tokens = start..self.graph.level;
            phrase = known.unwrap_or_else(|| forest.phrase(Phrase::new(lhs, settled, tokens)));
            forest.add_reading(phrase, production, children);
        }
        if known.is_some() {
            return;
        }
        push(&mut self.round.gotos, (key, lhs, phrase));
        let mut state = tables.goto(self.state(base), lhs);
        let mut part = Part::Phrase(phrase);
        if let Base::Trunk(fork) = base
            && self.unwinds
            && let Some(end) = self.unwind(fork, state)
        {
            (base, state) = (Base::Trunk(self.forks.popped(end, 1)), end.top);
            self.has_unwound = true;
            if let Some(forest) = &mut self.forest {
                part = forest.run(phrase, self.forks.depth(end), end.top);
            }
        }
        let (node, is_new) = self.link(0, state, self.graph.level, base, part);
        if is_new {
            return self.visit(Base::Node(node), state);
        }
        if self.has_unwound {
            let first = self.edge(self.node(node).first);
            let edges = core::iter::successors(Some(first), |it| Some(self.edge(it.next?)));
            self.have_met |= edges.filter(|it| it.base == base).count() > 1;
        }
        let edge = Edge {
            base,
            part,
            next: None,
        };
        for at in 0..self.round.waiting.len() {
            if self.round.waiting[at].0 == node {
                self.defer(edge, self.round.waiting[at].1);
            }
        }
    }

    /// Where the reductions that need no choice lead, if that is further down the trunk. They go by
    /// the forks' shortcuts, or a list that recurses on the right would take quadratic time. Their
    /// phrases are not made.
    fn unwind(&mut self, base: Fork, state: State) -> Option<Fork> {
        let (tables, terminal) = (self.forks.tables, self.terminal);
        let pops = |state| match tables.action(state, terminal) {
            Action::Reduce(production) if tables.reduction(production).length > 0 => {
                Some(production)
            }
            _ => None,
        };
        if base == self.forks.root {
            return None;
        }
        pops(state)?;
        let fork = self.forks.pushed(base, state);
        let (end, ()) = self.forks.drive(fork, |driver| {
            while let Some(production) = pops(driver.stack.top()) {
                driver.reduce(production)?;
                driver.stack.skip_ahead(Some(terminal));
            }
            Ok(())
        })?;
        Some(end)
    }

    /// Adds an edge to the node for a state, among those of this round from the number `from` on.
    /// Returns that node, and whether it is new.
    #[inline(always)]
    fn link(
        &mut self,
        from: usize,
        state: State,
        level: u32,
        base: Base,
        part: Part,
    ) -> (NodeId, bool) {
        let Round { nodes, edges, .. } = self.round;
        let old_edges = self.graph.edges.len();
        let edge = EdgeId::new(old_edges + edges.len());
        let found = (from..nodes.len()).find(|&at| nodes[at].state == state);
        let next = found.and_then(|at| {
            edges[nodes[at].first.index() - old_edges]
                .next
                .replace(edge)
        });
        push(edges, Edge { base, part, next });
        let number = found.unwrap_or_else(|| {
            push(
                nodes,
                Node {
                    state,
                    level,
                    first: edge,
                    is_linear: false,
                },
            );
            nodes.len() - 1
        });
        (
            NodeId::new(self.graph.nodes.len() + number),
            found.is_none(),
        )
    }

    fn shift(&mut self) {
        let from = self.round.nodes.len();
        let level = self.graph.level;
        for at in 0..self.round.shifts.len() {
            let (base, state) = self.round.shifts[at];
            if let (node, true) = self.link(from, state, level + 1, base, Part::Token(level)) {
                self.round.heads.push(Base::Node(node));
            }
        }
    }
}
