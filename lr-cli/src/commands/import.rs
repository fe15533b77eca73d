//! `lr import`: prints another generator's grammar as a Rust module. This module finds the input
//! files and reports the diagnostics, and [`formats::import()`] does the translation.

use super::arguments::Arguments;
use super::select::{read, select};
use crate::formats;
use crate::output::outcome::Outcome;
use crate::source::{Notation, Source};
use std::path::{Path, PathBuf};

pub fn run(
    arguments: &Arguments,
    source: &Source,
    lexer: Option<&Path>,
) -> Result<Outcome, String> {
    let path = &source.path;
    let lexer = match (source.notation, lexer) {
        (Notation::Rust, _) => {
            return Err(format!(
                "`lr import` takes a yacc, grmtools or LALRPOP file, and {path} is Rust"
            ));
        }
        (Notation::Grmtools, given) => given
            .map(PathBuf::from)
            .or_else(|| lex_file(Path::new(path))),
        (_, Some(_)) => {
            return Err(format!(
                "`--lexer` goes with a grammar of grmtools, and {path} is none"
            ));
        }
        (_, None) => None,
    };
    let lexer = lexer.as_deref().map(read).transpose()?;
    let imported = formats::import(source, select(arguments, source)?.remove(0), lexer.as_ref());
    let mut outcome = Outcome::default();
    outcome.show(source, &imported.grammar, &imported.grammar.diagnostics);
    if let Some(lexer) = &lexer {
        outcome.show(lexer, &imported.lexer, &imported.lexer.diagnostics);
    }
    outcome.output = imported.text;
    Ok(outcome)
}

/// Finds the `.l` file that has the same name as the grammar, or else the only `.l` file in its
/// folder.
fn lex_file(grammar: &Path) -> Option<PathBuf> {
    let same_name = grammar.extension().map(|_| grammar.with_extension("l"))?;
    if same_name.is_file() {
        return Some(same_name);
    }
    let entries = Path::new(".").join(grammar.parent()?).read_dir().ok()?;
    let paths = entries
        .flatten()
        .map(|it| grammar.with_file_name(it.file_name()));
    let mut found: Vec<_> = paths
        .filter(|it| it.extension() == same_name.extension())
        .collect();
    found.pop().filter(|_| found.is_empty())
}
