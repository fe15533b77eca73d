//! The public calls that go on after errors, on both kinds of parser, and what they return.

use super::placeholders::Placeholders;
use super::run::{Policy, Report, recover};
use super::text::TextLookahead;
use super::tokens::TokenBuffer;
use crate::core::error::Error;
use crate::core::grammar::{Grammar, Start};
use crate::core::input::Input;
use crate::core::interface::Session;
use crate::core::parser::{ParseError, Parser};
use crate::core::text::TextType;
use crate::core::trace::Tracer;
use crate::lexer::parser::{ReadsText, TextError, TextParser};
use crate::lexer::source::SlowPath;
use crate::lexer::tokenizer::Tokenizer;
use crate::lexer::value::{Lexical, TextTokenOf};
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::Tables;

/// The diagnostics of this many errors read the text again. A bound keeps their total time linear.
const ERRORS_READ_AGAIN: usize = 8;

/// The bound that generic code needs in order to call `recover` or `repair`. Every grammar
/// implements it.
///
/// ```
/// use lr_runtime::{Lexed, Recoverable, Start, TextParser};
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// fn count_errors<'src, G>(parser: TextParser<G>, text: &'src G::__Text) -> usize
/// where
///     G: Start + Lexed<'src> + Recoverable,
/// {
///     parser.repair(text).errors.len()
/// }
///
/// assert_eq!(count_errors(Sum::parser(), "1 + 2 3"), 1);
/// ```
pub trait Recoverable: Grammar<__Generated: Placeholders> {}

/// The result of [`recover`](Parser::recover) and [`repair`](Parser::repair), which can have both a
/// value and errors.
///
/// ```
/// use lr_runtime::Recovered;
///
/// lr_runtime::grammar! {
///     struct Sum;
///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
/// }
///
/// let Recovered { value, errors } = Sum::parser().repair("1 + + 2");
/// assert_eq!((value, errors.len()), (Some(3), 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E = Error> {
    /// The start symbol's value, unless the parser had to give up.
    pub value: Option<T>,
    /// The errors, in the order of the input. There are none exactly when the input is valid.
    pub errors: Vec<E>,
}

impl<T, E> Recovered<T, E> {
    /// Returns the value if the input was valid, and otherwise all the errors.
    ///
    /// # Errors
    ///
    /// It fails if there was any error. A value that the parser made in spite of the errors is
    /// dropped.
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
    /// assert_eq!(Sum::parser().repair("1 + 2").into_result(), Ok(3));
    /// assert_eq!(Sum::parser().repair("1 + + 2").into_result().unwrap_err().len(), 1);
    /// ```
    pub fn into_result(self) -> Result<T, Vec<E>> {
        match self.value {
            Some(value) if self.errors.is_empty() => Ok(value),
            _ => Err(self.errors),
        }
    }
}

impl<T, Lex, Action, Pos, Source: ?Sized> Recovered<T, Error<Lex, Action, Pos, Source>> {
    /// Returns whether the parser stopped early because the input has more errors than
    /// [`max_errors`](Parser::max_errors) allows. It is false if the input has exactly that many.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// let text = "1 + + 2 + 3 + 4 + + 5";
    /// assert!(Sum::parser().max_errors(1).repair(text).stopped_at_max_errors());
    /// assert!(!Sum::parser().max_errors(2).repair(text).stopped_at_max_errors());
    /// ```
    #[must_use]
    pub fn stopped_at_max_errors(&self) -> bool {
        (self.errors.iter()).any(|error| error.more_errors_follow.0)
    }

    fn new(mut report: Report<Lex, Action, Pos>, value: impl FnOnce() -> T) -> Self {
        if let Some(last) = report.errors.last_mut() {
            last.more_errors_follow.0 = report.unrecorded.is_some();
        }
        Self {
            value: report.is_accepted.then(value),
            errors: report.errors.into_iter().map(Error::__for_source).collect(),
        }
    }
}

