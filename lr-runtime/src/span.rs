//! Spans, and the stack of them that runs beside the states.

use crate::stack::FIRST_CAPACITY;
use alloc::vec::Vec;
use core::ops::Range;

/// A part of the input, from `start` up to `end`. Unlike a [`Range`], it is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span<Pos = usize> {
    /// Where its first token begins.
    pub start: Pos,
    /// Where its last token ends.
    pub end: Pos,
}

impl<Pos: Copy> Span<Pos> {
    pub(crate) fn empty(at: Pos) -> Self {
        Self { start: at, end: at }
    }
}

impl<Pos> From<Range<Pos>> for Span<Pos> {
    fn from(Range { start, end }: Range<Pos>) -> Self {
        Self { start, end }
    }
}

impl<Pos> From<Span<Pos>> for Range<Pos> {
    fn from(span: Span<Pos>) -> Self {
        span.start..span.end
    }
}

/// Where a symbol begins. It ends at the next one's `before`, so reducing seldom changes an edge.
#[derive(Clone, Copy, Default)]
struct Edge<Pos> {
    start: Pos,
    /// The end of the token before it.
    before: Pos,
    /// It has no token in it. Positions cannot be compared, and a token may have no width.
    empty: bool,
}

/// All that is known of one symbol's span, to put it back elsewhere.
#[derive(Clone, Copy, Default)]
pub(crate) struct Saved<Pos> {
    edge: Edge<Pos>,
    end: Pos,
}

/// The span of each symbol on the stack. They are found by depth, so they need no popping.
#[derive(Default)]
pub struct Spans<Pos> {
    edges: Vec<Edge<Pos>>,
    /// Where the top symbol ends.
    end: Pos,
}

impl<Pos: Copy + Default> Spans<Pos> {
    #[inline(always)]
    fn set(&mut self, depth: usize, start: Pos, empty: bool) {
        let before = self.end;
        let place = if depth < self.edges.len() {
            &mut self.edges[depth]
        } else {
            self.grow(depth)
        };
        *place = Edge {
            start,
            before,
            empty,
        };
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, depth: usize) -> &mut Edge<Pos> {
        let length = (2 * depth).max(FIRST_CAPACITY);
        self.edges.resize(length, Edge::default());
        &mut self.edges[depth]
    }

    /// Puts a token over `depth` symbols.
    #[inline(always)]
    pub(crate) fn shift(&mut self, depth: usize, span: Span<Pos>) {
        self.set(depth, span.start, false);
        self.end = span.end;
    }

    /// Makes one symbol of the top `count`, of `depth` in all.
    #[inline(always)]
    pub fn reduce(&mut self, depth: usize, count: usize) {
        if count == 0 {
            self.set(depth, self.end, true);
        } else if count > 1 && self.edges[depth - count].empty {
            self.edges[depth - count] = first_solid(&self.edges[depth - count..depth]);
        }
    }

    /// That of the symbol with `depth` others under it, of `all`.
    pub(crate) fn save(&self, depth: usize, all: usize) -> Saved<Pos> {
        let end = self.of(all, all - depth, all - depth - 1).end;
        Saved {
            edge: self.edges[depth],
            end,
        }
    }

    pub(crate) fn restore(&mut self, depth: usize, Saved { edge, end }: Saved<Pos>) {
        self.end = edge.before;
        self.set(depth, edge.start, edge.empty);
        self.end = end;
    }

    /// Lets what comes next begin where the symbol at `depth` does.
    pub(crate) fn go_back(&mut self, depth: usize) {
        self.end = self.edges[depth].before;
    }

    /// Where the first token of these symbols begins, if they have one.
    pub(crate) fn start(&self, depths: Range<usize>) -> Option<Pos> {
        let mut edges = depths.map(|depth| self.edges[depth]);
        edges.find(|edge| !edge.empty).map(|edge| edge.start)
    }

    /// The span of the top `from` symbols less the top `to`, of `depth` in all.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(&self, depth: usize, from: usize, to: usize) -> Span<Pos> {
        let end = match to {
            0 => self.end,
            _ => self.edges[depth - to].before,
        };
        if from == to {
            return Span::empty(end);
        }
        let mut first = self.edges[depth - from];
        if first.empty {
            first = first_solid(&self.edges[depth - from..depth - to]);
        }
        let start = if first.empty { end } else { first.start };
        Span { start, end }
    }
}

/// The edge of some symbols together. There is at least one.
#[cold]
fn first_solid<Pos: Copy>(edges: &[Edge<Pos>]) -> Edge<Pos> {
    *edges.iter().find(|edge| !edge.empty).unwrap_or(&edges[0])
}
