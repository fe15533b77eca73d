//! Fixed grammars for tests: the real ones that are kept beside the repository, the textbook ones
//! in `textbook.tsv`, and helpers that read and compile a grammar from a string.

use lr_cli::source::Source;
use lr_cli::source::unit::Unit;
use lr_generator::ast::Algorithm;
use lr_generator::{Compiled, Diagnostic};
use std::path::{Path, PathBuf};

/// The names that [`real`] accepts.
pub const REAL_GRAMMARS: [&str; 8] = [
    "jsonpath", "lua53", "thrift", "jq", "awk", "go", "mruby", "postgres",
];

/// Returns the path of a file in the shared folder of grammars and test cases. That folder is
/// `$LR_SHARED`, or else `shared` beside the repository.
pub fn shared(file: &str) -> PathBuf {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    std::env::var_os("LR_SHARED")
        .map_or(beside, PathBuf::from)
        .join(file)
}

/// Returns the yacc file of a real grammar from the shared folder.
pub fn real(name: &str) -> String {
    std::fs::read_to_string(shared(&format!("grammars/{name}.y"))).expect("the shared grammars")
}

/// Reads the first grammar in `text`, which is a Rust file if it has `grammar!` and otherwise a
/// yacc file.
pub fn read(text: &str) -> Unit {
    lr_cli::formats::read(&Source::new("grammar", text.as_bytes())).remove(0)
}

/// Reads a grammar and compiles it with `algorithm`, whichever one it declares.
pub fn compile(text: &str, algorithm: Algorithm) -> (Compiled, Vec<Diagnostic>) {
    let Unit {
        mut ast,
        mut diagnostics,
        ..
    } = read(text);
    ast.algorithm = Some((algorithm, ast.name.loc));
    (lr_generator::compile(&ast, &mut diagnostics), diagnostics)
}

/// Makes a yacc file from rules such as `a : b c | d`, whose words are separated by spaces. Every
/// name that has no rule is declared as a token.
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

/// Returns the rows of `textbook.tsv`, split into columns. The comments in that file describe them.
pub fn textbook() -> Vec<Vec<&'static str>> {
    include_str!("textbook.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split('\t').collect())
        .collect()
}

/// Returns the textbook grammar of the given name, as a yacc file.
pub fn textbook_grammar(name: &str) -> String {
    yacc(textbook().iter().find(|row| row[0] == name).unwrap()[10])
}

/// Makes a yacc file whose number of conflicts is the square of its size. Each of its tokens leads
/// to a state that has a conflict on every token.
///
/// The grammar is `s : x t`, where `t` is any one token, and `x` is any one token followed by any
/// one of `after`. `declare` is the keyword that declares each token, and `rules` is appended.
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