impl Policy {
    /// For a parse that makes no values. Any token may be inserted, and the whole input is covered.
    pub fn without_values(tables: &Tables, max_errors: usize) -> Self {
        Self {
            max_errors,
            insertable: Some(tables.all_insertable),
            makes_values: false,
        }
    }
}

fn policy(tables: &Tables, max_errors: usize, repairs: bool) -> Policy {
    Policy {
        max_errors,
        insertable: repairs.then_some(tables.insertable),
        makes_values: true,
    }
}

impl<G: Start<START>, const START: usize, T: Tracer> Parser<'_, G, START, T> {
    /// Sets how many errors [`recover`](Self::recover), [`repair`](Self::repair) and
    /// [`tree`](Self::tree) record. At the next error they stop, and the first two return no value.
    /// The default is 10,000, and 0 is treated as 1. An error that ends the parse anyway, such as an
    /// action's, is always recorded.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let repaired = Sum::parser().max_errors(1).repair("1++2+3+4++5".chars());
    /// assert_eq!((repaired.value, repaired.errors.len()), (None, 1));
    /// ```
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.max_errors = errors.max(1);
        self
    }

    /// Parses the rest of the input, and continues after syntax errors by means of the grammar's
    /// `error` alternatives and `%recover` declarations.
    ///
    /// It uses whichever of those is nearest the top of the stack, and `error` on a tie. Lexer
    /// errors are recorded and skipped. An action's error or the depth limit ends the parse.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Lines;
    ///     %token char { Letter(char) = c @ 'a'..='z', ";" = ';' }
    ///     all -> String : line* { String::from_iter($1) } ;
    ///     line -> char : Letter ";" | error ";" { '?' } ;
    /// }
    ///
    /// let recovered = Lines::parser().recover("a;bb;c;".chars());
    /// assert_eq!(recovered.value.unwrap(), "a?c");
    /// assert_eq!(recovered.errors.len(), 1);
    /// ```
    pub fn recover<I>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Recovered<G::Output, ParseError<G, I::Error>>
    where
        G: Recoverable,
        I: Input<G::Token, G::Position>,
    {
        self.parse_past_errors(tokens.into_iter(), false)
    }

    /// Parses the rest of the input. At each syntax error it inserts and deletes the tokens that
    /// were most likely left out or added by mistake, and records them in the error's
    /// [`repair`](Error::repair).
    ///
    /// It may insert any token that has no value, and any that has an `%insert`. The search for a
    /// repair is bounded. If it finds none, the parser falls back on [`recover`](Self::recover).
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "+" = '+' }
    ///     sum -> u32 : Digit | sum "+" Digit { $1 + $3 } ;
    /// }
    ///
    /// let repaired = Sum::parser().repair("1+23".chars());
    /// assert_eq!(repaired.value, Some(6));
    /// assert_eq!(repaired.errors[0].repair()[0].to_string(), "insert `+`");
    /// ```
    pub fn repair<I>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Recovered<G::Output, ParseError<G, I::Error>>
    where
        G: Recoverable,
        I: Input<G::Token, G::Position>,
    {
        self.parse_past_errors(tokens.into_iter(), true)
    }

    fn parse_past_errors<I: Input<G::Token, G::Position>>(
        self,
        items: impl Iterator<Item = I>,
        repairs: bool,
    ) -> Recovered<G::Output, ParseError<G, I::Error>>
    where
        G: Recoverable,
    {
        let mut session = self.session;
        let policy = policy(session.tables(), self.max_errors, repairs);
        let mut input =
            TokenBuffer::new(session.tables(), items, session.progress, self.max_errors);
        let report = recover::<_, _, false>(&mut session, &mut input, policy);
        Recovered::new(report, || G::output(&mut session.values.generated))
    }
}

