//! Decides from the surrounding tokens whether a place in an action may be inside a pattern.
//!
//! An action can bind `$1` anew, as in `let $1 = $1.trim();`. The action is never parsed as Rust,
//! since it may be unfinished, so each place where Rust has a pattern is recognised by its
//! punctuation. A wrong "yes" only costs some lints, but a wrong "no" would be a compile error. So in
//! doubt the answer is yes.

use super::walk::{TokenSite, is_group, is_punct, is_word};
use proc_macro2::{Delimiter, Spacing, TokenTree};

/// The keywords that an expression may follow.
pub const BEFORE_EXPRESSION: [&str; 8] = [
    "return", "break", "in", "match", "if", "while", "else", "mut",
];

/// How many token trees on each side of a place are searched. This keeps the time linear in the
/// length of an action.
const SEARCHED_TREES: usize = 256;

/// Looks only at the tokens beside this site, and not at those around the groups that enclose it.
pub fn may_be_in_pattern(site: &TokenSite) -> bool {
    let is_semicolon = |tree: &TokenTree| is_punct(Some(tree), ';');
    let before = site.before.iter().rev().take(SEARCHED_TREES);
    let before = before.take_while(|it| !is_semicolon(it)).count();
    let after = site.after.iter().take(SEARCHED_TREES);
    let after = after.take_while(|it| !is_semicolon(it)).count();
    let (before, after) = (
        &site.before[site.before.len() - before..],
        &site.after[..after],
    );
    is_after_let_or_for(before)
        || is_in_closure_parameters(before, after)
        || is_function_parameters(before, site.tree)
        || (!is_in_guard(before) && is_before_arrow(site.tree, after))
}

/// Returns whether these tokens, which begin the arguments of `matches!`, end inside its pattern.
pub fn ends_in_pattern_of_matches(before: &[TokenTree]) -> bool {
    let mut trees = before.iter().rev().take(SEARCHED_TREES).map(Some);
    let separator = trees.find(|&it| is_punct(it, ',') || is_word(it, &["if"]));
    is_punct(separator.flatten(), ',')
}

fn is_after_let_or_for(before: &[TokenTree]) -> bool {
    for (at, tree) in before.iter().enumerate().rev() {
        let is_assignment = is_punct(Some(tree), '=') && !is_punct(before[..at].last(), '.');
        if is_assignment || is_word(Some(tree), &["in"]) {
            return false;
        }
        if is_word(Some(tree), &["let", "for"]) {
            return true;
        }
    }
    false
}

fn is_in_closure_parameters(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let is_bar = |tree: &TokenTree| is_punct(Some(tree), '|');
    let Some(bar) = before.iter().rposition(is_bar) else {
        return false;
    };
    // After an operand, a bar is an operator or closes the parameters.
    let previous = before[..bar].last();
    let follows_operand = match previous {
        None => false,
        Some(TokenTree::Literal(_)) => true,
        Some(TokenTree::Group(_)) => is_group(previous, Delimiter::Parenthesis),
        Some(TokenTree::Punct(it)) => it.as_char() == '|' && it.spacing() == Spacing::Joint,
        Some(TokenTree::Ident(_)) => {
            !is_word(previous, &BEFORE_EXPRESSION) && !is_word(previous, &["move", "async"])
        }
    };
    !follows_operand && after.iter().any(is_bar)
}

fn is_function_parameters(before: &[TokenTree], tree: &TokenTree) -> bool {
    let header = before.iter().rev().map(Some);
    let mut header = header.take_while(|&it| !is_group(it, Delimiter::Brace));
    is_group(Some(tree), Delimiter::Parenthesis) && header.any(|it| is_word(it, &["fn"]))
}

fn is_in_guard(before: &[TokenTree]) -> bool {
    let arm = before.iter().rev().map(Some);
    let mut arm = arm.take_while(|&it| !is_punct(it, ',') && !is_group(it, Delimiter::Brace));
    arm.any(|it| is_word(it, &["if"]))
}

/// Returns whether `tree` and what follows it could be the rest of the pattern of a match arm.
fn is_before_arrow(tree: &TokenTree, after: &[TokenTree]) -> bool {
    let is_arrow = |at: usize| is_punct(after.get(at), '=') && is_punct(after.get(at + 1), '>');
    let Some(arrow) = (0..after.len()).find(|&at| is_arrow(at)) else {
        return false;
    };
    let trees = std::iter::once(tree).chain(after).map(Some);
    for (tree, next) in trees.zip(after[..arrow].iter().map(Some)) {
        if is_word(next, &["if"]) && !is_punct(tree, ',') {
            return true;
        }
        // Braces that are neither the end of a pattern nor of one of its alternatives are a block.
        if is_punct(tree, ',') || (is_group(tree, Delimiter::Brace) && !is_punct(next, '|')) {
            return false;
        }
    }
    true
}
