//! Reads the file that a command names, and applies the options that all commands share:
//! `--grammar` chooses among the file's grammars, and `--algorithm` and `--start` override their
//! declarations.

use super::arguments::{Arguments, Command};
use crate::formats;
use crate::source::Source;
use crate::source::unit::Unit;
use lr_generator::ast::Ref;
use std::path::Path;

pub fn read(path: &Path) -> Result<Source, String> {
    Source::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

/// Returns the grammars that the arguments ask for, with `--algorithm` and `--start` applied.
pub fn select(arguments: &Arguments, source: &Source) -> Result<Vec<Unit>, String> {
    let mut units = formats::read(source);
    let names = units
        .iter()
        .map(|unit| format!("`{}`", unit.ast.name.text))
        .collect::<Vec<_>>()
        .join(", ");
    if units.is_empty() {
        return Err(format!(
            "{} has no `grammar!` in it that can be read without expanding macros",
            source.path
        ));
    }
    if let Some(name) = &arguments.grammar {
        units.retain(|unit| unit.ast.name.text == *name);
        if units.is_empty() {
            return Err(format!(
                "{} has no grammar `{name}`, only {names}",
                source.path
            ));
        }
    }
    if units.len() > 1
        && matches!(
            arguments.command,
            Command::Trace { .. } | Command::Parse { .. }
        )
    {
        return Err(format!(
            "{} has several grammars: choose one of {names} with `--grammar`",
            source.path
        ));
    }
    for Unit { ast, .. } in &mut units {
        if let Some(algorithm) = arguments.algorithm {
            let loc = ast.algorithm.map_or(ast.name.loc, |(_, loc)| loc);
            ast.algorithm = Some((algorithm, loc));
        }
        if let Some(text) = arguments.start.clone() {
            if !ast.incomplete && ast.rules.iter().all(|rule| rule.name.text != text) {
                return Err(format!(
                    "`--start` names `{text}`, and `{}` has no such rule",
                    ast.name.text
                ));
            }
            // `lr parse` begins at the first start symbol. It keeps the others, because their rules
            // would otherwise be reported as unreachable.
            let parses = matches!(arguments.command, Command::Parse { .. });
            ast.starts.retain(|it| parses && it.text != text);
            ast.starts.insert(
                0,
                Ref {
                    text,
                    loc: ast.name.loc,
                },
            );
        }
    }
    Ok(units)
}
