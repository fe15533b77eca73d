//! Runs each subcommand as a user would, and checks exit statuses and the main parts of its output.

use crate::support::lr;
use lr_testing::{assert_has, textbook_grammar};
use serde_json::json;
use std::process::{Command, Stdio};

const LISTS: &str = r#"
    fn main() { lr_runtime::grammar! {
        struct Call;
        %token T { Name(String), Open "(", Close ")", Semi ";" }
        %recover arg {}
        call : Name { enter() } "(" arg* ")" ;
        arg : Name ";" ;
    } }"#;

#[test]
fn exit_statuses() {
    assert_eq!(lr("check", textbook_grammar("expressions")).status, 0);
    assert_eq!(lr("check", textbook_grammar("dangling_else")).status, 1);
    assert_eq!(
        lr(
            "check",
            "%expect 1\n".to_string() + &textbook_grammar("dangling_else")
        )
        .status,
        0
    );
    assert_eq!(
        lr(
            "check",
            "%expect 2\n".to_string() + &textbook_grammar("dangling_else")
        )
        .status,
        1
    );
    assert_eq!(lr("check", "%%\ns : missing ;").status, 1);
    assert_eq!(lr("check --algorithm lr9", "").status, 2);
    assert_eq!(lr("check --grammar Other", LISTS).status, 2);
    assert_eq!(lr("trace Nmae", LISTS).status, 2);
    assert_eq!(lr("check --start nope", LISTS).status, 2);
    assert_eq!(lr("import", LISTS).status, 2);
    assert_eq!(
        Command::new(env!("CARGO_BIN_EXE_lr"))
            .args(["check", "no-such-file.y"])
            .output()
            .unwrap()
            .status
            .code(),
        Some(2)
    );
}

#[test]
fn errors_show_their_file_line_and_source_without_colour_in_a_pipe() {
    let stderr = lr(
        "check",
        "// é\ngrammar! { struct G; %token T { Number }\n  s : Numbre ; }",
    )
    .stderr;
    ["g:3:7", "s : Numbre ;", "did you mean `Number`?"]
        .into_iter()
        .for_each(|wanted| assert_has(&stderr, wanted));
    assert!(!stderr.contains('\x1b'));
}

#[test]
fn json_has_a_line_for_each_grammar_even_a_broken_one() {
    let two = "grammar! { struct A; %token T { N, P \"+\" } e : e \"+\" e | N ; } mod m { grammar! { struct B; %token T { N } e : M ; } }";
    let output = lr("check --json", two);
    let lines: Vec<serde_json::Value> = output
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!((output.status, lines.len()), (1, 2));
    let wanted = json!({ "name": "A", "algorithm": "lalr", "states": 5, "shift_reduce": 1, "reduce_reduce": 0 });
    wanted
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(lines[0][key], *value));
    let wanted = json!({ "kind": "shift/reduce", "state": 4, "token": "+", "example": ["e", "+", "e", "+", "e"], "dot": 3, "ambiguous": true });
    wanted
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(lines[0]["conflicts"][0][key], *value));
    assert_eq!(
        (
            &lines[1]["name"],
            &lines[1]["states"],
            &lines[1]["errors"][0]["line"]
        ),
        (&json!("B"), &json!(null), &json!(1))
    );
    assert!(
        lr("check --json --no-examples --grammar A", two).json()["conflicts"][0]
            .get("example")
            .is_none()
    );
}

#[test]
fn classify_ignores_precedence_and_gives_reasons() {
    let output = lr("classify", "%left '+'\n%%\ne : e '+' e | 'n' ;");
    assert_eq!(output.status, 0);
    assert_has(
        &output.stdout,
        "it is ambiguous: `e '+' e '+' e` has two derivations",
    );
    assert_has(
        &lr("classify", textbook_grammar("lvalues")).stdout,
        "shift/reduce conflict on `eq`, between `R : L •` and `S : L • eq R`",
    );
}

#[test]
fn the_textbook_trace() {
    let stdout = lr(
        "trace id plus id times id --algorithm slr",
        textbook_grammar("expressions"),
    )
    .stdout;
    assert_eq!(
        ["shift", "reduce", "accept"].map(|word| stdout.matches(word).count()),
        [5, 8, 1]
    );
    assert_has(&stdout, "0 E 1 plus 6 T 9 times 7 F 10");
    assert_has(&stdout, "=> E plus T times F\n  => E plus T times id\n");
    assert_eq!(
        lr(
            "trace id plus id --format dot",
            textbook_grammar("expressions")
        )
        .stdout
        .matches("->")
        .count(),
        8
    );
}

#[test]
fn traces_show_recovery_and_lookahead() {
    let output = lr("trace Name ( Name ) )", LISTS);
    assert_eq!(output.status, 1);
    ["error", "pop Name", "recover arg"]
        .into_iter()
        .for_each(|wanted| assert_has(&output.stdout, wanted));
    assert_has(&output.stderr, "at token 4: expected `;`, found `)`");
    assert_has(
        &lr("trace Name ( Name ) --repair", LISTS).stdout,
        "insert ;",
    );
    let stdout = lr("trace n x n ;", "%token n x\n%%\ns : n ';' | error ';' ;").stdout;
    ["as error", "discard x", "accept"]
        .into_iter()
        .for_each(|wanted| assert_has(&stdout, wanted));
    assert_eq!(
        lr(
            "trace a x y q --algorithm lr3",
            textbook_grammar("three_ahead")
        )
        .status,
        0
    );
}

#[test]
fn reports_speak_of_what_was_written() {
    let report = lr("report", LISTS).stdout;
    [
        "arg* : arg* arg",
        "{action in call} : %empty",
        "FOLLOW",
        "+ arg : • Name \";\"",
        "ACTION and GOTO",
    ]
    .into_iter()
    .for_each(|wanted| assert_has(&report, wanted));
    let report = lr("report", "%left '+'\n%%\ne : e '+' e | e '*' e | 'n' ;").stdout;
    assert_has(
        &report,
        "on '+', shift or rule 1: settled by precedence as reduce (one level, %left)",
    );
    assert_has(
        &report,
        "shift/reduce conflict on '*', shift or reduce by rule 1 (e): not settled, so the build fails",
    );
    assert_has(
        &lr(
            "report --algorithm lr2",
            textbook_grammar("rules_without_semicolons"),
        )
        .stdout,
        "looking up to 2 tokens ahead",
    );
}

#[test]
fn users_text_stays_text() {
    let hostile =
        "%%\ns : \"</pre><script>alert(1)</script>\" \"\\\"]; x -> y [\\\\\" \"&lt;\" s | ;";
    let page = lr("report --format html", hostile).stdout;
    assert_eq!(page.matches("<script").count(), 1);
    assert_has(&page, "&amp;lt;");
    let (start, end) = (page.find("<svg").unwrap(), page.find("</svg>").unwrap());
    assert!(
        roxmltree::Document::parse(&page[start..end + 6])
            .unwrap()
            .descendants()
            .any(|node| node.text().is_some_and(|text| text.contains("<script>")))
    );
    assert_has(
        &lr("report --format dot", hostile).stdout,
        r#"[label = "\"\\\"]; x -> y [\\\\\""]"#,
    );
    assert_eq!(
        lr("check --json", lr("import", hostile).stdout).json()["states"],
        6
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("%%\ns : {} ;", "'a' ".repeat(900))).unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_lr"))
        .arg("report")
        .arg(file.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
