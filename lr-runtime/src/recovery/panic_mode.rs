//! Recovery by the `error` token and by `%recover`.
//!
//! Both pop the stack to a recovery point, skip tokens, and push one symbol that stands for all that
//! was lost. With `error`, as in yacc, the symbol is pushed first, and tokens are skipped only if the
//! parser is still stuck. With `%recover`, tokens are skipped until one can follow the rule.

use super::lookahead::{Lookahead, Upcoming};
use super::placeholders::{Placeholders, SyntaxError};
use super::points::{PointKind, RecoveryPoint};
use super::run::{Interrupt, Recovery};
use super::strategy::RecoveryStrategy;
use crate::core::interface::{Session, Stop};
use crate::core::simulator::{Fork, StackTail};
use crate::core::source::Candidates;
use crate::core::span::Span;
use crate::core::trace::{Step, Tracer};
use lr_tables::{State, Terminal};

/// After `error` is shifted, this many tokens must be shifted before another error is reported.
const QUIET_TOKENS: usize = 3;

impl<G: Placeholders, T: Tracer, L: Lookahead<G>> Recovery<'_, '_, G, T, L> {
    /// Pops to the nearest recovery point, and goes on from there. `is_stuck` says that no token
    /// has been shifted since `error` was.
    pub(super) fn pop_and_resume(
        &mut self,
        cause: SyntaxError<G::Position>,
        is_stuck: bool,
    ) -> Result<(), Interrupt> {
        let tables = self.session.tables();
        // `state_types` is empty if the grammar has no recovery point at all. And if GLR has turned the
        // actions off, the stack has no values that could be popped.
        let glr = G::Strategy::glr(&mut self.session.strategy_data);
        if tables.state_types.is_empty() || glr.is_some_and(|it| !it.runs_actions()) {
            return self.last_resort();
        }
        let committed = G::Strategy::commit(self.session);
        self.handle_result(committed, cause.span())?;
        if !tables.resyncs.is_empty() {
            return self.resync(&cause);
        }
        let mut points = self.searched.begin_search(&self.session.stack);
        let mut skipped = None;
        while let Some(point) = points.next(tables, &self.session.stack) {
            // If the input runs out at one point, a point further down may still accept its end.
            match point.kind {
                PointKind::Error => {
                    if is_stuck {
                        let token = self.peek_next(None)?;
                        if !self.skip(token, &mut skipped) {
                            continue;
                        }
                    }
                    self.resume_at(point, skipped, &cause)?;
                    self.suppress_errors_for(QUIET_TOKENS);
                    self.error_token_cause = Some(cause);
                    return Ok(());
                }
                PointKind::Rule(_) => {
                    if self.skip_to_follower(&[point], &mut skipped)?.is_some() {
                        return self.resume_at(point, skipped, &cause);
                    }
                }
            }
        }
        self.searched.note_no_point(&self.session.stack);
        self.last_resort()
    }

    /// Gives up, or if the policy says so, goes on at the next token that can be shifted.
    pub(super) fn last_resort(&mut self) -> Result<(), Interrupt> {
        if !self.policy.makes_values {
            let mut next = self.peek_next(None)?;
            while self.skip(next, &mut None) {
                next = self.peek_next(None)?;
                if self.can_shift_any(next.candidates) {
                    return Ok(());
                }
            }
        }
        Err(Interrupt::GaveUp)
    }

    /// Skips the token that was looked at, and extends `skipped` over it. Returns false if it is the
    /// end of input.
    fn skip(
        &mut self,
        token: Upcoming<G::Position>,
        skipped: &mut Option<Span<G::Position>>,
    ) -> bool {
        if token.candidates.terminal == self.session.tables().sizes.end() {
            return false;
        }
        self.input.skip();
        self.note_skipped(token);
        skipped.get_or_insert(token.span).end = token.span.end;
        true
    }

    /// Skips tokens until one can be shifted after resuming at one of some points, and returns the
    /// first such point. There must be at least one.
    pub(super) fn skip_to_follower(
        &mut self,
        points: &[RecoveryPoint],
        skipped: &mut Option<Span<G::Position>>,
    ) -> Result<Option<RecoveryPoint>, Interrupt> {
        loop {
            let token = self.peek_next(Some((points[0].depth, points[0].next)))?;
            let mut all = points.iter().copied();
            let found = all.find(|&point| self.can_follow(point, token.candidates));
            if found.is_some() || !self.skip(token, skipped) {
                return Ok(found);
            }
        }
    }

    fn can_follow(&mut self, point: RecoveryPoint, candidates: Candidates) -> bool {
        let mut terminals = candidates.iter(self.session.tables());
        terminals.any(|it| self.session.can_resume(point.depth, point.next, it))
    }

    /// Pops to a point and pushes its symbol, which covers all that was popped and `skipped`.
    pub(super) fn resume_at(
        &mut self,
        point: RecoveryPoint,
        skipped: Option<Span<G::Position>>,
        cause: &SyntaxError<G::Position>,
    ) -> Result<(), Interrupt> {
        self.layout = None;
        self.session.abandon_symbols(point.depth, skipped);
        let result = self.session.push_placeholder(point, cause);
        self.handle_result(result, cause.span())
    }
}

impl<G: Placeholders, Token, T: Tracer> Session<'_, G, Token, T> {
    /// Whether a terminal could be shifted if the stack were popped to `depth` and `next` pushed.
    pub(super) fn can_resume(&mut self, depth: usize, next: State, terminal: Terminal) -> bool {
        let fork = Fork {
            tail: StackTail(depth + 1),
            top: next,
        };
        G::Strategy::shifting_state_after(&mut self.simulator().0, fork, terminal).is_some()
    }

    /// Pops down to `depth`, and leaves one position above that for all that was popped and skipped.
    fn abandon_symbols(&mut self, depth: usize, skipped: Option<Span<G::Position>>) {
        let top = self.stack.top.depth;
        self.values.generated.on_abandon(top - depth);
        if let Some(span) = skipped {
            self.values.shift_position(top, span);
        }
        let positions = top + usize::from(skipped.is_some());
        self.values.reduce_positions(positions, positions - depth);
        for popped in (depth + 1..=top).rev() {
            let state = self.stack.state(popped);
            if let Some(ty) = self.tables().state_types.get(state.index()) {
                self.values.generated.discard(ty);
            }
            self.trace(|tables| Step::Pop {
                state: tables.reported_state(state).index(),
            });
        }
        self.stack.pop_to(depth);
    }

    fn push_placeholder(
        &mut self,
        point: RecoveryPoint,
        cause: &SyntaxError<G::Position>,
    ) -> Result<(), Stop<G>> {
        let (error, from) = (self.tables().sizes.error(), self.stack.top.state);
        match point.kind {
            PointKind::Error => {
                // An `%errok` from before this error must not cancel the suppression of errors that
                // follows it.
                self.values.generated.take_errok();
                self.values.generated.push_error(cause);
                self.driver().finish_shift(error, point.next)?;
            }
            PointKind::Rule(rule) => {
                G::push_placeholder(&mut self.values, rule, point.depth).map_err(Stop::Failed)?;
                self.driver().push_state(point.next)?;
                self.trace(|tables| Step::Recover {
                    state: tables.reported_state(from).index(),
                    rule: tables.nonterminal_name(rule),
                    next: tables.reported_state(point.next).index(),
                });
            }
        }
        self.driver().reduce_by_default::<false>()
    }
}
