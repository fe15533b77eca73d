//! The positions that `@L` and `@R` give. Unlike a span, a symbol's bounds take in the empty symbols
//! at its ends, and those are where the next token begins.

use crate::span::Span;
use alloc::vec::Vec;

/// Those of each symbol on the stack, found by depth.
#[derive(Default)]
pub struct Bounds<Pos> {
    symbols: Vec<Span<Pos>>,
    /// Where the lookahead begins, unless it is the end of input.
    pub(crate) lookahead: Option<Pos>,
}

impl<Pos: Copy + Default> Bounds<Pos> {
    /// Those of the symbol with `depth` others under it.
    #[inline(always)]
    pub fn at(&self, depth: usize) -> Span<Pos> {
        self.symbols[depth]
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, depth: usize, span: Span<Pos>) {
        match self.symbols.get_mut(depth) {
            Some(place) => *place = span,
            None => self.grow(depth, span),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, depth: usize, span: Span<Pos>) {
        self.symbols.resize(2 * depth + 16, span);
    }

    /// Where an empty symbol is, over `depth` others.
    #[inline]
    pub fn ahead(&self, depth: usize) -> Pos {
        let behind = || Some(self.symbols[depth.checked_sub(1)?].end);
        self.lookahead.or_else(behind).unwrap_or_default()
    }

    /// Those of the top `from` symbols less the top `to`, of `depth` in all.
    #[inline]
    pub fn of(&self, depth: usize, from: usize, to: usize) -> Span<Pos> {
        match (from, from == to) {
            (0, _) => Span::empty(self.ahead(depth)),
            (_, true) => Span::empty(self.at(depth - from).start),
            _ => Span {
                start: self.at(depth - from).start,
                end: self.at(depth - to - 1).end,
            },
        }
    }

    /// Makes one symbol of the top `count`.
    #[inline(always)]
    pub fn reduce(&mut self, depth: usize, count: usize) {
        match count {
            0 => self.set(depth, Span::empty(self.ahead(depth))),
            _ => self.symbols[depth - count].end = self.symbols[depth - 1].end,
        }
    }
}
