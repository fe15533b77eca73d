//! Names where they are declared, and references to them. Both are kept as text until lowering
//! resolves them.

use crate::index::Loc;

/// A name, at the place where it is declared.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub loc: Loc,
}

/// A reference to a symbol, by its name or by its alias.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ref {
    /// The reference as a rule spells it. An alias keeps its quotes, so it never equals a name.
    pub text: String,
    pub loc: Loc,
}

/// Puts an alias in quotes, as a rule spells it.
pub fn quoted(alias: &str) -> String {
    format!("{alias:?}")
}
