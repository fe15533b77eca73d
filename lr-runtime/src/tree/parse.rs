//! From an input to its tree.

use super::Tree;
use super::builder::{Builder, Drafts, LARGEST};
use super::flatten::Flattener;
use super::store::{Store, Trivia};
use crate::error::{Error, ErrorKind};
use crate::generated::Automaton;
use crate::grammar::HasTree;
use crate::input::Input;
use crate::parser::no_context;
use crate::recovery::{self, MAX_ERRORS, Queue, Recovered};
use crate::session::Session;
use crate::span::Span;
use crate::stack::MAX_DEPTH;
use crate::text::{self, Lexed, Lexer, Lexical};
use crate::trace::NoTrace;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub struct Limits {
    pub max_depth: usize,
    pub max_errors: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        max_depth: MAX_DEPTH,
        max_errors: MAX_ERRORS,
    };
}

type Building<G, Token> =
    Session<'static, Builder<<G as crate::Grammar>::__Generated>, NoTrace, Token>;

fn session<G: HasTree, Token>(
    grammar: G::__Generated,
    start: usize,
    limits: Limits,
) -> Building<G, Token> {
    let drafts = Drafts::default();
    let mut session = Session::new(Builder { grammar, drafts }, no_context(), start);
    session.stack.set_limit(limits.max_depth);
    session.for_tokens()
}

pub fn text_tree<'src, G: HasTree + Lexed<'src>, const START: usize>(
    grammar: G::__Generated,
    limits: Limits,
    text: &'src str,
) -> Tree<G::Kind> {
    let tables = grammar.tables();
    let new_lexer = || {
        let mut lexer = Lexer::new(tables, text, G::__Generated::scan);
        lexer.trivia = Some(Vec::new());
        lexer
    };
    let mut lexer = new_lexer();
    let mut building = session::<G, _>(grammar, START, limits);
    let mut run = Recovered {
        value: Some(()),
        errors: Vec::new(),
    };
    if text.len() > LARGEST {
        run.value = None;
        run.errors
            .push(Error::new(ErrorKind::TooLarge, Span::from(0..text.len())));
    } else if text::pull(&mut building, &mut lexer).is_err() || building.finish::<()>().is_err() {
        // Beginning again spares a valid text every test that recovery makes.
        building = session::<G, _>(building.values.stacks.grammar, START, limits);
        lexer = new_lexer();
        run = text::recover(&mut building, &mut lexer, limits.max_errors, true);
        let _ = building.settle();
    }
    finish::<G, _>(building.values.stacks, START, run, lexer.trivia, text.len())
}

pub fn token_tree<G: HasTree, const START: usize, I: Input<G::Token>>(
    grammar: G::__Generated,
    limits: Limits,
    tokens: impl IntoIterator<Item = I>,
) -> Tree<G::Kind, I::Error> {
    let mut building = session::<G, _>(grammar, START, limits);
    let mut queue = Queue::new(
        building.tables(),
        tokens.into_iter(),
        building.progress,
        limits.max_errors,
    );
    let run = recovery::run(&mut building, &mut queue, limits.max_errors, true);
    // Should that fail, the tokens are in the rest.
    let _ = building.settle();
    finish::<G, _>(building.values.stacks, START, run, None, queue.drain())
}

fn finish<G: HasTree, Lex>(
    Builder {
        grammar,
        mut drafts,
    }: Builder<G::__Generated>,
    start: usize,
    Recovered { value, errors }: Recovered<(), Error<Lex>>,
    mut trivia: Option<Vec<Trivia>>,
    end: usize,
) -> Tree<G::Kind, Lex> {
    let root = grammar.tables().root_kinds.get(start);
    let first = drafts.children(root, value.is_some());
    trivia.iter_mut().for_each(Vec::shrink_to_fit);
    let mut store = Store {
        vocabulary: G::vocabulary(&grammar),
        slots: Vec::with_capacity(drafts.all.len() + 1),
        fields: Vec::with_capacity(drafts.all.len() + 1),
        sets: Vec::new(),
        far: Vec::new(),
        trivia,
        last_child: None,
        end,
    };
    let is_limit = |error: &Error<Lex>| {
        matches!(
            error.kind(),
            ErrorKind::TooDeep | ErrorKind::TooManyErrors | ErrorKind::TooLarge
        )
    };
    let mut flattener = Flattener::new(&mut store, root, &drafts.skipped);
    flattener.add_drafts(&drafts.all, first);
    flattener.finish(errors.iter().any(is_limit));
    Tree { store, errors }
}
