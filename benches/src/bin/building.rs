//! Build times with Cargo's default profiles, beside pomelo. Every rule has an action that uses all its values.
//! With `--lr-only`, pomelo is left out.

use lr_benches::process::{Measured, measure, repository, shared_grammar};
use lr_benches::row;
use lr_cli::source::Source;
use lr_core::grammar::{Grammar, Symbol};
use std::path::Path;

const SMALL: &str = "%token NUM\n%left '+' '-'\n%left '*' '/'\n%%\ne : e '+' e | e '-' e | e '*' e | e '/' e | '(' e ')' | NUM ;";

fn grammar(source: &Source) -> Grammar {
    lr_core::compile(&source.units()[0].ast, &mut Vec::new()).grammar
}

/// A program that parses no tokens. Rules have values, and so have the first tokens.
fn program(grammar: &Grammar, pomelo: bool) -> String {
    const VALUED_TOKENS: u32 = 4;
    let name = |symbol| match symbol {
        Symbol::Terminal(token) if token == grammar.error() => "error".to_string(),
        Symbol::Terminal(token) => format!("T{token}"),
        Symbol::Nonterminal(rule) => format!("n{rule}"),
    };
    let valued = |symbol| !matches!(symbol, Symbol::Terminal(token) if token.0 >= VALUED_TOKENS);
    let tokens: Vec<_> = (0..grammar.end().0)
        .map(|token| format!("T{token}{}", if token < VALUED_TOKENS { "(u64)" } else { "" }))
        .collect();
    let mut text = String::new();
    for (number, level) in grammar.levels.iter().enumerate() {
        let members = grammar
            .terminals
            .iter()
            .enumerate()
            .filter(|(_, token)| token.level.is_some_and(|own| own.index() == number));
        let keyword = level.associativity.keyword().replace("precedence", "right");
        text += &format!(
            "%{keyword} L{number}{};\n",
            members.map(|(token, _)| format!(" T{token}")).collect::<String>()
        );
    }
    for rule in grammar.rules() {
        let alternative = |&production: &lr_core::index::ProductionId| {
            let (rhs, level) = (&grammar.productions[production].rhs, grammar.productions[production].level);
            let positions = || (1..).zip(rhs.iter().copied());
            let values = positions().filter(|&(_, symbol)| valued(symbol));
            let action = values.fold(format!("{production}u64"), |sum, (at, _)| {
                format!("{sum}.wrapping_add({}{at})", if pomelo { "V" } else { "$" })
            });
            let symbols = positions().map(|(at, symbol)| {
                if pomelo && valued(symbol) {
                    format!("{}(V{at}) ", name(symbol))
                } else {
                    name(symbol) + " "
                }
            });
            let prec = level.map_or(String::new(), |level| {
                if pomelo { format!("[L{level}]") } else { format!("%prec L{level}") }
            });
            format!("{}{prec} {{ {action} }}", symbols.collect::<String>())
        };
        let alternatives: Vec<_> = grammar.alternatives[rule].iter().map(alternative).collect();
        text += &match pomelo {
            true => {
                format!("%type n{rule} u64;\nn{rule} ::= {}\n", alternatives.join(&format!("\nn{rule} ::= ")))
            }
            false => format!("n{rule} -> u64 : {} ;\n", alternatives.join("\n  | ")),
        };
    }
    let (start, tokens) = (grammar.starts[0], tokens.join(", "));
    let (body, parse) = if pomelo {
        let types: String = (0..VALUED_TOKENS).map(|token| format!("%type T{token} u64;")).collect();
        let body = format!(
            "pomelo::pomelo! {{ {types} %type start u64; start ::= n{start}(V) {{ V }}\n{text} }} use parser::Token;"
        );
        (
            body,
            "{ let mut parser = parser::Parser::new(); for token in tokens { let _ = parser.parse(token); } parser.end_of_input().is_ok() }",
        )
    } else {
        (
            format!(
                "enum Token {{ {tokens} }} lr_runtime::grammar! {{ struct G; %token Token {{ {tokens} }} %start n{start};\n{text} }}"
            ),
            "G::parse(tokens).is_ok()",
        )
    };
    format!(
        "#![allow(warnings)]\n{body}\nfn main() {{ let tokens = std::hint::black_box(Vec::<Token>::new()); println!(\"{{}}\", {parse}); }}\n"
    )
}

fn cargo(directory: &Path, arguments: &[&str]) -> Measured {
    let run = measure(directory, &[&["cargo"], arguments].concat());
    assert!(run.success, "cargo failed:\n{}", run.stderr);
    run
}

/// The cost of each case for one generator.
fn costs(pomelo: bool) -> std::io::Result<Vec<Measured>> {
    let directory = tempfile::tempdir()?;
    let (path, main) = (directory.path(), directory.path().join("main.rs"));
    let dependency = if pomelo {
        "pomelo = \"0.2\"".into()
    } else {
        // The last commit, as users get it: Cargo builds a path dependency incrementally, which is slower.
        format!("lr-runtime = {{ git = \"file://{}\" }}", repository().display())
    };
    let package =
        "[package]\nname = \"user\"\nedition = \"2024\"\n[[bin]]\nname = \"user\"\npath = \"main.rs\"";
    std::fs::write(path.join("Cargo.toml"), format!("{package}\n[dependencies]\n{dependency}\n"))?;
    let small = program(&grammar(&Source::new("small.y", SMALL.as_bytes())), pomelo);
    std::fs::write(&main, &small)?;
    cargo(path, &["fetch"]);
    let cold = || {
        cargo(path, &["clean"]);
        cargo(path, &["build"])
    };
    let least = |runs: Vec<Measured>| runs.into_iter().min_by(|a, b| a.cpu.total_cmp(&b.cpu)).expect("a run");
    let mut costs = vec![least((0..3).map(|_| cold()).collect())];
    for (name, rounds) in [("go", 3), ("postgres", 1)] {
        std::fs::write(&main, program(&grammar(&Source::read(&shared_grammar(name))?), pomelo))?;
        // With the crate's own cache removed, as after an edit that changes the tables.
        let rebuild = |_| {
            cargo(path, &["clean", "-p", "user"]);
            cargo(path, &["build"])
        };
        costs.push(least((0..rounds).map(rebuild).collect()));
    }
    if !pomelo {
        costs.push(cargo(path, &["build", "--release"]));
    }
    Ok(costs)
}

fn main() -> std::io::Result<()> {
    let ours = costs(false)?;
    let theirs =
        if std::env::args().any(|argument| argument == "--lr-only") { Vec::new() } else { costs(true)? };
    row(&["CPU time, peak memory", "lr", "pomelo"], true);
    let cases = [
        "a small grammar, cold",
        "go.y, debug rebuild",
        "postgres.y, debug rebuild",
        "postgres.y, release, cold",
    ];
    for (at, (case, ours)) in cases.iter().zip(&ours).enumerate() {
        let cost = |run: &Measured| format!("{:.2} s, {:.0} MB", run.cpu, run.megabytes);
        let theirs = theirs
            .get(at)
            .map_or(String::new(), |theirs| format!("{} ({:.2}×)", cost(theirs), theirs.cpu / ours.cpu));
        row(&[case.to_string(), cost(ours), theirs], false);
    }
    Ok(())
}
