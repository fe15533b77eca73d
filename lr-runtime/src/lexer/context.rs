//! Tests whether the trailing context of an entry holds after a match.
//!
//! The DFA has a start state for each context, and is run from there until it first matches. A
//! context such as `(?=\s*:)` may read far, and be asked about again and again within the same
//! stretch of text. So a long run is memoized, in the same way as a long walk of the [`Matcher`].

use super::matcher::{Matcher, SPACING};
use alloc::vec::Vec;
use lr_tables::{EntryId, LexStep, Outcome, TrailingContext, count_steps};

impl Matcher<'_> {
    /// Whether an entry has no trailing context, or has one that holds at `end`.
    pub(super) fn context_holds(&mut self, entry: EntryId, end: usize) -> bool {
        let context = self.tables.entries.get(entry.index()).context;
        context.is_none_or(|id| {
            let context = self.tables.contexts.get(id.index());
            self.context_matches(context, end) != context.is_negative
        })
    }

    fn context_matches(&mut self, context: TrailingContext, start: usize) -> bool {
        let (tables, bytes) = (self.tables, self.bytes);
        let Some(&first) = bytes.get(start) else {
            return context.matches_end;
        };
        let is_match = |outcome: Outcome, end: usize| {
            let candidate = tables.candidates.get(outcome.index()).iter().next();
            candidate.is_some_and(|it| Some(it.entry) != context.only_at_end || end == bytes.len())
        };
        let mut trail = Vec::new();
        let mut at = start + 1;
        let mut step = tables.first_from(context.start, first);
        let has_matched = loop {
            let state = match step {
                LexStep::Go(state) => state,
                LexStep::Stop { outcome, takes } => break takes && is_match(outcome, at),
            };
            if state.index() < tables.sizes.boundary_states
                && is_match(tables.accepts.get(state.index()), at)
            {
                break true;
            }
            if at.is_multiple_of(SPACING) && at > start + SPACING {
                if let Some(&result) = self.memo.get(&(at, state)) {
                    break result == 1;
                }
                trail.push((at, state));
            }
            let Some(&byte) = bytes.get(at) else {
                break false;
            };
            step = tables.next(state, byte);
            at += 1;
        };
        for point in trail {
            self.memo.insert(point, has_matched.into());
            self.memo_end = self.memo_end.max(at);
        }
        self.work += at - start;
        count_steps(at - start);
        has_matched
    }
}
