//! Helpers for the unit tests of this crate.

use lr_grammar::ast::Algorithm;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::Terminal;

/// Lowers yacc rules such as `a : b c | d`, in which every name without a rule is a token.
pub fn grammar(rules: &str) -> Grammar {
    let (compiled, _) = lr_testing::compile(&lr_testing::yacc(rules), Algorithm::Lr0);
    compiled.grammar
}

/// Returns the terminal that has this name.
pub fn terminal(grammar: &Grammar, name: &str) -> Terminal {
    let index = grammar.terminals.iter().position(|it| it.label == name);
    Terminal::new(index.expect("the grammar has this token"))
}

/// Returns the names of a set of terminals, separated by spaces, with `$` for the end of input.
pub fn names(grammar: &Grammar, terminals: &BitSet) -> String {
    let name = |terminal: Terminal| match terminal == grammar.end() {
        true => "$",
        false => grammar.terminals[terminal].label.as_str(),
    };
    Vec::from_iter(terminals.terminals().map(name)).join(" ")
}
