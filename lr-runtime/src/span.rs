//! Spans, and the stack of them that runs beside the states.

use crate::grammar::Failure;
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

/// A symbol with no token in it lies at the end of the token before, so the last slot's `end` is always right.
#[derive(Clone, Copy)]
struct Slot<Pos> {
    span: Span<Pos>,
    /// Positions cannot be compared, and a token may have no width, so this is kept apart.
    empty: bool,
}

/// The span of each symbol on the stack, over one that stands for the start of the input.
pub struct Spans<Pos>(Vec<Slot<Pos>>);

impl<Pos: Copy + Default> Spans<Pos> {
    pub(crate) fn new(tracked: bool) -> Self {
        let mut slots = Vec::new();
        if tracked {
            slots.reserve(crate::stack::FIRST_CAPACITY);
            slots.push(Slot { span: Span::default(), empty: true });
        }
        Self(slots)
    }

    #[inline]
    pub(crate) fn push(&mut self, span: Span<Pos>) {
        self.0.push(Slot { span, empty: false });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn join(&self, from: usize, to: usize) -> Slot<Pos> {
        let slots = &self.0[..self.0.len() - to];
        let end = slots[slots.len() - 1].span.end;
        let mut first = self.0.len() - from;
        while first < slots.len() {
            if !slots[first].empty {
                return Slot { span: Span { start: slots[first].span.start, end }, empty: false };
            }
            first += 1;
        }
        Slot { span: Span::empty(end), empty: true }
    }

    /// Replaces the top `count` slots by one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reduce(&mut self, count: usize) {
        if count == 0 {
            let slot = self.join(0, 0);
            self.0.push(slot);
        } else if count > 1 {
            let (slot, first) = (self.join(count, 0), self.0.len() - count);
            self.0[first] = slot;
            self.0.truncate(first + 1);
        }
    }

    /// The span of the top `from` symbols, less the top `to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(&self, from: usize, to: usize) -> Span<Pos> {
        self.join(from, to).span
    }

    /// Gives an action's error the span of its symbols.
    #[inline]
    pub fn blame<T, E>(&self, result: Result<T, E>, from: usize, to: usize) -> Result<T, Failure<E, Pos>> {
        result.map_err(|error| (error, self.of(from, to)))
    }
}
