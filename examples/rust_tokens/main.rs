//! Prints the token trees of Rust source, from a file or from standard input: `cargo run --example
//! rust_tokens -- FILE`.

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use grammar::{Rust, Tree};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Printing and dropping a tree both recurse, so the depth of the parser's stack is limited.
const MAX_DEPTH: usize = 2_000;

fn print(trees: &[Tree], depth: usize, out: &mut impl Write) -> io::Result<()> {
    for tree in trees {
        write!(out, "{:1$}", "", 2 * depth)?;
        match tree {
            Tree::Ident(text) => writeln!(out, "ident {text}")?,
            Tree::Lifetime(text) => writeln!(out, "lifetime {text}")?,
            Tree::Literal(text) => writeln!(out, "literal {text:?}")?,
            Tree::Punct(character) => writeln!(out, "punct {character}")?,
            Tree::Group(bracket, inner) => {
                writeln!(out, "group {bracket}")?;
                print(inner, depth + 1, out)?;
            }
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let Some((path, text)) = common::input() else {
        return ExitCode::from(2);
    };
    match Rust::parser(&mut &*text).max_depth(MAX_DEPTH).parse(&text) {
        Ok(trees) => {
            let mut out = BufWriter::new(io::stdout());
            match print(&trees, 0, &mut out).and_then(|()| out.flush()) {
                Ok(()) => ExitCode::SUCCESS,
                Err(_) => ExitCode::from(2),
            }
        }
        Err(error) => {
            common::report(&path, &text, [error.diagnostic(&text)]);
            ExitCode::FAILURE
        }
    }
}
