//! Goes on after errors: by repair if asked, and otherwise by the `error` token or panic mode.
//!
//! Every turn of the loop shifts a token, discards one, or ends the parse within a bounded number of turns, and
//! every state that is searched for a landing is then popped. So it ends, in time linear in the input.

mod landing;
mod repair;
mod source;
mod table;

use crate::driver::{Driver, ErrorOf, Stop};
use crate::stack::Cursor;
use crate::{Edit, Error, Grammar, Input, Span, Start, Step, Tracer};
use alloc::vec::Vec;
use core::convert::Infallible;
use landing::{Landing, Landings};
use repair::{Fuel, Move};
use source::{InputError, Source};

/// What [`recover`](crate::Parser::recover) and [`repair`](crate::Parser::repair) give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E = Error> {
    /// The start symbol's value, unless the parser had to give up.
    pub value: Option<T>,
    /// The errors, in the order of the input. There are none only if the input is valid.
    pub errors: Vec<E>,
}

/// After `error` is shifted, so many tokens must be before another error is reported.
const QUIET: u8 = 3;

/// The parse is over, and its errors are recorded.
struct GaveUp;

struct Recovery<'ctx, G: Grammar, T, I: Iterator<Item: Input<G::Token, G::Position>>> {
    driver: Driver<'ctx, G, T>,
    source: Source<G, I>,
    errors: Vec<InputError<G, I>>,
    max_errors: usize,
    /// Present if errors are to be repaired.
    fuel: Option<Fuel>,
    quiet: u8,
    /// The error that `error` was last shifted for, until a token is shifted after it.
    stuck: Option<Error<Infallible, Infallible, G::Position>>,
}

pub fn run<G: Start<N>, const N: usize, I: Input<G::Token, G::Position>>(
    driver: Driver<G, impl Tracer>,
    tokens: impl Iterator<Item = I>,
    max_errors: usize,
    repair: bool,
) -> Recovered<G::Output, ErrorOf<G, I::Error>> {
    let source = Source::new(tokens, driver.count, driver.end, max_errors);
    let fuel = repair.then(Fuel::new);
    let mut recovery = Recovery {
        driver,
        source,
        errors: Vec::new(),
        max_errors,
        fuel,
        quiet: 0,
        stuck: None,
    };
    let value = recovery
        .run()
        .ok()
        .map(|()| G::output(&mut recovery.driver.values));
    Recovered {
        value,
        errors: recovery.errors,
    }
}

