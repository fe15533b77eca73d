//! Reads the input, and shows errors with their lines, columns and source.

use lr_runtime::{Diagnostic, LineIndex};

pub fn report(path: &str, text: &str, diagnostics: impl IntoIterator<Item = Diagnostic>) {
    // A valid text needs no index.
    let lines = std::cell::LazyCell::new(|| LineIndex::new(text));
    for diagnostic in diagnostics {
        // anstream removes the colours if standard error is not a terminal.
        anstream::eprintln!("{:#}\n", diagnostic.render(path, text).with_lines(&lines));
    }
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
