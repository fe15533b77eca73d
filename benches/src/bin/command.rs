//! `lr check` beside Bison: building tables, the size of packed tables, and counterexamples.

use lr_benches::process::{self, Measured, measure, repository, shared_grammar};
use lr_benches::row;
use lr_cli::source::Source;
use std::process::Command;

/// The CPU seconds that Bison gets for one grammar's counterexamples.
const PATIENCE: &str = "--cpu=120";

/// What a level becomes. It names a token, so that it is never left with none.
const NO_LEVEL: &str = "%token UNUSED";

/// The bytes of the arrays that Bison's parser reads.
fn bison_bytes(c: &str) -> usize {
    let arrays = [
        "yypact",
        "yydefact",
        "yypgoto",
        "yydefgoto",
        "yytable",
        "yycheck",
        "yyr1",
        "yyr2",
    ];
    let size = |name: &str| {
        let (before, after) = c.split_once(&format!(" {name}[] ="))?;
        Some(
            (after.split_once('}')?.0.matches(',').count() + 1)
                * before.rsplit_once("int")?.1.parse::<usize>().unwrap_or(32)
                / 8,
        )
    };
    arrays
        .iter()
        .map(|name| size(name).expect("Bison wrote this array"))
        .sum()
}

/// The grammar with each precedence level made a plain `%token`, and no `%prec` or `%expect`.
fn without_precedence(text: &str) -> String {
    let line = |line: &str| {
        let mut words = line.split_whitespace();
        let mut kept = Vec::new();
        while let Some(word) = words.next() {
            match word {
                "%left" | "%right" | "%nonassoc" | "%precedence" => kept.push(NO_LEVEL),
                // In `%token`, a string would be an alias.
                _ if kept.first() == Some(&NO_LEVEL) && word.starts_with('"') => {}
                "%prec" | "%expect" => _ = words.next(),
                _ => kept.push(word),
            }
        }
        kept.join(" ") + "\n"
    };
    text.lines().map(line).collect()
}

fn main() -> std::io::Result<()> {
    process::output(
        Command::new("cargo")
            .args(["build", "--release", "-p", "lr-cli"])
            .current_dir(repository())
            .env_remove("CARGO_TARGET_DIR"),
    );
    let lr = repository().join("target/release/lr").display().to_string();
    let directory = tempfile::tempdir()?;
    let run = |command: &[&str]| measure(directory.path(), command);
    let least = |command: &[&str]| (0..7).map(|_| run(command).cpu).fold(f64::MAX, f64::min);

    row(&["postgres.y, CPU seconds", "lr", "Bison"], true);
    let postgres = shared_grammar("postgres").display().to_string();
    for algorithm in ["lalr", "ielr"] {
        let ours = least(&[
            &lr,
            "check",
            "--no-examples",
            "--algorithm",
            algorithm,
            &postgres,
        ]);
        let theirs = least(&[
            "bison",
            "-fsyntax-only",
            &format!("-Dlr.type={algorithm}"),
            &postgres,
        ]);
        row(
            &[
                algorithm.to_uppercase(),
                format!("{ours:.2}"),
                format!("{theirs:.2} ({:.1}×)", theirs / ours),
            ],
            false,
        );
    }

    println!();
    row(&["packed tables, bytes", "lr", "Bison"], true);
    for name in ["go", "mruby", "postgres"] {
        let path = shared_grammar(name);
        let compiled = lr_generator::compile(
            &lr_cli::formats::read(&Source::read(&path)?)[0].ast,
            &mut Vec::new(),
        );
        let ours = compiled
            .encode(Default::default())
            .and_then(Result::ok)
            .expect("a table")
            .bytes
            .len();
        run(&["bison", "-o", "parser.c", &path.display().to_string()]);
        let theirs = bison_bytes(&std::fs::read_to_string(directory.path().join("parser.c"))?);
        row(
            &[
                format!("{name}.y"),
                ours.to_string(),
                format!("{theirs} ({:.2}×)", theirs as f64 / ours as f64),
            ],
            false,
        );
    }

    println!();
    row(
        &[
            "counterexamples",
            "conflicts",
            "lr: examples, ambiguous",
            "lr: cost",
            "Bison: examples, ambiguous",
            "Bison: cost",
        ],
        true,
    );
    for (name, strip) in [("jsonpath", true), ("jq", true), ("awk", false)] {
        let text = std::fs::read_to_string(shared_grammar(name))?;
        std::fs::write(
            directory.path().join("g.y"),
            if strip {
                without_precedence(&text)
            } else {
                text
            },
        )?;
        let (ours, theirs) = (
            run(&[&lr, "check", "--json", "g.y"]),
            run(&[
                "prlimit",
                PATIENCE,
                "bison",
                "-fsyntax-only",
                "-Wcounterexamples",
                "g.y",
            ]),
        );
        let cost = |run: &Measured| format!("{:.2} s, {:.0} MB", run.cpu, run.megabytes);
        let (ours_has, theirs_has) = (
            |text| ours.stdout.matches(text).count(),
            |text| theirs.stderr.matches(text).count(),
        );
        // Where it finds no ambiguity, Bison prints a first and a second example instead.
        let (shown, proved) = (theirs_has("[-Wcounterexamples]"), theirs_has("  Example: "));
        let title = format!("{name}.y{}", if strip { ", no precedence" } else { "" });
        let found = format!(
            "{}, {}",
            ours_has("\"example\":"),
            ours_has("\"ambiguous\":true")
        );
        row(
            &[
                title,
                ours_has("\"kind\":").to_string(),
                found,
                cost(&ours),
                format!("{shown}, {proved}"),
                cost(&theirs),
            ],
            false,
        );
    }
    Ok(())
}
