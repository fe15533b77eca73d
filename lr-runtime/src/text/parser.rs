//! The public face of a parse of text.

use super::lexer::Lexer;
use super::pull::pull;
use super::value::{Lexical, Match};
use crate::error::Error;
use crate::grammar::{Grammar, HasTree, Recoverable, Start, Traced};
use crate::parser::Parser;
use crate::recovery::Recovered;
use crate::trace::{NoTrace, Step, Tracer};
use crate::tree::{Limits, Tree, text_tree};
use core::convert::Infallible;

type TextError<G> = Error<Infallible, <G as Grammar>::ActionError>;

/// A grammar with a `%lexer`, that can parse a text which lives for `'src`.
///
/// That is the struct's first lifetime, or any if it has none.
pub trait Lexed<'src>: Grammar<Position = usize, __Generated: Lexical<'src>> {}

impl<'src, G: Grammar<Position = usize, __Generated: Lexical<'src>>> Lexed<'src> for G {}

/// What `parser()` gives for a grammar with a `%lexer`: a [`Parser`] that reads text.
///
/// ```
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// let repaired = Sum::parser().max_errors(20).repair("1 + 20 300");
/// assert_eq!(repaired.value, Some(321));
/// assert_eq!(repaired.errors[0].to_string(), "expected `+` or end of input, found a number; insert `+`");
/// ```
#[must_use]
pub struct TextParser<'ctx, G: Grammar, const START: usize = 0, T = NoTrace>(
    Parser<'ctx, G, START, T>,
);

/// A parser at its start state.
#[inline]
pub fn text_parser<G: Grammar, const START: usize>(
    stacks: G::__Generated,
    context: &mut G::Context,
) -> TextParser<'_, G, START> {
    TextParser(crate::parser::parser(stacks, context))
}

impl<'ctx, G: Start<START>, const START: usize, T: Tracer> TextParser<'ctx, G, START, T> {
    /// Sets how many symbols the stack may hold, as [`Parser::max_depth`] does.
    pub fn max_depth(self, depth: usize) -> Self {
        Self(self.0.max_depth(depth))
    }

    /// Sets how many errors are recorded, as [`Parser::max_errors`] does.
    pub fn max_errors(self, errors: usize) -> Self {
        Self(self.0.max_errors(errors))
    }

    /// Calls `tracer` after each step. The grammar must declare `%trace;`.
    pub fn trace<F: FnMut(Step)>(self, tracer: F) -> TextParser<'ctx, G, START, F>
    where
        G: Traced,
    {
        TextParser(self.0.trace(tracer))
    }

    /// Parses a text, and stops at the first error.
    ///
    /// # Errors
    ///
    /// A syntax error, a bad token, an error of an action, or a text that is nested too deeply.
    pub fn parse<'src>(self, text: &'src str) -> Result<G::Output, TextError<G>>
    where
        G: Lexed<'src>,
    {
        let mut session = self.0.session.for_tokens::<Match>();
        let mut lexer = Lexer::new(session.tables(), text, G::__Generated::scan);
        pull(&mut session, &mut lexer)?;
        session.finish()?;
        Ok(G::output(&mut session.values.stacks))
    }

    /// Parses a text, and goes on after errors as [`Parser::recover`] does.
    ///
    /// A bad token is recorded and skipped.
    pub fn recover<'src>(self, text: &'src str) -> Recovered<G::Output, TextError<G>>
    where
        G: Lexed<'src> + Recoverable,
    {
        self.go_on(text, false)
    }

    /// Parses a text, and goes on after errors as [`Parser::repair`] does.
    ///
    /// What follows an insertion or a deletion is lexed in the mode and the context that it leaves.
    pub fn repair<'src>(self, text: &'src str) -> Recovered<G::Output, TextError<G>>
    where
        G: Lexed<'src> + Recoverable,
    {
        self.go_on(text, true)
    }

    /// The syntax tree of a text, within this parser's limits. No action is run, and nothing traced.
    #[must_use]
    pub fn tree<'src>(self, text: &'src str) -> Tree<G::Kind>
    where
        G: Lexed<'src> + HasTree,
    {
        let limits = Limits {
            max_depth: self.0.session.stack.limit,
            max_errors: self.0.max_errors,
        };
        text_tree::<G, START>(self.0.session.values.stacks, limits, text)
    }

    fn go_on<'src>(self, text: &'src str, repair: bool) -> Recovered<G::Output, TextError<G>>
    where
        G: Lexed<'src>,
    {
        let mut session = self.0.session.for_tokens();
        let mut lexer = Lexer::new(session.tables(), text, G::__Generated::scan);
        let run = super::recover(&mut session, &mut lexer, self.0.max_errors, repair);
        Recovered {
            value: run.value.map(|()| G::output(&mut session.values.stacks)),
            errors: run.errors,
        }
    }
}

impl<G: Grammar, const START: usize, T> core::fmt::Debug for TextParser<'_, G, START, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("TextParser").finish_non_exhaustive()
    }
}