impl<G: Start<START>, const START: usize, T: Tracer> TextParser<'_, G, START, T> {
    /// Sets how many errors [`recover`](Self::recover), [`repair`](Self::repair) and
    /// [`tree`](Self::tree) record. At the next error they stop, and the first two return no value.
    /// The default is 10,000, and 0 is treated as 1. An error that ends the parse anyway, such as an
    /// action's, is always recorded.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// let repaired = Sum::parser().max_errors(1).repair("1 + + 2 + 3 + 4 + + 5");
    /// assert_eq!((repaired.value, repaired.errors.len()), (None, 1));
    /// ```
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.max_errors = errors.max(1);
        self
    }

    /// Parses a text, and continues after syntax errors by means of the grammar's `error`
    /// alternatives and `%recover` declarations, as [`Parser::recover`] does.
    ///
    /// A bad token is recorded and skipped.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Lines;
    ///     %lexer { %skip " +", Number(u32) = "[0-9]+" }
    ///     all -> Vec<u32> : line* ;
    ///     line -> u32 : Number ";" | error ";" { 0 } ;
    /// }
    ///
    /// let recovered = Lines::parser().recover("1; 2 2; 3;");
    /// assert_eq!(recovered.value.unwrap(), [1, 0, 3]);
    /// assert_eq!(recovered.errors.len(), 1);
    /// ```
    pub fn recover<'src>(
        self,
        text: &'src G::__Text,
    ) -> Recovered<G::Output, TextError<G, G::__Text>>
    where
        G: ReadsText<'src> + Recoverable,
    {
        self.parse_past_errors(text, false)
    }

    /// Parses a text. At each syntax error it inserts and deletes tokens, as [`Parser::repair`]
    /// does.
    ///
    /// The text after an insertion or a deletion is lexed as it would be in the repaired text,
    /// which matters for modes and `%contextual` tokens.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Sum;
    ///     %lexer { %skip " +", Number(u32) "a number" = "[0-9]+" }
    ///     %insert Number { 0 }
    ///     sum -> u32 : Number | sum "+" Number { $1 + $3 } ;
    /// }
    ///
    /// let repaired = Sum::parser().repair("1 + 2 +");
    /// assert_eq!(repaired.value, Some(3));
    /// assert_eq!(repaired.errors[0].repair()[0].to_string(), "insert a number");
    /// ```
    pub fn repair<'src>(
        self,
        text: &'src G::__Text,
    ) -> Recovered<G::Output, TextError<G, G::__Text>>
    where
        G: ReadsText<'src> + Recoverable,
    {
        self.parse_past_errors(text, true)
    }

    fn parse_past_errors<'src>(
        self,
        text: &'src G::__Text,
        repairs: bool,
    ) -> Recovered<G::Output, TextError<G, G::__Text>>
    where
        G: ReadsText<'src> + Recoverable,
    {
        let max_errors = self.max_errors;
        let mut session = self.into_session();
        let policy = policy(session.tables(), max_errors, repairs);
        let mut tokenizer = Tokenizer::new(session.tables(), text.to_text(), G::__Generated::scan);
        let mut report = recover_text::<_, false>(&mut session, &mut tokenizer, policy);
        for (number, error) in report.errors.iter_mut().enumerate().take(ERRORS_READ_AGAIN) {
            error.note_parser(&tokenizer, START, number);
        }
        Recovered::new(report, || G::output(&mut session.values.generated))
    }
}

/// Takes a whole text and its end, and goes on after errors.
pub fn recover_text<'src, G: Lexical<'src> + Placeholders, const GOES_BACK: bool>(
    session: &mut Session<G, TextTokenOf<'src, G>, impl Tracer>,
    tokenizer: &mut Tokenizer<'src>,
    policy: Policy,
) -> Report<Infallible, G::Error, usize> {
    let mut slow_path = SlowPath::new(tokenizer);
    let mut report =
        recover::<_, _, GOES_BACK>(session, &mut TextLookahead::new(&mut slow_path), policy);
    let skips_spaces = report.errors.is_empty() || tokenizer.skips_spaces();
    for error in &mut report.errors {
        error.describe_from(tokenizer.tables, tokenizer.text);
        if let Some(details) = &mut error.details {
            details.surroundings.0.forbids_spaces = !skips_spaces;
            details.surroundings.0.tables = Some(tokenizer.tables);
        }
    }
    report
}
