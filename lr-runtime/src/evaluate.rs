//! The sink that runs the actions.

use crate::driver::{Driver, Shift, Sink, Source, States, Stop};
use crate::generated::{Automaton, Failure, Merges, Supplies, Values};
use crate::reader::Lexeme;
use crate::span::Span;
use lr_tables::{Production, Terminal};

pub struct Evaluate<'a, 'ctx, G: Generated>(pub &'a mut Values<'ctx, G>);

impl<G: Generated> Sink for Evaluate<'_, '_, G> {
    type Error = Failure<G>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, production: Production, depth: usize) -> Result<(), Failure<G>> {
        self.0.errok |= self
            .0
            .stacks
            .tables()
            .errok_productions
            .contains(production);
        G::reduce(self.0, production, depth)
    }

    /// Only a whole run comes this way: a sink around this one calls [`Self::reduce`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_step<S: States>(
        driver: &mut Driver<S, Self>,
        production: Production,
    ) -> Result<(), Stop<Failure<G>>> {
        G::reduce_step(driver, production)
    }
}

/// A token, in any of the forms that sources give.
pub trait Shifted<G: Generated> {
    /// Missing for the end of input and for `error`.
    fn span(&self) -> Option<Span<G::Position>>;

    /// Puts its value and its span over those of `depth` symbols.
    fn shift(
        self,
        values: &mut Values<G>,
        terminal: Terminal,
        depth: usize,
    ) -> Result<(), Failure<G>>;
}

impl<G: Generated, Token: Shifted<G>> Shift<Token> for Evaluate<'_, '_, G> {
    #[inline(always)]
    fn look(&mut self, token: &Token) {
        if G::BOUNDS {
            self.0.bounds.lookahead = token.span().map(|span| span.start);
        }
    }

    #[inline(always)]
    fn shift(&mut self, terminal: Terminal, token: Token, depth: usize) -> Result<(), Failure<G>> {
        token.shift(self.0, terminal, depth)
    }
}

impl<G: Generated> Shifted<G> for Lexeme<G> {
    #[inline(always)]
    fn span(&self) -> Option<Span<G::Position>> {
        Some(self.span)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        self,
        values: &mut Values<G>,
        terminal: Terminal,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        values.shift_span(depth, self.span);
        values.stacks.shifted(terminal, self.span, false);
        let shifted = values.stacks.shift(terminal, self.token);
        shifted.ok_or(Failure::Unmatched)
    }
}

/// A token that recovery made up. Its value and its span are on their stacks already.
pub struct MadeUp;

impl<G: Generated> Shifted<G> for MadeUp {
    fn span(&self) -> Option<Span<G::Position>> {
        None
    }

    fn shift(self, _: &mut Values<G>, _: Terminal, _: usize) -> Result<(), Failure<G>> {
        Ok(())
    }
}

/// A token of the input, or one that repair has put in.
pub enum Held<Token, Pos> {
    Read(Token),
    Inserted(Span<Pos>),
}

impl<G: Generated, Token: Shifted<G>> Shifted<G> for Held<Token, G::Position> {
    fn span(&self) -> Option<Span<G::Position>> {
        match self {
            Self::Read(token) => token.span(),
            Self::Inserted(span) => Some(*span),
        }
    }

    #[inline]
    fn shift(
        self,
        values: &mut Values<G>,
        terminal: Terminal,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        match self {
            Self::Read(token) => token.shift(values, terminal, depth),
            Self::Inserted(span) => {
                values.join_spans(depth, 0);
                values.stacks.shifted(terminal, span, true);
                G::insert(values, terminal, depth + 1)
            }
        }
    }
}

/// Does all the jobs of generated code. It may also write the driver's branches out, so that the
/// steps are taken with constants. Only a whole run is worth the time that this takes to compile.
pub trait Generated: Automaton + Supplies + Merges {
    /// Whether this is the builder of a tree, which alone needs the next three calls.
    const BUILDS_TREE: bool = false;

    #[inline(always)]
    fn shifted(&mut self, _terminal: Terminal, _span: Span<Self::Position>, _is_missing: bool) {}

    /// Recovery has passed a token, or with `None` what was no token.
    #[inline(always)]
    fn skipped(&mut self, _terminal: Option<Terminal>, _span: Span<Self::Position>) {}

    /// The top `count` symbols have been given up for one that is made up.
    #[inline(always)]
    fn abandoned(&mut self, _count: usize) {}

    /// A small grammar has an arm for each production, with its action inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_step<S: States>(
        driver: &mut Driver<S, Evaluate<Self>>,
        production: Production,
    ) -> Result<(), Stop<Failure<Self>>> {
        driver.reduce(production)
    }

    /// Calls `work`. A small grammar with a tree has an arm for each production, in which that is a
    /// constant, and so is all that the tables say of it.
    #[inline(always)]
    fn with_constant<R>(production: Production, work: impl FnOnce(Production) -> R) -> R {
        work(production)
    }

    /// Direct code has an arm for each state and token too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: States, I: Source<S, Token: Shifted<Self>>>(
        driver: &mut Driver<S, Evaluate<Self>>,
        source: &mut I,
    ) -> Result<(), Stop<Failure<Self>>> {
        driver.run(source)
    }
}
