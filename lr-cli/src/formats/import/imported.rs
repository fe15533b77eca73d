//! The result of an import. Diagnostics are kept apart by file, because a grmtools grammar has both
//! a `.y` and a `.l` file.

use super::module::Origin;
use crate::source::unit::Unit;

/// The text of an imported module, and the errors and warnings about it.
#[derive(Default)]
pub struct Imported {
    /// The module. It is empty if errors in the input stopped the translation.
    pub text: String,
    /// Holds the diagnostics that point into the grammar's file.
    pub grammar: Unit,
    /// Holds the diagnostics that point into the `.l` file.
    pub lexer: Unit,
}

impl Imported {
    /// Returns the unit for the file that `origin` is in, and a new location in that unit.
    pub(super) fn locate(&mut self, origin: &Origin) -> (&mut Unit, lr_generator::index::Loc) {
        let (unit, range) = match origin {
            Origin::Grammar(range) => (&mut self.grammar, range),
            Origin::Lexer(range) => (&mut self.lexer, range),
        };
        let loc = unit.loc(range.clone());
        (unit, loc)
    }

    pub(crate) fn error(&mut self, origin: &Origin, message: String) {
        let (unit, loc) = self.locate(origin);
        (unit.diagnostics).push(lr_generator::Diagnostic::error(loc, message));
    }

    pub(crate) fn note(&mut self, origin: &Origin, message: String) {
        let (unit, loc) = self.locate(origin);
        (unit.diagnostics).push(lr_generator::Diagnostic::warning(loc, message));
    }

    pub fn has_failed(&self) -> bool {
        let mut all = (self.grammar.diagnostics.iter()).chain(&self.lexer.diagnostics);
        all.any(lr_generator::Diagnostic::is_error)
    }
}
