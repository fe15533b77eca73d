//! Runs tables that were built just now on the real driver, with no values. It takes terminals for
//! tokens, or a text.

use lr_generator::ast::Ast;
use lr_generator::encode::{Encoded, Options};
use lr_generator::grammar::{Kinds, Symbol};
use lr_generator::index::{Nonterminal, TypeId};
use lr_generator::{Compiled, Diagnostic};
use lr_runtime::__private::{
    self, Actions, Automaton, BadValue, Classifier, Failure, Generated, Lexical, Limits, Match,
    Merges, Production, Scan, Supplies, Tables, Terminal, Values, Vocabulary,
};
use lr_runtime::{
    Error, Grammar, HasTree, Parser, Recoverable, Span, Start, TextParser, Traced, Tree,
};
use std::convert::Infallible;

/// What generated code would do to its stacks of values.
pub enum Event {
    Shift(Terminal, Span),
    /// With the number of its symbols.
    Reduce(Production, usize),
    /// Recovery makes up `error` or a rule.
    Supply(Symbol),
    /// The top value is dropped.
    Discard,
    /// A clone of the top value is put aside.
    Keep,
    /// A clone is pushed of the value that was put aside after so many others.
    Reuse(usize),
    /// All that were put aside are dropped.
    Forget,
    /// The top two values, which are readings of one phrase, become one.
    Merge,
}

/// Stands in for the actions.
pub trait Observer {
    fn observe(&mut self, _event: Event) {}
}

impl Observer for () {}

impl<O: Observer> Observer for &mut O {
    fn observe(&mut self, event: Event) {
        O::observe(self, event);
    }
}

pub struct Interpreter<O = ()> {
    tables: &'static Tables,
    vocabulary: Vocabulary<()>,
    observer: O,
    /// How many values are put aside.
    kept: usize,
}

impl<O> Interpreter<O> {
    fn new(tables: &'static Tables, observer: O) -> Self {
        Self {
            tables,
            vocabulary: Vocabulary {
                kinds: &[],
                fields: &[],
            },
            observer,
            kept: 0,
        }
    }
}

impl Interpreter {
    fn with_kinds(tables: &'static Tables, kinds: &Kinds) -> Self {
        let names = kinds.all.iter().map(|kind| ((), &*kind.name().leak()));
        let fields = kinds.fields.iter().map(|name| &*name.clone().leak());
        let vocabulary = Vocabulary {
            kinds: names.collect::<Vec<_>>().leak(),
            fields: fields.collect::<Vec<_>>().leak(),
        };
        Self {
            vocabulary,
            ..Self::new(tables, ())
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
    leak(encoded)
}

fn leak(encoded: Encoded) -> &'static mut Tables {
    let names = encoded.names.into_iter().map(|name| &*name.leak());
    let names = names.collect::<Vec<_>>().leak();
    Box::leak(Box::new(Tables::new(encoded.bytes.leak(), names)))
}

/// Tables with every step in them, unless the grammar cannot be run, which `diagnostics` then
/// explain. A grammar with a `%merge` is left with one type for all its symbols.
pub fn tables(
    ast: &Ast,
    compiled: &mut Compiled,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<&'static Tables> {
    let options = Options {
        for_trace: true,
        compressed: None,
    };
    let own = match compiled.encode(options)? {
        Ok(encoded) => leak(encoded),
        Err(limit) => {
            let error = limit.diagnostic(ast);
            if !diagnostics.contains(&error) {
                diagnostics.push(error);
            }
            return None;
        }
    };
    if own.merged.is_empty() {
        return Some(own);
    }
    // The runtime shares and drops only the values of symbols that have a type, and an observer
    // needs to hear of all. The rest of the tables must stay, since types decide what repair inserts.
    let grammar = &mut compiled.grammar;
    let any = Some(TypeId::new(0));
    grammar.terminals.iter_mut().for_each(|it| it.ty = any);
    grammar.nonterminals.iter_mut().for_each(|it| it.ty = any);
    let typed = load(compiled.encode(options)?.ok()?);
    own.state_types = typed.state_types;
    own.terminal_types = typed.terminal_types;
    own.nonterminal_types = typed.nonterminal_types;
    Some(own)
}

pub fn parser(tables: &'static Tables) -> Parser<'static, Interpreter> {
    observed_parser(tables, ())
}

pub fn observed_parser<'a, O: Observer>(
    tables: &'static Tables,
    observer: O,
) -> Parser<'a, Interpreter<O>> {
    __private::parser(Interpreter::new(tables, observer), __private::no_context())
}

pub fn text_parser<'a, O: Observer>(
    tables: &'static Tables,
    observer: O,
) -> TextParser<'a, Interpreter<O>> {
    __private::text_parser(Interpreter::new(tables, observer), __private::no_context())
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
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    /// An ambiguity has a span.
    const SPANS: bool = true;

    fn shift(&mut self, terminal: Terminal, _: Terminal) -> Option<()> {
        self.observer
            .observe(Event::Shift(terminal, Span::default()));
        Some(())
    }

    fn reduce(
        values: &mut Values<Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>> {
        let length = values.stacks.tables.reduction(production).length;
        values.spans.reduce(depth, length);
        values
            .stacks
            .observer
            .observe(Event::Reduce(production, length));
        Ok(())
    }
}

impl<'src, O: Observer> Lexical<'src> for Interpreter<O> {
    fn shift_text(
        values: &mut Values<Self>,
        terminal: Terminal,
        token: Match,
    ) -> Result<(), BadValue> {
        values
            .stacks
            .observer
            .observe(Event::Shift(terminal, token.span));
        Ok(())
    }

    fn scan(scan: Scan, matched: &str, rest: &str) -> Option<usize> {
        no_scan(scan, matched, rest)
    }
}

impl<O: Observer> Generated for Interpreter<O> {}

impl<O: Observer> Merges for Interpreter<O> {
    const MERGES: bool = true;

    fn keep(&mut self, _: TypeId) -> usize {
        self.observer.observe(Event::Keep);
        self.kept += 1;
        self.kept - 1
    }

    fn reuse(&mut self, _: TypeId, number: usize) {
        self.observer.observe(Event::Reuse(number));
    }

    fn forget(&mut self) {
        self.observer.observe(Event::Forget);
        self.kept = 0;
    }

    fn merge(values: &mut Values<Self>, _: Nonterminal, _: usize) -> Result<(), Failure<Self>> {
        values.stacks.observer.observe(Event::Merge);
        Ok(())
    }
}

impl<O: Observer> Supplies for Interpreter<O> {
    fn discard(&mut self, _: TypeId) {
        self.observer.observe(Event::Discard);
    }

    fn shift_error(&mut self, _: &Error) {
        let error = Symbol::Terminal(self.tables.sizes.error());
        self.observer.observe(Event::Supply(error));
    }

    fn insert(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: usize,
    ) -> Result<(), Failure<Self>> {
        values
            .stacks
            .observer
            .observe(Event::Shift(terminal, Span::default()));
        Ok(())
    }

    fn recover(
        values: &mut Values<Self>,
        rule: Nonterminal,
        _: usize,
    ) -> Result<(), Failure<Self>> {
        values
            .stacks
            .observer
            .observe(Event::Supply(Symbol::Nonterminal(rule)));
        Ok(())
    }
}

impl<O: Observer> Grammar for Interpreter<O> {
    type Token = Terminal;
    type Context = ();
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
