//! Ways to get a grammar, and to run the command.

use lr_cli::source::{Source, Unit};
use lr_core::ast::Algorithm;
use lr_core::{Compiled, Diagnostic};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const REAL_GRAMMARS: [&str; 8] = [
    "jsonpath", "lua53", "thrift", "jq", "awk", "go", "mruby", "postgres",
];

/// The real grammars are other people's, so they are kept beside the repository, or in `$LR_SHARED`.
pub fn shared(file: &str) -> PathBuf {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    std::env::var_os("LR_SHARED")
        .map_or(beside, PathBuf::from)
        .join("grammars")
        .join(file)
}

pub fn real(name: &str) -> String {
    std::fs::read_to_string(shared(&format!("{name}.y"))).expect("the shared grammars")
}

/// Rust if it has `grammar!`, and otherwise yacc.
pub fn read(text: &str) -> Unit {
    Source::new("grammar", text.as_bytes()).units().remove(0)
}

pub fn compile(text: &str, algorithm: Algorithm) -> (Compiled, Vec<Diagnostic>) {
    let Unit {
        mut ast,
        mut diagnostics,
        ..
    } = read(text);
    ast.algorithm = Some((algorithm, ast.name.loc));
    (lr_core::compile(&ast, &mut diagnostics), diagnostics)
}

/// `a : b c | ;` as a yacc file, where a name with no rule is a token.
pub fn yacc(rules: &str) -> String {
    let words: Vec<_> = rules.split(' ').collect();
    let is_token = |word: &&&str| {
        word.starts_with(char::is_alphabetic) && !words.windows(2).any(|pair| pair == [word, ":"])
    };
    format!(
        "%token {}\n%%\n{rules} ;\n",
        words
            .iter()
            .filter(is_token)
            .copied()
            .collect::<Vec<_>>()
            .join(" ")
    )
}

/// The columns of each textbook grammar.
pub fn textbook() -> Vec<Vec<&'static str>> {
    include_str!("textbook.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split('\t').collect())
        .collect()
}

pub fn textbook_grammar(name: &str) -> String {
    yacc(textbook().iter().find(|row| row[0] == name).unwrap()[10])
}

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

/// Runs `lr`, with a file of this content after the first argument.
pub fn lr(arguments: &str, content: impl AsRef<[u8]>) -> Output {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("g"), content).unwrap();
    let mut arguments: Vec<_> = arguments.split(' ').collect();
    arguments.insert(1, "g");
    let output = Command::new(env!("CARGO_BIN_EXE_lr"))
        .current_dir(&directory)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}
