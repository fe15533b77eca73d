//! Checks Lua 5.4 files, and reports every syntax error with a repair: `cargo run --example lua --
//! FILE..`. With `--tree` it prints their syntax trees.

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod lexer;
mod tree;

use std::process::ExitCode;

/// Returns whether the file is valid.
fn check(path: &str, show_tree: bool) -> bool {
    let Ok(bytes) =
        std::fs::read(path).inspect_err(|error| eprintln!("cannot read {path}: {error}"))
    else {
        return false;
    };
    // Lua allows any bytes in strings and comments.
    let text = String::from_utf8_lossy(&bytes);
    let code = lexer::without_shebang(&text);
    let parsed = grammar::Lua::parser()
        .max_depth(10_000)
        .max_errors(100)
        .repair(&code);
    let diagnostics = parsed.errors.iter().map(|error| error.diagnostic(&code));
    common::report(path, &text, diagnostics);
    if let Some(block) = parsed.value.filter(|_| show_tree) {
        println!("{block:#?}");
    }
    parsed.errors.is_empty()
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|argument| argument == "--tree");
    if paths.is_empty() {
        eprintln!("usage: lua [--tree] FILE..");
        return ExitCode::from(2);
    }
    // Parsing does not recurse, but dropping the tree of `a + b + c + ..` does.
    let worker = std::thread::Builder::new().stack_size(512 << 20);
    let invalid = worker.spawn(move || {
        paths
            .iter()
            .filter(|path| !check(path, !flags.is_empty()))
            .count()
    });
    if invalid.is_ok_and(|worker| worker.join().is_ok_and(|count| count == 0)) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
