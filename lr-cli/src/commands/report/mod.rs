//! `lr report`: everything that a grammar became.

mod cells;
mod drawing;
mod grid;
mod html;
mod model;
mod text;
mod writer;

use lr_generator::ast::Ast;
use lr_generator::automaton::Closure;
use lr_generator::explain::{self, Detail};
use lr_generator::grammar::Grammar;
use lr_generator::{Built, Compiled};
use model::Explanations;

/// The most items, transitions and competing reductions that a report lists.
const MAX_LINES: usize = 2_000_000;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    /// The automaton, for Graphviz
    Dot,
    /// One self-contained page
    Html,
}

/// The report on the grammar that has `number` others before it in its file, if it has a table.
pub fn write(
    ast: &Ast,
    compiled: &Compiled,
    format: ReportFormat,
    number: usize,
) -> Option<Result<String, String>> {
    let built = compiled.built.as_ref()?;
    if lines(&compiled.grammar, built) > MAX_LINES {
        return Some(Err(format!(
            "this grammar is too large to report: \
             it has more than {MAX_LINES} items, transitions and competing reductions"
        )));
    }
    let model = |compact| writer::model(ast, compiled, built, compact);
    Some(Ok(match format {
        ReportFormat::Text => text::write(&model(false)),
        ReportFormat::Dot => drawing::dot(&model(true)),
        ReportFormat::Html => html::section(&model(true), &explanations(ast, compiled), number),
    }))
}

fn explanations(ast: &Ast, compiled: &Compiled) -> Explanations {
    let mut diagnostics = Vec::new();
    let findings = explain::report(ast, compiled, Detail::Each, &mut diagnostics);
    let mut explanations = Explanations::new();
    for (conflict, index) in findings.explained {
        let cell = explanations.entry((conflict.state, conflict.terminal));
        cell.or_default().push(diagnostics[index].text());
    }
    explanations
}

fn lines(grammar: &Grammar, built: &Built) -> usize {
    let mut closure = Closure::new(grammar);
    let mut lines = 0;
    for &origin in &built.table.origins {
        let state = &built.automaton.states[origin];
        lines += closure.of(&state.kernel).len();
        lines += state.shifts.len() + state.gotos.len();
        lines += state.count_conflicting_reductions(grammar);
    }
    lines
}

pub fn join(path: &str, reports: &[String], format: ReportFormat) -> String {
    match format {
        ReportFormat::Html if !reports.is_empty() => html::page(path, &reports.concat()),
        _ => reports.join("\n"),
    }
}
