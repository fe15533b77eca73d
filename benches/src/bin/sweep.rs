//! The time of a release build for each way to parse, on grammars of 12 to 1,000 productions.
//!
//! The optimizer's time grows much faster than the size of a function, so this shows whether the
//! macro's bounds on inlining are low enough. The grammars have few tokens and few rules. That keeps
//! their tables dense, and so keeps inlining on, for as long as possible.

use lr_benches::process::{measure, repository};
use lr_benches::row;
use std::path::Path;

const SIZES: [usize; 8] = [12, 25, 50, 100, 200, 300, 400, 1_000];

const CALLS: [(&str, &str); 4] = [
    ("`parse`", "G::parse(&text).is_ok()"),
    ("`recover`", "G::parser().recover(&text).errors.len()"),
    ("`repair`", "G::parser().repair(&text).errors.len()"),
    ("`tree`", "G::tree(&text)"),
];

/// The productions that a grammar has apart from its statements, each of which expands to four.
const OTHER_PRODUCTIONS: usize = 8;

/// The actions build a tree of boxes with spans, as those of a real parser do.
fn program(productions: usize, call: &str) -> String {
    let statement = |number: usize| {
        let keywords = [number / 49, number / 7 % 7, number % 7].map(|it| format!("\"k{it}\""));
        format!(
            r#"{} name=Name value=("=" expr)? alias=("as" Name)? ";" %node Statement{number}
               {{ node({number}, @$, name.len() + alias.map_or(0, str::len), value, None) }}"#,
            keywords.join(" ")
        )
    };
    let statements = Vec::from_iter((0..(productions - OTHER_PRODUCTIONS) / 4).map(statement));
    let statements = statements.join("\n| ");
    format!(
        r#"#![allow(dead_code)]
        type Child = Option<Box<Node>>;
        struct Node(u32, lr_runtime::Span, usize, Child, Child);

        fn node(kind: u32, span: lr_runtime::Span, size: usize, a: Child, b: Child) -> Box<Node> {{
            Box::new(Node(kind, span, size, a, b))
        }}

        lr_runtime::grammar! {{
            struct G<'src>;
            %tree Kind;
            %lexer {{ %skip r"\s+", Name(&'src str) = "[A-Z]+", Number(usize) = "[0-9]+" }}
            %left "+";
            file -> Vec<Box<Node>> : statement* ;
            statement -> Box<Node> : {statements} ;
            expr -> Box<Node>
                : left=expr "+" right=expr  {{ node(0, @$, 0, Some(left), Some(right)) }}
                | "(" expr ")"
                | Number                    {{ node(1, @$, $1, None, None) }}
                ;
        }}

        fn main() {{
            let text = String::from_iter(std::env::args());
            println!("{{}}", {call});
        }}"#
    )
}

/// Returns the CPU seconds that it takes to build a program.
fn build(project: &Path, main: &str) -> std::io::Result<f64> {
    std::fs::write(project.join("src/main.rs"), main)?;
    let run = measure(project, &["cargo", "build", "--release"]);
    assert!(run.success, "cargo failed:\n{}", run.stderr);
    Ok(run.cpu)
}

/// The arguments, if there are any, are the sizes to try.
fn main() -> std::io::Result<()> {
    let project = tempfile::tempdir()?;
    let project = project.path();
    let runtime = repository().join("lr-runtime");
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\nlr-runtime = {{ path = {runtime:?} }}\n"
    );
    std::fs::create_dir(project.join("src"))?;
    std::fs::write(project.join("Cargo.toml"), manifest)?;
    build(project, "fn main() {}")?;

    let asked = Vec::from_iter(std::env::args().flat_map(|it| it.parse()));
    let heading = [
        &["release build, CPU seconds"],
        &CALLS.map(|call| call.0)[..],
    ]
    .concat();
    row(&heading, true);
    for &size in if asked.is_empty() { &SIZES[..] } else { &asked } {
        let mut cells = vec![format!("{size} productions")];
        for (_, call) in CALLS {
            cells.push(format!("{:.1}", build(project, &program(size, call))?));
        }
        row(&cells, false);
    }
    Ok(())
}
