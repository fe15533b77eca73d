//! [`Builder`], which takes the place of a grammar's actions and builds the drafts of a tree.
//!
//! It uses the grammar's tables and tells tokens apart as the grammar does, but it makes no values
//! and runs none of the user's actions.

use super::drafts::Drafts;
use super::store::Vocabulary;
use crate::core::error::{Error, ErrorKind};
use crate::core::grammar::Grammar;
use crate::core::interface::{Actions, Driver, Failure, Stop, Values};
use crate::core::span::Span;
use crate::core::trace::Tracer;
use crate::glr::Merge;
use crate::lexer::value::{BadValue, Lexical, TextToken};
use crate::recovery::placeholders::Placeholders;
use crate::recovery::strategy::RecoveryStrategy;
use alloc::boxed::Box;
use core::convert::Infallible;
use lr_tables::{KindId, Production, Scan, Tables, Terminal};

/// A grammar that declares `%tree`, so that it can build a [`Tree`](crate::Tree).
///
/// ```
/// use lr_runtime::{HasTree, Lexed, Start, TextParser};
///
/// lr_runtime::grammar! {
///     struct List;
///     %tree Kind;
///     %lexer { %skip " +", Name = "[a-z]+" }
///     list : "[" (Name | list)* "]" ;
/// }
///
/// fn root_kind<'src, G>(parser: TextParser<G>, text: &'src str) -> G::Kind
/// where
///     G: Start + Lexed<'src> + HasTree,
/// {
///     parser.tree(text).root().kind()
/// }
///
/// assert_eq!(root_kind(List::parser(), "[a]"), Kind::List);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no tree",
    label = "add `%tree Kind;` to its grammar"
)]
pub trait HasTree: Grammar<Position = usize> {
    /// The enum that `%tree` names.
    type Kind: Copy + 'static;

    // This is the same type as the strategy of the grammar's own actions.
    #[doc(hidden)]
    type __Strategy: RecoveryStrategy<Builder<Self>>;

    #[doc(hidden)]
    fn __vocabulary(stacks: &Self::__Generated) -> Vocabulary<Self::Kind>;

    // A very small grammar replaces this with a `match` that calls `work` with a constant in each
    // arm. The optimizer can then fold in all that the tables say of the production.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __with_constant<R>(production: Production, work: impl FnOnce(Production) -> R) -> R {
        work(production)
    }
}

pub struct Builder<G: Grammar> {
    pub grammar: G::__Generated,
    pub drafts: Drafts,
    pub has_errok: bool,
}

impl<G: HasTree> Actions for Builder<G> {
    type Token = G::Token;
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    type Strategy = G::__Strategy;

    const TRACKS_SPANS: bool = G::__Strategy::FINDS_AMBIGUITY;
    const TRACKS_BOUNDS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tables(&self) -> &'static Tables {
        self.grammar.tables()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn classify(token: &G::Token) -> Terminal {
        G::__Generated::classify(token)
    }

    fn matches(token: &G::Token, fallback: Terminal) -> bool {
        G::__Generated::matches(token, fallback)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: G::Token,
        span: Span,
    ) -> Result<(), Failure<Self>> {
        values.stacks.drafts.shift(KindId::of(terminal), span);
        Ok(())
    }

    fn shift_missing(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: usize,
    ) -> Result<(), Failure<Self>> {
        // The end of input is shifted only under `%end`, and it has no leaf.
        match terminal == values.stacks.tables().sizes.end() {
            true => values.stacks.drafts.abandon(0),
            false => values.stacks.drafts.shift_missing(KindId::of(terminal)),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(
        values: &mut Values<Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>> {
        let tables = values.stacks.tables();
        if values.stacks.drafts.is_too_large() {
            return Err(too_large(&values.stacks.drafts));
        }
        if !tables.errok_productions.is_empty() {
            values.stacks.has_errok |= tables.errok_productions.contains(production);
        }
        values.stacks.drafts.reduce(tables, production);
        values.reduce_positions(depth, tables.reduction(production).length);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_inlined<Token, T: Tracer>(
        driver: &mut Driver<'_, '_, Self, Token, T>,
        production: Production,
    ) -> Result<(), Stop<Self>> {
        G::__with_constant(
            production,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |production| driver.reduce(production),
        )
    }
}

#[cold]
fn too_large(drafts: &Drafts) -> Box<Error> {
    Box::new(Error::new(ErrorKind::TooLarge, drafts.overflow()))
}

impl<G: HasTree> Merge for Builder<G> {}

impl<G: HasTree> Placeholders for Builder<G> {
    fn take_errok(&mut self) -> bool {
        core::mem::take(&mut self.has_errok)
    }

    fn skipped(&mut self, terminal: Option<Terminal>, span: Span) {
        let terminal = terminal.filter(|&it| it < self.tables().sizes.end());
        let kind = terminal.map_or(KindId::ERROR, KindId::of);
        self.drafts.skip(kind, span);
    }

    fn abandoned(&mut self, count: usize) {
        self.drafts.abandon(count);
    }
}

impl<'src, G: HasTree<__Generated: Lexical<'src>>> Lexical<'src> for Builder<G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_text(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: TextToken<'src>,
        span: Span,
    ) -> Result<(), BadValue> {
        values.stacks.drafts.shift(KindId::of(terminal), span);
        Ok(())
    }

    fn scan(scan: Scan, matched: &str, rest: &str) -> Option<usize> {
        G::__Generated::scan(scan, matched, rest)
    }
}
