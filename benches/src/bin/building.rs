//! Build times with Cargo's default profiles, beside pomelo and LALRPOP. Every rule has an action
//! that uses all its values. An argument keeps only the rows that have it.

use lr_benches::process::{Measured, measure, repository, shared_grammar};
use lr_benches::row;
use lr_cli::source::Source;
use lr_generator::grammar::{Grammar, Symbol};
use std::path::Path;

const SMALL: &str = "%token NUM\n%left '+' '-'\n%left '*' '/'\n%%\ne : e '+' e | e '-' e | e '*' e | e '/' e | '(' e ')' | NUM ;";

/// The same language for LALRPOP, with its built-in lexer.
const SMALL_LALRPOP: &str = r#"grammar;
pub Sum: u64 = { <a:Sum> "+" <b:Product> => a + b, <a:Sum> "-" <b:Product> => a - b, Product };
Product: u64 = { <a:Product> "*" <b:Atom> => a * b, <a:Product> "/" <b:Atom> => a / b, Atom };
Atom: u64 = { "(" <Sum> ")", r"[0-9]+" => <>.len() as u64 };
"#;

#[derive(Clone, Copy, PartialEq)]
enum Generator {
    Lr,
    Pomelo,
    Lalrpop,
}

struct Case {
    title: &'static str,
    source: Source,
    release: bool,
    /// Whether the dependencies are built too.
    cold: bool,
    rounds: usize,
    /// How many of the generators take part.
    generators: usize,
}

/// One rule with 496 alternatives.
fn wide() -> String {
    let tokens: String = (0..496).map(|it| format!(" T{it}")).collect();
    let alternatives: String = (0..496).map(|it| format!(" | T{it} e")).collect();
    format!("%token NUM{tokens}\n%%\ne : NUM{alternatives} ;")
}

