//! What the fuzz targets of the readers do with a file.

use lr_cli::interpreter;
use lr_cli::output::render;
use lr_cli::source::{Notation, Source};
use lr_generator::Compiled;
use lr_generator::encode::Encoded;
use lr_generator::explain::{Detail, report};
use lr_generator::index::Terminal;

/// Takes a file through to its tables and its messages, and runs the tables on the file's own text.
pub fn run(path: &str, bytes: &[u8]) {
    let mut files = bytes.splitn(2, |&byte| byte == b'\x0c');
    let source = Source::new(path, files.next().unwrap_or_default());
    let lexer = files.next().map(|bytes| Source::new("input.l", bytes));
    for unit in lr_cli::formats::read(&source) {
        let mut diagnostics = unit.diagnostics.clone();
        let compiled = lr_generator::compile(&unit.ast, &mut diagnostics);
        // Explaining is slow beside the rest, so only some inputs get it.
        let detail = if bytes.len().is_multiple_of(8) {
            Detail::Causes
        } else {
            Detail::Count
        };
        report(&unit.ast, &compiled, detail, &mut diagnostics);
        render::diagnostics(&source, &unit, &diagnostics);
        if source.notation != Notation::Rust {
            let imported = lr_cli::formats::import(&source, unit, lexer.as_ref());
            render::diagnostics(&source, &imported.grammar, &imported.grammar.diagnostics);
            if let Some(lexer) = &lexer {
                render::diagnostics(lexer, &imported.lexer, &imported.lexer.diagnostics);
            }
        }
        let (grammar, encoded) = (&compiled.grammar, compiled.encode(Default::default()));
        if let Some(Ok(encoded)) = encoded.filter(|_| {
            grammar.end().0 > 0 && grammar.first_production_with(grammar.end()).is_none()
        }) {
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
    let reader = interpreter::text_parser(tables, ()).max_errors(3);
    match has_lexer {
        true if text.contains("%bytes") => {
            // In reverse, the bytes of a text that is not ASCII are not UTF-8.
            let bytes = Vec::from_iter(text.bytes().rev());
            let reader = interpreter::parser_of::<[u8], _>(tables, ());
            drop(reader.max_errors(3).repair(&bytes));
        }
        true => drop(reader.repair(text)),
        false => drop(interpreter::parser(tables).recover(tokens)),
    }
}
