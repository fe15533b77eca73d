//! What the nodes of a `%tree` can be.

use lr_tables::KindId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Variant(String),
    Literal(String),
}

#[derive(Clone, Debug, Default)]
pub struct Kinds {
    /// By [`KindId`].
    pub all: Vec<Kind>,
    /// By [`FieldId`](lr_tables::FieldId).
    pub fields: Vec<String>,
    /// For each start symbol.
    pub roots: Vec<KindId>,
    /// For each entry of the lexer, if it is a skip with a name.
    pub skips: Vec<Option<KindId>>,
    /// For each token, whether it matches just one text.
    pub is_fixed: Vec<bool>,
}

impl Kind {
    /// As a tree displays it.
    pub fn name(&self) -> String {
        match self {
            Self::Variant(name) => name.clone(),
            Self::Literal(text) => format!("{text:?}"),
        }
    }
}
