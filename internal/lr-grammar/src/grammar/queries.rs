//! Questions about the form of a grammar's rules, such as whether a rule is a list. The explanation
//! of conflicts asks them to find a likely cause and to size its budgets.

use super::data::{Grammar, Origin};
use crate::index::{Nonterminal, Symbol};
use crate::intern::QuickSet;

/// The most nonterminals that [`Grammar::is_finite`] expands before it gives up.
const OPERATOR_RULES: usize = 16;

impl Grammar {
    /// Counts the alternatives as the user wrote them, before optionals, groups and parameters were
    /// expanded.
    pub fn written_alternatives(&self) -> usize {
        let places: QuickSet<_> = (self.productions.iter())
            .filter(|it| matches!(self.nonterminals[it.lhs].origin, Origin::Rule(_)))
            .map(|it| it.loc)
            .collect();
        places.len()
    }

    /// If `list` is a left- or right-recursive list without separators, returns the symbols that
    /// can be its elements.
    pub fn list_elements(&self, list: Nonterminal) -> Option<Vec<Symbol>> {
        let own = Symbol::Nonterminal(list);
        let mut elements = Vec::new();
        let mut repeats = false;
        for &production in &self.productions_of[list] {
            match self.productions[production].rhs[..] {
                [] => {}
                [element] => elements.push(element),
                [first, second] if (first == own) != (second == own) => {
                    repeats = true;
                    elements.push(if first == own { second } else { first });
                }
                _ => return None,
            }
        }
        repeats.then_some(elements)
    }

    /// Returns whether a nonterminal certainly derives a finite language, as a rule of operators
    /// does. The answer is false for a recursive rule, and also for one too large to check.
    pub fn is_finite(&self, nonterminal: Nonterminal) -> bool {
        let mut pending = vec![nonterminal];
        for _ in 0..OPERATOR_RULES {
            let Some(next) = pending.pop() else {
                return true;
            };
            let bodies = self.productions_of[next]
                .iter()
                .map(|&it| &self.productions[it].rhs);
            pending.extend(bodies.flatten().filter_map(|symbol| symbol.nonterminal()));
        }
        false
    }
}
