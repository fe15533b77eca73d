//! `lr import`: another generator's grammar as a module with a `grammar!`.
//!
//! Each notation is translated to a [`module::Module`], which [`print`] lays out. [`trial`] then
//! builds its tables as the macro would, so what is wrong with it is said before rustc sees it.

pub(super) mod code;
pub(super) mod comments;
pub(super) mod context;
pub(super) mod generics;
pub(super) mod module;
pub(super) mod names;
pub(super) mod patterns;
pub(super) mod pieces;
pub(super) mod print;
pub(super) mod trial;

use crate::formats::{
    grmtools::importer as grmtools, lalrpop::importer as lalrpop, yacc::importer as yacc,
};
use crate::source::unit::Unit;
use crate::source::{Notation, Source};
use module::{Module, Origin};
pub(super) use trial::Trial;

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
    fn locate(&mut self, origin: &Origin) -> (&mut Unit, lr_generator::index::Loc) {
        let (unit, range) = match origin {
            Origin::Grammar(range) => (&mut self.grammar, range),
            Origin::Lexer(range) => (&mut self.lexer, range),
        };
        let loc = unit.loc(range.clone());
        (unit, loc)
    }

    pub(super) fn error(&mut self, origin: &Origin, message: String) {
        let (unit, loc) = self.locate(origin);
        (unit.diagnostics).push(lr_generator::Diagnostic::error(loc, message));
    }

    pub(super) fn note(&mut self, origin: &Origin, message: String) {
        let (unit, loc) = self.locate(origin);
        (unit.diagnostics).push(lr_generator::Diagnostic::warning(loc, message));
    }

    pub fn has_failed(&self) -> bool {
        let mut all = (self.grammar.diagnostics.iter()).chain(&self.lexer.diagnostics);
        all.any(lr_generator::Diagnostic::is_error)
    }
}

/// `unit` is what was read of `source`, with the command's choice of algorithm and start.
pub fn write(source: &Source, unit: Unit, lexer: Option<&Source>) -> Imported {
    match source.notation {
        Notation::Lalrpop => lalrpop::import(source, unit),
        Notation::Grmtools => grmtools::import(source, unit, lexer),
        Notation::Yacc | Notation::Rust => yacc::import(source, unit),
    }
}

/// The grammar that a LALRPOP file would become, with the places that its parts have there.
pub fn read_lalrpop(source: &Source) -> Unit {
    match lalrpop::translate(source) {
        Ok(mut module) => {
            module.declare_algorithm(trial::algorithm(&module, &source.options));
            trial::read_back(&module, &source.options)
        }
        Err(mistake) => Unit::failed(&source.stem(), mistake),
    }
}

impl Module {
    pub(super) fn declare_algorithm(&mut self, algorithm: lr_generator::ast::Algorithm) {
        if algorithm != lr_generator::ast::Algorithm::Lalr {
            (self.declarations).insert(0, format!("%algorithm {};", algorithm.keyword()));
        }
    }
}
