//! The steps that the loop of `parse` takes, on a stack whose top stays in registers.
//!
//! The tables can choose whole steps. Direct code has its own constants and takes them in parts, so that it can keep
//! the top few symbols in *cells*: local variables, which reach the stack only if they must outlast the code.

use crate::driver::{Driver, Stop};
use crate::probe::Prober;
use crate::span::{Slot, Slots};
use crate::stack::Cursor;
use crate::tables::Tables;
use crate::{Grammar, Span, Tracer};

/// A driver, with what changes at every step taken out into locals.
pub struct Machine<'a, 'ctx, G: Grammar, T> {
    /// Direct code uses its values and its context.
    pub driver: &'a mut Driver<'ctx, G, T>,
    at: Cursor,
    last: Last<G::Position>,
    failure: &'a mut Option<Failed<G>>,
}

/// The loop is over, and has left word of why. An error with data in it would hold registers all through the loop.
pub struct Stopped;

/// A step that could not be taken.
pub struct Failed<G: Grammar> {
    pub stop: Stop<G>,
    pub last: Last<G::Position>,
    pub at: Cursor,
}

/// The last token that was read.
#[derive(Clone, Copy)]
pub struct Last<Pos> {
    pub kind: usize,
    pub span: Span<Pos>,
    /// It is in the tables' hands and may not fit. The driver has the cursor from before its reductions.
    pub held: bool,
}

impl<'a, 'ctx, G: Grammar, T: Tracer> Machine<'a, 'ctx, G, T> {
    #[inline(always)]
    pub(crate) fn new(
        driver: &'a mut Driver<'ctx, G, T>,
        failure: &'a mut Option<Failed<G>>,
    ) -> Self {
        let last = Last {
            kind: 0,
            span: Span::empty(driver.end),
            held: false,
        };
        Self {
            at: driver.at,
            last,
            driver,
            failure,
        }
    }

    /// Ends the loop for want of a token.
    #[inline(always)]
    pub fn pause(&mut self) -> Stopped {
        (self.driver.at, self.driver.end) = (self.at, self.last.span.end);
        Stopped
    }

    /// Ends the loop at an error.
    #[inline(always)]
    pub fn fail(&mut self, stop: Stop<G>) -> Stopped {
        #[cold]
        #[inline(never)]
        fn note<G: Grammar>(failure: &mut Option<Failed<G>>, failed: Failed<G>) -> Stopped {
            *failure = Some(failed);
            Stopped
        }
        note(
            self.failure,
            Failed {
                stop,
                last: self.last,
                at: self.at,
            },
        )
    }

    #[inline(always)]
    fn check(&mut self, step: Result<(), Stop<G>>) -> Result<(), Stopped> {
        match step {
            Ok(()) => Ok(()),
            Err(stop) => Err(self.fail(stop)),
        }
    }

    #[inline(always)]
    pub(crate) fn look_at(&mut self, token: &G::Token, span: Span<G::Position>) {
        self.last = Last {
            kind: self.driver.classify(self.at, token),
            span,
            held: false,
        };
    }

    /// Comes before the tables are asked about a token.
    #[inline(always)]
    pub fn hold(&mut self) {
        (self.driver.at, self.last.held) = (self.at, true);
    }

    /// Whether the top state reduces without a token.
    #[inline(always)]
    pub fn is_eager(&self) -> bool {
        self.at.top >= self.driver.tables().reading
    }

