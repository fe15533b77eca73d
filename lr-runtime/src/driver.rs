//! The steps of the parser, and the push interface on top of them.
//!
//! The driver is generic over the grammar, so the tables' sizes are constants and the actions inline. A step whose
//! name ends in `_at` takes the cursor as a local, and is inlined into the loop of `parse`. The plain form serves
//! everything else, and shares one copy of the actions.

use crate::error::Syntax;
use crate::expected::Expected;
use crate::grammar::Reduced;
use crate::lookahead::Waiting;
use crate::probe::Prober;
use crate::span::Slots;
use crate::stack::{Cursor, Full, Stack};
use crate::tables::Tables;
use crate::{Error, ErrorKind, Grammar, Span, Step, Tracer};

pub type ErrorOf<G, Lex> = Error<Lex, <G as Grammar>::ActionError, <G as Grammar>::Position>;

/// Why a step was not taken.
pub enum Stop<G: Grammar> {
    /// The token does not fit.
    Refused,
    /// The stack is at its limit.
    TooDeep,
    /// An action failed.
    Action(G::ActionError, Span<G::Position>),
    /// A guard that matched the token does not match it now.
    Unmatched,
}

impl<G: Grammar> From<Full> for Stop<G> {
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

pub struct Driver<'ctx, G: Grammar, T> {
    pub values: G::Values,
    pub context: &'ctx mut G::Context,
    pub stack: Stack,
    pub at: Cursor,
    pub slots: Slots<G::Position>,
    pub prober: Prober,
    pub waiting: Waiting<G>,
    pub tracer: T,
    /// How many items of input have been taken, and where the last token ended.
    pub count: usize,
    pub end: G::Position,
    /// An alternative with `%errok` has been reduced.
    pub errok: bool,
    /// What to answer from now on, after an error that was final.
    pub ended: Option<ErrorKind>,
}

