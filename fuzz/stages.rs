//! What both fuzz targets do with a file.

use lr_cli::source::Source;
use lr_cli::{import, interpreter, render};
use lr_core::Compiled;
use lr_core::ast::Dialect;
use lr_core::encode::Encoded;
use lr_core::explain::{Detail, report};
use lr_core::index::Terminal;

/// Takes a file through to its tables and its messages, and runs the tables on the file's own text.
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
            run_tables(&compiled, encoded, &source.text);
        }
    }
    // proc-macro2 keeps the text of everything that it has parsed.
    proc_macro2::extra::invalidate_current_thread_spans();
}

fn run_tables(compiled: &Compiled, encoded: Encoded, text: &str) {
    // The tables are leaked, so only small ones are run.
    let has_lexer = compiled.lexer.is_some();
    if encoded.bytes.len() > if has_lexer { 6_000 } else { 1_000 } {
        return;
    }
    let tables = interpreter::load(encoded);
    let terminal = |byte| Terminal(u32::from(byte) % compiled.grammar.end().0);
    let tokens = text.bytes().rev().take(12).map(terminal);
    let context = &mut ();
    let reader = interpreter::text_parser(tables, context).max_errors(3);
    match (has_lexer, compiled.algorithm.lookahead()) {
        (true, 1) => drop(reader.repair(text)),
        (true, _) => drop(reader.parse(text)),
        (false, 1) => drop(interpreter::parser(tables).recover(tokens)),
        (false, _) => drop(interpreter::parser(tables).parse(tokens)),
    }
}
