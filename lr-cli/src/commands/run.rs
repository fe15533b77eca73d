//! Dispatches to the subcommand, prints its outcome, and chooses the exit status.
//!
//! The status is 0 for success, and 1 if the grammar or the parsed text has errors. It is 2 for a
//! usage error or a file that cannot be read or written, which the subcommands return as
//! `Err(message)`.

use super::arguments::{Arguments, Command};
use super::select::{read, select};
use super::{check, classify, fix, import, parse, report, trace};
use crate::analysis::Checked;
use crate::output::outcome::Outcome;
use crate::output::render;
use crate::output::syntax_tree::TreeFormat;
use crate::output::terminal::{self, Language};
use crate::source::{Notation, Source};
use lr_generator::Diagnostic;
use lr_generator::explain::Detail;
use std::io;
use std::path::Path;
use std::process::ExitCode;

pub fn run(arguments: &Arguments) -> ExitCode {
    let outcome = match read(arguments.file())
        .and_then(|source| execute(arguments, &source.configured(&arguments.cfg)))
    {
        Ok(outcome) => outcome,
        Err(problem) => return refuse(&problem),
    };
    match outcome.print() {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            refuse(&format!("cannot write the output: {error}"))
        }
        _ => ExitCode::from(u8::from(outcome.failed)),
    }
}

fn refuse(problem: &str) -> ExitCode {
    terminal::print_messages(&render::problem(problem));
    ExitCode::from(2)
}

/// Runs the command on `source` without printing anything. An `Err` is a usage error.
pub fn execute(arguments: &Arguments, source: &Source) -> Result<Outcome, String> {
    let mut outcome = match arguments.command {
        Command::Import { ref lexer, .. } => import::run(arguments, source, lexer.as_deref()),
        Command::Fix { write, .. } => fix::run(arguments, source, write),
        _ => each_grammar(arguments, source),
    }?;
    outcome.language = match arguments.command {
        Command::Check { json: true, .. }
        | Command::Classify { json: true, .. }
        | Command::Parse {
            format: TreeFormat::Json,
            ..
        } => Language::Json,
        Command::Import { .. } => Language::Rust,
        _ => Language::Text,
    };
    if source.notation == Notation::Rust {
        let warning = render::encoding_warning(source, "the compiler would refuse it");
        outcome.messages.insert_str(0, &warning.unwrap_or_default());
    }
    Ok(outcome)
}

/// Runs one of the commands that treat each grammar of the file separately.
fn each_grammar(arguments: &Arguments, source: &Source) -> Result<Outcome, String> {
    let mut outcome = Outcome::default();
    let mut pages = Vec::new();
    for unit in select(arguments, source)? {
        let ast = &unit.ast;
        let mut diagnostics = unit.diagnostics.clone();
        match arguments.command {
            Command::Check {
                json,
                no_examples,
                all,
                ..
            } => {
                let detail = match (no_examples, all) {
                    (true, _) => Detail::Count,
                    (_, true) => Detail::Each,
                    _ => Detail::Causes,
                };
                let checked = Checked::new(ast, detail, &mut diagnostics);
                outcome.output += &if json {
                    check::json(source, &unit, &checked, &diagnostics, !no_examples)
                } else {
                    format!("{}: {}", ast.name.text, check::summary(&checked.compiled))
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
                let compiled = Checked::new(ast, Detail::Count, &mut diagnostics).compiled;
                match report::write(ast, &compiled, format, pages.len()) {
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
                let mut compiled = Checked::new(ast, Detail::Count, &mut diagnostics).compiled;
                if let Some(trace) =
                    trace::Trace::new(ast, &mut compiled, tokens, repair, &mut diagnostics)?
                {
                    outcome.output += &trace.write(format);
                    let errors = trace.errors.iter().map(|error| render::problem(error));
                    outcome.messages.extend(errors);
                    outcome.failed |= !trace.errors.is_empty();
                }
            }
            Command::Parse {
                ref text,
                tokens,
                format,
                ..
            } => {
                if source.path == "-" && text == Path::new("-") {
                    return Err("the grammar and the text cannot both be standard input".into());
                }
                parse::run(
                    ast,
                    &read(text)?.verbatim(),
                    (tokens, format),
                    &mut diagnostics,
                    &mut outcome,
                )?;
            }
            Command::Fix { .. } | Command::Import { .. } => unreachable!("it takes the whole file"),
        }
        outcome.show(source, &unit, &diagnostics);
    }
    if let Command::Report { format, .. } = arguments.command {
        outcome.output = report::join(&source.path, &pages, format);
    }
    Ok(outcome)
}
