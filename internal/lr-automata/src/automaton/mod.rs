//! The LR automaton, before any conflict is settled. Each algorithm is a way to build one.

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
    pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        Self::build_within(grammar, algorithm, &mut Budget(limits::SPLIT_STEPS))
    }

    /// The budget pays for IELR's splitting of states.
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
                automaton.look_ahead_by_lhs(grammar, |_| &any);
                return Ok(automaton);
            }
            Algorithm::Slr => {
                let follow = grammar.follow_sets();
                automaton.look_ahead_by_lhs(grammar, |lhs| &follow[lhs]);
                return Ok(automaton);
            }
            Algorithm::Lalr | Algorithm::Glr => {}
            Algorithm::Lr1 => automaton = split::canonical(grammar, &automaton)?,
            // LR(2) and LR(3) need only a sound first token: the real stack decides the rest at run
            // time.
            Algorithm::Ielr | Algorithm::Lr2 | Algorithm::Lr3 => {
                lalr::add_lookaheads(grammar, &mut automaton);
                match ielr::split(grammar, &automaton, budget)? {
                    Some(split) => automaton = split,
                    None => return Ok(automaton),
                }
            }
        }
        // On states that are split enough, the LALR computation gives the exact lookaheads.
        lalr::add_lookaheads(grammar, &mut automaton);
        Ok(automaton)
    }

    fn look_ahead_by_lhs<'a>(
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
