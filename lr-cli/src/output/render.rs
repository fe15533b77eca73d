//! Formats diagnostics in the style of rustc, with the lines of source that they point at.
//!
//! Messages are always coloured here, and the colours are stripped later if standard error is not a
//! terminal. Colour codes are themselves control characters, so the user's text has to be escaped
//! before they are added.

use crate::output::terminal::{escape, escape_name, mask};
use crate::source::Source;
use crate::source::unit::Unit;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lr_generator::Diagnostic;
use lr_runtime::LineIndex;
use std::ops::Range;

/// Diagnostics beyond this number are counted but not shown.
const MAX_DIAGNOSTICS: usize = 2_000;

fn without_location(level: Level, message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(level.primary_title(escape(message)))]) + "\n"
}

/// Formats an error that has no location.
pub fn problem(message: &str) -> String {
    without_location(Level::ERROR, message)
}

pub fn note(message: &str) -> String {
    without_location(Level::NOTE, message)
}

/// Formats a warning about a range of a file, or about the whole file if there is no range.
pub fn warning(source: &Source, range: Option<Range<usize>>, message: &str) -> String {
    match range {
        Some(range) => with_snippet(source, Level::WARNING, message, range, None) + "\n\n",
        None => without_location(Level::WARNING, message),
    }
}

/// Formats a mistake that the parser has found in the text that `lr parse` was given.
pub fn mistake(
    path: &str,
    text: &[u8],
    lines: &LineIndex,
    diagnostic: &lr_runtime::Diagnostic,
) -> String {
    format!("{:#}\n\n", diagnostic.render(path, text).with_lines(lines))
}

pub fn diagnostics(source: &Source, unit: &Unit, diagnostics: &[Diagnostic]) -> String {
    let mut text: String = diagnostics
        .iter()
        .take(MAX_DIAGNOSTICS)
        .map(|one| diagnostic(source, unit, one))
        .collect();
    if diagnostics.len() > MAX_DIAGNOSTICS {
        text += &problem(&format!(
            "{} more errors and warnings are not shown",
            diagnostics.len() - MAX_DIAGNOSTICS
        ));
    }
    text
}

fn with_snippet(
    source: &Source,
    level: Level,
    title: &str,
    primary: Range<usize>,
    related: Option<(Range<usize>, &String)>,
) -> String {
    // The renderer scans all the source that it is given, for each message, so it gets only the
    // lines that the message points at.
    let ranges = || std::iter::once(&primary).chain(related.iter().map(|(range, _)| range));
    let (line, first) = source.line(ranges().map(|range| range.start).min().unwrap_or(0));
    let (_, last) = source.line(ranges().map(|range| range.end).max().unwrap_or(0));
    // The input of `lr parse` keeps its CRLF line endings, and their carriage returns should not be
    // shown as control characters.
    let shown = |end: usize| {
        let text = source.text.get(first.start..end).unwrap_or_default();
        mask(&text.replace("\r\n", "\n")).into_owned()
    };
    let offset = |at: usize| {
        let splits_ending = source.text.get(at.saturating_sub(1)..=at) == Some("\r\n");
        shown(at - usize::from(splits_ending)).len()
    };
    let within = |range: &Range<usize>| offset(range.start)..offset(range.end);
    let snippet = Snippet::source(shown(last.end))
        .line_start(line)
        .path(escape_name(&source.path))
        .annotation(AnnotationKind::Primary.span(within(&primary)))
        .annotations(related.iter().map(|(range, text)| {
            AnnotationKind::Context
                .span(within(range))
                .label(escape(text))
        }));
    Renderer::styled().render(&[level.primary_title(escape(title)).element(snippet)])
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
    let mut text = with_snippet(source, level, &diagnostic.message, primary, related);
    for detail in &diagnostic.details {
        for line in detail.to_string().split('\n') {
            text += &format!("\n  {}", escape_name(line));
        }
    }
    text + "\n\n"
}

/// Returns a warning if the file is not UTF-8, since `lr` can read such a file but Rust cannot.
pub fn encoding_warning(source: &Source, consequence: &str) -> Option<String> {
    let (range, explanation) = source.non_utf8_details()?;
    let message = format!(
        "{} is not UTF-8, so {consequence}; {explanation}",
        source.path
    );
    Some(warning(source, range, &message))
}
