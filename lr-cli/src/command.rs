//! The command line, and the exit status.

use crate::source::{Source, Unit};
use crate::{check, classify, import, render, report, trace};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use lr_core::Diagnostic;
use lr_core::ast::{Algorithm, Dialect, Ref};
use lr_core::explain::{self, Detail};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

/// Look inside an LR grammar: a Rust file with `grammar!` in it, or a yacc file.
///
/// The exit status is 0, or 1 for a grammar with errors or unexpected conflicts, or 2 for a wrong call or a file
/// that cannot be read.
#[derive(Parser)]
#[command(name = "lr", version)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Use this algorithm instead of the file's
    #[arg(long, global = true, value_parser = algorithms())]
    algorithm: Option<Algorithm>,

    /// Take only the `grammar!` with this struct
    #[arg(long, global = true, value_name = "NAME")]
    grammar: Option<String>,

    /// Start at this rule instead of the file's
    #[arg(long, global = true, value_name = "RULE")]
    start: Option<String>,
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.map(Algorithm::keyword))
        .map(|name| Algorithm::from_keyword(&name).unwrap_or_default())
}

#[derive(Args)]
struct Input {
    /// A Rust or yacc file, or `-` for standard input
    file: PathBuf,
}

#[derive(Subcommand)]
enum Command {
    /// Show a grammar's errors and conflicts, as the compiler would
    Check {
        #[command(flatten)]
        input: Input,
        /// Print one JSON object a line for each grammar
        #[arg(long)]
        json: bool,
        /// Only count the conflicts
        #[arg(long)]
        no_examples: bool,
        /// Explain each conflict on its own, accepted ones too
        #[arg(long, conflicts_with = "no_examples")]
        all: bool,
    },
    /// Say which of LL(1), LR(0), SLR(1), LALR(1), LR(1), LR(2) and LR(3) a grammar is, precedence aside
    Classify {
        #[command(flatten)]
        input: Input,
        /// Print one JSON object a line for each grammar
        #[arg(long)]
        json: bool,
    },
    /// Print the rules, sets, states, tables and conflicts
    Report {
        #[command(flatten)]
        input: Input,
        #[arg(long, value_enum, default_value_t)]
        format: report::Format,
    },
    /// Run a grammar on token names, and print each step, the derivation and the tree
    Trace {
        #[command(flatten)]
        input: Input,
        /// Names or aliases. Put `--` before any that begin with a hyphen
        tokens: Vec<String>,
        #[arg(long, value_enum, default_value_t)]
        format: trace::Format,
        /// Repair syntax errors, rather than only use the grammar's `error` and `%recover` rules
        #[arg(long)]
        repair: bool,
    },
    /// Print a yacc file as a token enum and a `grammar!`
    Import {
        #[command(flatten)]
        input: Input,
    },
}

/// What a command has to say.
#[derive(Default)]
struct Outcome {
    output: String,
    /// For standard error.
    messages: String,
    failed: bool,
}

pub fn run(arguments: &Arguments) -> ExitCode {
    let (outcome, status) = match execute(arguments) {
        Ok(outcome) => {
            let status = u8::from(outcome.failed);
            (outcome, status)
        }
        Err(problem) => (
            Outcome {
                messages: render::problem(&problem),
                ..Outcome::default()
            },
            2,
        ),
    };
    // With standard error closed there is nowhere to complain.
    let _ = anstream::stderr().write_all(outcome.messages.as_bytes());
    match io::stdout()
        .write_all(outcome.output.as_bytes())
        .and_then(|()| io::stdout().flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let _ = anstream::stderr().write_all(
                render::problem(&format!("cannot write the output: {error}")).as_bytes(),
            );
            ExitCode::from(2)
        }
        _ => ExitCode::from(status),
    }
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
        ast.algorithm = arguments
            .algorithm
            .map(|algorithm| (algorithm, ast.name.loc))
            .or(ast.algorithm);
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

fn execute(arguments: &Arguments) -> Result<Outcome, String> {
    let (Command::Check { input, .. }
    | Command::Classify { input, .. }
    | Command::Report { input, .. }
    | Command::Trace { input, .. }
    | Command::Import { input }) = &arguments.command;
    let source = Source::read(&input.file)
        .map_err(|error| format!("cannot read {}: {error}", input.file.display()))?;
    if matches!(arguments.command, Command::Import { .. }) && source.dialect != Dialect::Yacc {
        return Err(format!(
            "`lr import` takes a yacc file, and {} is Rust",
            source.path
        ));
    }
    let mut outcome = Outcome::default();
    let mut pages = Vec::new();
    for unit in select(arguments, &source)? {
        let (ast, mut diagnostics) = (&unit.ast, unit.diagnostics.clone());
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
                    format!(
                        "{}\n",
                        check::json(&source, &unit, &compiled, &diagnostics, !no_examples)
                    )
                } else {
                    format!("{}: {}\n", ast.name.text, check::summary(&compiled))
                };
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
                pages.extend(report::write(
                    &ast.name.text,
                    &compiled,
                    format,
                    pages.len(),
                ));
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
                outcome.output += &import::write(&source, &unit, &mut diagnostics)
            }
        }
        outcome.failed |= diagnostics.iter().any(Diagnostic::is_error);
        outcome.messages += &render::diagnostics(&source, &unit, &diagnostics);
    }
    if let Command::Report { format, .. } = arguments.command {
        outcome.output = report::join(&source.path, &pages, format);
    }
    Ok(outcome)
}
