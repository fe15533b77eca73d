//! [`TextParser`], the public parser of text.
//!
//! The layers above the lexer add further methods to it, each in its own folder.

use super::source::{SlowPath, TextSource};
use super::tokenizer::Tokenizer;
use super::value::{Lexical, TextTokenOf};
use crate::core::error::{Error, ParserOfText};
use crate::core::grammar::{Grammar, Start, Traced};
use crate::core::interface::{ErrorOf, Session, Strategy};
use crate::core::parser::DEFAULT_MAX_ERRORS;
use crate::core::stack::DEFAULT_MAX_DEPTH;
use crate::core::text::TextType;
use crate::core::trace::{NoTrace, Step, Tracer};
use core::convert::Infallible;

pub type TextError<G, Source> = Error<Infallible, <G as Grammar>::ActionError, usize, Source>;

/// A grammar with a `%lexer`, which can parse a text that lives for `'src`.
///
/// If the grammar's struct has lifetimes, `'src` is the first of them. Otherwise it may be any
/// lifetime. For a grammar with `%bytes`, the bound is `Lexed<'src, [u8]>`.
///
/// ```
/// use lr_runtime::{Lexed, Start, TextParser};
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// fn is_valid<'src, G: Start + Lexed<'src>>(parser: TextParser<G>, text: &'src str) -> bool {
///     parser.parse(text).is_ok()
/// }
///
/// assert!(is_valid(Sum::parser(), "1 + 2"));
/// ```
pub trait Lexed<'src, Source: ?Sized = str>: ReadsText<'src, __Text = Source> {}

impl<'src, G: ReadsText<'src>> Lexed<'src, G::__Text> for G {}

/// [`Lexed`] for either type of text. That type is an associated one so that it is known before an
/// argument is checked, and the argument can be coerced to it.
pub trait ReadsText<'src>:
    Grammar<Position = usize, __Generated: Lexical<'src, Text = Self::__Text>>
{
    type __Text: TextType + ?Sized;
}

impl<'src, G: Grammar<Position = usize, __Generated: Lexical<'src>>> ReadsText<'src> for G {
    type __Text = <G::__Generated as Lexical<'src>>::Text;
}

/// A parser of text. It is what `parser()` returns for a grammar with a `%lexer`.
///
/// Use it to set limits, or to continue after errors. Its parameters are those of
/// [`Parser`](crate::Parser).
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
/// let message = "expected `+` or end of input, found a number; insert `+`";
/// assert_eq!(repaired.errors[0].to_string(), message);
/// ```
#[must_use]
pub struct TextParser<'ctx, G: Grammar, const START: usize = 0, T = NoTrace> {
    // The type of a session's tokens depends on the text's lifetime, so the session is made later.
    pub(crate) generated: G::__Generated,
    context: &'ctx mut G::Context,
    tracer: T,
    pub(crate) max_depth: usize,
    pub(crate) max_errors: usize,
}

/// Makes a parser with the default limits.
#[inline]
pub fn text_parser<G: Grammar, const START: usize>(
    generated: G::__Generated,
    context: &mut G::Context,
) -> TextParser<'_, G, START> {
    TextParser {
        generated,
        context,
        tracer: NoTrace,
        max_depth: DEFAULT_MAX_DEPTH,
        max_errors: DEFAULT_MAX_ERRORS,
    }
}

impl<'ctx, G: Start<START>, const START: usize, T: Tracer> TextParser<'ctx, G, START, T> {
    /// Sets how many symbols the stack may hold. The default is 1,000,000. A text that needs more
    /// fails with [`ErrorKind::TooDeep`](crate::ErrorKind::TooDeep).
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Nested;
    ///     %lexer {}
    ///     pair : "(" pair? ")" ;
    /// }
    ///
    /// assert!(Nested::parser().max_depth(3).parse("(())").is_ok());
    /// let error = Nested::parser().max_depth(3).parse("((()))").unwrap_err();
    /// assert_eq!(error.kind(), &lr_runtime::ErrorKind::TooDeep);
    /// ```
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth;
        self
    }

    /// Makes the parser call `tracer` after each [`Step`]. The grammar must declare `%trace;`.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Letter;
    ///     %trace;
    ///     %lexer {}
    ///     letter : "a" ;
    /// }
    ///
    /// let mut steps = Vec::new();
    /// Letter::parser().trace(|step| steps.push(step.to_string())).parse("a").unwrap();
    /// assert!(steps[0].starts_with("state 0: shift `a`"));
    /// ```
    pub fn trace<F: FnMut(Step)>(self, tracer: F) -> TextParser<'ctx, G, START, F>
    where
        G: Traced,
    {
        TextParser {
            generated: self.generated,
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
    /// It fails on a syntax error, on a bad token, on an error of an action, and on a text that is
    /// nested too deeply.
    ///
    /// # Examples
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// assert_eq!(Sum::parser().parse("1 + 20"), Ok(21));
    /// assert!(Sum::parser().parse("1 20").is_err());
    /// ```
    pub fn parse<'src>(self, text: &'src G::__Text) -> Result<G::Output, TextError<G, G::__Text>>
    where
        G: ReadsText<'src>,
    {
        let mut session = self.into_session();
        let mut tokenizer = Tokenizer::new(session.tables(), text.to_text(), G::__Generated::scan);
        if let Err(mut error) = parse_text(&mut session, &mut tokenizer) {
            error.note_parser(&tokenizer, START, 0);
            return Err(error.__for_source());
        }
        Ok(G::output(&mut session.values.generated))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn into_session<Token>(self) -> Session<'ctx, G::__Generated, Token, T> {
        let mut session = Session::new(self.generated, self.context, START, self.tracer);
        session.stack.set_limit(self.max_depth);
        session
    }
}

impl<Lex, Action> Error<Lex, Action> {
    /// Lets the error be diagnosed later, by reading the text again.
    #[cold]
    pub(crate) fn note_parser(
        &mut self,
        tokenizer: &Tokenizer,
        start: usize,
        errors_before: usize,
    ) {
        if let Some(details) = &mut self.details {
            let (tables, scan) = (tokenizer.tables, tokenizer.scan_function);
            details.surroundings.0.parser = Some((
                ParserOfText {
                    tables,
                    scan,
                    start,
                },
                errors_before,
            ));
        }
    }
}

/// Takes a whole text and its end, and stops at the first error.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parse_text<'src, G: Lexical<'src>>(
    session: &mut Session<'_, G, TextTokenOf<'src, G>, impl Tracer>,
    tokenizer: &mut Tokenizer<'src>,
) -> Result<(), ErrorOf<G>> {
    session.begin()?;
    let mut slow_path = SlowPath::new(tokenizer);
    let error = match G::Strategy::pull(session, &mut TextSource::new(&mut slow_path)) {
        Err(error) => error,
        Ok(()) => match slow_path.error().map_or_else(|| session.finish(), Err) {
            Ok(()) => return Ok(()),
            Err(error) => error,
        },
    };
    Err(tokenizer.explain(error, &mut |it| session.shifting_state(it).is_some()))
}

impl<G: Grammar, const START: usize, T> core::fmt::Debug for TextParser<'_, G, START, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("TextParser").finish_non_exhaustive()
    }
}
