//! Builds the LR automaton of a grammar, without resolving any conflict.
//!
//! Every algorithm starts from the LR(0) automaton, and differs in how it then finds lookaheads:
//!
//! - LR(0) reduces on every terminal, and SLR(1) on the FOLLOW set of the production's left side.
//! - LALR(1) and GLR compute lookaheads by DeRemer and Pennello's method, in `lalr`.
//! - Canonical LR(1) and IELR(1) first split states, in `split` and `ielr`, and then use the same
//!   method.

mod flow;
mod ielr;
mod lalr;
mod lr0;
mod split;
mod states;

pub use flow::{LookaheadFlow, LookaheadSource};
pub use lalr::{ItemLookaheads, item_lookaheads};
pub use lr0::Closure;
pub use states::{Automaton, StateInfo};

use lr_grammar::ast::Algorithm;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Nonterminal, Terminal};
use lr_grammar::limits::{self, Budget, TooLarge};

impl Automaton {
    /// Builds the automaton by `algorithm`, or returns the limit that the grammar exceeds.
    pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        Self::build_within(grammar, algorithm, &mut Budget(limits::SPLIT_STEPS))
    }

    /// Does what [`Self::build`] does, and charges IELR's splitting of states to `budget`.
    pub(crate) fn build_within(
        grammar: &Grammar,
        algorithm: Algorithm,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        let mut automaton = lr0::build(grammar)?;
        match algorithm {
            Algorithm::Lr0 => {
                let any = BitSet::of(
                    grammar.terminals.len(),
                    grammar.columns().map(Terminal::index),
                );
                automaton.set_lookaheads_by_lhs(grammar, |_| &any);
                return Ok(automaton);
            }
            Algorithm::Slr => {
                let follow = grammar.follow_sets();
                automaton.set_lookaheads_by_lhs(grammar, |lhs| &follow[lhs]);
                return Ok(automaton);
            }
            Algorithm::Lalr | Algorithm::Glr => {}
            Algorithm::Lr1 => automaton = split::canonical(grammar, &automaton)?,
            // LR(2) and LR(3) need no more states than IELR(1). Where one token of lookahead is not
            // enough, the parser tries each action on its actual stack.
            Algorithm::Ielr | Algorithm::Lr2 | Algorithm::Lr3 => {
                lalr::add_lookaheads(grammar, &mut automaton);
                match ielr::split(grammar, &automaton, budget)? {
                    Some(split) => automaton = split,
                    None => return Ok(automaton),
                }
            }
        }
        // Once states have been split, the LALR computation gives their exact lookaheads.
        lalr::add_lookaheads(grammar, &mut automaton);
        Ok(automaton)
    }

    /// Gives each reduction the lookaheads that belong to the left side of its production.
    fn set_lookaheads_by_lhs<'a>(
        &mut self,
        grammar: &Grammar,
        lookaheads: impl Fn(Nonterminal) -> &'a BitSet,
    ) {
        for (production, set) in self
            .states
            .iter_mut()
            .flat_map(|state| &mut state.reductions)
        {
            if !grammar.accepts(*production) {
                set.clone_from(lookaheads(grammar.productions[*production].lhs));
            }
        }
    }
}
