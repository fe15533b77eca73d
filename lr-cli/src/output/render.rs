//! Diagnostics as text, with their source. The colours are stripped later if the output is no
//! terminal. Since they are control characters, all else is escaped before it is given a colour.

use crate::output::terminal::{escape, escape_name, mask};
use crate::source::Source;
use crate::source::unit::Unit;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lr_generator::Diagnostic;
use std::ops::Range;

/// Past so many, diagnostics are only counted.
const MAX_DIAGNOSTICS: usize = 2_000;

fn without_location(level: Level, message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(level.primary_title(escape(message)))]) + "\n"
}

/// An error with no place.
pub fn problem(message: &str) -> String {
    without_location(Level::ERROR, message)
}

pub fn note(message: &str) -> String {
    without_location(Level::NOTE, message)
}

/// A warning about a whole file, or about some of its text.
pub fn warning(source: &Source, range: Option<Range<usize>>, message: &str) -> String {
    match range {
        Some(range) => with_snippet(source, Level::WARNING, message, range, None) + "\n\n",
        None => without_location(Level::WARNING, message),
    }
}

/// An error in a text that was parsed.
pub fn error_at(source: &Source, range: Range<usize>, message: &str) -> String {
    with_snippet(source, Level::ERROR, message, range, None) + "\n\n"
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
    // The renderer scans all the source that it is given, so it gets only the lines in question.
    let ranges = || std::iter::once(&primary).chain(related.iter().map(|(range, _)| range));
    let (line, first) = source.line(ranges().map(|range| range.start).min().unwrap_or(0));
    let (_, last) = source.line(ranges().map(|range| range.end).max().unwrap_or(0));
    // A text that is parsed keeps its line endings, which are not to be shown as signs.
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
    for line in diagnostic
        .details
        .iter()
        .flat_map(|detail| detail.split('\n'))
    {
        text += &format!("\n  {}", escape_name(line));
    }
    text + "\n\n"
}

/// A warning, if `lr` reads more in this file than Rust would.
pub fn encoding_warning(source: &Source, consequence: &str) -> Option<String> {
    let (range, explanation) = source.non_utf8_details()?;
    let message = format!(
        "{} is not UTF-8, so {consequence}; {explanation}",
        source.path
    );
    Some(warning(source, range, &message))
}
