//! Helpers for the importers of yacc and grmtools. Both of those generators tolerate conflicts and
//! useless rules, and neither declares a Rust type for its tokens.

use super::imported::Imported;
use super::module::{Line, Module};
use lr_generator::Compiled;
use lr_generator::ast::Ast;
use lr_generator::index::Loc;
use lr_generator::table::{ConflictCounts, ConflictKind};
use std::collections::HashSet;

/// Adds `%expect` and `%expect-rr` for the conflicts that yacc resolves by default, with a warning
/// unless the file already declared the same number.
pub fn expect(ast: &Ast, counts: ConflictCounts, module: &mut Module, imported: &mut Imported) {
    for kind in ConflictKind::ALL
        .into_iter()
        .filter(|&it| counts.of(it) > 0)
    {
        let line = format!("{} {};", kind.declaration(), counts.of(kind));
        if kind
            .expected(ast)
            .is_none_or(|(number, _)| number != counts.of(kind))
        {
            let message =
                format!("`{line}` is added, to accept the conflicts that yacc settles by default");
            imported.note(&module.header.origin, message);
        }
        module.declarations.push(line);
    }
}

/// Returns the locations of the alternatives that occur in the derivation of some sentence.
pub fn useful(compiled: &Compiled) -> HashSet<Loc> {
    let productions = compiled.grammar.productions.iter();
    productions.map(|production| production.loc).collect()
}

/// Declares an enum of tokens with these variants.
pub fn token_enum<'a>(name: &str, variants: impl Iterator<Item = &'a String>) -> Line {
    let variants: String = variants.map(|it| format!("    {it},\n")).collect();
    Line {
        attributes: vec![
            "#[allow(non_camel_case_types, clippy::upper_case_acronyms)]".into(),
            "#[derive(Clone, Copy, Debug, PartialEq, Eq)]".into(),
        ],
        ..Line::new(format!("pub enum {name} {{\n{variants}}}"))
    }
}
