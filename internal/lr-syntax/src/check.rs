//! Checks types and generics with `syn`. They go on to the compiler as the tokens that were
//! written.

use super::walk::{Replacement, flatten, is_punct, rewrite};
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};

/// How many of `trees` make up a `T`.
pub fn length<T: Parse>(trees: &[TokenTree]) -> syn::Result<usize> {
    let left_over = |input: ParseStream| {
        input.parse::<T>()?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    let outline = without_expressions(trees.iter().cloned().collect(), Delimiter::None);
    Ok(trees.len() - left_over.parse2(outline)?)
}

/// Puts `0` for each block and array length. Only `syn`'s `full` feature reads every expression,
/// and that is slow to build, so the compiler is left to check them.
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
    rewrite(trees.into_iter().collect(), |place| {
        let TokenTree::Group(group) = place.tree else {
            return None;
        };
        let inside = without_expressions(group.stream(), group.delimiter());
        Some(Replacement::of([
            Group::new(group.delimiter(), inside).into()
        ]))
    })
}
