//! Goes on after errors: by repair if asked, and otherwise by the `error` token or panic mode.
//!
//! Every turn of the loop shifts a token, discards one, or ends the parse within a bounded number
//! of turns, and every state that is searched for a landing is then popped. So it ends, in time
//! linear in the input.

mod feed;
mod fitting;
mod landing;
mod queue;
mod repair;
mod supply;

pub use feed::{Ahead, Feed, LexerError, Next, Peek, Spot};
pub use queue::Queue;

use crate::driver::Stop;
use crate::error::{Edit, Error, ErrorKind, Phrase};
use crate::evaluate::Generated;
use crate::generated::{ErrorOf, Failure, Fault, SyntaxError};
use crate::reader::Progress;
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::trace::{Step, Tracer};
use alloc::vec::Vec;
use fitting::Fitting;
use landing::{Landing, Landings};
use lr_tables::{State, Terminal};
use repair::{Fuel, Move, Repair};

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

/// A bad token that has been recorded and skipped, with no token shifted since. What goes wrong for
/// the lack of it is no further error.
#[derive(Clone, Copy)]
struct Hole {
    /// Its number among the errors.
    error: usize,
    /// What would have been there, until it has been tried to put that in.
    terminal: Option<Terminal>,
}

struct Recovery<'a, 'ctx, G: Generated, T, F: Feed<G>> {
    session: &'a mut Session<'ctx, G, T>,
    feed: F,
    /// This counts tokens alone, from the first that came from the feed.
    taken: Progress<G::Position>,
    errors: Vec<ErrorOf<G, F::Lex>>,
    max_errors: usize,
    /// Present if errors are to be repaired.
    fuel: Option<Fuel>,
    /// How many tokens must still be shifted before an error is reported.
    quiet: usize,
    /// The error that `error` was last shifted for, until a token is shifted after it.
    stuck: Option<SyntaxError<G::Position>>,
    hole: Option<Hole>,
}

/// Takes all the input and its end. The value says that the session has accepted.
pub fn run<G: Generated, F: Feed<G>>(
    session: &mut Session<G, impl Tracer>,
    feed: F,
    max_errors: usize,
    repair: bool,
) -> Recovered<(), ErrorOf<G, F::Lex>> {
    let mut recovery = Recovery {
        taken: Progress {
            count: 0,
            ..session.progress
        },
        session,
        feed,
        errors: Vec::new(),
        max_errors,
        fuel: repair.then(Fuel::new),
        quiet: 0,
        stuck: None,
        hole: None,
    };
    Recovered {
        value: recovery.run().ok(),
        errors: recovery.errors,
    }
}

impl<G: Generated, T: Tracer, F: Feed<G>> Recovery<'_, '_, G, T, F> {
    fn run(&mut self) -> Result<(), GaveUp> {
        self.session.begin().map_err(|error| self.give_up(error))?;
        loop {
            if !self.shift(None)? {
                self.fill_hole()?;
                continue;
            }
            let next = self.look(None)?;
            let tables = self.session.tables();
            let mut forks = self.session.stack.forks(tables);
            match forks.fitting(forks.root, next.class) {
                None => self.error(next)?,
                Some(_) => break,
            }
        }
        self.session.progress = self.taken;
        self.session.finish().map_err(|error| self.give_up(error))
    }

