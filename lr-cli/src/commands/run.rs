//! Runs a command, and gives its exit status.

use crate::commands::arguments::{Arguments, Command};
use crate::commands::check::Checked;
use crate::commands::{check, classify, fix, parse, report, trace};
use crate::formats::import;
use crate::interpreter;
use crate::output::render;
use crate::output::syntax_tree::Format;
use crate::output::terminal::{self, Language};
use crate::source::overwrite::overwrite;
use crate::source::unit::Unit;
use crate::source::{Notation, Source};
use lr_generator::Diagnostic;
use lr_generator::ast::{Ast, Ref};
use lr_generator::explain::Detail;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// What a command has to say.
#[derive(Default)]
pub struct Outcome {
    pub output: String,
    /// That of `output`.
    pub language: Language,
    /// In place of `output`, a file in its own encoding.
    pub file: Option<Source>,
    /// For standard error. Each is made by [`render`].
    pub messages: String,
    pub failed: bool,
}

pub fn run(arguments: &Arguments) -> ExitCode {
    let outcome = match read(input(arguments))
        .and_then(|source| execute(arguments, &source.configured(&arguments.cfg)))
    {
        Ok(outcome) => outcome,
        Err(problem) => return refuse(&problem),
    };
    match terminal::print(&outcome) {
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
            // A parse uses the first, and without the others their rules would be unreachable.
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

fn input(arguments: &Arguments) -> &Path {
    let (Command::Check { input, .. }
    | Command::Fix { input, .. }
    | Command::Classify { input, .. }
    | Command::Report { input, .. }
    | Command::Trace { input, .. }
    | Command::Parse { input, .. }
    | Command::Import { input, .. }) = &arguments.command;
    &input.file
}

fn read(path: &Path) -> Result<Source, String> {
    Source::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

/// Runs the command on `source`. An error is a wrong call.
pub fn execute(arguments: &Arguments, source: &Source) -> Result<Outcome, String> {
    let mut outcome = match arguments.command {
        Command::Import { ref lexer, .. } => import_file(arguments, source, lexer.as_deref()),
        Command::Fix { write, .. } => fix_file(arguments, source, write),
        _ => each_grammar(arguments, source),
    }?;
    outcome.language = match arguments.command {
        Command::Check { json: true, .. }
        | Command::Classify { json: true, .. }
        | Command::Parse {
            format: Format::Json,
            ..
        } => Language::Json,
        Command::Import { .. } => Language::Rust,
        _ => Language::Text,
    };
    if source.notation == Notation::Rust {
        let warning = unless_utf8(source, "the compiler would refuse it");
        outcome.messages.insert_str(0, &warning.unwrap_or_default());
    }
    Ok(outcome)
}

/// A warning, if `lr` reads more in this file than Rust would.
fn unless_utf8(source: &Source, consequence: &str) -> Option<String> {
    let (range, reading) = source.departure_from_utf8()?;
    let message = format!("{} is not UTF-8, so {consequence}; {reading}", source.path);
    Some(render::warning(source, range, &message))
}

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
                if let Some(run) =
                    trace::Run::new(ast, &mut compiled, tokens, repair, &mut diagnostics)?
                {
                    outcome.output += &run.write(format);
                    let errors = run.errors.iter().map(|error| render::problem(error));
                    outcome.messages.extend(errors);
                    outcome.failed |= !run.errors.is_empty();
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
                parse_text(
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

fn parse_text(
    ast: &Ast,
    input: &Source,
    (tokens, format): (bool, Format),
    diagnostics: &mut Vec<Diagnostic>,
    outcome: &mut Outcome,
) -> Result<(), String> {
    if ast.lexer.is_none() && !ast.incomplete {
        return Err(format!(
            "`{}` has no `%lexer`, so its tokens come from code that `lr` cannot run: \
             give their names to `lr trace`",
            ast.name.text
        ));
    }
    let mut compiled = Checked::new(ast, Detail::Causes, diagnostics).compiled;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(());
    }
    let Some(tables) = interpreter::tables(ast, &mut compiled, diagnostics) else {
        return Ok(());
    };
    let warning = unless_utf8(input, "a compiled parser could not be given it as it is");
    outcome.messages.extend(warning);
    let job = parse::Job {
        grammar: &compiled.grammar,
        tables,
        input,
    };
    match &compiled.grammar.tree {
        _ if tokens => job.tokens(outcome),
        Some(kinds) => job.syntax_tree(kinds, format, outcome),
        None if format == Format::Text => job.tree(outcome),
        None => Err(format!(
            "that format needs a `%tree`, which `{}` does not declare",
            ast.name.text
        )),
    }
}

fn import_file(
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
    let imported = import::write(source, select(arguments, source)?.remove(0), lexer.as_ref());
    let mut outcome = Outcome::default();
    outcome.show(source, &imported.grammar, &imported.grammar.diagnostics);
    if let Some(lexer) = &lexer {
        outcome.show(lexer, &imported.lexer, &imported.lexer.diagnostics);
    }
    outcome.output = imported.text;
    Ok(outcome)
}

/// The `.l` file of the same name as a grammar, or else the only one in its folder.
fn lex_file(grammar: &Path) -> Option<PathBuf> {
    let twin = grammar.extension().map(|_| grammar.with_extension("l"))?;
    if twin.is_file() {
        return Some(twin);
    }
    let entries = Path::new(".").join(grammar.parent()?).read_dir().ok()?;
    let paths = entries
        .flatten()
        .map(|it| grammar.with_file_name(it.file_name()));
    let mut found: Vec<_> = paths
        .filter(|it| it.extension() == twin.extension())
        .collect();
    found.pop().filter(|_| found.is_empty())
}

fn fix_file(arguments: &Arguments, source: &Source, write: bool) -> Result<Outcome, String> {
    if matches!(source.notation, Notation::Grmtools | Notation::Lalrpop) {
        let path = &source.path;
        return Err(format!(
            "`lr fix` changes only Rust and yacc files: run it on what `lr import {path}` prints"
        ));
    }
    if arguments.algorithm.is_some() || arguments.start.is_some() {
        let problem = "`lr fix` fixes the grammar as it is written, \
                       so it takes no `--algorithm` or `--start`";
        return Err(problem.into());
    }
    if write && source.path == "-" {
        return Err("`--write` needs a file, not standard input".into());
    }
    let chosen: Vec<_> = select(arguments, source)?
        .into_iter()
        .map(|unit| unit.ast.name.text)
        .collect();
    let mut outcome = Outcome::default();
    let mut fixed = source.edited(&[]);
    for (number, unit) in source.units().iter().enumerate() {
        let name = &unit.ast.name.text;
        if chosen.contains(name) {
            let applied;
            (fixed, applied) = fix::apply(&fixed, number);
            let notes = applied
                .iter()
                .map(|words| render::note(&format!("fixed `{name}`: {words}")));
            outcome.messages.extend(notes);
        }
    }
    for mut unit in select(arguments, &fixed)? {
        let mut diagnostics = std::mem::take(&mut unit.diagnostics);
        Checked::new(&unit.ast, Detail::Causes, &mut diagnostics);
        outcome.show(&fixed, &unit, &diagnostics);
    }
    if !write {
        outcome.file = Some(fixed);
    } else if fixed.bytes != source.bytes {
        let path = input(arguments);
        overwrite(path, &fixed.bytes)
            .map_err(|error| format!("cannot write {}: {error}", source.path))?;
    }
    Ok(outcome)
}

impl Outcome {
    fn show(&mut self, source: &Source, unit: &Unit, diagnostics: &[Diagnostic]) {
        self.failed |= diagnostics.iter().any(Diagnostic::is_error);
        self.messages += &render::diagnostics(source, unit, diagnostics);
    }
}
