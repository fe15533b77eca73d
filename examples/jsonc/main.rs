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
    for error in tree.errors() {
        common::report(&path, &text, error.span(), &error.to_string());
    }
    ExitCode::from(u8::from(!tree.errors().is_empty()))
}
