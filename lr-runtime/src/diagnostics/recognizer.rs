//! Parsers that only find out what is wrong with an input. They make no values and run no actions.

use crate::core::deterministic::Deterministic;
use crate::core::error::{Error, ParserOfText};
use crate::core::interface::{Actions, Failure, Session, Values};
use crate::core::parser::no_context;
use crate::core::source::Candidates;
use crate::core::span::Span;
use crate::core::text::Text;
use crate::core::trace::{NoTrace, Tracer};
use crate::glr::{Glr, Merge};
use crate::lexer::parser::parse_text;
use crate::lexer::tokenizer::Tokenizer;
use crate::lexer::value::Lexical;
use crate::messages::parser::find_message;
use crate::recovery::parser::recover_text;
use crate::recovery::placeholders::Placeholders;
use crate::recovery::run::Policy;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Production, Tables, Terminal};

/// Takes the place of the actions of any grammar. It has the tables as a value and not as a constant,
/// so that an error can be diagnosed by code that does not know the grammar's type.
pub struct Recognizer {
    tables: &'static Tables,
    has_errok: bool,
}

/// A token of the user's, of which only the terminals are left.
pub struct Classified(pub Candidates, pub &'static Tables);

impl Recognizer {
    #[inline]
    pub fn session<Token>(
        tables: &'static Tables,
        start: usize,
        max_depth: usize,
    ) -> Session<'static, Self, Token, NoTrace> {
        let recognizer = Self {
            tables,
            has_errok: false,
        };
        let mut session = Session::new(recognizer, no_context(), start, NoTrace);
        session.stack.set_limit(max_depth);
        session
    }
}

/// The errors that the tree of a text would have.
// This is inline so that it is compiled only in the crates that use it.
#[inline]
pub fn errors_of_text(
    parser: ParserOfText,
    text: Text,
    max_depth: usize,
    max_errors: usize,
) -> Vec<Error> {
    let mut session = Recognizer::session(parser.tables, parser.start, max_depth);
    let mut tokenizer = Tokenizer::new(parser.tables, text, parser.scan);
    let policy = Policy::without_values(parser.tables, max_errors);
    recover_text::<_, true>(&mut session, &mut tokenizer, policy).into_all_errors()
}

impl Actions for Recognizer {
    type Token = Classified;
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    type Strategy = Glr;

    /// The error for an ambiguity has a span.
    const TRACKS_SPANS: bool = true;
    const TRACKS_BOUNDS: bool = false;

    fn message<Token, T: Tracer>(
        session: &mut Session<'_, Self, Token, T>,
        unexpected: Terminal,
    ) -> Option<&'static str> {
        find_message(session, unexpected)
    }

    #[inline]
    fn tables(&self) -> &'static Tables {
        self.tables
    }

    fn classify(token: &Classified) -> Terminal {
        token.0.terminal
    }

    fn matches(Classified(candidates, tables): &Classified, fallback: Terminal) -> bool {
        candidates.iter(tables).any(|it| it == fallback)
    }

    #[inline]
    fn shift(
        _: &mut Values<Self>,
        _: Terminal,
        _: Classified,
        _: Span,
    ) -> Result<(), Failure<Self>> {
        Ok(())
    }

    #[inline]
    fn reduce(
        values: &mut Values<Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>> {
        let tables = values.generated.tables;
        values.generated.has_errok |= tables.errok_productions.contains(production);
        values.reduce_positions(depth, tables.reduction(production).length);
        Ok(())
    }
}

impl Merge for Recognizer {}

impl Placeholders for Recognizer {
    fn take_errok(&mut self) -> bool {
        core::mem::take(&mut self.has_errok)
    }
}

impl Lexical<'_> for Recognizer {
    type Text = [u8];
}

/// A recognizer that is as fast as `parse`, since it has the constant tables of the generated code
/// `G`. They must have no conflicts.
struct Validator<G>(G);

pub fn is_valid<'src, G: Lexical<'src>>(
    generated: G,
    start: usize,
    max_depth: usize,
    text: Text<'src>,
) -> bool {
    let tables = generated.tables();
    let mut tokenizer = Tokenizer::new(tables, text, G::scan);
    if tables.has_conflicts() {
        return parse_text(
            &mut Recognizer::session(tables, start, max_depth),
            &mut tokenizer,
        )
        .is_ok();
    }
    let mut session = Session::new(Validator(generated), no_context(), start, NoTrace);
    session.stack.set_limit(max_depth);
    parse_text(&mut session, &mut tokenizer).is_ok()
}

impl<G: Actions> Actions for Validator<G> {
    type Token = Infallible;
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    type Strategy = Deterministic;

    const TRACKS_SPANS: bool = false;
    const TRACKS_BOUNDS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tables(&self) -> &'static Tables {
        self.0.tables()
    }

    fn classify(token: &Infallible) -> Terminal {
        match *token {}
    }

    fn matches(token: &Infallible, _: Terminal) -> bool {
        match *token {}
    }

    fn shift(
        _: &mut Values<Self>,
        _: Terminal,
        token: Infallible,
        _: Span,
    ) -> Result<(), Failure<Self>> {
        match token {}
    }

    #[inline]
    fn reduce(_: &mut Values<Self>, _: Production, _: usize) -> Result<(), Failure<Self>> {
        Ok(())
    }
}

impl<G: Actions> Lexical<'_> for Validator<G> {
    type Text = [u8];
}
