//! Runs the parser on states alone, to see what a token would do without doing it.

use crate::grammar::Reduced;
use crate::stack::Cursor;
use crate::tables::Tables;
use alloc::vec::Vec;

/// A probe that takes more reductions than this starts to use what earlier ones found.
const SHORT: usize = 64;
/// Results are kept where a probe passes a multiple of this depth.
const SPACING: usize = 128;

/// A stack that shares its bottom with the real one.
#[derive(Clone)]
pub struct Shadow {
    /// Its `depth` counts only the real states that are left.
    pub at: Cursor,
    /// The states between those and the top.
    above: Vec<u16>,
}

impl Shadow {
    #[inline(always)]
    pub fn new(at: Cursor) -> Self {
        Self {
            at,
            above: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn shift(&mut self, code: usize) {
        self.above.push(self.at.top as u16);
        self.at.top = code;
    }

    #[inline(always)]
    pub fn reduce(&mut self, tables: &Tables, states: &[u16], rule: usize) {
        let Reduced(length, lhs, _) = tables.reduced(rule);
        if length == 0 {
            return self.shift(tables.goto(self.at.top, lhs));
        }
        let under = if length <= self.above.len() {
            self.above.truncate(self.above.len() + 1 - length);
            self.above[self.above.len() - 1]
        } else {
            self.at.depth -= length - 1 - self.above.len();
            self.above.clear();
            states[self.at.depth - 1]
        };
        self.at.top = tables.goto(under.into(), lhs);
    }

    /// The top state, if `code` is how it takes a token.
    #[inline(always)]
    fn taker(&self, tables: &Tables, code: usize) -> Option<usize> {
        (tables.is_shift(code) || code == tables.accept()).then_some(self.at.top)
    }
}

/// A depth, the state on top of it, and a kind.
type Question = (usize, u16, u16);

/// Asks whether tokens can be shifted.
///
/// A refused token may lead through as many reductions as the stack is deep, and then so may the next. To keep
/// recovery linear, long probes remember their results until the stack under them changes.
pub struct Prober {
    /// By depth, in steps of `SPACING`.
    known: Vec<Vec<(Question, Option<u16>)>>,
    /// The least depth since `known` was last tidied.
    low: usize,
}

impl Prober {
    #[inline]
    pub fn new() -> Self {
        Self {
            known: Vec::new(),
            low: 0,
        }
    }

    /// Notes that the stack has been popped to `depth`.
    #[inline(always)]
    pub fn popped_to(&mut self, depth: usize) {
        self.low = self.low.min(depth);
    }

    /// The state that would shift or accept `kind`, after any reductions.
    #[inline(always)]
    pub fn taker_inlined(
        &mut self,
        tables: &Tables,
        states: &[u16],
        at: Cursor,
        kind: usize,
    ) -> Option<usize> {
        let mut shadow = Shadow::new(at);
        for _ in 0..SHORT {
            match tables.next(shadow.at.top, kind) {
                Ok(rule) => shadow.reduce(tables, states, rule),
                Err(code) => return shadow.taker(tables, code),
            }
        }
        self.long(tables, states, shadow, kind)
    }

    #[inline(never)]
    pub fn taker(
        &mut self,
        tables: &Tables,
        states: &[u16],
        at: Cursor,
        kind: usize,
    ) -> Option<usize> {
        self.taker_inlined(tables, states, at, kind)
    }

    #[cold]
    fn long(
        &mut self,
        tables: &Tables,
        states: &[u16],
        mut shadow: Shadow,
        kind: usize,
    ) -> Option<usize> {
        self.known.truncate(self.low / SPACING);
        self.known.resize_with(
            self.known.len().max(shadow.at.depth / SPACING + 1),
            Vec::new,
        );
        self.low = usize::MAX;
        let mut passed = Vec::new();
        let found = loop {
            let before = shadow.at.depth;
            match tables.next(shadow.at.top, kind) {
                Ok(rule) => shadow.reduce(tables, states, rule),
                Err(code) => break shadow.taker(tables, code).map(|state| state as u16),
            }
            // Having popped a real state, the shadow has nothing of its own but its top.
            if shadow.at.depth / SPACING != before / SPACING {
                let key = (shadow.at.depth, shadow.at.top as u16, kind as u16);
                match self.known[key.0 / SPACING]
                    .iter()
                    .find(|known| known.0 == key)
                {
                    Some(known) => break known.1,
                    None => passed.push(key),
                }
            }
        };
        passed
            .iter()
            .for_each(|&key| self.known[key.0 / SPACING].push((key, found)));
        found.map(usize::from)
    }
}
