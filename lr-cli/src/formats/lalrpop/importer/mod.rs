//! Imports a LALRPOP file as a module whose parser returns the same values.
//!
//! [`mod@translate`] runs the passes in order. [`resolve`] finds out what each name refers to,
//! [`precedence`] expands precedence levels into rules, [`types`] infers the types that were left
//! out, and [`usage`] finds the tokens whose values are read. The other modules then write the
//! output.

mod actions;
mod calls;
mod errors;
mod groups;
mod lexer;
mod precedence;
mod recovery;
mod resolve;
mod rules;
mod symbols;
mod tokens;
mod translate;
mod translator;
mod types;
mod usage;

use crate::formats::import::imported::Imported;
use crate::formats::import::trial;
use crate::source::Source;
use crate::source::unit::{ReadResult, Unit};
use lr_generator::ast::Algorithm;
use translate::translate;

/// Returns the grammar that the file would become if it were imported. Its locations point into
/// the LALRPOP file, so every command can report on that file directly.
pub fn read(source: &Source) -> ReadResult<Unit> {
    let mut module = translate(source)?;
    module.declare_algorithm(trial::algorithm(&module, &source.options));
    Ok(trial::read_back(&module, &source.options))
}

pub fn import(source: &Source, unit: Unit) -> Imported {
    let Ok(mut module) = translate(source) else {
        return Imported {
            grammar: unit,
            ..Imported::default()
        };
    };
    module.declare_algorithm(unit.ast.algorithm.map_or(Algorithm::Lalr, |it| it.0));
    if !unit.ast.starts.is_empty() && unit.ast.starts[0].loc == unit.ast.name.loc {
        module.declarations.retain(|it| !it.starts_with("%start"));
        (module.declarations).push(format!("%start {};", unit.ast.starts[0].text));
    }
    Imported::default().finish(module, &source.options)
}
