//! From an input to its tree, and the method `tree` of both kinds of parser.

use super::block_ends;
use super::builder::{Builder, HasTree};
use super::drafts::{Drafts, MAX_SIZE};
use super::flatten::Flattener;
use super::store::Store;
use super::syntax_tree::Tree;
use crate::core::error::{Error, ErrorKind};
use crate::core::grammar::Start;
use crate::core::input::Input;
use crate::core::interface::{Actions, Session, Shiftable};
use crate::core::parser::{DEFAULT_MAX_ERRORS, Parser, no_context};
use crate::core::source::UserToken;
use crate::core::span::Span;
use crate::core::stack::DEFAULT_MAX_DEPTH;
use crate::core::text::TextType;
use crate::core::trace::{NoTrace, Tracer};
use crate::lexer::parser::{ReadsText, TextParser, parse_text};
use crate::lexer::tokenizer::Tokenizer;
use crate::lexer::value::Lexical;
use crate::recovery::parser::recover_text;
use crate::recovery::run::{Policy, Report, recover};
use crate::recovery::strategy::RecoveryStrategy;
use crate::recovery::tokens::TokenBuffer;
use alloc::vec::Vec;
use core::convert::Infallible;

#[derive(Clone, Copy)]
pub struct Limits {
    pub max_depth: usize,
    pub max_errors: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        max_depth: DEFAULT_MAX_DEPTH,
        max_errors: DEFAULT_MAX_ERRORS,
    };
}

impl<G: Start<START> + HasTree, const START: usize, T: Tracer> Parser<'_, G, START, T> {
    /// Builds the syntax tree of some tokens, within this parser's limits. No action is run, and
    /// nothing is traced.
    ///
    /// The tokens must be the whole input. Tokens that were pushed earlier cannot be put in a tree,
    /// so if there were any, the tree has only the error [`ErrorKind::Ended`].
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct Nested;
    ///     %tree Kind;
    ///     %token char { "(" = '(', ")" = ')' }
    ///     pair : "(" pair? ")" ;
    /// }
    ///
    /// let tree = Nested::parser().max_depth(3).tree("(())".chars());
    /// assert_eq!(tree.to_string(), r#"(Pair "(" (Pair "(" ")") ")")"#);
    /// let tree = Nested::parser().max_depth(3).tree("((()))".chars());
    /// assert_eq!(tree.errors()[0].kind(), &lr_runtime::ErrorKind::TooDeep);
    /// ```
    #[must_use]
    pub fn tree<I: Input<G::Token>>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Tree<G::Kind, I::Error> {
        let limits = Limits {
            max_depth: self.session.stack.limit(),
            max_errors: self.max_errors,
        };
        let is_used = self.session.progress.count > 0 || self.session.fatal_error.is_some();
        let mut session = new_session::<G, _>(self.session.values.generated, START, limits);
        let origin = self.session.values.positions.origin;
        session.progress.last_span = Span::empty(origin);
        session.values.positions.start_at(origin);
        session.values.generated.drafts.origin = origin;
        session.fatal_error = is_used.then_some(ErrorKind::Ended);
        tree_of_tokens(session, START, limits, tokens.into_iter())
    }
}

impl<G: Start<START>, const START: usize, T: Tracer> TextParser<'_, G, START, T> {
    /// Builds the syntax tree of a text, within this parser's limits. No action is run, and nothing
    /// is traced.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::parser().max_depth(3).tree("[[[[a]]]]");
    /// assert_eq!(tree.errors()[0].kind(), &lr_runtime::ErrorKind::TooDeep);
    /// // The tree still covers the whole text.
    /// assert_eq!(tree.root().range(), 0..9);
    /// ```
    #[must_use]
    pub fn tree<'src>(self, text: &'src G::__Text) -> Tree<G::Kind, Infallible, G::__Text>
    where
        G: ReadsText<'src> + HasTree,
    {
        let limits = Limits {
            max_depth: self.max_depth,
            max_errors: self.max_errors,
        };
        text_tree::<G, START>(self.generated, limits, text)
    }
}

type TreeSession<G, Token> = Session<'static, Builder<G>, Token, NoTrace>;

fn new_session<G: HasTree, Token>(
    grammar: G::__Generated,
    start: usize,
    limits: Limits,
) -> TreeSession<G, Token> {
    let builder = Builder {
        grammar,
        drafts: Drafts::default(),
        has_errok: false,
    };
    let mut session = Session::new(builder, no_context(), start, NoTrace);
    session.stack.set_limit(limits.max_depth);
    session
}