impl<G: Grammar, T: Tracer> Driver<'_, G, T> {
    #[inline(always)]
    pub fn tables(&self) -> &'static Tables {
        G::tables(&self.values)
    }

    /// An empty rule asks `may_push` before it stores a state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_at(
        &mut self,
        at: &mut Cursor,
        rule: usize,
        may_push: impl FnOnce(&mut Self, Cursor) -> bool,
    ) -> Result<(), Stop<G>> {
        let (tables, state) = (self.tables(), at.top);
        let spans = self.slots.up_to(at.depth);
        let Reduced(length, lhs, target) =
            match G::reduce(&mut self.values, rule, spans, self.context) {
                Ok(reduced) => reduced,
                Err((error, span)) => return Err(Stop::Action(error, span)),
            };
        if G::SPANS {
            self.slots.reduce(at.depth, length);
        }
        if length == 0 {
            if !may_push(self, *at) {
                return Err(Stop::Refused);
            }
            self.stack.push(at)?;
            at.top = if target != 0 {
                target
            } else {
                tables.goto(state, lhs)
            };
        } else {
            self.replace_at(at, length, lhs, target);
        }
        let (text, next) = (|| tables.alternative_text(rule), at.top);
        self.tracer.report(|| Step::Reduce {
            state: tables.origin(state),
            rule,
            text: text(),
            next: tables.origin(next),
        });
        Ok(())
    }

    /// Makes one symbol of the top `count`. `target` is where its goto leads, or 0 to look it up.
    #[inline(always)]
    pub fn replace_at(&self, at: &mut Cursor, count: usize, lhs: usize, target: usize) {
        at.depth -= count - 1;
        at.top = if target != 0 {
            target
        } else {
            self.tables()
                .goto(self.stack.states[at.depth - 1].into(), lhs)
        };
    }

    #[inline(never)]
    pub fn reduce(&mut self, rule: usize) -> Result<(), Stop<G>> {
        let mut at = self.at;
        self.reduce_at(&mut at, rule, |_, _| true)?;
        self.at = at;
        self.prober.popped_to(at.depth);
        self.errok |= self.tables().ends_quiet(rule);
        Ok(())
    }

    /// Reduces while `kind` calls for it. Returns the code that comes then.
    #[inline]
    pub fn reduce_for(&mut self, kind: usize) -> Result<usize, Stop<G>> {
        loop {
            match self.tables().next(self.at.top, kind) {
                Ok(rule) => self.reduce(rule)?,
                Err(code) => return Ok(code),
            }
        }
    }

    /// Makes the reductions that need no lookahead.
    #[inline]
    pub fn settle(&mut self) -> Result<(), Stop<G>> {
        while self.at.top >= self.tables().reading {
            self.reduce(self.tables().eager_rule(self.at.top))?;
        }
        Ok(())
    }

    /// Pushes the state for a token whose value and span are on their stacks.
    #[inline(always)]
    pub fn enter_at(&mut self, at: &mut Cursor, code: usize, kind: usize) -> Result<(), Stop<G>> {
        let (tables, state) = (self.tables(), at.top);
        self.stack.push(at)?;
        at.top = code;
        self.tracer.report(|| Step::Shift {
            state: tables.origin(state),
            token: tables.name(kind),
            next: tables.origin(code),
        });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_at(
        &mut self,
        at: &mut Cursor,
        code: usize,
        kind: usize,
        token: G::Token,
        span: Span<G::Position>,
    ) -> Result<(), Stop<G>> {
        if !G::shift(&mut self.values, kind, token) {
            return Err(Stop::Unmatched);
        }
        if G::SPANS {
            self.slots.shift(at.depth, span);
        }
        self.enter_at(at, code, kind)
    }

    #[inline]
    pub fn shift(
        &mut self,
        code: usize,
        kind: usize,
        token: G::Token,
        span: Span<G::Position>,
    ) -> Result<(), Stop<G>> {
        let mut at = self.at;
        self.shift_at(&mut at, code, kind, token, span)?;
        self.at = at;
        self.settle()
    }

    pub fn fits(&mut self, at: Cursor, kind: usize) -> bool {
        self.prober
            .taker(self.tables(), &self.stack.states, at, kind)
            .is_some()
    }

    /// How many of the token's fallbacks, one after the other, match it.
    pub fn fallbacks(&self, token: &G::Token, kind: usize) -> usize {
        let chain = core::iter::successors(self.tables().fallback(kind), |&kind| {
            self.tables().fallback(kind)
        });
        chain.take_while(|&kind| G::matches(token, kind)).count()
    }

    /// The kind that a token is taken as: its own if that fits, or else the first of its fallbacks that does.
    pub fn fitting(&mut self, at: Cursor, kind: usize, fallbacks: usize) -> Option<usize> {
        let tables = self.tables();
        let chain = core::iter::successors(Some(kind), |&kind| tables.fallback(kind));
        chain.take(fallbacks + 1).find(|&kind| self.fits(at, kind))
    }

    #[inline(always)]
    pub fn classify(&mut self, at: Cursor, token: &G::Token) -> usize {
        let kind = G::classify(token);
        if !G::FALLS_BACK || self.tables().fallback(kind).is_none() {
            return kind;
        }
        self.fitting(at, kind, self.fallbacks(token, kind))
            .unwrap_or(kind)
    }

    /// Takes one token, unless it is refused, in which case nothing changes.
    #[inline]
    pub fn push<Lex>(
        &mut self,
        token: G::Token,
        span: Span<G::Position>,
    ) -> Result<(), ErrorOf<G, Lex>> {
        self.check_running(span)?;
        let (tables, kind) = (self.tables(), self.classify(self.at, &token));
        let taken = match tables.next(self.at.top, kind) {
            _ if G::LOOKS_AHEAD && tables.lookahead > 1 => {
                self.feed_waiting(kind, Some(token), span)
            }
            Err(code) if tables.is_shift(code) => self.shift(code, kind, token, span),
            _ if self
                .prober
                .taker_inlined(tables, &self.stack.states, self.at, kind)
                .is_none() =>
            {
                Err(Stop::Refused)
            }
            _ => self
                .reduce_for(kind)
                .and_then(|code| self.shift(code, kind, token, span)),
        };
        taken.map_err(|stop| self.error(stop, kind, span))?;
        (self.count, self.end) = (self.count.wrapping_add(1), span.end);
        Ok(())
    }

    /// Takes the end of input. After that, the start symbol's value is the only one left.
    pub fn finish<Lex>(&mut self) -> Result<(), ErrorOf<G, Lex>> {
        let (tables, span) = (self.tables(), Span::empty(self.end));
        self.check_running(span)?;
        let taken = match tables.next(self.at.top, tables.end) {
            _ if G::LOOKS_AHEAD && tables.lookahead > 1 => {
                self.feed_waiting(tables.end, None, span)
            }
            Err(code) if code == tables.accept() => Ok(()),
            _ if self
                .prober
                .taker_inlined(tables, &self.stack.states, self.at, tables.end)
                .is_none() =>
            {
                Err(Stop::Refused)
            }
            _ => self.reduce_for(tables.end).map(drop),
        };
        taken.map_err(|stop| self.error(stop, tables.end, span))?;
        let state = self.at.top;
        self.tracer.report(|| Step::Accept {
            state: tables.origin(state),
        });
        Ok(())
    }

    /// Makes the reductions that come before the first token.
    #[inline]
    pub fn begin<Lex>(&mut self) -> Result<(), ErrorOf<G, Lex>> {
        let span = Span::empty(self.end);
        self.check_running(span)?;
        self.settle()
            .map_err(|stop| self.error(stop, self.tables().end, span))
    }

    #[inline(always)]
    fn check_running<Lex>(&self, span: Span<G::Position>) -> Result<(), ErrorOf<G, Lex>> {
        match self.ended {
            None => Ok(()),
            Some(ErrorKind::TooDeep) => Err(Error::new(ErrorKind::TooDeep, span)),
            Some(_) => Err(Error::new(ErrorKind::Ended, span)),
        }
    }

    pub fn report_refusal(&mut self, at: Cursor, kind: usize) {
        let tables = self.tables();
        self.tracer.report(|| Step::Error {
            state: tables.origin(at.top),
            token: tables.phrase(kind).name(),
        });
    }

    pub(crate) fn refusal(&mut self, kind: usize) -> Syntax<G::Position> {
        let tables = self.tables();
        Expected::new(
            tables,
            &mut self.prober,
            &self.stack.states,
            self.at,
            &self.waiting.kinds,
        )
        .refusal(tables, self.at.top, kind)
    }

    #[cold]
    #[inline(never)]
    pub fn error<Lex>(
        &mut self,
        stop: Stop<G>,
        kind: usize,
        span: Span<G::Position>,
    ) -> ErrorOf<G, Lex> {
        if !matches!(stop, Stop::Refused) {
            self.ended = Some(if matches!(stop, Stop::TooDeep) {
                ErrorKind::TooDeep
            } else {
                ErrorKind::Ended
            });
        }
        match stop {
            Stop::Refused => {
                self.report_refusal(self.at, kind);
                Error::syntax(self.refusal(kind), span)
            }
            Stop::TooDeep => Error::new(ErrorKind::TooDeep, span),
            Stop::Action(error, span) => Error::new(ErrorKind::Action(error), span),
            Stop::Unmatched => Error::syntax(Syntax::unknown(), span),
        }
    }
}