    /// The top state, under any cells.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.at.top
    }

    /// The kind of the last token.
    #[inline(always)]
    pub fn kind(&self) -> usize {
        self.last.kind
    }

    /// The rule that the token reduces, or else its code.
    #[inline(always)]
    pub(crate) fn next(&self) -> Result<usize, usize> {
        self.driver.tables().next(self.at.top, self.last.kind)
    }

    /// The code of what the token does, where the top state is known to read one.
    #[inline(always)]
    pub fn action(&self) -> usize {
        self.driver.tables().action(self.at.top, self.last.kind)
    }

    /// The code of what the token does.
    #[inline(always)]
    pub fn code(&self) -> usize {
        self.driver.tables().code(self.at.top, self.last.kind)
    }

    /// Whether a code says to shift.
    #[inline(always)]
    pub fn is_shift(&self, code: usize) -> bool {
        self.driver.tables().is_shift(code)
    }

    /// Whether a shift's code says to reduce at once, with no state stored.
    #[inline(always)]
    pub fn is_fused(&self, code: usize) -> bool {
        code >= self.driver.tables().states
    }

    /// The rule of a top state that reads no token.
    #[inline(always)]
    pub fn eager_rule(&self) -> usize {
        self.driver.tables().eager_rule(self.at.top)
    }

    /// Shifts the token if `code` says so, and otherwise refuses it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, code: usize, token: G::Token) -> Result<(), Stopped> {
        if !self.driver.tables().is_shift(code) {
            return Err(self.fail(Stop::Refused));
        }
        self.last.held = false;
        let shifted =
            self.driver
                .shift_at(&mut self.at, code, self.last.kind, token, self.last.span);
        self.check(shifted)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reduce(&mut self, rule: usize) -> Result<(), Stopped> {
        let Self {
            driver, at, last, ..
        } = self;
        let reduced = driver.reduce_at(at, rule, |driver, at| {
            !last.held || driver.may_store(at, last.kind)
        });
        self.popped();
        self.check(reduced)
    }

    /// Only fallbacks use the prober while the loop runs.
    #[inline(always)]
    fn popped(&mut self) {
        if G::FALLS_BACK {
            self.driver.prober.popped_to(self.at.depth);
        }
    }

    /// Whether so many cells would be within the depth limit, which counts them as symbols on the stack.
    #[inline(always)]
    pub fn has_room(&self, cells: usize) -> bool {
        self.at.depth + cells <= self.driver.stack.limit
    }

    /// Fails unless they would.
    #[inline(always)]
    pub fn need_room(&mut self, cells: usize) -> Result<(), Stopped> {
        if self.has_room(cells) {
            Ok(())
        } else {
            Err(self.fail(Stop::TooDeep))
        }
    }

    /// Shifts the token into a cell, and returns its slot.
    #[inline(always)]
    pub fn token_slot(&mut self) -> Slot<G::Position> {
        self.last.held = false;
        if G::SPANS {
            Slots::token(&mut self.driver.slots.end, self.last.span)
        } else {
            Slot::default()
        }
    }

    /// The slot of an empty rule that is reduced into a cell.
    #[inline(always)]
    pub fn empty_slot(&self) -> Slot<G::Position> {
        Slots::vacant(self.end())
    }

    /// The slot that is `down` from the top of the stack, counting from 1.
    #[inline(always)]
    pub fn slot(&self, down: usize) -> Slot<G::Position> {
        if G::SPANS {
            self.driver.slots.get(self.at.depth - down)
        } else {
            Slot::default()
        }
    }

    /// Where the last symbol ends.
    #[inline(always)]
    pub fn end(&self) -> G::Position {
        self.driver.slots.end
    }

    /// The goto of the top state.
    #[inline(always)]
    pub fn goto(&self, lhs: usize) -> usize {
        self.driver.tables().goto(self.at.top, lhs)
    }

    /// Puts the lowest cell on the stack, all but its value.
    #[inline(always)]
    pub fn store(&mut self, slot: Slot<G::Position>, code: usize) -> Result<(), Stopped> {
        if self.last.held && !self.driver.may_store(self.at, self.last.kind) {
            return Err(self.fail(Stop::Refused));
        }
        if G::SPANS {
            self.driver.slots.set(self.at.depth, slot);
        }
        if self.driver.stack.push(&mut self.at).is_err() {
            return Err(self.fail(Stop::TooDeep));
        }
        self.at.top = code;
        Ok(())
    }

    /// Makes one symbol of the top `count` on the stack. `target` is where its goto leads, or 0 to look it up.
    #[inline(always)]
    pub fn replace(&mut self, count: usize, lhs: usize, target: usize) {
        self.driver.replace_at(&mut self.at, count, lhs, target);
        self.popped();
    }

    /// Gives the top symbol another slot.
    #[inline(always)]
    pub fn set_slot(&mut self, slot: Slot<G::Position>) {
        if G::SPANS {
            self.driver.slots.set(self.at.depth - 1, slot);
        }
    }
}

impl<G: Grammar, T: Tracer> Driver<'_, G, T> {
    /// Whether an empty rule may store its state while a token is held. It may not write over the stack that the
    /// expected list would need, unless the token fits.
    #[inline(always)]
    fn may_store(&mut self, at: Cursor, kind: usize) -> bool {
        if at.depth < self.at.depth && usize::from(self.stack.states[at.depth]) != at.top {
            if !fits(self.tables(), &self.stack.states, at, kind) {
                return false;
            }
            self.at.depth = 0;
        }
        true
    }
}

/// With a prober of its own, since the loop does not tell the driver's what it pops.
#[cold]
#[inline(never)]
fn fits(tables: &Tables, states: &[u16], at: Cursor, kind: usize) -> bool {
    Prober::new().taker(tables, states, at, kind).is_some()
}
