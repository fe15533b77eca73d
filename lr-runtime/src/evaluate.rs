//! The sink that runs the actions.

use crate::driver::{Reduction, Shift, Sink};
use crate::generated::{Failure, Generated, Values};
use crate::reader::Lexeme;
use lr_tables::{Production, Terminal};

/// With `HOT`, the actions are inlined into the driver. Only the loop of `parse` is worth a copy of
/// its own; all else shares one.
pub struct Evaluate<'a, 'ctx, G: Generated, const HOT: bool>(pub &'a mut Values<'ctx, G>);

/// Recovery comes this way, so it also watches for `%errok`.
#[inline(never)]
fn shared_reduce<G: Generated>(
    values: &mut Values<G>,
    production: Production,
    depth: usize,
) -> Result<(), Failure<G>> {
    values.errok |= values.stacks.tables().erroks.contains(production);
    G::reduce(values, production, depth)
}

impl<G: Generated, const HOT: bool> Sink for Evaluate<'_, '_, G, HOT> {
    type Error = Failure<G>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, reduction: Reduction, depth: usize) -> Result<(), Failure<G>> {
        if HOT {
            G::reduce(self.0, reduction.production, depth)?;
        } else {
            shared_reduce(self.0, reduction.production, depth)?;
        }
        if G::SPANS && !reduction.solid {
            self.0.spans.reduce(depth, reduction.length);
        }
        Ok(())
    }
}

impl<G: Generated, const HOT: bool> Shift<Lexeme<G>> for Evaluate<'_, '_, G, HOT> {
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

impl<G: Generated> Shift<MadeUp> for Evaluate<'_, '_, G, false> {
    fn shift(&mut self, _: Terminal, _: MadeUp, _: usize) -> Result<(), Failure<G>> {
        Ok(())
    }
}
