//! Goes on after errors: by repair if asked, and otherwise by the `error` token or panic mode.
//!
//! Every turn of the loop shifts a token, discards one, or ends the parse within a bounded number
//! of turns, and every state that is searched for a landing is then popped. So it ends, in time
//! linear in the input.

mod feed;
mod fitting;
mod landing;
mod mend;
mod queue;
mod repair;
mod resync;
mod supply;

pub use feed::{Ahead, Feed, LexerError, Next, Peek, Spot};
pub use queue::Queue;

use crate::driver::Stop;
use crate::error::{Error, ErrorKind, Phrase};
use crate::evaluate::Generated;
use crate::generated::{ErrorOf, Failure, Fault, SyntaxError};
use crate::reader::Progress;
use crate::session::{Session, StopOf};
use crate::span::Span;
use crate::stack::Class;
use crate::trace::{Step, Tracer};
use alloc::vec::Vec;
use fitting::Fitting;
use lr_tables::{State, Terminal};
use repair::Fuel;

/// What [`recover`](crate::Parser::recover) and [`repair`](crate::Parser::repair) give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E = Error> {
    /// The start symbol's value, unless the parser had to give up.
    pub value: Option<T>,
    /// The errors, in the order of the input. There are none only if the input is valid.
    pub errors: Vec<E>,
}

pub const MAX_ERRORS: usize = 10_000;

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
    session: &'a mut Session<'ctx, G, T, F::Token>,
    feed: &'a mut F,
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
    session: &mut Session<G, impl Tracer, F::Token>,
    feed: &mut F,
    max_errors: usize,
    repair: bool,
) -> Recovered<(), ErrorOf<G, F::Lex>> {
    session.ambiguity.is_tolerated |= session.ambiguity.errors.is_empty();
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
    let value = recovery.run().ok();
    recovery.note_ambiguity();
    Recovered {
        value,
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
            if self.takes(next.class) {
                break;
            }
            self.error(next)?;
        }
        self.session.progress = self.taken;
        self.session.finish().map_err(|error| self.give_up(error))
    }

    fn takes(&mut self, class: Class) -> bool {
        let tables = self.session.tables();
        class.terminals(tables).any(|it| self.session.fits(it))
    }

    fn note_ambiguity(&mut self) {
        let ambiguity = &mut self.session.ambiguity;
        if ambiguity.is_tolerated {
            let room = self.max_errors.saturating_sub(self.errors.len());
            let errors = ambiguity.errors.drain(..).take(room);
            self.errors.extend(errors.map(Error::widen));
        }
    }

    fn give_up(&mut self, error: ErrorOf<G, F::Lex>) -> GaveUp {
        self.note_ambiguity();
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
            if G::BUILDS_TREE {
                self.errors
                    .push(Error::new(ErrorKind::TooManyErrors, error.span()));
            }
            return Err(GaveUp);
        }
        self.errors.push(error);
        Ok(())
    }

    fn record_skipped(
        &mut self,
        LexerError { error, terminal }: LexerError<ErrorOf<G, F::Lex>>,
    ) -> Result<(), GaveUp> {
        self.session.values.stacks.skipped(None, error.span());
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
                let Some((depth, top)) = pushed else {
                    return self.session.fits(terminal);
                };
                let mut forks = self.session.stack.forks(tables);
                let fork = forks.pushed_at(depth, top);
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
            feed: self.feed,
            taken: &mut self.taken,
            pause_at: most.map(|most| before + most),
            error: None,
        };
        let (mut step, is_late) = match self.session.looks_ahead() {
            true => source.take_each(self.session),
            false => (self.session.run(&mut (tables, &mut source)), false),
        };
        let mut skipped = source.error;
        let mut shifted = self.taken.count - before;
        if let Err(Stop::Failed(Failure::Fault(boxed))) = &step
            && let Fault::Value(terminal, _) = boxed.0
            && !is_late
            && let Err(stop) = core::mem::replace(&mut step, Ok(()))
        {
            shifted -= 1;
            skipped = Some(LexerError {
                error: self.session.error(stop, terminal, self.taken.last),
                terminal: Some(terminal),
            });
        }
        self.note_ambiguity();
        if shifted > 0 {
            self.stuck = None;
            self.hole = None;
            self.set_quiet(self.quiet.saturating_sub(shifted));
        }
        self.check(step, self.taken.last)?;
        skipped.map_or(Ok(true), |error| self.record_skipped(error).map(|()| false))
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
        self.session
            .values
            .stacks
            .skipped(Some(next.class.terminal), next.span);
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
}