impl<G: Grammar, T: Tracer, Lex, I: Iterator<Item: Input<G::Token, G::Position, Error = Lex>>>
    Recovery<'_, G, T, I>
{
    fn run(&mut self) -> Result<(), GaveUp> {
        self.driver.begin().map_err(|error| self.give_up(error))?;
        loop {
            match self.fitting(self.driver.at)? {
                Some(kind) if kind == self.driver.tables().end => {
                    return self.driver.finish().map_err(|error| self.give_up(error));
                }
                Some(kind) => self.shift(kind)?,
                None => self.error()?,
            }
        }
    }

    fn give_up(&mut self, error: ErrorOf<G, Lex>) -> GaveUp {
        self.errors.push(error);
        GaveUp
    }

    fn check<V>(
        &mut self,
        step: Result<V, Stop<G>>,
        kind: usize,
        span: Span<G::Position>,
    ) -> Result<V, GaveUp> {
        step.map_err(|stop| {
            let error = self.driver.error(stop, kind, span);
            self.give_up(error)
        })
    }

    fn record(&mut self, error: ErrorOf<G, Lex>) -> Result<(), GaveUp> {
        if self.errors.len() >= self.max_errors {
            return Err(GaveUp);
        }
        self.errors.push(error);
        Ok(())
    }

    /// The kind that the next token would be shifted as from `at`. The lexer errors before it are recorded.
    fn fitting(&mut self, at: Cursor) -> Result<Option<usize>, GaveUp> {
        let look = self.source.look(&self.driver, 0);
        while let Some(error) = self.source.lexer_error() {
            self.record(error)?;
        }
        Ok(self.driver.fitting(at, look.kind, look.fallbacks))
    }

    fn shift(&mut self, kind: usize) -> Result<(), GaveUp> {
        let Some((token, span)) = self.take() else {
            return Ok(());
        };
        let step = self
            .driver
            .reduce_for(kind)
            .and_then(|code| self.driver.shift(code, kind, token, span));
        self.stuck = None;
        self.set_quiet(self.quiet.saturating_sub(1));
        self.check(step, kind, span)
    }

    fn set_quiet(&mut self, quiet: u8) {
        self.quiet = if core::mem::take(&mut self.driver.errok) {
            0
        } else {
            quiet
        };
    }

    fn take(&mut self) -> Option<(G::Token, Span<G::Position>)> {
        let (token, span) = self.source.take()?;
        self.driver.end = span.end;
        self.fuel.iter_mut().for_each(Fuel::refill);
        Some((token, span))
    }

    /// Drops the next token, and adds it to `skipped`. Returns false at the end of input.
    fn discard(&mut self, skipped: &mut Option<Span<G::Position>>) -> bool {
        let token = self
            .driver
            .tables()
            .phrase(self.source.look(&self.driver, 0).kind)
            .name();
        let Some((_, span)) = self.take() else {
            return false;
        };
        self.driver.tracer.report(|| Step::Discard { token });
        skipped.get_or_insert(span).end = span.end;
        true
    }

    fn error(&mut self) -> Result<(), GaveUp> {
        let (kind, span) = (self.source.look(&self.driver, 0).kind, self.source.span(0));
        self.driver.report_refusal(self.driver.at, kind);
        if let Some(cause) = self.stuck.take() {
            return self.land(cause, true);
        }
        let mut syntax = self.driver.refusal(kind);
        let mut moves = None;
        // While errors go unreported, so would a repair.
        if self.quiet == 0 {
            moves = self.search();
            syntax.repair = self.edits(moves.as_deref().unwrap_or_default());
            self.record(Error::syntax(syntax.clone(), span))?;
        }
        match moves {
            Some(moves) => moves.into_iter().try_for_each(|step| self.apply(step)),
            None => self.land(Error::syntax(syntax, span), false),
        }
    }

    /// Pops to the nearest state that can go on, and goes on. `stuck` says that `error` did not help last time.
    fn land(
        &mut self,
        cause: Error<Infallible, Infallible, G::Position>,
        stuck: bool,
    ) -> Result<(), GaveUp> {
        let tables = self.driver.tables();
        let mut landings = Landings::new(self.driver.at);
        let mut skipped = None;
        while let Some((depth, landing)) = landings.next(tables, &self.driver.stack) {
            let state = self.driver.stack.state(self.driver.at, depth);
            match landing {
                Landing::Error(code) => {
                    if stuck && !self.discard(&mut skipped) {
                        continue;
                    }
                    self.pop_to(depth, skipped);
                    self.driver.errok = false;
                    G::shift_error(&mut self.driver.values, &cause);
                    let step = self.driver.enter(code, tables.error_kind());
                    self.check(step, tables.error_kind(), cause.span())?;
                    self.set_quiet(QUIET);
                    self.stuck = Some(cause);
                    return Ok(());
                }
                Landing::Rule(rule) => {
                    let next = tables.goto(state, rule);
                    let mut follows = self.follows(depth, next)?;
                    while !follows && self.discard(&mut skipped) {
                        follows = self.follows(depth, next)?;
                    }
                    // If the input ran out first, a rule further out may still do.
                    if follows {
                        self.pop_to(depth, skipped);
                        let step = self.driver.supply_rule(rule, next);
                        return self.check(step, tables.error_kind(), cause.span());
                    }
                }
            }
        }
        Err(GaveUp)
    }

    /// Whether the next token fits with `next` pushed on the state at `depth`.
    fn follows(&mut self, depth: usize, next: usize) -> Result<bool, GaveUp> {
        if depth == self.driver.at.depth {
            // The probe reads stored states only. This stores the top one without moving the cursor.
            let step = self
                .driver
                .stack
                .push(&mut { self.driver.at })
                .map_err(Stop::from);
            self.check(step, 0, self.source.span(0))?;
            self.driver.prober.popped_to(depth);
        }
        Ok(self
            .fitting(Cursor {
                top: next,
                depth: depth + 1,
            })?
            .is_some())
    }

    /// Pops down to `depth`, and leaves one span for all that was popped and skipped.
    fn pop_to(&mut self, depth: usize, skipped: Option<Span<G::Position>>) {
        let (tables, driver) = (self.driver.tables(), &mut self.driver);
        if G::SPANS {
            skipped
                .into_iter()
                .for_each(|span| driver.slots.shift(driver.at.depth, span));
            let top = driver.at.depth + usize::from(skipped.is_some());
            driver.slots.reduce(top, top - depth);
        }
        while driver.at.depth > depth {
            let Cursor { top, depth } = driver.at;
            tables
                .holds(top)
                .into_iter()
                .for_each(|stack| G::discard(&mut driver.values, stack));
            driver.tracer.report(|| Step::Pop {
                state: tables.origin(top),
            });
            driver.at = Cursor {
                top: driver.stack.states[depth - 1].into(),
                depth: depth - 1,
            };
        }
        driver.prober.popped_to(depth);
    }

    fn search(&mut self) -> Option<Vec<Move>> {
        let Self {
            driver,
            source,
            fuel,
            ..
        } = self;
        let look = |ahead| source.look(driver, ahead);
        repair::search(
            driver.tables(),
            &driver.stack.states,
            driver.at,
            look,
            fuel.as_mut()?,
        )
    }

    fn edits(&mut self, moves: &[Move]) -> Vec<Edit<G::Position>> {
        let tables = self.driver.tables();
        let (mut edits, mut ahead, mut end) = (Vec::new(), 0, self.driver.end);
        for &step in moves {
            if let Move::Insert(kind) = step {
                edits.push(Edit::Insert {
                    token: tables.name(kind),
                    span: Span::empty(end),
                });
                continue;
            }
            let (kind, span) = (
                self.source.look(&self.driver, ahead).kind,
                self.source.span(ahead),
            );
            if step == Move::Delete {
                edits.push(Edit::Delete {
                    token: tables.phrase(kind).name(),
                    span,
                });
            }
            (ahead, end) = (ahead + 1, span.end);
        }
        edits
    }

    fn apply(&mut self, step: Move) -> Result<(), GaveUp> {
        match (step, self.fitting(self.driver.at)?) {
            (Move::Insert(kind), _) => {
                let step = self.driver.supply_token(kind);
                self.check(step, kind, Span::empty(self.driver.end))
            }
            (Move::Shift, Some(kind)) => self.shift(kind),
            _ => {
                self.discard(&mut None);
                Ok(())
            }
        }
    }
}

