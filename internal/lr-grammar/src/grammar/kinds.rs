//! The node kinds and field names of a `%tree`. Lowering numbers them, and the macro generates the
//! user's enum from them.

use lr_tables::KindId;

/// The kind of a node or a leaf in a syntax tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A kind with its own variant in the generated enum.
    Variant(String),
    /// A token that has no name, and is known only by its text.
    Literal(String),
}

#[derive(Clone, Debug, Default)]
pub struct Kinds {
    /// Every kind, indexed by [`KindId`].
    pub all: Vec<Kind>,
    /// The name of every field, indexed by [`FieldId`](lr_tables::FieldId).
    pub fields: Vec<String>,
    /// The kind of the root node for each start symbol.
    pub roots: Vec<KindId>,
    /// For each entry of the lexer, its kind if it is a `%skip` with a name.
    pub skips: Vec<Option<KindId>>,
}

impl Kind {
    /// Returns the name that is shown when a tree is printed.
    pub fn name(&self) -> String {
        match self {
            Self::Variant(name) => name.clone(),
            Self::Literal(text) => format!("{text:?}"),
        }
    }
}
