//! Reads the input, and shows an error with its line, column and source.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lr_runtime::Span;

pub fn report(path: &str, text: &str, span: Span, message: &str) {
    let snippet = Snippet::source(text)
        .path(path)
        .annotation(AnnotationKind::Primary.span(span.into()));
    anstream::eprintln!(
        "{}\n",
        Renderer::styled().render(&[Level::ERROR.primary_title(message).element(snippet)])
    );
}

/// The path and the text of the file that the first argument names, or else of standard input.
#[allow(dead_code, reason = "not every example takes one file")]
pub fn input() -> Option<(String, String)> {
    let (path, text) = match std::env::args().nth(1).filter(|path| path != "-") {
        Some(path) => (path.clone(), std::fs::read_to_string(path)),
        None => (
            "standard input".into(),
            std::io::read_to_string(std::io::stdin()),
        ),
    };
    let text = text.inspect_err(|error| eprintln!("cannot read {path}: {error}"));
    Some((path, text.ok()?))
}
