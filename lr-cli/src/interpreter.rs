//! Runs a grammar without compiling it.
//!
//! [`Interpreter`] implements the runtime's traits in the place of generated code, so the command uses
//! the same driver as a compiled parser. It makes no values, and tells an [`Observer`] what generated
//! code would have done. Its input is a text, or a sequence of terminals.

use lr_generator::ast::Ast;
use lr_generator::encode::{Encoded, Options};
use lr_generator::grammar::{Kinds, Symbol};
use lr_generator::index::{Nonterminal, TypeId};
use lr_generator::{Compiled, Diagnostic};
use lr_runtime::__private::{
    self, Actions, BadValue, Callback, Failure, Glr, Lexical, Limits, Merge, Placeholders,
    Production, Session, Tables, Terminal, Text, TextToken, TextType, Tracer, Values, Vocabulary,
};
use lr_runtime::{
    Error, Grammar, HasTree, Parser, Recoverable, Span, Start, TextParser, Traced, Tree,
};
use std::convert::Infallible;
use std::marker::PhantomData;

/// What generated code would do to its stacks of values.
pub enum Event {
    Shift(Terminal, Span),
    /// A production is reduced that has this many symbols.
    Reduce(Production, usize),
    /// Recovery pushes a placeholder for `error` or for a rule.
    Placeholder(Symbol),
    /// The top value is dropped.
    Discard,
    /// A clone of the top value is set aside.
    Share,
    /// A clone is pushed of the value that was set aside after this many others.
    PushShared(usize),
    /// All the values that were set aside are dropped.
    ClearShared,
    /// The top two values, which are derivations of the same text, become one.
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

/// `S` is the type of the text, if the grammar has a `%lexer`.
pub struct Interpreter<O = (), S: ?Sized = str> {
    tables: &'static Tables,
    vocabulary: Vocabulary<()>,
    observer: O,
    /// The number of values that are set aside.
    shared: usize,
    has_errok: bool,
    text_type: PhantomData<S>,
}

impl<O, S: ?Sized> Interpreter<O, S> {
    fn new(tables: &'static Tables, observer: O) -> Self {
        Self {
            tables,
            vocabulary: Vocabulary {
                kinds: &[],
                fields: &[],
            },
            observer,
            shared: 0,
            has_errok: false,
            text_type: PhantomData,
        }
    }
}

impl<S: ?Sized> Interpreter<(), S> {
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

/// The tree of a text. Its nodes have the names of their kinds, but there is no enum of kinds.
pub fn text_tree(tables: &'static Tables, kinds: &Kinds, text: &str) -> Tree<()> {
    tree_of(tables, kinds, text)
}

/// Like [`text_tree`], for either type of text.
pub fn tree_of<S: TextType + ?Sized>(
    tables: &'static Tables,
    kinds: &Kinds,
    text: &S,
) -> Tree<(), Infallible, S> {
    __private::text_tree::<Interpreter<(), S>, 0>(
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

/// Builds tables that keep every step, for a trace. If the grammar cannot be run, `diagnostics`
/// says why. If it has a `%merge`, all its symbols are given one type, which changes `compiled`.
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
    parser_of(tables, observer)
}

/// Like [`text_parser`], for either type of text.
pub fn parser_of<'a, S: TextType + ?Sized, O: Observer>(
    tables: &'static Tables,
    observer: O,
) -> TextParser<'a, Interpreter<O, S>> {
    __private::text_parser(Interpreter::new(tables, observer), __private::no_context())
}

/// Stands in for every `%scan` and `%guard`, since the command cannot run Rust code. The length that it returns
/// is impossible, so the token becomes a bad one.
pub fn no_scan(_: Callback, _: Text, _: Text) -> Option<usize> {
    Some(usize::MAX)
}

impl<O: Observer, S: TextType + ?Sized> Actions for Interpreter<O, S> {
    type Token = Terminal;
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    /// Whether the tables have conflicts is not known until the command runs.
    type Strategy = Glr;

    /// The error for an ambiguity has a span.
    const TRACKS_SPANS: bool = true;
    const TRACKS_BOUNDS: bool = false;

