//! [`Parser`], the public parser of tokens, with its pull and push methods.
//!
//! The layers above the core add further methods to it, each in its own folder.

use super::error::Error;
use super::expected::Expected;
use super::grammar::{Grammar, Start, Traced};
use super::input::Input;
use super::interface::{Actions, Lexeme, Session, Strategy};
use super::shortcuts::ShortcutsRef;
use super::simulator::Simulator;
use super::source::{Candidates, IteratorSource, UserToken};
use super::span::Span;
use super::trace::{NoTrace, Step, Tracer};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{State, Terminal};

/// The number of errors that are recorded, unless `max_errors` sets another.
pub const DEFAULT_MAX_ERRORS: usize = 10_000;

pub type StrategyOf<G> = <<G as Grammar>::__Generated as Actions>::Strategy;
pub type ParseError<G, Lex> = Error<Lex, <G as Grammar>::ActionError, <G as Grammar>::Position>;

/// A parser of your own tokens. It is what `parser()` returns for a grammar with `%token`.
///
/// Give it all the tokens at once with [`parse`](Self::parse), [`recover`](Self::recover) or
/// [`repair`](Self::repair), or one at a time with [`push`](Self::push) and
/// [`finish`](Self::finish).
///
/// `'ctx` is the lifetime for which the `%context` is borrowed, and may be `'static` if there is
/// none. `START` is the number of the start symbol, from 0 in the order of `%start`. `T` is the
/// [`Tracer`].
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
/// assert_eq!(parser.parse("+2".chars())?, 3);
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
    generated: G::__Generated,
    context: &mut G::Context,
) -> Parser<'_, G, START> {
    Parser {
        session: Session::new(generated, context, START, NoTrace),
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
    /// The stack is on the heap. Input that needs a deeper one fails with
    /// [`ErrorKind::TooDeep`](crate::ErrorKind::TooDeep). If the stack already holds more than
    /// `depth` symbols, its present depth becomes the limit.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Nested;
    ///     %token char { "(" = '(', ")" = ')' }
    ///     pair : "(" pair? ")" ;
    /// }
    ///
    /// assert!(Nested::parser().max_depth(3).parse("(())".chars()).is_ok());
    /// let error = Nested::parser().max_depth(3).parse("((()))".chars()).unwrap_err();
    /// assert_eq!(error.kind(), &lr_runtime::ErrorKind::TooDeep);
    /// ```
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.session.stack.set_limit(depth);
        self
    }

    /// Sets the position before the first token, for tokens that come from the middle of a larger
    /// input. Without this it is the default of the position's type, such as 0.
    ///
    /// That position is the span of an error in an empty input, and of an empty rule that comes
    /// before any token. The root of a tree begins there. The tokens keep the spans that they are
    /// given, so they should have ranges. Once a token has been pushed, this does nothing.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Signed;
    ///     %token char { "-" = '-', Digit = '0'..='9' }
    ///     number -> usize : sign Digit { @1.start } ;
    ///     sign : "-"? ;
    /// }
    ///
    /// assert_eq!(Signed::parser().start_at(70).parse([('5', 72..73)]), Ok(70));
    /// assert_eq!(Signed::parser().start_at(70).finish().unwrap_err().span().start, 70);
    /// ```
    pub fn start_at(mut self, position: G::Position) -> Self {
        if self.session.progress.count == 0 {
            self.session.progress.last_span = Span::empty(position);
            self.session.values.positions.start_at(position);
        }
        self
    }

    /// Makes the parser call `tracer` after each [`Step`]. The grammar must declare `%trace;`.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Letter;
    ///     %trace;
    ///     %token char { "a" = 'a' }
    ///     letter : "a" ;
    /// }
    ///
    /// let mut steps = Vec::new();
    /// Letter::parser().trace(|step| steps.push(step.to_string())).parse(['a']).unwrap();
    /// assert!(steps[0].starts_with("state 0: shift `a`"));
    /// ```
    pub fn trace<F: FnMut(Step)>(self, tracer: F) -> Parser<'ctx, G, START, F>
    where
        G: Traced,
    {
        Parser {
            session: self.session.with_tracer(tracer),
            max_errors: self.max_errors,
        }
    }

    /// Parses the rest of the input, and stops at the first error. [`Input`] lists the forms that
    /// the tokens may have.
    ///
    /// # Errors
    ///
    /// It fails on a syntax error, on an error of the lexer or of an action, and on input that is
    /// nested too deeply.
    ///
    /// # Examples
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// assert_eq!(Sum::parser().parse("1+2".chars()), Ok(3));
    /// assert!(Sum::parser().parse("1+".chars()).is_err());
    /// ```
    pub fn parse<I>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<G::Output, ParseError<G, I::Error>>
    where
        I: Input<G::Token, G::Position>,
    {
        // As a local, the session is addressed from the stack pointer, which frees a register.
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
            Ok(()) => Ok(G::output(&mut session.values.generated)),
            Err(error) => Err(error.widen()),
        }
    }

    /// Gives the parser one token. Its span is `i..i + 1`, where `i` is the number of tokens that
    /// the parser has taken before it.
    ///
    /// # Errors
    ///
    /// It fails as [`push_at`](Self::push_at) does.
    ///
    /// # Examples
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
    /// // A syntax error leaves the parser as it was.
    /// assert!(parser.push('2').is_err());
    /// parser.push('+')?;
    /// parser.push('2')?;
    /// assert_eq!(parser.finish()?, 3);
    /// # Ok::<(), lr_runtime::Error>(())
    /// ```
    #[inline]
    pub fn push(&mut self, token: G::Token) -> Result<(), Error<Infallible, G::ActionError>>
    where
        G: Grammar<Position = usize>,
    {
        let start = self.session.progress.count;
        self.push_at(token, start..start.wrapping_add(1))
    }

    /// Gives the parser one token with its span. The reductions after the token that need no
    /// lookahead are made before this returns.
    ///
    /// # Errors
    ///
    /// After a syntax error the parser is unchanged, and another token may be pushed. After an
    /// action fails or the depth limit is reached, every later call fails too. If an action panics,
    /// the parser must not be used again.
    ///
    /// # Examples
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let mut parser = Sum::parser();
    /// parser.push_at('1', 10..11).unwrap();
    /// assert_eq!(parser.push_at('2', 15..16).unwrap_err().span().range(), 15..16);
    /// ```
    #[inline]
    pub fn push_at(
        &mut self,
        token: G::Token,
        range: impl Into<Span<G::Position>>,
    ) -> Result<(), Error<Infallible, G::ActionError, G::Position>> {
        let (session, span) = (&mut self.session, range.into());
        session.check_running(span)?;
        if session.shortcuts.take_has_unstored() {
            // This call is made for the shortcuts that it stores, as `ShortcutsRef::Shared` explains.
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
        if let Err(stop) = StrategyOf::<G>::push_token(session, lexeme) {
            return Err(session.error(stop, terminal, span));
        }
        session.progress.advance_over(span);
        Ok(())
    }

    /// Ends the input, and returns the start symbol's value.
    ///
    /// # Errors
    ///
    /// It fails if the input is incomplete, if an action fails, or if an earlier error has ended
    /// the parse.
    ///
    /// # Examples
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let mut parser = Sum::parser();
    /// parser.push('7').unwrap();
    /// assert_eq!(parser.finish(), Ok(7));
    /// assert!(Sum::parser().finish().unwrap_err().at_end());
    /// ```
    pub fn finish(mut self) -> Result<G::Output, Error<Infallible, G::ActionError, G::Position>> {
        self.session.finish()?;
        Ok(G::output(&mut self.session.values.generated))
    }

    /// Returns the names of exactly the tokens that may come next. They are in order of
    /// declaration, with [`END_OF_INPUT`](crate::END_OF_INPUT) last.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let mut parser = Sum::parser();
    /// assert_eq!(parser.expected(), ["Digit"]);
    /// parser.push('1').unwrap();
    /// assert_eq!(parser.expected(), ["+", "end of input"]);
    /// ```
    #[must_use]
    pub fn expected(&self) -> Vec<&'static str> {
        let top = self.session.stack.top.state;
        Expected::new(self.session.tables(), top, &mut |it| {
            self.shifting_state(it)
        })
        .names()
    }

    /// Returns whether this token may come next. It changes nothing and runs no action.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let parser = Sum::parser();
    /// assert!(parser.accepts(&'1'));
    /// assert!(!parser.accepts(&'+'));
    /// ```
    #[must_use]
    pub fn accepts(&self, token: &G::Token) -> bool {
        let tables = self.session.tables();
        let mut candidates = Candidates::of::<G::__Generated>(tables, token).iter(tables);
        candidates.any(|terminal| self.shifting_state(terminal).is_some())
    }

    fn shifting_state(&self, terminal: Terminal) -> Option<State> {
        let session = &self.session;
        if session.fatal_error.is_some() {
            return None;
        }
        let shortcuts = ShortcutsRef::Shared(&session.shortcuts);
        let mut simulator = Simulator::new(session.tables(), &session.stack, shortcuts);
        StrategyOf::<G>::shifting_state(&session.strategy_data, &mut simulator, terminal)
    }

    /// Returns the `%context`, so that you can see between two tokens what the actions have done.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Lines;
    ///     %token char { Letter = 'a'..='z', ";" = ';' }
    ///     %context count: u32;
    ///     all : %empty | all Letter ";" { *count += 1; } ;
    /// }
    ///
    /// let mut count = 0;
    /// let mut parser = Lines::parser(&mut count);
    /// "a;b;c".chars().try_for_each(|token| parser.push(token)).unwrap();
    /// assert_eq!(*parser.context(), 2);
    /// ```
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
