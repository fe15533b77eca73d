//! An example of a conflict: a proof of ambiguity if one is found, and else two forms that begin
//! alike.

use super::derivation::Derivation;
use super::explainer::Explainer;
use super::unify;
use lr_automata::table::Conflict;
use lr_grammar::grammar::Symbol;

/// Two derivations, one for each action of a conflict: the reduction first.
#[derive(Clone, Debug)]
pub struct Example {
    pub derivations: [Derivation; 2],
    /// They have one root and one form, which proves the grammar ambiguous.
    pub ambiguous: bool,
    /// The shortest symbols that lead to the conflict's state.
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
