//! What a [`Session`] does: it runs the driver, and turns a stop of the driver into an error.
//!
//! A session is what the public parsers and all the layers above the core work on. It starts the
//! [`Driver`] in two ways. [`run`](Session::run) is the fast one: it reads a whole source and finds
//! an error only by running into it, so actions may run on the way there. [`step`](Session::step)
//! takes one token and simulates it first, so that a token which is refused changes nothing.

use super::error::{Details, Error, ErrorKind};
use super::expected::Expected;
use super::interface::{
    Actions, Driver, ErrorOf, Lexeme, Session, Shiftable, Stop, Strategy, TokenSource, Values,
};
use super::positions::Positions;
use super::shortcuts::{Shortcuts, ShortcutsRef};
use super::simulator::Simulator;
use super::span::{Progress, Span};
use super::stack::Stack;
use super::trace::{Step, Tracer};
use core::mem::ManuallyDrop;
use lr_tables::{Action, State, Tables, Terminal};

/// The reason why [`Session::run`] ended early.
pub struct StoppedRun<G: Actions> {
    pub stop: Stop<G>,
    /// The lookahead, if it had not been shifted yet. The stack then has a checkpoint from before
    /// its reductions.
    pub unshifted: Option<Terminal>,
}

impl<'ctx, G: Actions, Token, T: Tracer> Session<'ctx, G, Token, T> {
    /// `start` is the index of the start symbol in `%start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(generated: G, context: &'ctx mut G::Context, start: usize, tracer: T) -> Self {
        Self {
            stack: Stack::new(generated.tables().start(start)),
            values: Values {
                generated,
                context,
                positions: Positions::default(),
            },
            shortcuts: Shortcuts::default(),
            strategy_data: Default::default(),
            progress: Progress::default(),
            fatal_error: None,
            tracer,
        }
    }

    pub fn with_tracer<U>(self, tracer: U) -> Session<'ctx, G, Token, U> {
        Session {
            values: self.values,
            stack: self.stack,
            shortcuts: self.shortcuts,
            strategy_data: self.strategy_data,
            progress: self.progress,
            fatal_error: self.fatal_error,
            tracer,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tables(&self) -> &'static Tables {
        self.values.generated.tables()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn driver(&mut self) -> Driver<'_, 'ctx, G, Token, T> {
        Driver::new(self)
    }

    /// Reports a step to the tracer. `step` is called only if there is one, because only the tables
    /// of a grammar with `%trace` have the names that it needs.
    #[inline]
    pub fn trace(&mut self, step: impl FnOnce(&'static Tables) -> Step) {
        if T::TRACES {
            let step = step(self.tables());
            T::__report(&mut self.tracer, step);
        }
    }

    /// A simulator of the real stack, and the strategy's data to use it with.
    pub fn simulator(&mut self) -> (Simulator<'_>, &<G::Strategy as Strategy<G>>::Data<Token>) {
        let tables = self.tables();
        let shortcuts = ShortcutsRef::Exclusive(&mut self.shortcuts);
        let simulator = Simulator::new(tables, &self.stack, shortcuts);
        (simulator, &self.strategy_data)
    }

    /// The state that would shift or accept a terminal, after any reductions.
    #[inline(never)]
    pub fn shifting_state(&mut self, terminal: Terminal) -> Option<State> {
        let (mut simulator, data) = self.simulator();
        G::Strategy::shifting_state(data, &mut simulator, terminal)
    }

    #[inline]
    pub fn can_shift(&mut self, terminal: Terminal) -> bool {
        self.driver().can_shift(terminal)
    }

    fn top_state(&self) -> State {
        G::Strategy::tentative_top(&self.strategy_data).unwrap_or(self.stack.top.state)
    }

    pub fn expected(&mut self) -> Expected {
        let (tables, top) = (self.tables(), self.top_state());
        Expected::new(tables, top, &mut |it| self.shifting_state(it))
    }

    /// The details of the syntax error at a terminal that came next and cannot be shifted.
    #[inline]
    pub fn syntax_details(&mut self, unexpected: Terminal) -> Details<G::Position> {
        let mut details = self.expected().into_details(unexpected);
        details.message = G::message(self, unexpected);
        details
    }

    /// Fails if an earlier error was final.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check_running(&self, span: Span<G::Position>) -> Result<(), ErrorOf<G>> {
        match self.fatal_error {
            None => Ok(()),
            Some(ErrorKind::TooDeep) => Err(Error::new(ErrorKind::TooDeep, span)),
            Some(_) => Err(Error::new(ErrorKind::Ended, span)),
        }
    }

    /// Makes the default reductions that come before the first token.
    #[inline]
    pub fn begin(&mut self) -> Result<(), ErrorOf<G>> {
        let span = self.progress.end();
        self.check_running(span)?;
        let reduced = self.driver().reduce_by_default::<false>();
        match reduced {
            Ok(()) => Ok(()),
            Err(stop) => Err(self.error(stop, self.tables().sizes.end(), span)),
        }
    }

    pub fn trace_syntax_error(&mut self, terminal: Terminal) {
        if T::TRACES {
            let step = Step::error(self.tables(), self.top_state(), terminal);
            T::__report(&mut self.tracer, step);
        }
    }

    /// The error for a stop at the token with this terminal and span.
    #[cold]
    #[inline(never)]
    pub fn error(
        &mut self,
        stop: Stop<G>,
        terminal: Terminal,
        span: Span<G::Position>,
    ) -> ErrorOf<G> {
        match stop {
            Stop::NoAction => {
                self.trace_syntax_error(terminal);
                Error::syntax(self.syntax_details(terminal), span)
            }
            Stop::TooDeep => {
                self.fatal_error = Some(ErrorKind::TooDeep);
                Error::new(ErrorKind::TooDeep, span)
            }
            Stop::Failed(error) => {
                self.fatal_error = Some(ErrorKind::Ended);
                *error
            }
        }
    }

    /// The error that explains why [`run`](Self::run) has stopped.
    #[cold]
    #[inline(never)]
    pub fn error_after_run(&mut self, stopped: StoppedRun<G>) -> ErrorOf<G> {
        let span = self.progress.last_span;
        let Some(terminal) = stopped.unshifted else {
            // The token was shifted, so this is no syntax error and the terminal is not used.
            return self.error(stopped.stop, self.tables().sizes.unknown(), span);
        };
        // If an action failed on the way to a syntax error, the syntax error is the one to report,
        // because `push` would never have run that action.
        if self.shifting_state(terminal).is_some() {
            return self.error(stopped.stop, terminal, span);
        }
        self.trace_syntax_error(terminal);
        self.stack.rewind();
        Error::syntax(self.syntax_details(terminal), span)
    }
}

