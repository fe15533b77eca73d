//! Recovery under `%resync`, which is LALRPOP's method.
//!
//! Each token in turn is tried at every recovery point, and the parse goes on at the first that can
//! shift it. That token is then always shifted, so no error has to go unreported.

use super::lookahead::Lookahead;
use super::placeholders::{Placeholders, SyntaxError};
use super::run::{Interrupt, Recovery};
use crate::core::trace::Tracer;
use alloc::vec::Vec;

/// The stack is searched for further recovery points as far as this many symbols below the nearest.
/// Without a bound, each error would take time in proportion to the depth of the stack.
const REACH: usize = 200;

impl<G: Placeholders, T: Tracer, L: Lookahead<G>> Recovery<'_, '_, G, T, L> {
    pub(super) fn resync(&mut self, cause: &SyntaxError<G::Position>) -> Result<(), Interrupt> {
        let tables = self.session.tables();
        self.session.values.set_lookahead(Some(cause.span().start));
        // Whatever is complete is reduced first, so that it is kept.
        if self.session.can_shift(tables.sizes.error()) {
            let reduced = self.session.driver().reduce_for(tables.sizes.error());
            self.handle_result(reduced.map(drop), cause.span())?;
        }
        let mut search = self.searched.begin_search(&self.session.stack);
        let mut points = Vec::new();
        while let Some(point) = search.next(tables, &self.session.stack) {
            if points.is_empty() {
                search.floor = search.floor.max(point.depth.saturating_sub(REACH));
            }
            points.push(point);
        }
        if points.is_empty() {
            self.searched.note_no_point(&self.session.stack);
            return self.last_resort();
        }
        let mut skipped = None;
        match self.skip_to_follower(&points, &mut skipped)? {
            Some(point) => self.resume_at(point, skipped, cause),
            None => Err(Interrupt::GaveUp),
        }
    }
}
