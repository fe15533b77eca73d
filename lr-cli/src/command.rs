//! Runs a command, and gives its exit status.

use crate::arguments::{Arguments, Command};
use crate::source::Source;
use crate::unit::Unit;
use crate::{check, classify, import, render, report, trace};

use lr_core::Diagnostic;
use lr_core::ast::{Dialect, Ref};
use lr_core::explain::{self, Detail};
use std::io::{self, Write};

use std::process::ExitCode;

/// What a command has to say.
#[derive(Default)]
pub struct Outcome {
    pub output: String,
    /// For standard error.
    pub messages: String,
    pub failed: bool,
}

pub fn run(arguments: &Arguments) -> ExitCode {
    let outcome = match read(arguments).and_then(|source| execute(arguments, &source)) {
        Ok(outcome) => outcome,
        Err(problem) => return refuse(&problem),
    };
    // With standard error closed there is nowhere to complain.
    let _ = anstream::stderr().write_all(outcome.messages.as_bytes());
    match io::stdout()
        .write_all(outcome.output.as_bytes())
        .and_then(|()| io::stdout().flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            refuse(&format!("cannot write the output: {error}"))
        }
        _ => ExitCode::from(u8::from(outcome.failed)),
    }
}

fn refuse(problem: &str) -> ExitCode {
    let _ = anstream::stderr().write_all(render::problem(problem).as_bytes());
    ExitCode::from(2)
}

/// The grammars that the arguments ask for, with their overrides applied.
fn select(arguments: &Arguments, source: &Source) -> Result<Vec<Unit>, String> {
    let mut units = source.units();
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
    if units.len() > 1 && matches!(arguments.command, Command::Trace { .. }) {
        return Err(format!(
            "{} has several grammars: choose one of {names} with `--grammar`",
            source.path
        ));
    }
    for Unit { ast, .. } in &mut units {
        if let Some(algorithm) = arguments.algorithm {
            ast.algorithm = Some((algorithm, ast.name.loc));
        }
        if let Some(text) = arguments.start.clone() {
            if !ast.incomplete && ast.rules.iter().all(|rule| rule.name.text != text) {
                return Err(format!(
                    "`--start` names `{text}`, and `{}` has no such rule",
                    ast.name.text
                ));
            }
            ast.starts = vec![Ref {
                text,
                loc: ast.name.loc,
            }];
        }
    }
    Ok(units)
}

fn read(arguments: &Arguments) -> Result<Source, String> {
    let (Command::Check { input, .. }
    | Command::Classify { input, .. }
    | Command::Report { input, .. }
    | Command::Trace { input, .. }
    | Command::Import { input }) = &arguments.command;
    Source::read(&input.file)
        .map_err(|error| format!("cannot read {}: {error}", input.file.display()))
}

/// Runs the command on `source`. An error is a wrong call.
pub fn execute(arguments: &Arguments, source: &Source) -> Result<Outcome, String> {
    if matches!(arguments.command, Command::Import { .. }) && source.dialect != Dialect::Yacc {
        return Err(format!(
            "`lr import` takes a yacc file, and {} is Rust",
            source.path
        ));
    }
    let mut outcome = Outcome::default();
    let mut pages = Vec::new();
    for unit in select(arguments, source)? {
        let ast = &unit.ast;
        let mut diagnostics = unit.diagnostics.clone();
        let compile = |detail, diagnostics: &mut Vec<Diagnostic>| {
            let compiled = lr_core::compile(ast, diagnostics);
            explain::report(ast, &compiled, detail, diagnostics);
            compiled
        };
        match arguments.command {
            Command::Check {
                json,
                no_examples,
                all,
                ..
            } => {
                let detail = if no_examples {
                    Detail::Count
                } else if all {
                    Detail::Each
                } else {
                    Detail::Causes
                };
                let compiled = compile(detail, &mut diagnostics);
                if !no_examples && let Some(Err(limit)) = compiled.encode(Default::default()) {
                    diagnostics.push(limit.diagnostic(ast));
                }
                outcome.output += &if json {
                    check::json(source, &unit, &compiled, &diagnostics, !no_examples)
                } else {
                    format!("{}: {}", ast.name.text, check::summary(&compiled))
                };
                outcome.output.push('\n');
            }
            Command::Classify { json, .. } => {
                let classes = classify::Classes::of(ast, &mut diagnostics);
                outcome.output += &if json {
                    format!("{}\n", classes.json())
                } else {
                    classes.text()
                };
            }
            Command::Report { format, .. } => {
                let compiled = compile(Detail::Count, &mut diagnostics);
                match report::write(&ast.name.text, &compiled, format, pages.len()) {
                    Some(Ok(page)) => pages.push(page),
                    Some(Err(problem)) => {
                        diagnostics.push(Diagnostic::error(ast.name.loc, problem))
                    }
                    None => {}
                }
            }
            Command::Trace {
                ref tokens,
                format,
                repair,
                ..
            } => {
                let compiled = compile(Detail::Count, &mut diagnostics);
                if let Some(run) =
                    trace::Run::new(ast, &compiled, tokens, repair, &mut diagnostics)?
                {
                    outcome.output += &run.write(format);
                    outcome
                        .messages
                        .extend(run.errors.iter().map(|error| render::problem(error)));
                    outcome.failed |= !run.errors.is_empty();
                }
            }
            Command::Import { .. } => {
                outcome.output += &import::write(source, &unit, &mut diagnostics)
            }
        }
        outcome.failed |= diagnostics.iter().any(Diagnostic::is_error);
        outcome.messages += &render::diagnostics(source, &unit, &diagnostics);
    }
    if let Command::Report { format, .. } = arguments.command {
        outcome.output = report::join(&source.path, &pages, format);
    }
    Ok(outcome)
}
