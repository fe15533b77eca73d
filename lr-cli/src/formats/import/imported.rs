//! Imported.

use super::module::Origin;
use crate::source::unit::Unit;

/// A module, and what there is to say about it.
#[derive(Default)]
pub struct Imported {
    /// Empty if the input has mistakes.
    pub text: String,
    /// The diagnostics, with their places in the grammar's file.
    pub grammar: Unit,
    /// Those in the `.l` file.
    pub lexer: Unit,
}

impl Imported {
    /// The unit of that file, and a place in it.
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
