//! [`Tree`], the public result of `tree`.

use super::node::Node;
use super::store::Store;
use crate::core::error::Error;
use alloc::vec::Vec;
use core::convert::Infallible;

/// The syntax tree of an input, valid or not, from a grammar that declares `%tree`.
///
/// It holds kinds and ranges, and no text. It displays as `(Sum Number "+" Number)`, without
/// trivia, and `{:#?}` gives a line for each node and leaf, with its range. `Lex` is the error of
/// your own lexer, if you have one.
///
/// ```
/// lr_runtime::grammar! {
///     struct Sums;
///     %tree Kind;
///     %lexer { %skip " +", Number = "[0-9]+" }
///     sum : left=Number "+" right=Number ;
/// }
///
/// let tree = Sums::tree("1 + ");
/// assert_eq!(tree.to_string(), r#"(Sum Number "+" Number)"#);
/// assert!(tree.root().field("right").unwrap().is_missing());
/// assert_eq!(tree.errors().len(), 1);
/// ```
#[derive(Clone)]
pub struct Tree<Kind: 'static, Lex = Infallible> {
    pub(super) store: Store<Kind>,
    pub(super) errors: Vec<Error<Lex>>,
}

impl<Kind: Copy, Lex> Tree<Kind, Lex> {
    /// A node of the start rule, which covers the whole input.
    pub fn root(&self) -> Node<'_, Kind> {
        Node::root(&self.store)
    }

    /// The errors, with their repairs. There are none only if the input is valid.
    pub fn errors(&self) -> &[Error<Lex>] {
        &self.errors
    }

    /// The leaf that has the byte at this offset, which may be trivia.
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, Kind>> {
        Node::leaf_at(&self.store, offset)
    }
}
