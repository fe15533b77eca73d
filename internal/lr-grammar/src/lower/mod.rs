//! Lowers a grammar as it was written to plain BNF.
//!
//! First `names` and `uses` resolve and check the names. Then, for each rule, `resolve` turns
//! expressions into terms, and `alternative` and `expand` turn those into productions. That removes
//! lists, groups, parameters, inlined rules and mid-rule actions, so later stages know nothing of
//! them. Finally `checks` looks for useless and cyclic rules.

mod alternative;
mod bounds;
mod checks;
mod declarations;
mod expand;
mod fragment;
mod groups;
mod kinds;
mod labels;
mod lowering;
mod messages;
mod names;
mod resolve;
mod rules;
mod term;
mod types;
mod uses;

use crate::ast::Ast;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::semantics::Semantics;
pub use kinds::upper_camel_case;
use lowering::Lowering;

pub struct Lowered {
    pub grammar: Grammar,
    pub semantics: Semantics,
    /// Whether `grammar` is a faithful translation of what the user wrote. If not, an error has
    /// been reported, and no automaton should be built.
    pub is_valid: bool,
    /// Whether a parser for the grammar could reduce forever. This has been reported.
    pub loops: bool,
}

/// Lowers `ast`, and adds its errors and warnings to `diagnostics`. Once an alternative has
/// `expansions` expansions, its further optionals and groups become helper nonterminals.
pub fn lower(ast: &Ast, expansions: usize, diagnostics: &mut Vec<Diagnostic>) -> Lowered {
    let mut lowering = Lowering::new(ast, expansions, diagnostics);
    lowering.terminals();
    lowering.declare_kinds();
    lowering.rules();
    lowering.fallbacks();
    lowering.avoided_insertions();
    lowering.placeholders();
    lowering.merges();
    let Lowering {
        mut grammar,
        semantics,
        names,
        halted,
        ..
    } = lowering;
    grammar.resyncs = ast.resyncs;
    let is_valid = names.is_valid
        && !halted
        && !ast.incomplete
        && checks::drop_useless(&mut grammar, ast, diagnostics);
    let loops = is_valid && checks::loops(&grammar, ast, diagnostics);
    checks::lookahead_features(&grammar, ast, diagnostics);
    Lowered {
        grammar,
        semantics,
        is_valid,
        loops,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ast::{Alternative, Element, ElementKind, Expr, Name, Ref, Repeat, Rule, Token};
    use crate::bitset::BitSet;
    use crate::index::{Loc, Production};

    /// Lowers rules such as `a : B c? | ; c : D`, in which the capital letters are tokens.
    fn lowered(rules: &str, expansions: usize) -> (Lowered, Vec<Diagnostic>) {
        let loc = Loc::default();
        let name = |text: &str| Name {
            text: text.trim().into(),
            loc,
        };
        let element = |word: &str| {
            let (text, suffix) = word.split_at(1);
            let symbol = Expr::Symbol(
                Ref {
                    text: text.into(),
                    loc,
                },
                Vec::new(),
            );
            let expr = match suffix {
                "?" => Expr::Repeat(Box::new(symbol), Repeat::Optional, loc),
                "*" => Expr::Repeat(Box::new(symbol), Repeat::Star, loc),
                _ => symbol,
            };
            Element {
                binding: None,
                kind: ElementKind::Expr(expr),
            }
        };
        let alternative = |text: &str| Alternative {
            elements: text.split_whitespace().map(element).collect(),
            ..Alternative::default()
        };
        let rule = |text: &str| {
            let (head, body) = text.split_once(':').unwrap();
            Rule {
                name: name(head),
                alternatives: body.split('|').map(alternative).collect(),
                ..Rule::default()
            }
        };
        let token = |letter: char| Token {
            name: Some(name(&letter.to_string())),
            ..Token::default()
        };
        let ast = Ast {
            tokens: ('A'..='Z').map(token).collect(),
            rules: rules.split(';').map(rule).collect(),
            ..Ast::default()
        };
        let mut diagnostics = Vec::new();
        (lower(&ast, expansions, &mut diagnostics), diagnostics)
    }

    fn productions(grammar: &Grammar) -> Vec<String> {
        let all = Production::up_to(grammar.productions.len()).skip(1);
        all.map(|it| grammar.show_production(it)).collect()
    }

    #[test]
    fn optionals_are_expanded_in_place_and_lists_recurse_on_the_left() {
        let (Lowered { grammar, .. }, _) = lowered("s : A? B*", 64);
        let expected = [
            "s : %empty",
            "s : B*",
            "s : A",
            "s : A B*",
            "B* : B",
            "B* : B* B",
        ];
        assert_eq!(productions(&grammar), expected);
    }

    #[test]
    fn optionals_past_the_limit_become_helpers() {
        let (Lowered { grammar, .. }, _) = lowered("s : A? B?", 2);
        assert_eq!(
            productions(&grammar),
            ["s : B?", "s : A B?", "B? : %empty", "B? : B"]
        );
        assert_eq!(grammar.overflows.len(), 1);
    }

    /// This is the Dragon Book's expression grammar without left recursion. `P` and `M` are the two
    /// operators, `L` and `R` the parentheses, and `I` an identifier.
    #[test]
    fn first_and_follow_are_the_textbooks() {
        let rules = "e : t x ; x : P t x | ; t : f y ; y : M f y | ; f : L e R | I";
        let (Lowered { grammar, .. }, _) = lowered(rules, 64);
        let show = |sets: &[BitSet]| -> Vec<String> {
            let names = |set: &BitSet| {
                set.terminals()
                    .map(|it| &*grammar.terminals[it].written)
                    .collect()
            };
            sets[1..].iter().map(names).collect()
        };
        assert_eq!(grammar.nullable[1..], [false, true, false, true, false]);
        assert_eq!(show(&grammar.first), ["IL", "P", "IL", "M", "IL"]);
        assert_eq!(
            show(&grammar.follow_sets()),
            ["R$end", "R$end", "PR$end", "PR$end", "MPR$end"]
        );
    }

    #[test]
    fn cycles_and_hidden_left_recursion_are_errors() {
        for (rules, loops) in [
            ("s : t | A ; t : s", true),
            ("s : t s A | B ; t : | C", true),
            ("s : s A | B", false),
        ] {
            let (result, diagnostics) = lowered(rules, 64);
            assert_eq!(
                (result.loops, diagnostics.len()),
                (loops, usize::from(loops)),
                "{rules}"
            );
        }
    }

    #[test]
    fn an_unproductive_rule_is_reported_but_its_users_are_not() {
        let (result, diagnostics) = lowered("s : t ; t : A t", 64);
        assert!(!result.is_valid);
        let messages = Vec::from_iter(diagnostics.iter().map(|it| &it.message));
        assert_eq!(
            messages,
            ["`t` derives no sentence: none of its alternatives ever ends"]
        );
    }
}
