//! [`Parser`], the public parser of tokens, with its pull and push methods.
//!
//! The layers above the core add further methods to it, each in its own folder.

use super::error::Error;
use super::expected::Expected;
use super::generated::Actions;
use super::grammar::{Grammar, Start, Traced};
use super::input::Input;
use super::session::Session;
use super::shortcuts::Access;
use super::simulator::Simulator;
use super::source::{Candidates, IteratorSource, Lexeme, UserToken};
use super::span::Span;
use super::strategy::Strategy;
use super::trace::{NoTrace, Step, Tracer};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{State, Terminal};

/// The number of errors that are recorded, unless `max_errors` sets another.
pub const DEFAULT_MAX_ERRORS: usize = 10_000;

type StrategyOf<G> = <<G as Grammar>::__Generated as Actions>::Strategy;
pub type ParseError<G, Lex> = Error<Lex, <G as Grammar>::ActionError, <G as Grammar>::Position>;

/// A parse in progress, made by a grammar's `parser()`.
///
/// Give it all its tokens with [`parse`](Self::parse), [`recover`](Self::recover) or
/// [`repair`](Self::repair), or one at a time with [`push`](Self::push) and
/// [`finish`](Self::finish). `'ctx` is the borrow of the `%context`, and may be `'static` if there
/// is none. `START` counts from 0 in the order of `%start`.
///
/// ```
/// lr_runtime::grammar! {
///     struct Sum;
///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
/// }
///
/// let mut parser = Sum::parser();
/// parser.push('1')?;
/// assert_eq!(parser.expected(), ["+", "end of input"]);
/// assert!(parser.push('2').is_err());
/// parser.push('+')?;
/// parser.push('2')?;
/// assert_eq!(parser.finish()?, 3);
/// # Ok::<(), lr_runtime::Error>(())
/// ```
#[must_use]
pub struct Parser<'ctx, G: Grammar, const START: usize = 0, T = NoTrace> {
    pub(crate) session: Session<'ctx, G::__Generated, UserToken<G::Token>, T>,
    pub(crate) max_errors: usize,
}

/// Makes a parser that is in its start state.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parser<G: Grammar, const START: usize>(
    stacks: G::__Generated,
    context: &mut G::Context,
) -> Parser<'_, G, START> {
    Parser {
        session: Session::new(stacks, context, START, NoTrace),
        max_errors: DEFAULT_MAX_ERRORS,
    }
}

/// The context of a grammar that has none. It has no size, so nothing is allocated or leaked.
#[inline]
pub fn no_context() -> &'static mut () {
    Box::leak(Box::new(()))
}

impl<'ctx, G: Start<START>, const START: usize, T: Tracer> Parser<'ctx, G, START, T> {
    /// Sets how many symbols the stack may hold. The default is 1,000,000.
    ///
    /// The stack is on the heap. Input that needs more is an
    /// [`ErrorKind::TooDeep`](crate::ErrorKind::TooDeep). A limit below what the stack holds
    /// already acts as that number.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.session.stack.set_limit(depth);
        self
    }

    /// Calls `tracer` after each step. The grammar must declare `%trace;`.
    pub fn trace<F: FnMut(Step)>(self, tracer: F) -> Parser<'ctx, G, START, F>
    where
        G: Traced,
    {
        Parser {
            session: self.session.with_tracer(tracer),
            max_errors: self.max_errors,
        }
    }

    /// Parses the rest of the input, and stops at the first error.
    ///
    /// # Errors
    ///
    /// A syntax error, an error of the lexer or of an action, or input that is nested too deeply.
    pub fn parse<I>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<G::Output, ParseError<G, I::Error>>
    where
        I: Input<G::Token, G::Position>,
    {
        // The fields of a local variable are reached without a register to point at them.
        let mut session = self.session;
        let mut lexer_error = None;
        let mut source = IteratorSource {
            items: tokens.into_iter(),
            progress: session.progress,
            error: &mut lexer_error,
        };
        let mut result = session.begin();
        if result.is_ok() {
            result = StrategyOf::<G>::pull(&mut session, &mut source);
        }
        drop(source);
        if result.is_ok() {
            if let Some(error) = lexer_error {
                return Err(error);
            }
            result = session.finish();
        }
        match result {
            Ok(()) => Ok(G::output(&mut session.values.stacks)),
            Err(error) => Err(error.widen()),
        }
    }

    /// Takes one token, with the span `i..i + 1` if `i` were taken before it.
    ///
    /// # Errors
    ///
    /// As for [`push_at`](Self::push_at).
    #[inline]
    pub fn push(&mut self, token: G::Token) -> Result<(), Error<Infallible, G::ActionError>>
    where
        G: Grammar<Position = usize>,
    {
        let start = self.session.progress.count;
        self.push_at(token, start..start.wrapping_add(1))
    }

    /// Takes one token, and makes the reductions after it that need no lookahead.
    ///
    /// # Errors
    ///
    /// After a syntax error nothing has changed, and another token may be pushed. An action's error
    /// and the depth limit are final: every later call fails.
    #[inline]
    pub fn push_at(
        &mut self,
        token: G::Token,
        range: impl Into<Span<G::Position>>,
    ) -> Result<(), Error<Infallible, G::ActionError, G::Position>> {
        let (session, span) = (&mut self.session, range.into());
        session.check_running(span)?;
        if session.shortcuts.take_has_lost_some() {
            // This call is made for the shortcuts that it stores, as `Access::Shared` explains.
            session.expected();
        }
        let tables = session.tables();
        let candidates = Candidates::of::<G::__Generated>(tables, &token);
        let terminal = candidates.choose(tables, |it| session.can_shift(it));
        let lexeme = Lexeme {
            terminal,
            span,
            token: UserToken(token),
        };
        if let Err(stop) = StrategyOf::<G>::push(session, lexeme) {
            return Err(session.error(stop, terminal, span));
        }
        session.progress.pass(span);
        Ok(())
    }

    /// Ends the input, and gives the start symbol's value.
    ///
    /// # Errors
    ///
    /// The input is unfinished, an action fails, or an earlier error was final.
    pub fn finish(mut self) -> Result<G::Output, Error<Infallible, G::ActionError, G::Position>> {
        self.session.finish()?;
        Ok(G::output(&mut self.session.values.stacks))
    }

    /// Exactly the tokens that may come next, in order of declaration, with `"end of input"` last.
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        let top = self.session.stack.top.state;
        Expected::new(self.session.tables(), top, &mut |it| {
            self.shifting_state(it)
        })
        .names()
    }

    /// Whether [`push`](Self::push) would take this token.
    #[must_use]
    pub fn accepts(&self, token: &G::Token) -> bool {
        let tables = self.session.tables();
        let mut candidates = Candidates::of::<G::__Generated>(tables, token).iter(tables);
        candidates.any(|terminal| self.shifting_state(terminal).is_some())
    }

    fn shifting_state(&self, terminal: Terminal) -> Option<State> {
        let session = &self.session;
        if session.ended.is_some() {
            return None;
        }
        let shortcuts = Access::Shared(&session.shortcuts);
        let mut simulator = Simulator::new(session.tables(), &session.stack, shortcuts);
        StrategyOf::<G>::shifting_state(&session.strategy, &mut simulator, terminal)
    }

    /// The `%context`, for a lexer that needs to see what the actions did.
    pub fn context(&mut self) -> &mut G::Context {
        self.session.values.context
    }
}

impl<G: Grammar, const START: usize, T> core::fmt::Debug for Parser<'_, G, START, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parser")
            .field("depth", &self.session.stack.top.depth)
            .finish_non_exhaustive()
    }
}
