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

impl<G: Generated> Shift<Lexeme<G>> for Evaluate<'_, '_, G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        &mut self,
        terminal: Terminal,
        lexeme: Lexeme<G>,
        depth: usize,
    ) -> Result<(), Failure<G>> {
        if G::SPANS {
            self.0.spans.shift(depth, lexeme.span);
        }
        let shifted = self.0.stacks.shift(terminal, lexeme.token);
        shifted.ok_or(Failure::Unmatched)
    }
}

/// A token that recovery made up. Its value and its span are on their stacks already.
pub struct MadeUp;

impl<G: Generated> Shift<MadeUp> for Evaluate<'_, '_, G> {
    fn shift(&mut self, _: Terminal, _: MadeUp, _: usize) -> Result<(), Failure<G>> {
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
    fn run<S: States, I: Source<S, Token = Lexeme<Self>>>(
        driver: &mut Driver<S, Evaluate<Self>>,
        source: &mut I,
    ) -> Result<(), Stop<Failure<Self>>> {
        driver.run(source)
    }
}
