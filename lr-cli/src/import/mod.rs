//! `lr import`: another generator's grammar as a module with a `grammar!`.
//!
//! Each notation is translated to a [`module::Module`], which [`print`] lays out. [`trial`] then
//! builds its tables as the macro would, so what is wrong with it is said before rustc sees it.

mod code;
mod context;
mod generics;
mod grmtools;
mod lalrpop;
mod module;
mod names;
mod patterns;
mod print;
mod trial;
mod yacc;

use crate::source::{Notation, Source};
use crate::unit::Unit;
use module::{Module, Origin};
use trial::Trial;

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
    fn locate(&mut self, origin: &Origin) -> (&mut Unit, lr_core::index::Loc) {
        let (unit, range) = match origin {
            Origin::Grammar(range) => (&mut self.grammar, range),
            Origin::Lexer(range) => (&mut self.lexer, range),
        };
        let loc = unit.loc(range.clone());
        (unit, loc)
    }

    fn error(&mut self, origin: &Origin, message: String) {
        let (unit, loc) = self.locate(origin);
        (unit.diagnostics).push(lr_core::Diagnostic::error(loc, message));
    }

    fn note(&mut self, origin: &Origin, message: String) {
        let (unit, loc) = self.locate(origin);
        (unit.diagnostics).push(lr_core::Diagnostic::warning(loc, message));
    }

    pub fn has_failed(&self) -> bool {
        let mut all = (self.grammar.diagnostics.iter()).chain(&self.lexer.diagnostics);
        all.any(lr_core::Diagnostic::is_error)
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
    fn declare_algorithm(&mut self, algorithm: lr_core::ast::Algorithm) {
        if algorithm != lr_core::ast::Algorithm::Lalr {
            (self.declarations).insert(0, format!("%algorithm {};", algorithm.keyword()));
        }
    }
}
