//! What both fuzz targets do with a file.

use lr_cli::source::Source;
use lr_cli::{import, interpreter, render};
use lr_core::ast::Dialect;
use lr_core::explain::{Detail, report};
use lr_core::index::Terminal;

/// Takes a file through to its tables and its messages, and runs the tables on the file's bytes as
/// tokens.
pub fn run(path: &str, bytes: &[u8]) {
    let source = Source::new(path, bytes);
    for unit in source.units() {
        let mut diagnostics = unit.diagnostics.clone();
        let compiled = lr_core::compile(&unit.ast, &mut diagnostics);
        // Explaining is slow beside the rest, so only some inputs get it.
        let detail = if bytes.len().is_multiple_of(8) {
            Detail::Causes
        } else {
            Detail::Count
        };
        report(&unit.ast, &compiled, detail, &mut diagnostics);
        if source.dialect == Dialect::Yacc {
            import::write(&source, &unit, &mut diagnostics.clone());
        }
        render::diagnostics(&source, &unit, &diagnostics);
        let (grammar, encoded) = (&compiled.grammar, compiled.encode(Default::default()));
        if let Some(Ok(encoded)) =
            encoded.filter(|_| grammar.end().0 > 0 && grammar.user_of(grammar.end()).is_none())
        {
            // The tables are leaked, so only small ones are run.
            let tokens = bytes
                .iter()
                .rev()
                .take(12)
                .map(|&byte| Terminal(u32::from(byte) % grammar.end().0));
            match (encoded.bytes.len() < 1_000, compiled.algorithm.lookahead()) {
                (true, 1) => drop(interpreter::parser(interpreter::load(encoded)).recover(tokens)),
                (true, _) => drop(interpreter::parser(interpreter::load(encoded)).parse(tokens)),
                (false, _) => {}
            }
        }
    }
    // proc-macro2 keeps the text of everything that it has parsed.
    proc_macro2::extra::invalidate_current_thread_spans();
}
