//! Finds a counterexample for a conflict.
//!
//! It first searches for a unifying counterexample, which is one sentential form with two
//! derivations and proves the grammar ambiguous. If none is found, it gives a nonunifying one: two
//! forms that are the same up to the conflict.

use super::derivation::Derivation;
use super::explainer::Explainer;
use super::unify;
use lr_automata::table::Conflict;
use lr_grammar::grammar::Symbol;

/// A counterexample: two derivations, one for each action of a conflict. The first is the
/// reduction's.
#[derive(Clone, Debug)]
pub struct Example {
    pub derivations: [Derivation; 2],
    /// Whether both derive the same form from the same nonterminal, which proves the grammar
    /// ambiguous.
    pub ambiguous: bool,
    /// A shortest sequence of symbols that leads to the state of the conflict.
    pub prefix: Vec<Symbol>,
}

impl Explainer<'_> {
    pub fn example(&self, conflict: &Conflict) -> Example {
        let state = self.built.table.origins[conflict.state];
        let reduce = self.grammar.last_item(conflict.reduce);
        let rivals = self.rival_items(conflict);
        let unified = unify::search(self, state, conflict.terminal, reduce, &rivals);
        let ambiguous = unified.is_some();
        let derivations =
            unified.unwrap_or_else(|| self.separate(state, conflict.terminal, [reduce, rivals[0]]));
        Example {
            derivations,
            ambiguous,
            prefix: self.symbols_along(&self.shortest_path(state)),
        }
    }
}