impl<G: Actions, Token: Shiftable<G>, T: Tracer> Session<'_, G, Token, T> {
    /// Runs the driver until the source has no more tokens, or until the driver stops.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<S: TokenSource<G, Token = Token>>(
        &mut self,
        source: &mut S,
    ) -> Result<(), StoppedRun<G>> {
        // `ManuallyDrop` avoids unwinding code at each call in the loop, which is slow to compile.
        // `Driver::session` does what the drop would.
        let mut driver = ManuallyDrop::new(self.driver());
        let result = G::run(&mut driver, source);
        let unshifted = driver.unshifted;
        driver.session().progress.last_span = source.last_span();
        match result {
            Ok(()) => Ok(()),
            Err(stop) => Err(StoppedRun { stop, unshifted }),
        }
    }

    /// Lets the driver take one token, if it can be shifted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step<K: Shiftable<G> + Into<Option<Token>>>(
        &mut self,
        lexeme: Lexeme<K, G::Position>,
    ) -> Result<(), Stop<G>> {
        let mut driver = self.driver();
        match driver.can_shift(lexeme.terminal) {
            true => driver.step(lexeme),
            false => Err(Stop::NoAction),
        }
    }

    /// Lets the driver take the end of input, if it can be accepted. With `%end`, a rule may shift
    /// the end of input, which stays the lookahead until it is accepted.
    pub fn accept(&mut self) -> Result<(), Stop<G>> {
        let end = self.tables().sizes.end();
        let mut driver = self.driver();
        if !driver.can_shift(end) {
            return Err(Stop::NoAction);
        }
        driver.values().set_lookahead(None);
        while let Action::Shift(next) = driver.reduce_for(end)? {
            let depth = driver.top().depth;
            if let Err(failure) = driver.values().shift_missing(end, depth) {
                return Err(Stop::Failed(failure));
            }
            driver.finish_shift(end, next)?;
        }
        Ok(())
    }

    /// Takes the end of input. After that, the start symbol's value is the only one left.
    pub fn finish(&mut self) -> Result<(), ErrorOf<G>> {
        let (tables, span) = (self.tables(), self.progress.end());
        self.check_running(span)?;
        if let Err(stop) = G::Strategy::finish(self) {
            return Err(self.error(stop, tables.sizes.end(), span));
        }
        if T::TRACES {
            T::__report(&mut self.tracer, Step::accept(tables, self.stack.top.state));
        }
        Ok(())
    }
}
