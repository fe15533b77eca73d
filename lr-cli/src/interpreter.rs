//! Runs tables that were built just now on the real driver, with no values. It takes terminals for
//! tokens, or a text.

use lr_core::encode::Encoded;
use lr_core::grammar::Kinds;
use lr_runtime::__private::{
    self, Actions, Automaton, BadValue, Classifier, Failure, Generated, Lexical, Limits, Match,
    Merges, Production, Scan, Supplies, Tables, Terminal, Values, Vocabulary,
};
use lr_runtime::{Grammar, HasTree, Parser, Recoverable, Span, Start, TextParser, Traced, Tree};
use std::convert::Infallible;
use std::marker::PhantomData;

/// Stands in for the actions.
pub trait Observer {
    fn shift(&mut self, _terminal: Terminal, _span: Span) {}

    fn reduce(&mut self, _production: Production) {}
}

impl Observer for () {}

pub struct Interpreter<O = ()> {
    tables: &'static Tables,
    vocabulary: Vocabulary<()>,
    observer: PhantomData<O>,
}

impl<O> Interpreter<O> {
    fn new(tables: &'static Tables) -> Self {
        Self {
            tables,
            vocabulary: Vocabulary {
                kinds: &[],
                fields: &[],
            },
            observer: PhantomData,
        }
    }

    fn with_kinds(tables: &'static Tables, kinds: &Kinds) -> Self {
        let names = kinds.all.iter().map(|kind| ((), &*kind.name().leak()));
        let fields = kinds.fields.iter().map(|name| &*name.clone().leak());
        let vocabulary = Vocabulary {
            kinds: names.collect::<Vec<_>>().leak(),
            fields: fields.collect::<Vec<_>>().leak(),
        };
        Self {
            vocabulary,
            ..Self::new(tables)
        }
    }
}

/// Its nodes have names, but no kinds.
pub fn text_tree(tables: &'static Tables, kinds: &Kinds, text: &str) -> Tree<()> {
    __private::text_tree::<Interpreter, 0>(
        Interpreter::with_kinds(tables, kinds),
        Limits::DEFAULT,
        text,
    )
}

pub fn token_tree(tables: &'static Tables, kinds: &Kinds, tokens: &[Terminal]) -> Tree<()> {
    __private::token_tree::<Interpreter, 0, _>(
        Interpreter::with_kinds(tables, kinds),
        Limits::DEFAULT,
        tokens,
    )
}

/// The driver takes tables that live for ever, so these are leaked.
pub fn load(encoded: Encoded) -> &'static Tables {
    let names = encoded.names.into_iter().map(|name| &*name.leak());
    let names = names.collect::<Vec<_>>().leak();
    Box::leak(Box::new(Tables::new(encoded.bytes.leak(), names)))
}

pub fn parser(tables: &'static Tables) -> Parser<'static, Interpreter> {
    __private::parser(Interpreter::new(tables), __private::no_context())
}

pub fn text_parser<'a, O: Observer>(
    tables: &'static Tables,
    observer: &'a mut O,
) -> TextParser<'a, Interpreter<O>> {
    __private::text_parser(Interpreter::new(tables), observer)
}

/// In place of every `%scan`, which is Rust code. Its token is then a bad one.
pub fn no_scan(_: Scan, _: &str, _: &str) -> Option<usize> {
    Some(usize::MAX)
}

impl<O> Automaton for Interpreter<O> {
    const LOOKS_AHEAD: bool = true;

    fn tables(&self) -> &'static Tables {
        self.tables
    }
}

impl<O> Classifier for Interpreter<O> {
    type Token = Terminal;
    const FALLS_BACK: bool = true;

    fn classify(token: &Terminal) -> Terminal {
        *token
    }

    fn matches(_: &Terminal, _: Terminal) -> bool {
        true
    }
}

impl<O: Observer> Actions for Interpreter<O> {
    type Context = O;
    type Error = Infallible;
    type Position = usize;
    /// An ambiguity has a span.
    const SPANS: bool = true;

    fn shift(&mut self, _: Terminal, _: Terminal) -> Option<()> {
        Some(())
    }

    fn reduce(
        values: &mut Values<Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>> {
        values
            .spans
            .reduce(depth, values.stacks.tables.reduction(production).length);
        values.context.reduce(production);
        Ok(())
    }
}

impl<'src, O: Observer> Lexical<'src> for Interpreter<O> {
    fn shift_text(
        values: &mut Values<Self>,
        terminal: Terminal,
        token: Match,
    ) -> Result<(), BadValue> {
        values.context.shift(terminal, token.span);
        Ok(())
    }

    fn scan(scan: Scan, matched: &str, rest: &str) -> Option<usize> {
        no_scan(scan, matched, rest)
    }
}

impl<O: Observer> Generated for Interpreter<O> {}
impl<O: Observer> Merges for Interpreter<O> {}
impl<O: Observer> Supplies for Interpreter<O> {}

impl<O: Observer> Grammar for Interpreter<O> {
    type Token = Terminal;
    type Context = O;
    type ActionError = Infallible;
    type Position = usize;
    type __Generated = Self;
}

impl<O: Observer> Start for Interpreter<O> {
    type Output = ();

    fn output(_: &mut Self) {}
}

impl<O: Observer> Recoverable for Interpreter<O> {}
impl<O: Observer> Traced for Interpreter<O> {}

impl<O: Observer> HasTree for Interpreter<O> {
    type Kind = ();

    fn vocabulary(stacks: &Self) -> Vocabulary<()> {
        stacks.vocabulary
    }
}
