//! The sink that runs the actions.

use crate::driver::{Driver, Shift, Sink, Source, States, Stop};
use crate::generated::{Automaton, Failure, Supplies, Values};
use crate::reader::Lexeme;
use lr_tables::{Production, Terminal};

pub struct Evaluate<'a, 'ctx, G: Generated>(pub &'a mut Values<'ctx, G>);

impl<G: Generated> Sink for Evaluate<'_, '_, G> {
    type Error = Failure<G>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, production: Production, depth: usize) -> Result<(), Failure<G>> {
        self.0.errok |= self.0.stacks.tables().erroks.contains(production);
        G::reduce(self.0, production, depth)
    }

    /// Only `parse` comes this way: a sink around this one calls [`Self::reduce`].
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
    fn shift(&mut self, terminal: Terminal, token: Token, depth: usize) -> Result<(), Failure<G>> {
        token.shift(self.0, terminal, depth)
    }
}

impl<G: Generated> Shifted<G> for Lexeme<G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        self,
        values: &mut Values<G>,
        terminal: Terminal,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        if G::SPANS {
            values.spans.shift(depth, self.span);
        }
        let shifted = values.stacks.shift(terminal, self.token);
        shifted.ok_or(Failure::Unmatched)
    }
}

/// A token that recovery made up. Its value and its span are on their stacks already.
pub struct MadeUp;

impl<G: Generated> Shifted<G> for MadeUp {
    fn shift(self, _: &mut Values<G>, _: Terminal, _: usize) -> Result<(), Failure<G>> {
        Ok(())
    }
}

/// Does all the jobs of generated code. It may also write the driver's branches out, so that the
/// steps are taken with constants. Only `parse` is worth the time that this takes to compile.
pub trait Generated: Automaton + Supplies {
    /// A small grammar has an arm for each production, with its action inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_step<S: States>(
        driver: &mut Driver<S, Evaluate<Self>>,
        production: Production,
    ) -> Result<(), Stop<Failure<Self>>> {
        driver.reduce(production)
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