    fn give_up(&mut self, error: ErrorOf<G, F::Lex>) -> GaveUp {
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

    fn record(&mut self, error: ErrorOf<G, F::Lex>) -> Result<(), GaveUp> {
        if self.errors.len() >= self.max_errors {
            return Err(GaveUp);
        }
        self.errors.push(error);
        Ok(())
    }

    fn record_skipped(
        &mut self,
        LexerError { error, terminal }: LexerError<ErrorOf<G, F::Lex>>,
    ) -> Result<(), GaveUp> {
        if matches!(error.kind(), ErrorKind::BadToken) {
            let error = self.errors.len();
            self.hole = Some(Hole { error, terminal });
        }
        self.record(error)
    }

    /// The next token, to the real stack or else to that with a state pushed at a depth. The lexer's
    /// errors before it are recorded.
    fn look(&mut self, pushed: Option<(usize, State)>) -> Result<Next<G::Position>, GaveUp> {
        let tables = self.session.tables();
        loop {
            let looked = self.feed.look(|terminal| {
                let mut forks = self.session.stack.forks(tables);
                let fork = pushed.map_or(forks.root, |(depth, top)| forks.pushed_at(depth, top));
                forks.taker(fork, terminal).is_some()
            });
            match looked {
                Ok(Next { class, .. }) if class.terminal == tables.sizes.end() => {
                    let span = self.taken.end();
                    return Ok(Next { class, span });
                }
                Ok(next) => return Ok(next),
                Err(error) => self.record_skipped(error)?,
            }
        }
    }

    /// Shifts tokens for as long as they fit, or at most so many. Returns false if it stopped at an
    /// error of the lexer instead, which it has recorded.
    fn shift(&mut self, most: Option<usize>) -> Result<bool, GaveUp> {
        let tables = self.session.tables();
        let before = self.taken.count;
        let mut source = Fitting {
            tables,
            feed: &mut self.feed,
            taken: &mut self.taken,
            pause_at: most.map(|most| before + most),
            error: None,
        };
        let mut step = self.session.driver().run(&mut source);
        let mut skipped = source.error;
        let mut shifted = self.taken.count - before;
        if let Err(Stop::Failed(Failure::Fault(boxed))) = &step
            && let Fault::Value(terminal, _) = boxed.0
            && let Err(stop) = core::mem::replace(&mut step, Ok(()))
        {
            shifted -= 1;
            skipped = Some(LexerError {
                error: self.session.error(stop, terminal, self.taken.last),
                terminal: Some(terminal),
            });
        }
        if shifted > 0 {
            self.stuck = None;
            self.hole = None;
            self.set_quiet(self.quiet.saturating_sub(shifted));
        }
        self.check(step, self.taken.last)?;
        skipped.map_or(Ok(true), |error| self.record_skipped(error).map(|()| false))
    }

    /// Repair puts a token in the place of a bad one of its kind, if it can make one up.
    fn fill_hole(&mut self) -> Result<(), GaveUp> {
        let tables = self.session.tables();
        if let Some(hole) = self.hole.as_mut().filter(|_| self.fuel.is_some())
            && let Some(terminal) = hole.terminal.take()
            && tables.insertable.contains(terminal)
            && self.session.stack.fits(tables, terminal)
        {
            let error = hole.error;
            self.tell(
                error,
                &[Edit::insertion(tables, terminal, self.taken.end())],
            );
            return self.insert(terminal);
        }
        Ok(())
    }

    fn set_quiet(&mut self, quiet: usize) {
        let errok = core::mem::take(&mut self.session.values.errok);
        self.quiet = if errok { 0 } else { quiet };
    }

    /// Drops the token that was looked at, and adds it to `skipped`. Returns false at the end of
    /// input.
    fn discard(
        &mut self,
        next: Next<G::Position>,
        skipped: &mut Option<Span<G::Position>>,
    ) -> bool {
        let is_token = self.feed.take().is_some();
        if is_token {
            self.pass(next);
            skipped.get_or_insert(next.span).end = next.span.end;
        }
        is_token
    }

    fn pass(&mut self, next: Next<G::Position>) {
        let token = Phrase::of(self.session.tables(), next.class.terminal).name();
        self.session.tracer.report(|| Step::Discard { token });
        self.taken.pass(next.span);
    }

    fn error(&mut self, found: Next<G::Position>) -> Result<(), GaveUp> {
        let terminal = found.class.terminal;
        self.session.report_refusal(terminal);
        if let Some(cause) = self.stuck.take() {
            return self.land(cause, true);
        }
        let mut syntax = self.session.expected().refusal(terminal);
        let is_unknown = syntax.found == Phrase::Unknown;
        if is_unknown {
            syntax.excerpts.extend(self.feed.quote(found.span));
        }
        let hole = self.hole.take().filter(|_| !is_unknown);
        // While errors go unreported, so would a repair.
        if self.quiet == 0 {
            let number = hole.map_or(self.errors.len(), |hole| hole.error);
            if hole.is_none() {
                self.record(Error::syntax(syntax.clone(), found.span))?;
            }
            if let Some(repair) = self.search() {
                return self.apply(repair, number);
            }
        }
        self.land(Error::syntax(syntax, found.span), false)
    }

    /// Pops to the nearest state that can go on, and goes on. `stuck` says that `error` did not
    /// help last time.
    fn land(&mut self, cause: SyntaxError<G::Position>, stuck: bool) -> Result<(), GaveUp> {
        let tables = self.session.tables();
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
            let mut forks = self.session.stack.forks(self.session.tables());
            let fork = forks.pushed_at(depth, next);
            if forks.fitting(fork, token.class).is_some() {
                return Ok(true);
            }
            if !self.discard(token, skipped) {
                return Ok(false);
            }
        }
    }

    fn search(&mut self) -> Option<Repair<G::Position>> {
        let fuel = self.fuel.as_mut()?;
        fuel.refill(self.taken.count);
        let forks = self.session.stack.forks(self.session.tables());
        repair::search(forks, self.feed.ahead(), self.taken.end(), fuel)
    }

    /// Adds to the repair of the error of this number.
    fn tell(&mut self, error: usize, edits: &[Edit<G::Position>]) {
        let Some(details) = self.errors[error].details() else {
            return;
        };
        for &edit in edits {
            if let Edit::Delete {
                token: None, span, ..
            } = edit
            {
                details.excerpts.extend(self.feed.quote(span));
            }
            details.repair.push(edit);
        }
    }

    fn insert(&mut self, terminal: Terminal) -> Result<(), GaveUp> {
        let step = self.session.insert(terminal);
        self.check(step, self.taken.end())
    }

    fn apply(
        &mut self,
        Repair { moves, edits }: Repair<G::Position>,
        error: usize,
    ) -> Result<(), GaveUp> {
        self.tell(error, &edits);
        for (done, &next) in moves.iter().enumerate() {
            match next {
                Move::Insert(terminal) => {
                    self.feed.insert(terminal);
                    self.insert(terminal)?;
                }
                Move::Delete => {
                    let token = self.look(None)?;
                    self.feed.delete();
                    self.pass(token);
                }
                Move::Shift => {
                    self.look(None)?;
                    if !self.shift(Some(1))? {
                        // The search made no values, so it could not know of this bad token.
                        let undone = moves[done..]
                            .iter()
                            .filter(|&&it| it != Move::Shift)
                            .count();
                        if let Some(details) = self.errors[error].details() {
                            details.repair.truncate(details.repair.len() - undone);
                        }
                        return self.fill_hole();
                    }
                }
            }
        }
        Ok(())
    }
}
