//! Finds a counterexample for a conflict.
//!
//! It first searches for a unifying counterexample, which is one sentential form with two
//! derivations and proves the grammar ambiguous. If none is found, it gives a nonunifying one: two
//! forms that are the same up to the conflict.

use super::derivation::Derivation;
use super::explainer::Explainer;
use super::unifying;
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
        let competing_items = self.competing_items(conflict);
        let unified = unifying::search(self, state, conflict.terminal, reduce, &competing_items);
        let ambiguous = unified.is_some();
        let derivations = unified.unwrap_or_else(|| {
            self.separate(state, conflict.terminal, [reduce, competing_items[0]])
        });
        Example {
            derivations,
            ambiguous,
            prefix: self.symbols_along(&self.shortest_path(state)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::compile;

    /// Returns whether the first conflict is a proved ambiguity, and the forms of its example.
    fn first_example(rules: &str) -> (bool, [String; 2]) {
        let (_, compiled) = compile(rules);
        let (grammar, built) = (&compiled.grammar, compiled.built.as_ref().unwrap());
        let conflict = built.table.conflicts().next().unwrap();
        let example = Explainer::new(grammar, built).example(&conflict);
        let forms = example.derivations.map(|derivation| {
            let form = derivation.form();
            grammar.show_dotted(&form[..derivation.dot], &form[derivation.dot..])
        });
        (example.ambiguous, forms)
    }

    #[test]
    fn an_ambiguity_gets_a_unifying_counterexample() {
        let (ambiguous, forms) = first_example(r#"e : e "+" e | "n" ;"#);
        assert!(ambiguous);
        assert_eq!(forms, [r#"e "+" e • "+" e"#; 2]);
    }

    #[test]
    fn a_lack_of_lookahead_gets_two_forms_with_one_prefix() {
        let (ambiguous, forms) = first_example(r#"s : t "b" "c" | "a" "b" "d" ; t : "a" ;"#);
        assert!(!ambiguous);
        assert_eq!(forms, [r#""a" • "b" "c""#, r#""a" • "b" "d""#]);
    }
}
