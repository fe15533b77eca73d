//! Anchors and trailing context, and what they must work with.

use lr_runtime::{ErrorKind, grammar};

grammar! {
    struct Ranges;
    %tree RangeKind;
    %lexer {
        %skip " +",
        Name = "[a-z]+",
        Int = "[0-9]+",
        Float = r"[0-9]+\.[0-9]+",
        Float = r"(?i)[0-9]+\.(?![.A-Z])",
    }
    range : term (".." term)? ;
    term : Int | Float | term "." Name %node Member ;
}

#[test]
fn context_decides_between_a_float_and_a_range() {
    let tree = |text| Ranges::tree(text).to_string();
    assert_eq!(tree("1..2"), r#"(Range Int ".." Int)"#);
    assert_eq!(tree("1. .. 2."), r#"(Range Float ".." Float)"#);
    assert_eq!(tree("1.max"), r#"(Range (Member Int "." Name))"#);
}

grammar! {
    struct Listing<'src>;
    %lexer {
        %skip r"\s+",
        %skip r"^#!.*",
        %skip r"(?m)^\*.*" %priority 1,
        %skip r"(?m)^ +;.*",
        Label(&'src str) = r"(?m)^[a-z]+" %priority 2,
        Last(&'src str) = r"(?m)[a-z]+$" %priority 1,
        Word(&'src str) = "[a-z]+",
        Key(&'src str) = r#""[a-z ]*"(?=\s*:)"#,
        Joined(&'src str) = r"\\(?=\n)",
    }
    all -> String : item* { $1.join(" ") } ;
    item -> String
        : Label { format!("{}:", $1) }
        | Last { format!("{}.", $1) }
        | Word { $1.into() }
        | Key ":" { $1.into() }
        | Joined { $1.into() }
        | "*" { "times".into() }
        ;
}

#[test]
fn anchors_hold_at_the_ends_of_lines_in_every_form_of_a_text() {
    let text = "#!run\n* title\nloop add a * b\n*\n * c \\\n\"k\"\n : end";
    for text in [
        text.into(),
        text.replace('\n', "\r\n"),
        format!("\u{feff}{text}"),
    ] {
        assert_eq!(
            Listing::parse(&text).unwrap(),
            r#"loop: add a times b. times c \ "k" end."#
        );
    }
    assert_eq!(Listing::parse("\u{feff}a b").unwrap(), "a: b.");
    assert!(Listing::parse("\n#!run").is_err());
}

#[test]
fn a_skip_that_takes_the_indentation_passes_the_start_of_the_line() {
    assert_eq!(Listing::parse("  ; note").unwrap(), "");
    assert!(Listing::parse("\n  ; note").is_err());
}

#[test]
fn a_match_whose_context_fails_is_one_error() {
    let errors = Listing::parser().recover(r#"a "b c" d"#).errors;
    assert!(matches!(errors[0].kind(), ErrorKind::Syntax));
    assert_eq!(errors[0].span().range(), 2..7);
    assert!(
        errors[0].to_string().ends_with(r#"found `"b c"`"#),
        "{}",
        errors[0]
    );
    assert_eq!(Listing::parser().repair(r#"a "b c" d"#).errors.len(), 1);

    let unclosed = Listing::parse(r#"a "b c"#).unwrap_err();
    assert!(unclosed.at_end() && !matches!(unclosed.kind(), ErrorKind::Syntax));
}

grammar! {
    struct Fenced<'src>;
    %lexer { %skip " +", %skip "(?m)^%.*", Name(&'src str) = "[a-z]+", Open = "(?m)<<$" %push Block }
    %lexer Block { Line(&'src str) = r"[^\r\n]+", %skip r"\n", Close = r"(?m)^>>$" %priority 1 %pop }
    %indent Newline Indent Dedent;
    all -> String : item+ { $1.join(" ") } ;
    item -> String
        : Name Newline { $1.into() }
        | Name Newline Indent all Dedent { format!("{}[{}]", $1, $4) }
        | Open Newline (Line Newline { $1 })* Close Newline { $3.join("+") }
        ;
}

#[test]
fn anchors_work_with_modes_and_indentation() {
    let text = "a\n  b\n% note\n  c\n<<\n>> d\ne >>\n>>\nf";
    for text in [text.into(), text.replace('\n', "\r\n")] {
        assert_eq!(Fenced::parse(&text).unwrap(), "a[b c] >> d+e >> f");
    }
}
