//! Imports a yacc grammar as a token enum and a `grammar!` with the same parse table.
//!
//! The actions are in C, so they are kept only as comments. The importer builds the table of its
//! own output, and fails if the numbers of states and conflicts differ from those of the original.

mod actions;
mod symbols;
mod translator;

use crate::formats::import::imported::Imported;
use crate::formats::import::print::Printed;
use crate::source::Source;
use crate::source::unit::Unit;
use symbols::SymbolNames;
use translator::YaccTranslator;

pub fn import(source: &Source, mut unit: Unit) -> Imported {
    let ast = &std::mem::take(&mut unit.ast);
    let compiled = lr_generator::compile(ast, &mut unit.diagnostics);
    let translator = YaccTranslator {
        text: &source.text,
        ast,
        ranges: unit.ranges.clone(),
        names: SymbolNames::new(ast),
    };
    let mut imported = Imported {
        grammar: unit,
        ..Imported::default()
    };
    if imported.has_failed() {
        return imported;
    }
    let earlier = imported.grammar.diagnostics.len();
    let mut module = translator.module(&compiled, &mut imported);
    translator.verify(&compiled, &mut module, &mut imported);
    let notes = imported.grammar.diagnostics[earlier..].iter();
    (module.introduction).push(format!("Imported from {}.", source.path));
    (module.introduction).extend(notes.map(|note| format!("Note: {}.", note.message)));
    imported.text = Printed::new(&module).text;
    imported
}
