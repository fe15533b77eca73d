//! Writes each language's parsers, for every generator and mode, into `OUT_DIR`.

mod grammars;
mod languages;
mod lexicons;

use languages::Language;
use std::fs;
use std::path::{Path, PathBuf};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Runs LALRPOP, and gives the module that has its parser.
fn lalrpop(language: &Language, module: &str, path: &Path, grammar: String) -> Outcome<String> {
    fs::write(path, grammar)?;
    lalrpop::Configuration::new()
        .set_out_dir(std::env::var("OUT_DIR")?)
        .force_build(true)
        .process_file(path)?;
    let start = &language.rules(false)[0].0;
    Ok(format!(
        "pub mod {module} {{ include!({:?}); pub use {start}Parser as Parser; }}\n",
        path.with_extension("rs")
    ))
}

/// The parsers of text.
fn text(language: &Language, out: &Path) -> Outcome<String> {
    let mut parsers = format!(
        "pub mod own {{ use super::*; {} }} {} {}",
        lexicons::lr(language),
        lexicons::logos(language),
        grammars::lr(language, false)
    );
    for (ascent, kind) in KINDS.into_iter().filter(|_| language.name != "lua") {
        let path = out.join(format!("{}_text_{kind}.lalrpop", language.name));
        parsers += &lalrpop(language, kind, &path, lexicons::lalrpop(language, ascent))?;
    }
    Ok(parsers)
}

const KINDS: [(bool, &str); 2] = [(false, "tables"), (true, "ascent")];

fn main() -> Outcome<()> {
    println!("cargo::rerun-if-changed=build");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for language in &languages::LANGUAGES {
        let name = language.name;
        if name != "script" {
            fs::write(out.join(format!("{name}_text.rs")), text(language, &out)?)?;
            fs::write(
                out.join(format!("{name}_logos.rs")),
                lexicons::logos(language),
            )?;
        }
        let mut module = grammars::token_enum(language);
        fs::write(out.join(format!("{name}.y")), grammars::yacc(language))?;
        for (spans, suffix) in [(false, ""), (true, "_spans")] {
            fs::write(
                out.join(format!("{name}{suffix}.bison")),
                grammars::bison(language, spans),
            )?;
            let mut parsers = grammars::lr(language, spans) + &grammars::pomelo(language, spans);
            for (ascent, kind) in KINDS {
                let path = out.join(format!("{name}{suffix}_{kind}.lalrpop"));
                let grammar = grammars::lalrpop(language, spans, ascent);
                parsers += &lalrpop(language, kind, &path, grammar)?;
            }
            for build in ["sum", "tree"] {
                module += &format!(
                    "pub mod {build}{suffix} {{ pub use super::Token; pub use crate::values::{build}::*; pub const SPANS: bool = {spans};\n\
                     {parsers} crate::descent::{name}!(); crate::contenders::all!({spans}); }}\n"
                );
            }
        }
        fs::write(out.join(format!("{name}.rs")), module)?;
    }
    Ok(())
}
