//! The stack of positions that runs beside the stack of states.
//!
//! An action can ask for two kinds of position, which differ only in how they treat empty symbols:
//!
//! - A *span*, `@1` or `@$`, runs from the first token of some symbols to their last. Symbols with
//!   no token have the empty span at the end of the token before them.
//! - The *bounds*, `@L` and `@R`, are LALRPOP's. An empty symbol lies where the next token begins,
//!   and it counts as part of the rule that it begins or ends.
//!
//! Only the kinds that a grammar uses are kept up to date. An entry is found by its depth, so
//! popping costs nothing. Throughout, `depth` is the number of symbols on the stack.

use super::span::Span;
use alloc::vec::Vec;
use core::ops::Range;

/// What is stored for the span of a symbol. Its end is the `previous_end` of the symbol above it,
/// so that most reductions do not have to write anything.
#[derive(Clone, Copy, Default)]
struct SpanStart<Pos> {
    start: Pos,
    /// Where the last token before the symbol ends.
    previous_end: Pos,
    /// Whether the symbol has no token in it. The positions cannot tell, because they need not be
    /// comparable and because a token may have no width.
    is_empty: bool,
}

#[derive(Clone, Copy, Default)]
struct Entry<Pos> {
    span: SpanStart<Pos>,
    bounds: Span<Pos>,
}

/// The positions of one symbol, taken out so that the symbol can be pushed again elsewhere.
#[derive(Clone, Copy)]
pub struct SavedPositions<Pos> {
    entry: Entry<Pos>,
    end: Pos,
}

#[derive(Default)]
pub struct Positions<Pos> {
    entries: Vec<Entry<Pos>>,
    /// The position before the first token.
    pub(crate) origin: Pos,
    /// Where the last token on the stack ends.
    end: Pos,
    /// Where the lookahead token begins, unless it is the end of input.
    pub(crate) lookahead: Option<Pos>,
}

impl<Pos: Copy + Default> Positions<Pos> {
    /// Sets the position before the first token. No symbol may have been pushed yet.
    pub(crate) fn start_at(&mut self, position: Pos) {
        (self.origin, self.end) = (position, position);
    }

    /// The entry for a symbol that is being pushed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_entry(&mut self, depth: usize) -> &mut Entry<Pos> {
        match depth < self.entries.len() {
            true => &mut self.entries[depth],
            false => self.grow(depth),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, depth: usize) -> &mut Entry<Pos> {
        self.entries.resize(2 * depth + 16, Entry::default());
        &mut self.entries[depth]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shift_span(&mut self, depth: usize, span: Span<Pos>) {
        self.next_entry(depth).span = SpanStart {
            start: span.start,
            previous_end: self.end,
            is_empty: false,
        };
        self.end = span.end;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shift_bounds(&mut self, depth: usize, span: Span<Pos>) {
        self.next_entry(depth).bounds = span;
    }

    /// Replaces the spans of the top `count` symbols with one that covers them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_span(&mut self, depth: usize, count: usize) {
        if count == 0 {
            self.next_entry(depth).span = SpanStart {
                start: self.end,
                previous_end: self.end,
                is_empty: true,
            };
        } else if count > 1 && self.entries[depth - count].span.is_empty {
            self.entries[depth - count].span = self.first_token(depth - count..depth);
        }
    }

    /// Replaces the bounds of the top `count` symbols with bounds that cover them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_bounds(&mut self, depth: usize, count: usize) {
        match count {
            0 => self.shift_bounds(depth, self.bounds(depth, 0, 0)),
            _ => self.entries[depth - count].bounds.end = self.entries[depth - 1].bounds.end,
        }
    }

    /// The span of the symbols at the depths `depth - from..depth - to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, depth: usize, from: usize, to: usize) -> Span<Pos> {
        let end = match to {
            0 => self.end,
            _ => self.entries[depth - to].span.previous_end,
        };
        if from == to {
            return Span::empty(end);
        }
        let mut first = self.entries[depth - from].span;
        if first.is_empty {
            first = self.first_token(depth - from..depth - to);
        }
        let start = if first.is_empty { end } else { first.start };
        Span { start, end }
    }

    /// The bounds of the symbols at the depths `depth - from..depth - to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bounds(&self, depth: usize, from: usize, to: usize) -> Span<Pos> {
        if from == 0 {
            return Span::empty(match self.lookahead {
                Some(start) => start,
                None if depth > 0 => self.entries[depth - 1].bounds.end,
                None => self.origin,
            });
        }
        let start = self.entries[depth - from].bounds.start;
        let end = match from == to {
            true => start,
            false => self.entries[depth - to - 1].bounds.end,
        };
        Span { start, end }
    }

    /// The first of some symbols that has a token in it, or else the first of them.
    #[cold]
    fn first_token(&self, depths: Range<usize>) -> SpanStart<Pos> {
        let entries = &self.entries[depths];
        let found = entries.iter().find(|entry| !entry.span.is_empty);
        found.unwrap_or(&entries[0]).span
    }

    /// Where the first token of the top `count` symbols begins, if they have one.
    pub(crate) fn start(&self, depth: usize, count: usize) -> Option<Pos> {
        let first = (count > 0).then(|| self.first_token(depth - count..depth))?;
        (!first.is_empty).then_some(first.start)
    }

    /// Copies the positions of the top symbol.
    pub(crate) fn save(&self, depth: usize) -> SavedPositions<Pos> {
        SavedPositions {
            entry: self.entries[depth - 1],
            end: self.end,
        }
    }

    pub(crate) fn push_saved(&mut self, depth: usize, saved: SavedPositions<Pos>) {
        *self.next_entry(depth) = saved.entry;
        self.end = saved.end;
    }

    /// Moves `end` back to before the top symbol, so that the next one to be pushed covers the same
    /// part of the input.
    pub(crate) fn rewind_end(&mut self, depth: usize) {
        self.end = self.entries[depth - 1].span.previous_end;
    }
}