    fn message<Token, T: Tracer>(
        session: &mut Session<'_, Self, Token, T>,
        unexpected: Terminal,
    ) -> Option<&'static str> {
        __private::find_message(session, unexpected)
    }

    fn tables(&self) -> &'static Tables {
        self.tables
    }

    fn classify(token: &Terminal) -> Terminal {
        *token
    }

    fn matches(_: &Terminal, _: Terminal) -> bool {
        true
    }

    fn shift(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: Terminal,
        _: Span,
    ) -> Result<(), Failure<Self>> {
        Self::shift_missing(values, terminal, 0)
    }

    fn shift_missing(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: usize,
    ) -> Result<(), Failure<Self>> {
        let event = Event::Shift(terminal, Span::default());
        values.generated.observer.observe(event);
        Ok(())
    }

    fn reduce(
        values: &mut Values<Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>> {
        let this = &mut values.generated;
        let length = this.tables.reduction(production).length;
        this.has_errok |= this.tables.errok_productions.contains(production);
        this.observer.observe(Event::Reduce(production, length));
        values.reduce_positions(depth, length);
        Ok(())
    }

    fn discard(&mut self, _: TypeId) {
        self.observer.observe(Event::Discard);
    }
}

impl<'src, O: Observer, S: TextType + ?Sized> Lexical<'src> for Interpreter<O, S> {
    type Text = S;

    fn shift_text(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: TextToken<S>,
        span: Span,
    ) -> Result<(), BadValue> {
        values
            .generated
            .observer
            .observe(Event::Shift(terminal, span));
        Ok(())
    }

    fn scan(callback: Callback, matched: Text, rest: Text) -> Option<usize> {
        no_scan(callback, matched, rest)
    }
}

impl<O: Observer, S: TextType + ?Sized> Merge for Interpreter<O, S> {
    const CAN_MERGE: bool = true;

    fn share(&mut self, _: TypeId) -> usize {
        self.observer.observe(Event::Share);
        self.shared += 1;
        self.shared - 1
    }

    fn push_shared(&mut self, _: TypeId, number: usize) {
        self.observer.observe(Event::PushShared(number));
    }

    fn clear_shared(&mut self) {
        self.observer.observe(Event::ClearShared);
        self.shared = 0;
    }

    fn merge(values: &mut Values<Self>, _: Nonterminal, _: usize) -> Result<(), Failure<Self>> {
        values.generated.observer.observe(Event::Merge);
        Ok(())
    }
}

impl<O: Observer, S: TextType + ?Sized> Placeholders for Interpreter<O, S> {
    fn push_error(&mut self, _: &Error) {
        let error = Symbol::Terminal(self.tables.sizes.error());
        self.observer.observe(Event::Placeholder(error));
    }

    fn push_placeholder(
        values: &mut Values<Self>,
        rule: Nonterminal,
        _: usize,
    ) -> Result<(), Failure<Self>> {
        let event = Event::Placeholder(Symbol::Nonterminal(rule));
        values.generated.observer.observe(event);
        Ok(())
    }

    fn take_errok(&mut self) -> bool {
        std::mem::take(&mut self.has_errok)
    }
}

impl<O: Observer, S: TextType + ?Sized> Grammar for Interpreter<O, S> {
    type Token = Terminal;
    type Context = ();
    type ActionError = Infallible;
    type Position = usize;
    type __Generated = Self;
}

impl<O: Observer, S: TextType + ?Sized> Start for Interpreter<O, S> {
    type Output = ();

    fn output(_: &mut Self) {}
}

impl<O: Observer, S: TextType + ?Sized> Recoverable for Interpreter<O, S> {}
impl<O: Observer, S: TextType + ?Sized> Traced for Interpreter<O, S> {}

impl<O: Observer, S: TextType + ?Sized> HasTree for Interpreter<O, S> {
    type Kind = ();
    type __Strategy = Glr;

    fn __vocabulary(stacks: &Self) -> Vocabulary<()> {
        stacks.vocabulary
    }
}
