//! The shapes of rules that explanations look for.

use super::data::{Grammar, Origin};
use crate::index::{Nonterminal, Symbol};
use crate::intern::QuickSet;

/// The most rules that an operator is followed through.
const OPERATOR_RULES: usize = 16;

impl Grammar {
    /// How many alternatives the rules have before optionals, groups and parameters are expanded.
    pub fn written_alternatives(&self) -> usize {
        let places: QuickSet<_> = (self.productions.iter())
            .filter(|it| matches!(self.nonterminals[it.lhs].origin, Origin::Rule(_)))
            .map(|it| it.loc)
            .collect();
        places.len()
    }

    /// What a nonterminal is a plain list of, if it is one.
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

    /// Whether a nonterminal derives only a few rows of tokens: nothing under it is recursive.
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
