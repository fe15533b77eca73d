//! Writes each language's parsers, for every generator and mode, into `OUT_DIR`.

mod grammars;
mod languages;

use std::fs;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for language in &languages::LANGUAGES {
        let name = language.name;
        let mut module = grammars::token_enum(language);
        fs::write(out.join(format!("{name}.y")), grammars::yacc(language))?;
        for (spans, suffix) in [(false, ""), (true, "_spans")] {
            fs::write(
                out.join(format!("{name}{suffix}.bison")),
                grammars::bison(language, spans),
            )?;
            let mut parsers = grammars::lr(language, spans) + &grammars::pomelo(language, spans);
            for (ascent, kind) in [(false, "tables"), (true, "ascent")] {
                let path = out.join(format!("{name}{suffix}_{kind}.lalrpop"));
                fs::write(&path, grammars::lalrpop(language, spans, ascent))?;
                lalrpop::Configuration::new()
                    .set_out_dir(&out)
                    .force_build(true)
                    .process_file(&path)?;
                let start = &language.rules(false)[0].0;
                parsers += &format!(
                    "pub mod {kind} {{ include!({:?}); pub use {start}Parser as Parser; }}\n",
                    path.with_extension("rs")
                );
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
