//! [`Builder`], which takes the place of a grammar's actions and builds the drafts of a tree.
//!
//! It uses the grammar's tables and tells tokens apart as the grammar does, but it makes no values
//! and runs none of the user's actions.

use super::drafts::Drafts;
use super::store::Vocabulary;
use crate::core::callback::Callback;
use crate::core::error::{Error, ErrorKind};
use crate::core::grammar::Grammar;
use crate::core::interface::{Actions, Driver, Failure, Session, Stop, Values};
use crate::core::span::Span;
use crate::core::text::Text;
use crate::core::trace::Tracer;
use crate::glr::Merge;
use crate::lexer::value::{BadValue, Lexical, TextToken};
use crate::messages::parser::find_message;
use crate::recovery::placeholders::Placeholders;
use crate::recovery::strategy::RecoveryStrategy;
use alloc::boxed::Box;
use core::convert::Infallible;
use lr_tables::{KindId, Production, Tables, Terminal};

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
    fn __vocabulary(generated: &Self::__Generated) -> Vocabulary<Self::Kind>;

    // This is the builder's `Actions::reduce_inlined`. A small grammar replaces it with a `match`
    // in whose arms the production is a constant.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __reduce<Token, T: Tracer>(
        driver: &mut Driver<'_, '_, Builder<Self>, Token, T>,
        production: Production,
    ) -> Result<(), Stop<Builder<Self>>> {
        driver.reduce(production)
    }
}

#[doc(hidden)]
pub struct Builder<G: Grammar> {
    pub grammar: G::__Generated,
    pub drafts: Drafts,
    pub has_errok: bool,
}

impl<G: HasTree> Builder<G> {
    /// Makes one list of the drafts of a production's symbols. Returns false if the tree is too large.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_drafts(&mut self, production: Production) -> bool {
        let tables = self.tables();
        if self.drafts.is_too_large() {
            return false;
        }
        if !tables.errok_productions.is_empty() {
            self.has_errok |= tables.errok_productions.contains(production);
        }
        self.drafts.reduce(tables, production);
        true
    }

    /// Does the same, but is not inlined into its caller.
    #[inline(never)]
    pub fn reduce_drafts_of_any(&mut self, production: Production) -> bool {
        self.reduce_drafts(production)
    }

    /// Does the same for a production that is a constant, so the optimizer can unroll the loop over
    /// its marks. That is far quicker to compile in a function of its own than within the parser's loop.
    #[inline(never)]
    pub fn reduce_drafts_of<const PRODUCTION: u32>(&mut self) -> bool {
        self.reduce_drafts(Production(PRODUCTION))
    }

    /// The rest of a reduction, after one of the functions above has returned `has_room`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish_reduction<Token, T: Tracer>(
        driver: &mut Driver<'_, '_, Self, Token, T>,
        production: Production,
        has_room: bool,
    ) -> Result<(), Stop<Self>> {
        let (reduction, depth) = (driver.tables().reduction(production), driver.top().depth);
        if !has_room {
            return Err(Stop::Failed(too_large(&driver.values().generated.drafts)));
        }
        driver.values().reduce_positions(depth, reduction.length);
        driver.finish_reduction(production, reduction, None)
    }
}

impl<G: HasTree> Actions for Builder<G> {
    type Token = G::Token;
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    type Strategy = G::__Strategy;

    const TRACKS_SPANS: bool = G::__Strategy::FINDS_AMBIGUITY;
    const TRACKS_BOUNDS: bool = false;

    fn message<Token, T: Tracer>(
        session: &mut Session<'_, Self, Token, T>,
        unexpected: Terminal,
    ) -> Option<&'static str> {
        find_message(session, unexpected)
    }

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
        values.generated.drafts.shift(KindId::of(terminal), span);
        Ok(())
    }

    fn shift_missing(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: usize,
    ) -> Result<(), Failure<Self>> {
        // The end of input is shifted only under `%end`, and it becomes a symbol with no leaf.
        match terminal == values.generated.tables().sizes.end() {
            true => values.generated.drafts.abandon(0),
            false => values.generated.drafts.shift_missing(KindId::of(terminal)),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(
        values: &mut Values<Self>,
        production: Production,
        depth: usize,
    ) -> Result<(), Failure<Self>> {
        if !values.generated.reduce_drafts_of_any(production) {
            return Err(too_large(&values.generated.drafts));
        }
        values.reduce_positions(
            depth,
            values.generated.tables().reduction(production).length,
        );
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_inlined<Token, T: Tracer>(
        driver: &mut Driver<'_, '_, Self, Token, T>,
        production: Production,
    ) -> Result<(), Stop<Self>> {
        G::__reduce(driver, production)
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

    fn on_skip(&mut self, terminal: Option<Terminal>, span: Span) {
        let terminal = terminal.filter(|&it| it < self.tables().sizes.end());
        let kind = terminal.map_or(KindId::ERROR, KindId::of);
        self.drafts.skip(kind, span);
    }

    fn on_abandon(&mut self, count: usize) {
        self.drafts.abandon(count);
    }
}

impl<'src, G: HasTree<__Generated: Lexical<'src>>> Lexical<'src> for Builder<G> {
    type Text = <G::__Generated as Lexical<'src>>::Text;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_text(
        values: &mut Values<Self>,
        terminal: Terminal,
        _: TextToken<'src, Self::Text>,
        span: Span,
    ) -> Result<(), BadValue> {
        values.generated.drafts.shift(KindId::of(terminal), span);
        Ok(())
    }

    fn scan(callback: Callback, matched: Text, rest: Text) -> Option<usize> {
        G::__Generated::scan(callback, matched, rest)
    }
}
