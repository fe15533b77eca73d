//! Diagnostics as text, with their source. The colours are stripped later if the output is no
//! terminal.

use crate::source::Source;
use crate::unit::Unit;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lr_core::Diagnostic;
use std::ops::Range;

/// Past so many, diagnostics are only counted.
const SHOWN: usize = 2_000;

/// An error with no place.
pub fn problem(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::ERROR.primary_title(message))]) + "\n"
}

pub fn note(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::NOTE.primary_title(message))]) + "\n"
}

/// An error in a text that was parsed.
pub fn error_at(source: &Source, range: Range<usize>, message: &str) -> String {
    titled(source, Level::ERROR, message, range, None) + "\n\n"
}

pub fn diagnostics(source: &Source, unit: &Unit, diagnostics: &[Diagnostic]) -> String {
    let mut text: String = diagnostics
        .iter()
        .take(SHOWN)
        .map(|one| diagnostic(source, unit, one))
        .collect();
    if diagnostics.len() > SHOWN {
        text += &problem(&format!(
            "{} more errors and warnings are not shown",
            diagnostics.len() - SHOWN
        ));
    }
    text
}

fn titled(
    source: &Source,
    level: Level,
    title: &str,
    primary: Range<usize>,
    related: Option<(Range<usize>, &String)>,
) -> String {
    // The renderer scans all the source that it is given, so it gets only the lines in question.
    let ranges = || std::iter::once(&primary).chain(related.iter().map(|(range, _)| range));
    let (line, first) = source.line(ranges().map(|range| range.start).min().unwrap_or(0));
    let (_, last) = source.line(ranges().map(|range| range.end).max().unwrap_or(0));
    let offset = |at: usize| at.saturating_sub(first.start);
    let within = |range: &Range<usize>| offset(range.start)..offset(range.end);
    let snippet = Snippet::source(&source.text[first.start..last.end])
        .line_start(line)
        .path(&source.path)
        .annotation(AnnotationKind::Primary.span(within(&primary)))
        .annotations(
            related
                .iter()
                .map(|(range, text)| AnnotationKind::Context.span(within(range)).label(*text)),
        );
    Renderer::styled().render(&[level.primary_title(title).element(snippet)])
}

fn diagnostic(source: &Source, unit: &Unit, diagnostic: &Diagnostic) -> String {
    let primary = unit.ranges[diagnostic.loc].clone();
    let related = diagnostic
        .related
        .as_ref()
        .map(|(loc, text)| (unit.ranges[*loc].clone(), text));
    let level = if diagnostic.is_error() {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let mut text = titled(source, level, &diagnostic.message, primary, related);
    for line in diagnostic
        .details
        .iter()
        .flat_map(|detail| detail.split('\n'))
    {
        // The details quote the user's names, which must not reach a terminal as commands.
        text += &format!("\n  {}", line.replace(char::is_control, "\u{fffd}"));
    }
    text + "\n\n"
}
