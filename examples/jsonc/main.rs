//! Formats JSON with comments, from a file or from standard input: `cargo run --example jsonc --
//! FILE`. It prints a broken file too, and then its errors.

#[path = "../common/mod.rs"]
mod common;
mod format;

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some((path, text)) = common::input() else {
        return ExitCode::from(2);
    };
    let tree = format::Jsonc::tree(&text);
    if io::stdout()
        .write_all(format::format(&tree, &text).as_bytes())
        .is_err()
    {
        return ExitCode::from(2);
    }
    let diagnostics = tree.errors().iter().map(|error| error.diagnostic(&text));
    common::report(&path, &text, diagnostics);
    ExitCode::from(u8::from(!tree.errors().is_empty()))
}
