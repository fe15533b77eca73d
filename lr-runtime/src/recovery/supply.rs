//! Recovery by `error` and `%recover`: it pops symbols, skips tokens, and makes a symbol up.

use super::landing::{Landing, Landings};
use super::{Feed, GaveUp, QUIET, Recovery};
use crate::driver::{States, Stop};
use crate::evaluate::{Generated, MadeUp, Shifted};
use crate::generated::SyntaxError;
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::stack::{Class, Forking};
use crate::trace::{Step, Tracer};
use lr_tables::{Nonterminal, State, Terminal};

impl<G: Generated, T: Tracer, F: Feed<G>> Recovery<'_, '_, G, T, F> {
    /// Pops to the nearest state that can go on, and goes on. `stuck` says that `error` did not
    /// help last time.
    pub(super) fn land(
        &mut self,
        cause: SyntaxError<G::Position>,
        stuck: bool,
    ) -> Result<(), GaveUp> {
        let tables = self.session.tables();
        if tables.state_types.is_empty() {
            return self.skip_for_tree();
        }
        let step = self.session.settle();
        self.check(step, cause.span())?;
        if !tables.resyncs.is_empty() {
            return self.resync(&cause);
        }
        let mut landings = Landings::new(&self.session.stack);
        let mut skipped = None;
        while let Some((depth, landing)) = landings.next(tables, &self.session.stack) {
            match landing {
                Landing::Error(next) => {
                    if stuck {
                        let token = self.look(None)?;
                        if !self.discard(token, &mut skipped) {
                            continue;
                        }
                    }
                    self.session.pop_to(depth, skipped);
                    let step = self.session.shift_error(next, &cause);
                    self.check(step, cause.span())?;
                    self.set_quiet(QUIET);
                    self.stuck = Some(cause);
                    return Ok(());
                }
                Landing::Open(lhs) => {
                    let next = tables.goto(self.session.stack.state(depth), lhs);
                    // If the input runs out first, a landing further down may still do.
                    if self.skip_to_follower(depth, next, &mut skipped)? {
                        self.session.pop_to(depth, skipped);
                        let step = self.session.supply(lhs, next);
                        return self.check(step, cause.span());
                    }
                }
            }
        }
        self.skip_for_tree()
    }

    /// Where a parse would give up, a tree goes on at the next token that fits.
    pub(super) fn skip_for_tree(&mut self) -> Result<(), GaveUp> {
        if !G::BUILDS_TREE {
            return Err(GaveUp);
        }
        let mut next = self.look(None)?;
        while self.discard(next, &mut None) {
            next = self.look(None)?;
            if self.takes(next.class) {
                return Ok(());
            }
        }
        Err(GaveUp)
    }

    /// Discards tokens until one fits with `next` pushed on the state at `depth`, if any does.
    fn skip_to_follower(
        &mut self,
        depth: usize,
        next: State,
        skipped: &mut Option<Span<G::Position>>,
    ) -> Result<bool, GaveUp> {
        loop {
            let token = self.look(Some((depth, next)))?;
            if self.follows(depth, next, token.class) {
                return Ok(true);
            }
            if !self.discard(token, skipped) {
                return Ok(false);
            }
        }
    }

    /// Whether a token fits with `next` pushed on the state at `depth`.
    pub(super) fn follows(&mut self, depth: usize, next: State, class: Class) -> bool {
        let mut forks = self.session.stack.forks(self.session.tables());
        let fork = forks.pushed_at(depth, next);
        (class.terminals(forks.tables)).any(|it| forks.taker(fork, it).is_some())
    }
}

impl<G: Generated, T: Tracer, Token: Shifted<G>> Session<'_, G, T, Token> {
    /// Pops down to `depth`, and leaves one span over it for all that was popped and skipped.
    pub(super) fn pop_to(&mut self, depth: usize, skipped: Option<Span<G::Position>>) {
        let tables = self.tables();
        let mut top = self.stack.top.depth;
        self.values.stacks.abandoned(top - depth);
        if let Some(span) = skipped {
            self.values.shift_span(top, span);
            top += 1;
        }
        self.values.join_spans(top, top - depth);
        let mut stack = self.stack.cursor(Forking::Often);
        while stack.depth() > depth {
            let state = stack.top();
            if let Some(ty) = tables.state_types.get(state.index()) {
                self.values.stacks.discard(ty);
            }
            self.tracer.report(|| Step::Pop {
                state: tables.reported_state(state).index(),
            });
            stack.pop(1);
        }
    }

    fn shift_made_up(&mut self, next: State, terminal: Terminal) -> Result<(), StopOf<G>> {
        let mut driver = self.driver();
        driver.shift(next, terminal, MadeUp)?;
        driver.reduce_eagerly()
    }

    pub(super) fn shift_error(
        &mut self,
        next: State,
        cause: &SyntaxError<G::Position>,
    ) -> Result<(), StopOf<G>> {
        self.values.errok = false;
        self.values.stacks.shift_error(cause);
        self.shift_made_up(next, self.tables().sizes.error())
    }

    /// Goes on as if something had been reduced to `lhs`.
    pub(super) fn supply(&mut self, lhs: Nonterminal, next: State) -> Result<(), StopOf<G>> {
        let tables = self.tables();
        let top = self.stack.top;
        G::recover(&mut self.values, lhs, top.depth + 1).map_err(Stop::Failed)?;
        self.stack
            .cursor(Forking::Often)
            .push(next)
            .map_err(Stop::Blocked)?;
        self.tracer.report(|| Step::Recover {
            state: tables.reported_state(top.state).index(),
            rule: tables.nonterminal_name(lhs),
            next: tables.reported_state(next).index(),
        });
        self.driver().reduce_eagerly()
    }
}
