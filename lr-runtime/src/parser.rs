//! The public face of a parse.

use crate::branches;
use crate::error::Error;
use crate::expected::Expected;
use crate::grammar::{Grammar, Recoverable, Start, Traced};
use crate::input::Input;
use crate::pull::pull;
use crate::reader::{Lexeme, classify};
use crate::recovery::{self, Queue, Recovered};
use crate::session::Session;
use crate::span::Span;
use crate::trace::{NoTrace, Step, Tracer};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

type ParseError<G, Lex> = Error<Lex, <G as Grammar>::ActionError, <G as Grammar>::Position>;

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
    pub(crate) session: Session<'ctx, G::__Generated, T>,
    pub(crate) max_errors: usize,
}

/// A parser at its start state.
#[inline]
pub fn parser<G: Grammar, const START: usize>(
    stacks: G::__Generated,
    context: &mut G::Context,
) -> Parser<'_, G, START> {
    Parser {
        session: Session::new(stacks, context, START),
        max_errors: recovery::MAX_ERRORS,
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

    /// Sets how many errors [`recover`](Self::recover) and [`repair`](Self::repair) record. At the
    /// next they stop, with no value. The default is 10,000, and the least is 1.
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.max_errors = errors.max(1);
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
        // As a local, the session is found without a register to point at it.
        let mut parser = self;
        pull(&mut parser.session, tokens.into_iter())?;
        parser.accept()
    }

    /// Parses the rest of the input, and goes on after errors by the grammar's `error` and
    /// `%recover` rules.
    ///
    /// It uses whichever is nearest the top of the stack, and `error` on a tie. Lexer errors are
    /// recorded and skipped. An action's error and the depth limit are final.
    pub fn recover<I>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Recovered<G::Output, ParseError<G, I::Error>>
    where
        G: Recoverable,
        I: Input<G::Token, G::Position>,
    {
        self.go_on(tokens.into_iter(), false)
    }

    /// Parses the rest of the input, and goes on after each syntax error by the fewest insertions
    /// and deletions of tokens that let it. Each error has its [`repair`](Error::repair).
    ///
    /// It may insert any token that has no value, and those with an `%insert`. Where its bounded
    /// search finds nothing, it does as [`recover`](Self::recover) does.
    pub fn repair<I>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Recovered<G::Output, ParseError<G, I::Error>>
    where
        G: Recoverable,
        I: Input<G::Token, G::Position>,
    {
        self.go_on(tokens.into_iter(), true)
    }

    fn go_on<I: Input<G::Token, G::Position>>(
        mut self,
        items: impl Iterator<Item = I>,
        repair: bool,
    ) -> Recovered<G::Output, ParseError<G, I::Error>> {
        let mut queue = Queue::new(
            self.session.tables(),
            items,
            self.session.progress,
            self.max_errors,
        );
        let run = recovery::run(&mut self.session, &mut queue, self.max_errors, repair);
        Recovered {
            value: run
                .value
                .map(|()| G::output(&mut self.session.values.stacks)),
            errors: run.errors,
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
        let span = range.into();
        self.session.push(Lexeme { token, span })
    }

    /// Ends the input, and gives the start symbol's value.
    ///
    /// # Errors
    ///
    /// The input is unfinished, an action fails, or an earlier error was final.
    pub fn finish(mut self) -> Result<G::Output, Error<Infallible, G::ActionError, G::Position>> {
        self.accept()
    }

    #[inline]
    fn accept<Lex>(&mut self) -> Result<G::Output, ParseError<G, Lex>> {
        self.session.finish()?;
        Ok(G::output(&mut self.session.values.stacks))
    }

    /// Exactly the tokens that may come next, in order of declaration, with `"end of input"` last.
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        let session = &self.session;
        if session.ended.is_some() {
            return Vec::new();
        }
        let forks = session.stack.shared_forks(session.tables());
        Expected::new(forks, session.open_graph()).names()
    }

    /// Whether [`push`](Self::push) would take this token.
    #[must_use]
    pub fn accepts(&self, token: &G::Token) -> bool {
        let session = &self.session;
        let tables = session.tables();
        let mut forks = session.stack.shared_forks(tables);
        let fits = |terminal| branches::taker(&mut forks, session.open_graph(), terminal).is_some();
        session.ended.is_none()
            && classify::<G::__Generated>(tables, token)
                .terminals(tables)
                .any(fits)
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
