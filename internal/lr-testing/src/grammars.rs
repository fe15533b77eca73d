//! Ways to get a grammar.

use lr_cli::source::Source;
use lr_cli::source::unit::Unit;
use lr_generator::ast::Algorithm;
use lr_generator::{Compiled, Diagnostic};
use std::path::{Path, PathBuf};

pub const REAL_GRAMMARS: [&str; 8] = [
    "jsonpath", "lua53", "thrift", "jq", "awk", "go", "mruby", "postgres",
];

/// A path among the real grammars and the cases. They are kept beside the repository, or in
/// `$LR_SHARED`.
pub fn shared(file: &str) -> PathBuf {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    std::env::var_os("LR_SHARED")
        .map_or(beside, PathBuf::from)
        .join(file)
}

pub fn real(name: &str) -> String {
    std::fs::read_to_string(shared(&format!("grammars/{name}.y"))).expect("the shared grammars")
}

/// Rust if it has `grammar!`, and otherwise yacc.
pub fn read(text: &str) -> Unit {
    lr_cli::formats::read(&Source::new("grammar", text.as_bytes())).remove(0)
}

pub fn compile(text: &str, algorithm: Algorithm) -> (Compiled, Vec<Diagnostic>) {
    let Unit {
        mut ast,
        mut diagnostics,
        ..
    } = read(text);
    ast.algorithm = Some((algorithm, ast.name.loc));
    (lr_generator::compile(&ast, &mut diagnostics), diagnostics)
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

/// A yacc file whose conflicts are the square of its size: each token leads to a state that has
/// them on every token.
///
/// Each token is declared by `declare`, and begins one alternative of `x` for each of `after`.
pub fn square(tokens: usize, declare: &str, after: &[&str], rules: &str) -> String {
    let names: Vec<_> = (0..tokens).map(|number| format!("T{number}")).collect();
    let declarations: String = names
        .iter()
        .map(|name| format!("{declare} {name}\n"))
        .collect();
    let alternatives = |name: &String| {
        after
            .iter()
            .map(|tail| format!("{name} {tail}"))
            .collect::<Vec<_>>()
    };
    let x = names
        .iter()
        .flat_map(alternatives)
        .collect::<Vec<_>>()
        .join(" | ");
    let t = names.join(" | ");
    format!("{declarations}%%\ns : x t ;\nx : {x} ;\nt : {t} ;\n{rules}\n")
}
