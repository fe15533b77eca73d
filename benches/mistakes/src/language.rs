//! What the benchmark must be told about a language. The parser is told none of it.

use lr_runtime::Tree;
use std::fmt::Debug;

/// The enum that a grammar's `%tree` declares.
pub trait NodeKind: Copy + Debug + PartialEq + 'static {}

impl<K: Copy + Debug + PartialEq + 'static> NodeKind for K {}

/// A grammar, where its real files are, and the roles of its tokens and nodes.
pub struct Language<K: NodeKind> {
    pub name: &'static str,
    /// The Debian packages that have the files.
    pub packages: &'static [&'static str],
    /// The folders that are searched for files.
    pub folders: &'static [&'static str],
    pub extensions: &'static [&'static str],
    /// Tells whether a file is valid, without the cost of repairing one that is not.
    pub accepts: fn(&str) -> bool,
    pub tree: fn(&str) -> Tree<K>,
    /// Gives the text of a `Literal` kind. The literals that consist of letters are the keywords.
    pub literal: fn(K) -> Option<&'static str>,
    /// The separators and terminators.
    pub separators: &'static [&'static str],
    /// Each opener with its closer. The two must be children of the same node.
    pub brackets: &'static [(&'static str, &'static str)],
    /// The kinds of token that may be a string that one `"` or `'` closes.
    pub strings: &'static [K],
    /// The kinds of node whose children, other than tokens, are statements.
    pub blocks: &'static [K],
    /// tree-sitter's grammar for the language.
    #[cfg(feature = "peer")]
    pub peer: fn() -> tree_sitter::Language,
}