fn grammar(source: &Source) -> Grammar {
    lr_generator::compile(&lr_cli::formats::read(source)[0].ast, &mut Vec::new()).grammar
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
        let alternative = |&production: &lr_generator::index::Production| {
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
        let alternatives: Vec<_> = grammar.productions_of[rule]
            .iter()
            .map(alternative)
            .collect();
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
fn project(generator: Generator) -> std::io::Result<tempfile::TempDir> {
    let directory = tempfile::tempdir()?;
    let write = |name, text: &str| std::fs::write(directory.path().join(name), text);
    std::fs::create_dir(directory.path().join("src"))?;
    write("src/main.rs", "fn main() {}")?;
    let dependencies = match generator {
        // The last commit, as users get it. Cargo builds a path dependency incrementally, which is
        // slower.
        Generator::Lr => {
            let repository = repository().display();
            format!("lr-runtime = {{ git = \"file://{repository}\" }}")
        }
        Generator::Pomelo => "pomelo = \"0.2\"".into(),
        Generator::Lalrpop => {
            write("build.rs", "fn main() { lalrpop::process_src().unwrap() }")?;
            write("src/small.lalrpop", SMALL_LALRPOP)?;
            let runtime = r#"lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }"#;
            format!("{runtime}\n[build-dependencies]\nlalrpop = \"0.23\"")
        }
    };
    let package = "[package]\nname = \"user\"\nedition = \"2024\"";
    write(
        "Cargo.toml",
        &format!("{package}\n[dependencies]\n{dependencies}\n"),
    )?;
    cargo(directory.path(), &["fetch"]);
    Ok(directory)
}

fn build(case: &Case, generator: Generator, project: &Path) -> std::io::Result<Measured> {
    let main = match generator {
        Generator::Lalrpop => "lalrpop_util::lalrpop_mod!(small);
            fn main() { println!(\"{:?}\", small::SumParser::new().parse(\"1\")); }"
            .into(),
        _ => program(&grammar(&case.source), generator == Generator::Pomelo),
    };
    let profile = if case.release {
        "--profile=release"
    } else {
        "--profile=dev"
    };
    if case.cold {
        cargo(project, &["clean"]);
    } else {
        std::fs::write(project.join("src/main.rs"), "fn main() {}")?;
        cargo(project, &["build", profile]);
        cargo(project, &["clean", profile, "--package=user"]);
    }
    std::fs::write(project.join("src/main.rs"), main)?;
    Ok(cargo(project, &["build", profile]))
}

fn cases() -> [Case; 6] {
    let case = |title: &'static str, source, rounds, generators| Case {
        title,
        source,
        release: title.contains("release"),
        cold: title.contains("cold"),
        rounds,
        generators,
    };
    let real = |name| Source::read(&shared_grammar(name)).expect("the shared grammars");
    let own = |text: &str| Source::new("own.y", text.as_bytes());
    [
        case("a small grammar, cold", own(SMALL), 3, 3),
        case("go.y, debug rebuild", real("go"), 5, 2),
        case("go.y, release rebuild", real("go"), 3, 2),
        case("496 alternatives, release rebuild", own(&wide()), 3, 2),
        case("postgres.y, debug rebuild", real("postgres"), 1, 2),
        case("postgres.y, release, cold", real("postgres"), 1, 1),
    ]
}

/// What a large lexer adds to a debug rebuild: the same rules with `%lexer` and with `%token`.
fn lexer_cost(project: &Path) -> std::io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let word = |at| String::from_iter((0..3 + at % 6).map(|_| random.lowercase()));
    let words: Vec<_> = (0..100).map(word).collect();
    let each = |write: fn(&String) -> String| words.iter().map(write).collect::<String>();
    let rules = format!("s : Name {};", each(|it| format!("| {it:?} Name ")));
    let entries = each(|it| format!("{it:?} = {it:?}, "));
    let programs = [
        (
            r#"%lexer { %skip r"\s+", Name = r"[\p{XID_Start}_]\p{XID_Continue}*" }"#.into(),
            r#""a""#,
        ),
        (
            format!("%token &'static str {{ {entries} Name = _ }}"),
            r#"["a"]"#,
        ),
    ];
    let mut least = [f64::MAX; 2];
    for _ in 0..5 {
        for (least, (tokens, input)) in least.iter_mut().zip(&programs) {
            let main = format!(
                "lr_runtime::grammar! {{ struct G; {tokens} {rules} }}
                 fn main() {{ assert!(G::parse({input}).is_ok()) }}"
            );
            std::fs::write(project.join("src/main.rs"), main)?;
            cargo(project, &["build"]);
            cargo(project, &["clean", "--package=user"]);
            *least = least.min(cargo(project, &["build"]).cpu);
        }
    }
    println!();
    row(&["debug rebuild", "`%lexer`", "`%token`"], true);
    let [with, without] = least.map(|cpu| format!("{cpu:.2} s"));
    row(&["Unicode names and 100 keywords", &with, &without], false);
    Ok(())
}

fn main() -> std::io::Result<()> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let mut projects = Vec::new();
    for generator in [Generator::Lr, Generator::Pomelo, Generator::Lalrpop] {
        projects.push((generator, project(generator)?));
    }
    row(&["CPU time, peak memory", "lr", "pomelo", "LALRPOP"], true);
    for case in cases().iter().filter(|case| case.title.contains(&filter)) {
        let mut least = vec![(f64::MAX, 0.0); case.generators];
        // They take turns, so that a slow minute falls on all.
        for _ in 0..case.rounds {
            for (least, (generator, project)) in least.iter_mut().zip(&projects) {
                let run = build(case, *generator, project.path())?;
                *least = (run.cpu.min(least.0), run.megabytes);
            }
        }
        let mut cells = vec![case.title.to_string()];
        for (at, (cpu, megabytes)) in least.iter().enumerate() {
            let ratio = format!(" ({:.2}×)", cpu / least[0].0);
            let ratio = if at == 0 { "" } else { &ratio };
            cells.push(format!("{cpu:.2} s, {megabytes:.0} MB{ratio}"));
        }
        cells.resize(1 + projects.len(), String::new());
        row(&cells, false);
    }
    if "lexer".contains(&filter) {
        lexer_cost(projects[0].1.path())?;
    }
    Ok(())
}
