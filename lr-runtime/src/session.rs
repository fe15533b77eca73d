//! All that a parse keeps from one token to the next, and the way in for one token at a time.

use crate::bounds::Bounds;
use crate::branches::{Ambiguity, Branches, Graph};
use crate::driver::{Blocked, Driver, Source, Stop};
use crate::error::{Error, ErrorKind, Phrase, Syntax};
use crate::evaluate::{Evaluate, Generated, Held, MadeUp, Shifted};
use crate::expected::Expected;
use crate::generated::{ErrorOf, Failure, Fault, Values};
use crate::reader::{Lexeme, Progress, classify};
use crate::span::{Span, Spans};
use crate::stack::{Cursor, Forking, Stack};
use crate::trace::{NoTrace, Step, Tracer, Tracing};
use alloc::boxed::Box;
use alloc::vec::Vec;
use lr_tables::{Action, Tables, Terminal};

pub struct Session<'ctx, G: Generated, T, Token = Lexeme<G>> {
    pub values: Values<'ctx, G>,
    pub stack: Stack,
    pub branches: Option<Box<Branches<Token, G::Position>>>,
    pub ambiguity: Ambiguity<G::Position>,
    pub progress: Progress<G::Position>,
    /// What to answer from now on, after an error that was final.
    pub ended: Option<ErrorKind>,
    pub tracer: T,
}

pub type StopOf<G> = Stop<Failure<G>>;

/// The driver on the real stack, with the actions.
pub type RealDriver<'a, 'ctx, G, T> = Driver<Cursor<'a>, Tracing<'a, Evaluate<'a, 'ctx, G>, T>>;

impl<'ctx, G: Generated> Session<'ctx, G, NoTrace> {
    /// `start` counts in the order of `%start`.
    #[inline]
    pub fn new(stacks: G, context: &'ctx mut G::Context, start: usize) -> Self {
        Self {
            stack: Stack::new(stacks.tables().starts.get(start)),
            values: Values {
                stacks,
                context,
                spans: Spans::default(),
                bounds: Bounds::default(),
                errok: false,
            },
            branches: None,
            ambiguity: Ambiguity {
                errors: Vec::new(),
                is_tolerated: false,
            },
            progress: Progress::default(),
            ended: None,
            tracer: NoTrace,
        }
    }
}

impl<'ctx, G: Generated, T: Tracer> Session<'ctx, G, T> {
    pub fn with_tracer<U>(self, tracer: U) -> Session<'ctx, G, U> {
        Session {
            values: self.values,
            stack: self.stack,
            branches: self.branches,
            ambiguity: self.ambiguity,
            progress: self.progress,
            ended: self.ended,
            tracer,
        }
    }

    /// For a session that has taken no token.
    #[inline]
    pub fn for_tokens<Token>(self) -> Session<'ctx, G, T, Token> {
        Session {
            values: self.values,
            stack: self.stack,
            branches: None,
            ambiguity: self.ambiguity,
            progress: self.progress,
            ended: self.ended,
            tracer: self.tracer,
        }
    }

    /// Takes one token, unless it is refused, in which case nothing changes.
    #[inline]
    pub fn push<Lex>(&mut self, lexeme: Lexeme<G>) -> Result<(), ErrorOf<G, Lex>> {
        let span = lexeme.span;
        self.check_running(span)?;
        if self.stack.wants_shortcuts() {
            // `Parser::expected` cannot record shortcuts through `&self`, so find them again.
            self.expected();
        }
        let tables = self.tables();
        let class = classify::<G>(tables, &lexeme.token);
        let terminal = class.choose(tables, |terminal| self.fits(terminal));
        self.push_as(terminal, lexeme, span)
    }
}