pub fn text_tree<'src, G: HasTree + ReadsText<'src>, const START: usize>(
    grammar: G::__Generated,
    limits: Limits,
    text: &'src G::__Text,
) -> Tree<G::Kind, Infallible, G::__Text> {
    let (tables, length) = (grammar.tables(), text.to_text().as_bytes().len());
    let new_tokenizer = || {
        let mut tokenizer = Tokenizer::new(tables, text.to_text(), G::__Generated::scan);
        tokenizer.trivia = Some(Vec::new());
        tokenizer
    };
    let mut tokenizer = new_tokenizer();
    let mut session = new_session::<G, _>(grammar, START, limits);
    let mut report = Report {
        is_accepted: true,
        errors: Vec::new(),
        unrecorded: None,
    };
    if length > MAX_SIZE {
        report.is_accepted = false;
        (report.errors).push(Error::new(ErrorKind::TooLarge, Span::from(0..length)));
    } else if parse_text(&mut session, &mut tokenizer).is_err() {
        // Beginning again after an error spares a valid text all the checks that recovery makes.
        session = new_session(session.values.generated.grammar, START, limits);
        tokenizer = new_tokenizer();
        report = recover_text::<_, true>(
            &mut session,
            &mut tokenizer,
            Policy::without_values(tables, limits.max_errors),
        );
    }
    finish(session, START, report, Some(tokenizer), length)
}

pub fn token_tree<G: HasTree, const START: usize, I: Input<G::Token>>(
    grammar: G::__Generated,
    limits: Limits,
    tokens: impl IntoIterator<Item = I>,
) -> Tree<G::Kind, I::Error> {
    let session = new_session::<G, _>(grammar, START, limits);
    tree_of_tokens(session, START, limits, tokens.into_iter())
}

fn tree_of_tokens<G: HasTree, I: Input<G::Token>>(
    mut session: TreeSession<G, UserToken<G::Token>>,
    start: usize,
    limits: Limits,
    items: impl Iterator<Item = I>,
) -> Tree<G::Kind, I::Error> {
    let tables = session.tables();
    let mut input = TokenBuffer::new(tables, items, session.progress, limits.max_errors);
    let report = recover::<_, _, false>(
        &mut session,
        &mut input,
        Policy::without_values(tables, limits.max_errors),
    );
    let end = TokenBuffer::<Builder<G>, _, _>::drain(&mut input);
    finish(session, start, report, None, end)
}

fn finish<G: HasTree, Lex, Source: ?Sized>(
    mut session: TreeSession<G, impl Shiftable<Builder<G>>>,
    start: usize,
    report: Report<Lex, Infallible, usize>,
    tokenizer: Option<Tokenizer>,
    end: usize,
) -> Tree<G::Kind, Lex, Source> {
    // Tokens may still be waiting if GLR gave up. If this fails too, a limit has been met, and those
    // tokens count as part of the input that was not parsed.
    let _ = G::__Strategy::commit(&mut session);
    let Builder {
        grammar,
        mut drafts,
        ..
    } = session.values.generated;
    let root = grammar.tables().root_kinds.get(start);
    let first = drafts.first_child_of_root(root, report.is_accepted);
    let errors = report.into_all_errors();
    let mut trivia = tokenizer.and_then(|tokenizer| {
        if !grammar.tables().lexer.layout.is_empty() {
            block_ends::move_dedents(&mut drafts, &tokenizer);
        }
        tokenizer.trivia
    });
    trivia.iter_mut().for_each(Vec::shrink_to_fit);
    let mut store = Store {
        vocabulary: G::__vocabulary(&grammar),
        slots: Vec::with_capacity(drafts.all.len() + 1),
        fields: Vec::with_capacity(drafts.all.len() + 1),
        sets: Vec::new(),
        far: Vec::new(),
        trivia,
        last_child: None,
        end,
    };
    let stopped_early = errors.iter().any(|error| {
        use ErrorKind::{Ended, TooDeep, TooLarge, TooManyErrors};
        matches!(error.kind(), Ended | TooDeep | TooLarge | TooManyErrors)
    });
    let mut flattener = Flattener::new(&mut store, root, drafts.origin, &drafts.skipped);
    flattener.add_drafts(&drafts.all, first);
    flattener.finish(stopped_early);
    let errors = errors.into_iter().map(Error::__for_source).collect();
    Tree { store, errors }
}
