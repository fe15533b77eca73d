//! Shows an error with its line, column and source.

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
