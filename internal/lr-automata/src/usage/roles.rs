//! Gives each token its [`Role`], from the places at which the productions have it.

use super::lists::{Lists, is_usual_separator, terminals_of};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, ProductionInfo, Symbol};
use lr_grammar::graph::reachable;
use lr_grammar::index::{Nonterminal, Terminal};
use lr_tables::{BracketPair, Role, TokenUsage};

pub fn usages(grammar: &Grammar, lists: &Lists, pairs: &[BracketPair]) -> Vec<TokenUsage> {
    let mut roles = vec![Role::Connective; grammar.terminals.len()];
    let rules = Nonterminal::up_to(grammar.nonterminals.len()).map(Symbol::Nonterminal);
    let stands_for = Vec::from_iter(rules.map(|rule| terminals_of(grammar, rule)));
    // `Role` is declared in order of priority.
    let mut give = |symbol: Symbol, role: Role| {
        let terminals = match &symbol {
            Symbol::Terminal(terminal) => std::slice::from_ref(terminal),
            Symbol::Nonterminal(rule) => &stands_for[*rule],
        };
        for &terminal in terminals {
            roles[terminal] = roles[terminal].min(role);
        }
    };
    let mut closers = grammar.no_terminals();
    for pair in pairs {
        give(Symbol::Terminal(pair.opener), Role::Opener);
        // A quote that both opens and closes must not be as cheap to insert as a closer is.
        if pair.closer != pair.opener {
            give(Symbol::Terminal(pair.closer), Role::Closer);
        }
        closers.insert(pair.closer.index());
    }
    let is_punctuation = |terminal: Terminal| {
        let info = &grammar.terminals[terminal];
        let is_word = (info.text.as_ref()).is_some_and(|it| it.contains(char::is_alphanumeric));
        !is_word && !closers.has(terminal) && (info.text.is_some() || info.is_line_break)
    };
    // A name may begin an assignment, but it is still no more than a name.
    let begins_construct = |terminal: Terminal| grammar.terminals[terminal].text.is_some();
    let statements = statements(grammar, lists);
    for (ProductionInfo { lhs, rhs, .. }, step) in grammar.productions.iter().zip(&lists.steps) {
        let itself = Symbol::Nonterminal(*lhs);
        let mut statement = statements.contains(lhs.index()).then_some(&rhs[..]);
        match (step, &rhs[..]) {
            (Some(step), _) => match step.separator {
                Some(separator) => {
                    // To leave out the `+` of a list of bounds is more like leaving out an operator.
                    for terminal in terminals_of(grammar, separator) {
                        if is_usual_separator(&grammar.terminals[terminal]) {
                            give(Symbol::Terminal(terminal), Role::Separator);
                        } else if is_punctuation(terminal) {
                            give(Symbol::Terminal(terminal), Role::Operator);
                        }
                    }
                }
                None => statement = Some(&rhs[step.element.clone()]),
            },
            (None, &[only @ Symbol::Terminal(_)]) => give(only, Role::Operand),
            (None, &[Symbol::Terminal(first), _, ..]) if begins_construct(first) => {
                give(rhs[0], Role::Opener)
            }
            // The `(` of a call with no arguments is still an opener.
            (None, &[_, _, Symbol::Terminal(last)]) if closers.has(last) => {}
            (None, &[first, operator] | &[first, operator, _]) if first == itself => {
                give(operator, Role::Operator);
            }
            (None, &[_, operator, last]) if last == itself => give(operator, Role::Operator),
            _ => {}
        }
        if let Some(&[first, .., Symbol::Terminal(last)]) = statement
            && first != itself
            && is_punctuation(last)
        {
            give(Symbol::Terminal(last), Role::Terminator);
        }
    }
    let tokens = grammar
        .terminals
        .iter()
        .zip(roles)
        .take(grammar.end().index());
    let usages = tokens.map(|(info, role)| TokenUsage {
        role,
        has_fixed_text: info.text.is_some(),
        is_keyword: (info.text.as_ref()).is_some_and(|it| it.chars().all(is_word_character)),
        avoids_insertion: info.avoids_insertion,
        has_value: info.ty.is_some(),
    });
    usages.collect()
}

fn is_word_character(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// The nonterminals that can be a whole element of a list with no separator.
fn statements(grammar: &Grammar, lists: &Lists) -> BitSet {
    let mut alternatives = vec![Vec::new(); grammar.nonterminals.len()];
    let mut elements = Vec::new();
    for (ProductionInfo { lhs, rhs, .. }, step) in grammar.productions.iter().zip(&lists.steps) {
        if let [Symbol::Nonterminal(only)] = rhs[..] {
            alternatives[*lhs].push(only.0);
        }
        if let Some(step) = step.as_ref().filter(|it| it.separator.is_none())
            && let [Symbol::Nonterminal(element)] = rhs[step.element.clone()]
        {
            elements.push(element.index());
        }
    }
    reachable(&alternatives, elements)
}
