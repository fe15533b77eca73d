//! No control character of a grammar, an input or an argument reaches a terminal.

use crate::support::{self, lr, lr_beside};
use clap::Parser;
use lr_cli::commands::arguments::Arguments;
use lr_cli::commands::run as command;
use lr_cli::source::Source;
use lr_testing::{Output, assert_has};
use std::process::Command;

const CONTROLS: &str = "\u{1b}[8m\u{7}\u{8}\u{7f}\u{85}\u{9b}\u{61c}\u{200f}\u{202e}\u{2066}";

#[track_caller]
fn assert_harmless(output: &Output) {
    for text in [&output.stdout, &output.stderr] {
        let is_raw = |it: char| {
            !matches!(it, '\n' | '\t') && it.is_control() || it > '~' && CONTROLS.contains(it)
        };
        assert!(!text.contains(is_raw), "{text:?}");
    }
}

/// Returns a grammar with a token made of control characters. They are written raw, or as Rust
/// escapes if `escaped` is set.
fn grammar(declarations: &str, escaped: bool) -> String {
    let token = match escaped {
        true => CONTROLS.escape_default().to_string(),
        false => CONTROLS.into(),
    };
    format!(
        r#"grammar! {{ struct G; {declarations} %lexer {{ Op "{token}", Other = "[^n\\x1b]" }}
           e : e "{token}" e | "n" | Other ; }}"#
    )
}

#[test]
fn every_command_escapes_them() {
    let calls = [
        "check",
        "check --all",
        "check --json",
        "classify",
        "classify --json",
        "report",
        "report --format dot",
        "report --format html",
        "trace n Op n",
        "trace n Op Op",
        "trace n Op n --format dot",
        "trace n n --repair",
        "parse text",
        "fix --write",
    ];
    for escaped in [false, true] {
        for call in calls {
            let output = lr_beside(call, grammar("", escaped), "n");
            assert_harmless(&output);
            assert_has(&(output.stdout + &output.stderr), "9b");
        }
        let tree = "%tree K; %left Op;";
        for (declarations, options) in [
            ("%left Op;", ""),
            ("%left Op;", " --tokens"),
            (tree, ""),
            (tree, " --format sexp"),
            (tree, " --format dot"),
            (tree, " --format json"),
        ] {
            for (status, text) in [
                (0, format!("n{CONTROLS}\u{9b}")),
                (1, format!("\u{9b}\r\u{1b}\u{202e}{CONTROLS}")),
            ] {
                let output = lr_beside(
                    &format!("parse text{options}"),
                    grammar(declarations, escaped),
                    text,
                );
                assert_eq!(output.status, status, "{}", output.stderr);
                assert_harmless(&output);
            }
        }
    }
}

#[test]
fn json_keeps_its_meaning() {
    let json = lr("check --json", grammar("", false)).json();
    assert_eq!(json["conflicts"][0]["token"], CONTROLS);
    let text = format!("\\{CONTROLS}\u{9b}");
    let json = lr_beside(
        "parse text --format json",
        grammar("%tree K; %left Op;", true),
        &text,
    )
    .json();
    let nodes = json["nodes"].as_array().unwrap().iter();
    assert_eq!(
        nodes
            .filter_map(|it| it["text"].as_str())
            .collect::<String>(),
        text
    );
}

#[test]
fn a_caret_stays_under_its_token() {
    let grammar = r#"grammar! { struct G; %lexer { %skip r"[\x1b\u{9b}\s]" } s : "a" "b" ; }"#;
    let stderr = lr_beside("parse text", grammar, "\r\n\u{1b}a\u{9b}a\r\n").stderr;
    assert_has(&stderr, "2 | ␛a\u{fffd}a\n  |    ^\n");
    assert_has(&stderr, "text:2:4\n");
}

#[cfg(unix)]
#[test]
fn names_of_files_are_escaped_also_where_colours_are_kept() {
    let directory = tempfile::tempdir().unwrap();
    let name = &format!("g{CONTROLS}");
    std::fs::write(directory.path().join(name), grammar("", false)).unwrap();
    let missing = &format!("no{CONTROLS}");
    let calls: [&[&str]; 5] = [
        &["check", name],
        &["report", "--format", "html", name],
        &["check", missing],
        &["check", "g", name],
        &["trace", name, missing],
    ];
    let colours = regex::Regex::new("\x1b\\[(0|1|3[0-9]|4|9[0-9])m").unwrap();
    for arguments in calls {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
        command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1");
        let mut output: Output = command
            .current_dir(&directory)
            .args(arguments)
            .output()
            .unwrap()
            .into();
        assert!(colours.is_match(&output.stderr));
        output.stderr = colours.replace_all(&output.stderr, "").into();
        assert_harmless(&output);
        assert_has(&output.stderr, "\\u{1b}[8m");
    }
}

#[test]
fn a_fixed_file_is_exact_except_on_a_terminal() {
    let arguments = Arguments::parse_from(["lr", "fix", "g"]);
    let source = Source::new("g", grammar("%left Op;", false).as_bytes());
    let outcome = command::execute(&arguments, &source).unwrap();
    assert_eq!(outcome.stdout(false), source.bytes);
    assert_eq!(outcome.stdout(true), grammar("%left Op;", true).as_bytes());
}

#[test]
fn imported_code_keeps_its_meaning() {
    let file = format!(
        "grammar; // {CONTROLS}\npub S: (&'static str, &'static str, &'static [u8], char) = \
         \"{CONTROLS}\" => (\"{CONTROLS}\",\u{c}r#\"\\{CONTROLS}\"#, /* \u{9b} */ b\"\u{1b}\", '\u{9b}');"
    );
    let output = lr("import", file);
    assert_harmless(&output);
    let program = format!(
        "{} fn main() {{ let text = {CONTROLS:?}; \
         assert_eq!(m::SParser::parse(text).unwrap(), (text, &*format!(\"\\\\{{text}}\"), &[27][..], '\\u{{9b}}')); }}",
        support::module("m", output)
    );
    support::run("controls", &program);
}
