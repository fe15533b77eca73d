//! Goes on after errors: by repair if asked, and otherwise by the `error` token or panic mode.
//!
//! Every turn of the loop shifts a token, discards one, or ends the parse within a bounded number
//! of turns, and every state that is searched for a landing is then popped. So it ends, in time
//! linear in the input.

mod landing;
mod queue;
mod repair;
mod supply;

use crate::error::{Edit, Error, Phrase};
use crate::evaluate::Generated;
use crate::generated::{ErrorOf, SyntaxError};
use crate::input::Input;
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::stack::Class;
use crate::trace::{Step, Tracer};
use alloc::vec::Vec;
use landing::{Landing, Landings};
use lr_tables::State;
use queue::Queue;
use repair::{Fuel, Move};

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
const QUIET: usize = 3;

/// The parse is over, and its errors are recorded.
struct GaveUp;

struct Recovery<'a, 'ctx, G: Generated, T, I, Lex> {
    session: &'a mut Session<'ctx, G, T>,
    queue: Queue<G, I, Lex>,
    errors: Vec<ErrorOf<G, Lex>>,
    max_errors: usize,
    /// Present if errors are to be repaired.
    fuel: Option<Fuel>,
    /// How many tokens must still be shifted before an error is reported.
    quiet: usize,
    /// The error that `error` was last shifted for, until a token is shifted after it.
    stuck: Option<SyntaxError<G::Position>>,
}

/// Takes all the items and the end of input. The value says that the session has accepted.
pub fn run<G: Generated, I: Input<G::Token, G::Position>>(
    session: &mut Session<G, impl Tracer>,
    items: impl Iterator<Item = I>,
    max_errors: usize,
    repair: bool,
) -> Recovered<(), ErrorOf<G, I::Error>> {
    let mut recovery = Recovery {
        queue: Queue::new(session.tables(), items, session.progress, max_errors),
        session,
        errors: Vec::new(),
        max_errors,
        fuel: repair.then(Fuel::new),
        quiet: 0,
        stuck: None,
    };
    Recovered {
        value: recovery.run().ok(),
        errors: recovery.errors,
    }
}

