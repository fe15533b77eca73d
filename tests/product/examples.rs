//! The programs in `examples`, run on good and bad input.

use crate::support::{repository, run};
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// Cargo's records of the built examples. With `--workspace` the dependencies have the features
/// that a plain `cargo test` gives them, so after that nothing is built again.
static ARTIFACTS: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let build = [
        "build",
        "--workspace",
        "--examples",
        "--message-format=json",
    ];
    let output = run(Command::new(env!("CARGO"))
        .current_dir(repository())
        .args(build));
    output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
});

/// Runs an example. Returns true and its output if it succeeded, and otherwise false and its errors.
fn example(name: &str, arguments: &[&str], input: &str) -> (bool, String) {
    let mut artifacts = ARTIFACTS.iter().filter(|it| it["target"]["name"] == name);
    let mut command = Command::new(artifacts.find_map(|it| it["executable"].as_str()).unwrap());
    command.current_dir(repository()).args(arguments);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let shown = if output.status.success() {
        output.stdout
    } else {
        output.stderr
    };
    (output.status.success(), String::from_utf8(shown).unwrap())
}

#[track_caller]
fn assert_fails_with((success, output): (bool, String), parts: &[&str]) {
    assert!(
        !success && parts.iter().all(|part| output.contains(part)),
        "{output}"
    );
}

#[test]
fn calc() {
    assert_eq!(example("calc", &["2 + 3 * 4"], ""), (true, "14\n".into()));
    assert_eq!(
        example("calc", &["-2 ^ 2 - 1.5"], ""),
        (true, "-5.5\n".into())
    );
    assert_fails_with(
        example("calc", &["1 + é"], ""),
        &["found `é`", "arguments:1:5", "1 | 1 + é\n  |     ^"],
    );
}

#[test]
fn json() {
    assert_eq!(
        example("json", &[], "{ \"a\": [1, -2e3, null],\n \"\\u00e9\": {} }"),
        (true, "{\"a\":[1,-2e3,null],\"\\u00e9\":{}}\n".into())
    );
    assert_fails_with(
        example("json", &[], "[1,\n \"é\" 2]"),
        &["expected `,`, found `2`", "standard input:2:5", "^"],
    );
    assert_fails_with(
        example("json", &[], &"[".repeat(5_000)),
        &["nested too deeply"],
    );
}

#[test]
fn jsonc() {
    assert_eq!(
        example("jsonc", &[], "[1,//\n2]"),
        (true, "[\n  1, //\n  2\n]\n".into())
    );
    assert_fails_with(example("jsonc", &[], "[1 2]"), &["insert `,`"]);
}

#[test]
fn rust_tokens() {
    assert_eq!(
        example("rust_tokens", &[], "f(1..)"),
        (
            true,
            "ident f\ngroup (\n  literal \"1\"\n  punct .\n  punct .\n".into()
        )
    );
    assert_fails_with(example("rust_tokens", &[], "a /* /* */"), &["not closed"]);
}

#[test]
fn typedef() {
    let wanted =
        "a is multiplied by b\na is now a type, the same as int\nb is declared as a pointer to a\n";
    assert_eq!(
        example("typedef", &["a * b; typedef int a; a * b;"], ""),
        (true, wanted.into())
    );
}

#[test]
fn repl() {
    assert_eq!(
        example("repl", &[], "1 +\n(2 *\n30)\n\n+\n"),
        (
            true,
            "> ... ... 61\n> > error: expected `digit`, `(` or end of input, found `+`\n> ".into()
        )
    );
}

#[test]
fn lua_reports_every_error_with_its_repair() {
    let path = format!("{}/errors.lua", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(
        &path,
        "local x = = 1\nif x y() end\nprint('a' 3x)\nt = {1 2}\nwhile x do f(1",
    )
    .unwrap();
    let parts = [
        "expected an expression, found `=`",
        "remove `=`",
        "insert `then`",
        "cannot read a number: it is malformed",
        "insert `,`",
        "insert `)`, then insert `end`",
    ];
    assert_fails_with(example("lua", &[&path], ""), &parts);
}
