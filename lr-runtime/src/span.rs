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

/// Where a symbol begins. It ends where the next one has its `before`, so reducing seldom changes a slot.
#[derive(Clone, Copy, Default)]
pub struct Slot<Pos> {
    start: Pos,
    /// The end of the token before it.
    before: Pos,
    /// It has no token in it. Positions cannot be compared, and a token may have no width, so this is kept apart.
    empty: bool,
}

impl<Pos: Copy> Slot<Pos> {
    /// The slot of this symbol and the next together.
    #[inline(always)]
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        if self.empty { next } else { self }
    }

    /// The same slot, for a symbol that cannot be empty. It lets the compiler drop the tests of that.
    #[inline(always)]
    #[must_use]
    pub fn solid(self) -> Self {
        Self {
            empty: false,
            ..self
        }
    }

    /// Where the symbol under this one ends.
    #[inline(always)]
    pub fn before(self) -> Pos {
        self.before
    }

    /// The symbol's span, given where it ends.
    #[inline(always)]
    pub fn to(self, end: Pos) -> Span<Pos> {
        Span {
            start: if self.empty { end } else { self.start },
            end,
        }
    }
}

/// The slot of each symbol on the stack. They are found by depth, so popping the states pops them too.
pub struct Slots<Pos> {
    slots: Vec<Slot<Pos>>,
    /// Where the top symbol ends.
    pub end: Pos,
}

impl<Pos: Copy + Default> Slots<Pos> {
    #[inline]
    pub fn new() -> Self {
        Self {
            slots: Vec::new(),
            end: Pos::default(),
        }
    }

    /// The slot of a token that comes after `end`, which moves on past it.
    #[inline(always)]
    pub fn token(end: &mut Pos, span: Span<Pos>) -> Slot<Pos> {
        Slot {
            start: span.start,
            before: core::mem::replace(end, span.end),
            empty: false,
        }
    }

    /// The slot of a symbol with no token in it.
    #[inline(always)]
    pub fn vacant(end: Pos) -> Slot<Pos> {
        Slot {
            start: end,
            before: end,
            empty: true,
        }
    }

    #[inline(always)]
    pub fn get(&self, depth: usize) -> Slot<Pos> {
        self.slots[depth]
    }

    #[inline(always)]
    pub fn set(&mut self, depth: usize, slot: Slot<Pos>) {
        let place = if depth < self.slots.len() {
            &mut self.slots[depth]
        } else {
            self.grow(depth)
        };
        *place = slot;
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, depth: usize) -> &mut Slot<Pos> {
        self.slots
            .resize((2 * depth).max(FIRST_CAPACITY), Slot::default());
        &mut self.slots[depth]
    }

    #[inline(always)]
    pub fn shift(&mut self, depth: usize, span: Span<Pos>) {
        let slot = Self::token(&mut self.end, span);
        self.set(depth, slot);
    }

    /// Makes one slot of the top `count`, of `depth` in all.
    #[inline(always)]
    pub fn reduce(&mut self, depth: usize, count: usize) {
        if count == 0 {
            self.set(depth, Self::vacant(self.end));
        } else if self.slots[depth - count].empty {
            self.slots[depth - count] = first_solid(&self.slots[depth - count..depth]);
        }
    }

    /// What actions see of a stack of `depth` symbols.
    #[inline(always)]
    pub fn up_to(&self, depth: usize) -> Spans<'_, Pos> {
        Spans { slots: self, depth }
    }
}

/// The slot of some symbols together. There is at least one.
#[cold]
fn first_solid<Pos: Copy>(slots: &[Slot<Pos>]) -> Slot<Pos> {
    *slots.iter().find(|slot| !slot.empty).unwrap_or(&slots[0])
}

/// The spans of the symbols on the stack.
#[derive(Clone, Copy)]
pub struct Spans<'a, Pos> {
    slots: &'a Slots<Pos>,
    depth: usize,
}

impl<Pos: Copy> Spans<'_, Pos> {
    /// The span of the top `from` symbols, less the top `to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(self, from: usize, to: usize) -> Span<Pos> {
        let Slots { slots, end } = self.slots;
        let end = if to == 0 {
            *end
        } else {
            slots[self.depth - to].before
        };
        if from == to {
            return Span::empty(end);
        }
        let first = slots[self.depth - from];
        if first.empty {
            first_solid(&slots[self.depth - from..self.depth - to])
        } else {
            first
        }
        .to(end)
    }
}
