//! `lr report`: describes a grammar's productions, FIRST and FOLLOW sets, states, tables and
//! conflicts.
//!
//! `writer` collects all of that in a `model::Model`, with help from `cells` and `grid`. Then
//! `text`, `html` or `drawing` lays the model out, so that all formats say the same.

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

/// Returns the report on one grammar, or `None` if its table could not be built. `number` is the
/// index of the report in the output, and keeps the HTML anchors of several grammars apart.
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

/// Estimates the size of the report, so that one that is too large is refused before it is built.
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

/// Combines the reports on the grammars of one file into one document.
pub fn join(path: &str, reports: &[String], format: ReportFormat) -> String {
    match format {
        ReportFormat::Html if !reports.is_empty() => html::page(path, &reports.concat()),
        _ => reports.join("\n"),
    }
}