impl<G: Grammar, T: Tracer> Driver<'_, G, T> {
    fn enter(&mut self, code: usize, kind: usize) -> Result<(), Stop<G>> {
        let mut at = self.at;
        self.enter_at(&mut at, code, kind)?;
        self.at = at;
        self.settle()
    }

    fn supply(&mut self, symbol: usize) -> Result<(), Stop<G>> {
        G::supply(
            &mut self.values,
            symbol,
            self.slots.up_to(self.at.depth + 1),
            self.context,
        )
        .map_err(|(error, span)| Stop::Action(error, span))
    }

    /// Shifts a token that is not in the input.
    fn supply_token(&mut self, kind: usize) -> Result<(), Stop<G>> {
        let tables = self.tables();
        self.tracer.report(|| Step::Insert {
            token: tables.name(kind),
        });
        let code = self.reduce_for(kind)?;
        if G::SPANS {
            self.slots.reduce(self.at.depth, 0);
        }
        self.supply(kind)?;
        self.enter(code, kind)
    }

    /// Goes on as if `rule` had been reduced.
    fn supply_rule(&mut self, rule: usize, next: usize) -> Result<(), Stop<G>> {
        let (tables, state) = (self.tables(), self.at.top);
        self.supply(tables.rule_symbol(rule))?;
        self.stack.push(&mut self.at)?;
        self.at.top = next;
        self.tracer.report(|| Step::Recover {
            state: tables.origin(state),
            rule: tables.rule_name(rule),
            next: tables.origin(next),
        });
        self.settle()
    }
}
