//! Heuristics that answer questions about Rust code from its tokens, without parsing it.
//!
//! Errors are based on their answers, and must never reject code that would compile. So the
//! functions that look for a mistake return `false` or `None` when in doubt.

use super::walk::{is_punct, is_word};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// What a search of some code has found out about one name.
#[derive(Default)]
struct VariableUses {
    /// The name occurs where it could be a variable that is read.
    reads: bool,
    /// The name occurs where it could be declared, as in a pattern.
    may_bind: bool,
}

/// Returns whether the code reads a variable of this name that it does not declare itself.
pub fn mentions_variable(code: &TokenStream, name: &str) -> bool {
    let mut found = VariableUses::default();
    find_variable(code, name, false, &mut found);
    found.reads && !found.may_bind
}

fn find_variable(code: &TokenStream, name: &str, in_pattern: bool, found: &mut VariableUses) {
    let trees: Vec<_> = code.clone().into_iter().collect();
    let is_arrow = |at| is_punct(trees.get(at), '=') && is_punct(trees.get(at + 1), '>');
    let has_arms = (0..trees.len()).any(is_arrow);
    let mut declares = has_arms;
    for (at, tree) in trees.iter().enumerate() {
        let before = |back| trees.get(at.checked_sub(back)?);
        let after = trees.get(at + 1);
        match tree {
            TokenTree::Group(group) => {
                let is_foreign = is_word(before(2), &["stringify", "matches"]);
                find_variable(
                    &group.stream(),
                    name,
                    in_pattern || declares || is_foreign,
                    found,
                );
                declares |= has_arms && group.delimiter() == Delimiter::Brace;
            }
            TokenTree::Ident(_) if is_word(Some(tree), &["let", "for", "fn", "use", "struct"]) => {
                declares = true;
            }
            TokenTree::Ident(ident) if ident == name => {
                let is_called = matches!(after, Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis);
                let is_other = is_called
                    || ['.', '\'', '@'].iter().any(|&it| is_punct(before(1), it))
                    || (is_punct(before(1), ':') && is_punct(before(2), ':'))
                    || [':', '!'].iter().any(|&it| is_punct(after, it));
                found.may_bind |= in_pattern || declares;
                found.reads |= !is_other;
            }
            TokenTree::Ident(ident) => declares &= ident != "in",
            TokenTree::Punct(punct) => match punct.as_char() {
                '|' => declares = true,
                ',' => declares |= has_arms,
                '=' | ';' => declares = false,
                _ => {}
            },
            TokenTree::Literal(_) => {}
        }
    }
}

/// Finds a `?` or a `return Err` that would return from the action itself, and not from a closure
/// or a function inside it.
pub fn find_error_return(code: &TokenStream) -> Option<Span> {
    let trees: Vec<_> = code.clone().into_iter().collect();
    let mut in_closure = false;
    for (at, tree) in trees.iter().enumerate() {
        let before = at.checked_sub(1).and_then(|at| trees.get(at));
        if is_word(
            Some(tree),
            &[
                "fn",
                "async",
                "impl",
                "struct",
                "enum",
                "trait",
                "type",
                "macro_rules",
            ],
        ) {
            return None;
        }
        in_closure = (in_closure || is_punct(Some(tree), '|')) && !is_punct(Some(tree), ';');
        let found = match tree {
            _ if in_closure => None,
            TokenTree::Group(group) if !is_punct(before, '!') => find_error_return(&group.stream()),
            TokenTree::Punct(punct) if punct.as_char() == '?' => Some(tree.span()),
            _ if is_word(Some(tree), &["Err"]) && is_word(before, &["return"]) => Some(tree.span()),
            _ => None,
        };
        if found.is_some() {
            return found;
        }
    }
    None
}

/// Returns whether a block ends in an expression, and so may have a value.
pub fn gives_value(block: &TokenStream) -> bool {
    let Some(TokenTree::Group(block)) = block.clone().into_iter().next() else {
        return false;
    };
    (block.stream().into_iter().last()).is_some_and(|last| !is_punct(Some(&last), ';'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_read_only_if_it_is_a_free_variable() {
        let reads = |code: &str| mentions_variable(&code.parse().unwrap(), "x");
        assert!(reads("{ f(x + 1) }"));
        for code in [
            "{ p.x }",
            "{ x(1) }",
            "{ let x = 1; x }",
            "{ |x| x }",
            "{ m::x }",
        ] {
            assert!(!reads(code), "{code}");
        }
    }

    #[test]
    fn an_error_that_leaves_only_a_closure_is_not_the_actions() {
        let fails = |code: &str| find_error_return(&code.parse().unwrap()).is_some();
        assert!(fails("{ f(x)? }"));
        assert!(fails("{ if x { return Err(e); } }"));
        assert!(!fails("{ list.map(|x| f(x)?) }"));
    }
}
