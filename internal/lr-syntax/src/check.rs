//! Uses syn to check types and generics, and to find where they end.
//!
//! Its syntax trees are discarded. The compiler gets the tokens that the user wrote, with their
//! spans.

use super::walk::{Replacement, flatten, is_punct, rewrite};
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};

/// Returns how many token trees at the start of `trees` make up a `T`.
pub fn length<T: Parse>(trees: &[TokenTree]) -> syn::Result<usize> {
    let left_over = |input: ParseStream| {
        input.parse::<T>()?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    let outline = without_expressions(trees.iter().cloned().collect(), Delimiter::None);
    Ok(trees.len() - left_over.parse2(outline)?)
}

/// Replaces each block and each array length by `0`. syn can parse every expression only with its
/// `full` feature, which is slow to build, so checking them is left to the compiler.
fn without_expressions(tokens: TokenStream, outer: Delimiter) -> TokenStream {
    let zero = || TokenTree::from(Literal::u8_unsuffixed(0));
    let mut trees = flatten(tokens);
    let semicolon = trees.iter().position(|tree| is_punct(Some(tree), ';'));
    match (outer, semicolon) {
        (Delimiter::Brace, _) => return zero().into(),
        (Delimiter::Bracket, Some(at)) if at + 1 < trees.len() => {
            trees.truncate(at + 1);
            trees.push(zero());
        }
        _ => {}
    }
    rewrite(trees.into_iter().collect(), |site| {
        let TokenTree::Group(group) = site.tree else {
            return None;
        };
        let inside = without_expressions(group.stream(), group.delimiter());
        Some(Replacement::of([
            Group::new(group.delimiter(), inside).into()
        ]))
    })
}
