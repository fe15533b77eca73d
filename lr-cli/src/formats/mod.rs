//! The grammar formats that `lr` understands.
//!
//! [`read`] turns a file of any format into the generator's syntax tree, so that the commands need
//! not know the format. [`import()`] translates a file into a Rust module with a `grammar!`. The
//! folders `yacc`, `lalrpop` and `grmtools` each hold a reader and an importer, the folder `import`
//! holds what they share, and `rust` finds the `grammar!` invocations in Rust source.

mod grmtools;
mod import;
mod lalrpop;
mod rust;
mod yacc;

pub use import::imported::Imported;

use crate::source::unit::Unit;
use crate::source::{Notation, Source};

/// Finds the grammars in a file. A Rust file may have any number, and the others have exactly one.
pub fn read(source: &Source) -> Vec<Unit> {
    let name = &source.stem();
    let unit = match source.notation {
        Notation::Rust => return rust::read(&source.text, &source.options),
        Notation::Yacc => Ok(yacc::reader::read(&source.text, name)),
        Notation::Lalrpop => lalrpop::importer::read(source),
        Notation::Grmtools => grmtools::reader::read(&source.text, name).map(|file| file.unit),
    };
    vec![unit.unwrap_or_else(|error| Unit::failed(name, error))]
}

/// Translates a grammar into a Rust module. `unit` is what [`read`] returned for `source`, with any
/// `--algorithm` and `--start` applied. `lexer` is the `.l` file of a grmtools grammar.
pub fn import(source: &Source, unit: Unit, lexer: Option<&Source>) -> Imported {
    match source.notation {
        Notation::Lalrpop => lalrpop::importer::import(source, unit),
        Notation::Grmtools => grmtools::importer::import(source, unit, lexer),
        Notation::Yacc | Notation::Rust => yacc::importer::import(source, unit),
    }
}
