//! Build times with Cargo's default profiles, beside pomelo. Every rule has an action that uses all its values.
//! An argument keeps only the rows that have it.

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
        .map(|token| {
            format!(
                "T{token}{}",
                if token < VALUED_TOKENS { "(u64)" } else { "" }
            )
        })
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
            members
                .map(|(token, _)| format!(" T{token}"))
                .collect::<String>()
        );
    }
    for rule in grammar.rules() {
        let alternative = |&production: &lr_core::index::Production| {
            let (rhs, level) = (
                &grammar.productions[production].rhs,
                grammar.productions[production].level,
            );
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
                if pomelo {
                    format!("[L{level}]")
                } else {
                    format!("%prec L{level}")
                }
            });
            format!("{}{prec} {{ {action} }}", symbols.collect::<String>())
        };
        let alternatives: Vec<_> = grammar.productions_of[rule].iter().map(alternative).collect();
        text += &match pomelo {
            true => {
                format!(
                    "%type n{rule} u64;\nn{rule} ::= {}\n",
                    alternatives.join(&format!("\nn{rule} ::= "))
                )
            }
            false => format!("n{rule} -> u64 : {} ;\n", alternatives.join("\n  | ")),
        };
    }
    let (start, tokens) = (grammar.starts[0], tokens.join(", "));
    let (body, parse) = if pomelo {
        let types: String = (0..VALUED_TOKENS)
            .map(|token| format!("%type T{token} u64;"))
            .collect();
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

/// A crate that depends on one of the generators.
fn project(pomelo: bool) -> std::io::Result<tempfile::TempDir> {
    // The last commit, as users get it: Cargo builds a path dependency incrementally, which is slower.
    let ours = format!(
        "lr-runtime = {{ git = \"file://{}\" }}",
        repository().display()
    );
    let dependency = if pomelo { "pomelo = \"0.2\"" } else { &ours };
    let package = "[package]\nname = \"user\"\nedition = \"2024\"\n[[bin]]\nname = \"user\"\npath = \"main.rs\"";
    let directory = tempfile::tempdir()?;
    std::fs::write(
        directory.path().join("Cargo.toml"),
        format!("{package}\n[dependencies]\n{dependency}\n"),
    )?;
    std::fs::write(directory.path().join("main.rs"), "fn main() {}")?;
    cargo(directory.path(), &["build"]);
    Ok(directory)
}

fn main() -> std::io::Result<()> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let projects = [project(false)?, project(true)?];
    let real = |name| Source::read(&shared_grammar(name));
    let (all, own): (&[_], &[_]) = (&["clean"], &["clean", "-p", "user"]);
    // With what to clean, how to build, how many rounds, and how many of the generators.
    let cases: [(_, _, _, &[_], _, _); 5] = [
        (
            "a small grammar, cold",
            Source::new("small.y", SMALL.as_bytes()),
            all,
            &["build"],
            9,
            2,
        ),
        ("go.y, debug rebuild", real("go")?, own, &["build"], 5, 2),
        (
            "go.y, release rebuild",
            real("go")?,
            &["clean", "--release", "-p", "user"],
            &["build", "--release"],
            3,
            2,
        ),
        (
            "postgres.y, debug rebuild",
            real("postgres")?,
            own,
            &["build"],
            1,
            2,
        ),
        (
            "postgres.y, release, cold",
            real("postgres")?,
            all,
            &["build", "--release"],
            1,
            1,
        ),
    ];
    row(&["CPU time, peak memory", "lr", "pomelo"], true);
    for (title, source, clean, build, rounds, generators) in
        cases.iter().filter(|case| case.0.contains(&filter))
    {
        let mut least = [(f64::MAX, 0.0); 2];
        // The two take turns, so that a slow minute falls on both.
        for at in (0..*generators).cycle().take(rounds * generators) {
            let path = projects[at].path();
            std::fs::write(path.join("main.rs"), program(&grammar(source), at == 1))?;
            cargo(path, clean);
            let run = cargo(path, build);
            least[at] = (run.cpu.min(least[at].0), run.megabytes);
        }
        let [ours, theirs] = least.map(|(cpu, megabytes)| format!("{cpu:.2} s, {megabytes:.0} MB"));
        let theirs = if *generators == 2 {
            format!("{theirs} ({:.2}×)", least[1].0 / least[0].0)
        } else {
            String::new()
        };
        row(&[title.to_string(), ours, theirs], false);
    }
    Ok(())
}
