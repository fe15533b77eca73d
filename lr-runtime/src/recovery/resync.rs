//! Recovery under `%resync`, which is LALRPOP's: each token in turn is tried at every landing, and
//! the first that fits is where the parse goes on. That token is then shifted, so no error needs to
//! go unreported.

use super::landing::{Landing, Landings};
use super::{Feed, GaveUp, Recovery};
use crate::evaluate::Generated;
use crate::generated::SyntaxError;
use crate::trace::Tracer;
use alloc::vec::Vec;
use lr_tables::State;

/// So many symbols under the nearest landing are searched for others. With no bound, each error
/// would take time in proportion to the stack.
const REACH: usize = 200;

impl<G: Generated, T: Tracer, F: Feed<G>> Recovery<'_, '_, G, T, F> {
    pub(super) fn resync(&mut self, cause: &SyntaxError<G::Position>) -> Result<(), GaveUp> {
        let tables = self.session.tables();
        let error = tables.sizes.error();
        self.session.values.bounds.lookahead = Some(cause.span().start);
        // What is whole is reduced, and so kept.
        if self.session.stack.fits(tables, error) {
            let step = self.session.driver().reduce_for(error);
            self.check(step.map(drop), cause.span())?;
        }
        let landings = self.landings();
        let Some(&(depth, _, next)) = landings.first() else {
            return self.skip_for_tree();
        };
        let mut skipped = None;
        loop {
            let token = self.look(Some((depth, next)))?;
            let mut all = landings.iter().copied();
            if let Some((depth, landing, next)) =
                all.find(|&(depth, _, next)| self.follows(depth, next, token.class))
            {
                self.session.pop_to(depth, skipped);
                let step = match landing {
                    Landing::Error(_) => self.session.shift_error(next, cause),
                    Landing::Open(lhs) => self.session.supply(lhs, next),
                };
                return self.check(step, cause.span());
            }
            if !self.discard(token, &mut skipped) {
                return Err(GaveUp);
            }
        }
    }

    /// Each with its depth, and the state that it leads to.
    fn landings(&self) -> Vec<(usize, Landing, State)> {
        let tables = self.session.tables();
        let stack = &self.session.stack;
        let mut search = Landings::new(stack);
        let mut found = Vec::new();
        while let Some((depth, landing)) = search.next(tables, stack) {
            if found.is_empty() {
                search.floor = depth.saturating_sub(REACH);
            }
            let next = match landing {
                Landing::Error(next) => next,
                Landing::Open(lhs) => tables.goto(stack.state(depth), lhs),
            };
            found.push((depth, landing, next));
        }
        found
    }
}
