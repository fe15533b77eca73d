//! The public calls that go on after errors, on both kinds of parser, and what they return.

use super::placeholders::Placeholders;
use super::run::{Policy, Report, recover};
use super::text::TextLookahead;
use super::tokens::TokenBuffer;
use crate::core::error::Error;
use crate::core::grammar::{Grammar, Start};
use crate::core::input::Input;
use crate::core::parser::{ParseError, Parser};
use crate::core::session::Session;
use crate::core::trace::Tracer;
use crate::lexer::parser::{Lexed, TextError, TextParser};
use crate::lexer::source::SlowPath;
use crate::lexer::tokenizer::Tokenizer;
use crate::lexer::value::{Lexical, TextToken};
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::Tables;

/// A grammar that can go on after an error, which every grammar can.
pub trait Recoverable: Grammar<__Generated: Placeholders> {}

/// What [`recover`](Parser::recover) and [`repair`](Parser::repair) give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E = Error> {
    /// The start symbol's value, unless the parser had to give up.
    pub value: Option<T>,
    /// The errors, in the order of the input. There are none only if the input is valid.
    pub errors: Vec<E>,
}

impl<T, E> Recovered<T, E> {
    /// The value if the input was valid, and otherwise all the errors.
    ///
    /// # Errors
    ///
    /// There was at least one error. The value that the parser made in spite of it is dropped.
    pub fn into_result(self) -> Result<T, Vec<E>> {
        match self.value {
            Some(value) if self.errors.is_empty() => Ok(value),
            _ => Err(self.errors),
        }
    }
}

impl<T, Lex, Action, Pos> Recovered<T, Error<Lex, Action, Pos>> {
    /// Whether the parser stopped early, because the input has more errors than
    /// [`max_errors`](Parser::max_errors) let it record.
    #[must_use]
    pub fn stopped_at_max_errors(&self) -> bool {
        (self.errors.iter()).any(|error| error.sequel.has_unrecorded_errors)
    }

    fn new(mut report: Report<Lex, Action, Pos>, value: impl FnOnce() -> T) -> Self {
        if let Some(last) = report.errors.last_mut() {
            last.sequel.has_unrecorded_errors = report.unrecorded.is_some();
        }
        Self {
            value: report.is_accepted.then(value),
            errors: report.errors,
        }
    }
}

fn policy(tables: &Tables, max_errors: usize, repairs: bool) -> Policy {
    Policy {
        max_errors,
        insertable: repairs.then_some(tables.insertable),
        skips_as_last_resort: false,
    }
}

impl<G: Start<START>, const START: usize, T: Tracer> Parser<'_, G, START, T> {
    /// Sets how many errors [`recover`](Self::recover) and [`repair`](Self::repair) record. At the
    /// next they stop, with no value. The default is 10,000, and the least is 1.
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.max_errors = errors.max(1);
        self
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
        self.parse_past_errors(tokens.into_iter(), false)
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
        let report = recover(&mut session, &mut input, policy);
        Recovered::new(report, || G::output(&mut session.values.stacks))
    }
}

impl<G: Start<START>, const START: usize, T: Tracer> TextParser<'_, G, START, T> {
    /// Sets how many errors are recorded, as [`Parser::max_errors`] does.
    pub fn max_errors(mut self, errors: usize) -> Self {
        self.max_errors = errors.max(1);
        self
    }

    /// Parses a text, and goes on after errors as [`Parser::recover`] does.
    ///
    /// A bad token is recorded and skipped.
    pub fn recover<'src>(self, text: &'src str) -> Recovered<G::Output, TextError<G>>
    where
        G: Lexed<'src> + Recoverable,
    {
        self.parse_past_errors(text, false)
    }

    /// Parses a text, and goes on after errors as [`Parser::repair`] does.
    ///
    /// What follows an insertion or a deletion is lexed in the mode and the context that it leaves.
    pub fn repair<'src>(self, text: &'src str) -> Recovered<G::Output, TextError<G>>
    where
        G: Lexed<'src> + Recoverable,
    {
        self.parse_past_errors(text, true)
    }

    fn parse_past_errors<'src>(
        self,
        text: &'src str,
        repairs: bool,
    ) -> Recovered<G::Output, TextError<G>>
    where
        G: Lexed<'src> + Recoverable,
    {
        let max_errors = self.max_errors;
        let mut session = self.into_session();
        let policy = policy(session.tables(), max_errors, repairs);
        let mut tokenizer = Tokenizer::new(session.tables(), text, G::__Generated::scan);
        let report = recover_text(&mut session, &mut tokenizer, policy);
        Recovered::new(report, || G::output(&mut session.values.stacks))
    }
}

/// Takes a whole text and its end, and goes on after errors.
pub fn recover_text<'src, G: Lexical<'src> + Placeholders>(
    session: &mut Session<G, TextToken<'src>, impl Tracer>,
    tokenizer: &mut Tokenizer<'src>,
    policy: Policy,
) -> Report<Infallible, G::Error, usize> {
    let text = tokenizer.text;
    let mut slow_path = SlowPath::new(tokenizer);
    let mut report = recover(session, &mut TextLookahead::new(&mut slow_path), policy);
    for error in &mut report.errors {
        error.describe_from(text);
    }
    report
}