impl<'ctx, G: Generated, T: Tracer, Token: Shifted<G>> Session<'ctx, G, T, Token> {
    #[inline(always)]
    pub fn tables(&self) -> &'static Tables {
        self.values.stacks.tables()
    }

    #[inline(always)]
    pub fn looks_ahead(&self) -> bool {
        G::LOOKS_AHEAD && self.tables().sizes.lookahead > 1
    }

    /// For single steps. Its sink is wrapped even with no tracer, so no action is inlined.
    #[inline(always)]
    pub fn driver(&mut self) -> RealDriver<'_, 'ctx, G, T> {
        let tables = self.tables();
        let sink = Tracing::new(tables, Evaluate(&mut self.values), &mut self.tracer);
        Driver::new(tables, self.stack.cursor(Forking::Often), sink)
    }

    /// Takes tokens for as long as the source has any, by the generated loop if there is no trace.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(
        &mut self,
        source: &mut impl for<'a> Source<Cursor<'a>, Token = Token>,
    ) -> Result<(), StopOf<G>> {
        if T::TRACES {
            return self.driver().run(source);
        }
        let tables = self.tables();
        let stack = self.stack.cursor(Forking::Often);
        G::run(
            &mut Driver::new(tables, stack, Evaluate(&mut self.values)),
            source,
        )
    }

    /// Makes the reductions that come before the first token.
    #[inline]
    pub fn begin<Lex>(&mut self) -> Result<(), ErrorOf<G, Lex>> {
        let span = self.progress.end();
        self.check_running(span)?;
        let reduced = self.driver().reduce_eagerly();
        reduced.map_err(|stop| self.error(stop, self.tables().sizes.end(), span))
    }

    /// The rest of `push`, once the terminal is known.
    #[inline]
    pub fn push_as<Lex>(
        &mut self,
        terminal: Terminal,
        token: Token,
        span: Span<G::Position>,
    ) -> Result<(), ErrorOf<G, Lex>> {
        let tables = self.tables();
        let taken = if self.looks_ahead() {
            self.take(terminal, Some(Held::Read(token)))
        } else if self.stack.fits(tables, terminal) {
            self.driver().step(terminal, token)
        } else {
            Err(Stop::Blocked(Blocked::Refused))
        };
        taken.map_err(|stop| self.error(stop, terminal, span))?;
        self.progress.pass(span);
        Ok(())
    }

    /// Takes the end of input. After that, the start symbol's value is the only one left.
    pub fn finish<Lex>(&mut self) -> Result<(), ErrorOf<G, Lex>> {
        let tables = self.tables();
        let end = tables.sizes.end();
        let span = self.progress.end();
        self.check_running(span)?;
        let taken = if self.looks_ahead() {
            self.take(end, None)
        } else if self.stack.fits(tables, end) {
            self.accept()
        } else {
            Err(Stop::Blocked(Blocked::Refused))
        };
        taken.map_err(|stop| self.error(stop, end, span))?;
        if G::LOOKS_AHEAD
            && self.is_branching()
            && let Some(error) = self.ambiguity.errors.pop()
        {
            return Err(error.widen());
        }
        let state = self.stack.top.state;
        self.tracer.report(|| Step::Accept {
            state: tables.reported_state(state).index(),
        });
        Ok(())
    }

    /// The end of input fits. A rule may have it as a symbol, and then it comes again.
    fn accept(&mut self) -> Result<(), StopOf<G>> {
        let end = self.tables().sizes.end();
        self.values.bounds.lookahead = None;
        loop {
            let Action::Shift(next) = self.driver().reduce_for(end)? else {
                return Ok(());
            };
            self.values.join_spans(self.stack.top.depth, 0);
            self.values.stacks.abandoned(0);
            self.driver().shift(next, end, MadeUp)?;
        }
    }

    #[inline(always)]
    fn check_running<Lex>(&self, span: Span<G::Position>) -> Result<(), ErrorOf<G, Lex>> {
        match self.ended {
            None => Ok(()),
            Some(ErrorKind::TooDeep) => Err(Error::new(ErrorKind::TooDeep, span)),
            Some(_) => Err(Error::new(ErrorKind::Ended, span)),
        }
    }

    pub fn expected(&mut self) -> Expected {
        let (forks, graph) = self.prospect();
        Expected::new(forks, graph)
    }

    pub fn report_refusal(&mut self, terminal: Terminal) {
        let tables = self.tables();
        let state = self.open_graph().map_or(self.stack.top.state, Graph::top);
        self.tracer.report(|| Step::Error {
            state: tables.reported_state(state).index(),
            token: Phrase::of(tables, terminal).name(),
        });
    }

    /// The error for a stop at a token. Only a refusal and a bad token let the parse go on.
    #[cold]
    #[inline(never)]
    pub fn error<Lex>(
        &mut self,
        stop: StopOf<G>,
        terminal: Terminal,
        span: Span<G::Position>,
    ) -> ErrorOf<G, Lex> {
        match stop {
            Stop::Blocked(Blocked::Refused) => {
                self.report_refusal(terminal);
                Error::syntax(self.expected().refusal(terminal), span)
            }
            Stop::Blocked(Blocked::TooDeep) => {
                self.ended = Some(ErrorKind::TooDeep);
                Error::new(ErrorKind::TooDeep, span)
            }
            Stop::Failed(Failure::TooLarge) => Error::new(ErrorKind::TooLarge, span),
            Stop::Failed(Failure::Unmatched) => {
                self.ended = Some(ErrorKind::Ended);
                Error::syntax(Syntax::new(Phrase::Unknown), span)
            }
            Stop::Failed(Failure::Fault(boxed)) => match *boxed {
                (Fault::Action(error), span) => {
                    self.ended = Some(ErrorKind::Ended);
                    Error::new(ErrorKind::Action(error), span)
                }
                (Fault::Value(terminal, cause), span) => {
                    let found = Phrase::of(self.tables(), terminal);
                    Error::bad_token(found, alloc::format!("cannot read {found}: {cause}"), span)
                }
            },
        }
    }
}