impl<G: Generated, T: Tracer, I: Iterator, Lex> Recovery<'_, '_, G, T, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    fn run(&mut self) -> Result<(), GaveUp> {
        self.session.begin().map_err(|error| self.give_up(error))?;
        loop {
            self.shift(None)?;
            let class = self.look()?;
            let tables = self.session.tables();
            let mut forks = self.session.stack.forks(tables);
            match forks.fitting(forks.root, class) {
                None => self.error(class)?,
                Some(terminal) if terminal == tables.sizes.end() => break,
                // Only the lexer's errors were in its way.
                Some(_) => {}
            }
        }
        self.session.progress = self.queue.taken;
        self.session.finish().map_err(|error| self.give_up(error))
    }

    fn give_up(&mut self, error: ErrorOf<G, Lex>) -> GaveUp {
        self.errors.push(error);
        GaveUp
    }

    /// Every terminal here was tried on a fork, so a stop is final and names no token.
    fn check(
        &mut self,
        step: Result<(), StopOf<G>>,
        span: Span<G::Position>,
    ) -> Result<(), GaveUp> {
        step.map_err(|stop| {
            let unknown = self.session.tables().sizes.unknown();
            let error = self.session.error(stop, unknown, span);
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

    /// The next token. The lexer's errors before it are recorded.
    fn look(&mut self) -> Result<Class, GaveUp> {
        let class = self.queue.look(0);
        while let Some(error) = self.queue.lexer_error() {
            self.record(error)?;
        }
        Ok(class)
    }

    /// Shifts tokens for as long as they fit, or at most so many.
    fn shift(&mut self, most: Option<usize>) -> Result<(), GaveUp> {
        let before = self.queue.taken.count;
        self.queue.pause_at = most.map(|most| before + most);
        let step = self.session.driver().run(&mut self.queue);
        if let shifted @ 1.. = self.queue.taken.count - before {
            self.stuck = None;
            self.set_quiet(self.quiet.saturating_sub(shifted));
        }
        self.check(step, self.queue.taken.last)
    }

    fn set_quiet(&mut self, quiet: usize) {
        let errok = core::mem::take(&mut self.session.values.errok);
        self.quiet = if errok { 0 } else { quiet };
    }

    /// Drops the next token, and adds it to `skipped`. Returns false at the end of input.
    fn discard(&mut self, skipped: &mut Option<Span<G::Position>>) -> bool {
        let token = Phrase::of(self.session.tables(), self.queue.look(0).terminal).name();
        let Some(lexeme) = self.queue.take() else {
            return false;
        };
        self.session.tracer.report(|| Step::Discard { token });
        skipped.get_or_insert(lexeme.span).end = lexeme.span.end;
        true
    }

    fn error(&mut self, found: Class) -> Result<(), GaveUp> {
        let span = self.queue.span(0);
        self.session.report_refusal(found.terminal);
        if let Some(cause) = self.stuck.take() {
            return self.land(cause, true);
        }
        let mut syntax = self.session.expected().refusal(found.terminal);
        let mut moves = None;
        // While errors go unreported, so would a repair.
        if self.quiet == 0 {
            moves = self.search();
            syntax.repair = self.edits(moves.as_deref().unwrap_or_default());
            self.record(Error::syntax(syntax.clone(), span))?;
        }
        match moves {
            Some(moves) => moves.into_iter().try_for_each(|next| self.apply(next)),
            None => self.land(Error::syntax(syntax, span), false),
        }
    }

    /// Pops to the nearest state that can go on, and goes on. `stuck` says that `error` did not
    /// help last time.
    fn land(&mut self, cause: SyntaxError<G::Position>, stuck: bool) -> Result<(), GaveUp> {
        let tables = self.session.tables();
        let mut landings = Landings::new(&self.session.stack);
        let mut skipped = None;
        while let Some((depth, landing)) = landings.next(tables, &self.session.stack) {
            match landing {
                Landing::Error(_) if stuck && !self.discard(&mut skipped) => {}
                Landing::Error(next) => {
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
            let class = self.look()?;
            let mut forks = self.session.stack.forks(self.session.tables());
            let fork = forks.pushed_at(depth, next);
            if forks.fitting(fork, class).is_some() {
                return Ok(true);
            }
            if !self.discard(skipped) {
                return Ok(false);
            }
        }
    }

    fn search(&mut self) -> Option<Vec<Move>> {
        let fuel = self.fuel.as_mut()?;
        fuel.refill(self.queue.taken.count);
        let forks = self.session.stack.forks(self.session.tables());
        repair::search(forks, |ahead| self.queue.look(ahead), fuel)
    }

    fn edits(&mut self, moves: &[Move]) -> Vec<Edit<G::Position>> {
        let tables = self.session.tables();
        let mut edits = Vec::new();
        let mut ahead = 0;
        let mut gap = self.queue.taken.end();
        for &next in moves {
            if let Move::Insert(terminal) = next {
                let token = tables.terminal_name(terminal);
                edits.push(Edit::Insert { token, span: gap });
                continue;
            }
            let token = Phrase::of(tables, self.queue.look(ahead).terminal).name();
            let span = self.queue.span(ahead);
            if next == Move::Delete {
                edits.push(Edit::Delete { token, span });
            }
            ahead += 1;
            gap = Span::empty(span.end);
        }
        edits
    }

    fn apply(&mut self, next: Move) -> Result<(), GaveUp> {
        self.look()?;
        match next {
            Move::Insert(terminal) => {
                let step = self.session.insert(terminal);
                self.check(step, self.queue.taken.end())
            }
            Move::Delete => {
                self.discard(&mut None);
                Ok(())
            }
            Move::Shift => self.shift(Some(1)),
        }
    }
}
