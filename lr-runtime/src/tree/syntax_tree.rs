//! [`Tree`], the public result of `tree`.

use super::node::Node;
use super::store::Store;
use crate::core::error::Error;
use alloc::vec::Vec;
use core::convert::Infallible;

/// The syntax tree of an input, valid or not, from a grammar that declares `%tree`.
///
/// It holds the kind and the range of each [`Node`], but not the text. It displays as
/// `(Sum Number "+" Number)`, without skipped text, and `{:#?}` prints a line for each node and leaf
/// with its range. `Lex` is the error type of your own lexer, if you have one, and `Source` is `[u8]`
/// with `%bytes`, as in [`Error`].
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
pub struct Tree<Kind: 'static, Lex = Infallible, Source: ?Sized = str> {
    pub(super) store: Store<Kind>,
    pub(super) errors: Vec<Error<Lex, Infallible, usize, Source>>,
}

impl<Kind: Clone, Lex: Clone, Source: ?Sized> Clone for Tree<Kind, Lex, Source> {
    fn clone(&self) -> Self {
        Self {
            store: self.store.clone(),
            errors: self.errors.clone(),
        }
    }
}

impl<Kind: Copy, Lex, Source: ?Sized> Tree<Kind, Lex, Source> {
    /// Returns the root, which is a node of the start rule and covers the whole input.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree(" [a] ");
    /// assert_eq!((tree.root().kind(), tree.root().range()), (Kind::List, 0..5));
    /// ```
    pub fn root(&self) -> Node<'_, Kind> {
        Node::root(&self.store)
    }

    /// Returns the errors, with their repairs. The list is empty exactly when the input is valid.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// assert!(List::tree("[a]").errors().is_empty());
    /// assert_eq!(List::tree("[a").errors()[0].repair()[0].to_string(), "insert `]`");
    /// ```
    pub fn errors(&self) -> &[Error<Lex, Infallible, usize, Source>] {
        &self.errors
    }

    /// Returns the leaf that contains this offset, if there is one. The leaf may be trivia.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     struct List;
    ///     %tree Kind;
    ///     %lexer { %skip " +", Name = "[a-z]+" }
    ///     list : "[" (Name | list)* "]" ;
    /// }
    ///
    /// let tree = List::tree("[one two]");
    /// assert_eq!(tree.token_at(6).unwrap().range(), 5..8);
    /// assert_eq!(tree.token_at(9), None);
    /// ```
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, Kind>> {
        Node::leaf_at(&self.store, offset)
    }
}
