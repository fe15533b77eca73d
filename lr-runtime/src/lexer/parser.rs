//! [`TextParser`], the public parser of text.
//!
//! The layers above the lexer add further methods to it, each in its own folder.

use super::source::{SlowPath, TextSource};
use super::tokenizer::Tokenizer;
use super::value::{Lexical, TextToken};
use crate::core::error::Error;
use crate::core::generated::ErrorOf;
use crate::core::grammar::{Grammar, Start, Traced};
use crate::core::parser::DEFAULT_MAX_ERRORS;
use crate::core::session::Session;
use crate::core::stack::DEFAULT_MAX_DEPTH;
use crate::core::strategy::Strategy;
use crate::core::trace::{NoTrace, Step, Tracer};
use core::convert::Infallible;

pub type TextError<G> = Error<Infallible, <G as Grammar>::ActionError>;

/// A grammar with a `%lexer`, that can parse a text which lives for `'src`.
///
/// That is the struct's first lifetime, or any if it has none.
pub trait Lexed<'src>: Grammar<Position = usize, __Generated: Lexical<'src>> {}

impl<'src, G: Grammar<Position = usize, __Generated: Lexical<'src>>> Lexed<'src> for G {}

/// What `parser()` gives for a grammar with a `%lexer`: a [`Parser`](crate::Parser) that reads text.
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
pub struct TextParser<'ctx, G: Grammar, const START: usize = 0, T = NoTrace> {
    // The type of a session's tokens depends on the text's lifetime, so the session is made later.
    pub(crate) stacks: G::__Generated,
    context: &'ctx mut G::Context,
    tracer: T,
    pub(crate) max_depth: usize,
    pub(crate) max_errors: usize,
}

/// Makes a parser with the default limits.
#[inline]
pub fn text_parser<G: Grammar, const START: usize>(
    stacks: G::__Generated,
    context: &mut G::Context,
) -> TextParser<'_, G, START> {
    TextParser {
        stacks,
        context,
        tracer: NoTrace,
        max_depth: DEFAULT_MAX_DEPTH,
        max_errors: DEFAULT_MAX_ERRORS,
    }
}

impl<'ctx, G: Start<START>, const START: usize, T: Tracer> TextParser<'ctx, G, START, T> {
    /// Sets how many symbols the stack may hold, as [`Parser::max_depth`](crate::Parser::max_depth)
    /// does.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth;
        self
    }

    /// Calls `tracer` after each step. The grammar must declare `%trace;`.
    pub fn trace<F: FnMut(Step)>(self, tracer: F) -> TextParser<'ctx, G, START, F>
    where
        G: Traced,
    {
        TextParser {
            stacks: self.stacks,
            context: self.context,
            tracer,
            max_depth: self.max_depth,
            max_errors: self.max_errors,
        }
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
        let mut session = self.into_session();
        let mut tokenizer = Tokenizer::new(session.tables(), text, G::__Generated::scan);
        parse_text(&mut session, &mut tokenizer)?;
        Ok(G::output(&mut session.values.stacks))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn into_session<'src>(self) -> Session<'ctx, G::__Generated, TextToken<'src>, T> {
        let mut session = Session::new(self.stacks, self.context, START, self.tracer);
        session.stack.set_limit(self.max_depth);
        session
    }
}

/// Takes a whole text and its end, and stops at the first error.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parse_text<'src, G: Lexical<'src>>(
    session: &mut Session<'_, G, TextToken<'src>, impl Tracer>,
    tokenizer: &mut Tokenizer<'src>,
) -> Result<(), ErrorOf<G>> {
    session.begin()?;
    let text = tokenizer.text;
    let mut slow_path = SlowPath::new(tokenizer);
    if let Err(mut error) = G::Strategy::pull(session, &mut TextSource::new(&mut slow_path)) {
        error.describe_from(text);
        return Err(error);
    }
    match slow_path.error() {
        Some(error) => Err(error),
        None => session.finish(),
    }
}

impl<G: Grammar, const START: usize, T> core::fmt::Debug for TextParser<'_, G, START, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("TextParser").finish_non_exhaustive()
    }
}
