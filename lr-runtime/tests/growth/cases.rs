//! Grammars and inputs that are hard to keep linear, each for a reason of its own.

use crate::measure::{CALLS, Call, Subject};
use lr_cli::interpreter::text_parser;
use lr_generator::ast::Algorithm;
use lr_runtime::ErrorKind;

fn subject(algorithm: Algorithm, body: &str) -> Subject {
    let lexer = if body.contains("%lexer") {
        ""
    } else {
        "%lexer {}"
    };
    let source = format!("grammar! {{ struct G; %algorithm glr; %tree Kind; {lexer} {body} }}");
    Subject::new(&source, algorithm).expect("the grammar has no errors")
}

#[track_caller]
fn assert_valid_and_linear(algorithm: Algorithm, body: &str, text: impl Fn(usize) -> String) {
    let subject = subject(algorithm, body);
    for call in CALLS {
        assert_eq!(
            subject.check_growth(call, 600, &text).unwrap().errors,
            0,
            "{call:?}"
        );
    }
    // With an error at its end, all of the text is also read ahead of the parser.
    let broken = subject.check_growth(Call::Diagnose, 600, |size| text(size) + "?");
    assert_eq!(broken.unwrap().errors, 1);
}

#[test]
fn a_conflict_at_every_depth_of_a_deep_prefix() {
    let body = r#"file : s "," a "n" "x" | s "," b "n" "y" ;  a : %empty ;  b : %empty ;
                  s : "-" s | "-" s "," "k" | "v" ;"#;
    assert_valid_and_linear(Algorithm::Glr, body, |size| "-".repeat(size) + "v,nx");
}

#[test]
fn an_else_if_chain() {
    let body = r#"s : "i" s %dprec 2 | "i" s "e" s %dprec 1 | "x" ;"#;
    assert_valid_and_linear(Algorithm::Glr, body, |size| "ixe".repeat(size) + "x");
}

#[test]
fn a_right_recursive_list_beside_a_merge() {
    let body = r#"%merge sum |a, b| { a }
                  file : list | list "," "end" ;  list : item | item "," list ;
                  item : "n" | "end" | "(" sum ")" ;  sum -> u8 : sum "+" sum | "n" { 1 } ;"#;
    assert_valid_and_linear(Algorithm::Glr, body, |size| "n,".repeat(size) + "n");
}

#[test]
fn right_recursion_within_an_open_conflict() {
    for tail in ["", "nothing"] {
        let body = format!(
            r#"file : a list "n" "x" | b list "n" "y" nothing ;  a : "s" ;  b : "s" ;
               list : "n" | "n" list {tail} ;  nothing : %empty ;"#
        );
        assert_valid_and_linear(Algorithm::Glr, &body, |size| {
            format!("s{}y", "n".repeat(size))
        });
    }
}

#[test]
fn a_list_whose_conflicts_overlap_does_not_wait() {
    let body = r#"all : rule* ;  rule : "n" "n" ":" names ;  names : %empty | names "n" ;"#;
    let subject = subject(Algorithm::Lr3, body);
    let text = format!("nn:{}:n", "n".repeat(5_000));
    assert_eq!(
        text_parser(subject.tables, ()).max_depth(20).parse(&text),
        Ok(())
    );
}

#[test]
fn a_long_production_with_very_many_derivations_is_reported_at_once() {
    let body = r#"row : list list list list list ";" ;  list : "n" | list "n" ;"#;
    let subject = subject(Algorithm::Glr, body);
    let text = "n".repeat(300) + ";";
    let error = text_parser(subject.tables, ()).parse(&text).unwrap_err();
    assert_eq!(*error.kind(), ErrorKind::Ambiguous);
    for call in CALLS {
        let cost = subject.cost(call, &text);
        assert!(
            cost.steps < 20_000_000 && cost.peak_bytes < 50_000_000,
            "{cost:?}"
        );
    }
}

#[test]
fn the_limit_on_derivations_holds_within_one_token() {
    let body =
        r#"%merge row |a, b| { a }  row : list list list list list ";" ;  list : "n" | list "n" ;"#;
    let tables = subject(Algorithm::Glr, body).tables;
    let parse = |count| {
        text_parser(tables, ())
            .max_depth(20_000)
            .parse(&("n".repeat(count) + ";"))
    };
    assert_eq!(parse(20), Ok(()));
    let allocated = allocation_counter::measure(|| {
        assert_eq!(*parse(300).unwrap_err().kind(), ErrorKind::TooDeep);
    });
    assert!(allocated.bytes_max < 50_000_000, "{allocated:?}");
}

/// Each line lacks its `=`. Deleting the quote instead would make `inside` begin a long piece.
#[track_caller]
fn assert_repair_is_linear(entries: &str, modes: &str, inside: &str) {
    let body = format!(
        r#"%lexer {{ %skip r"\s+", Name = "[a-z]+", "'" %push Quoted, {entries} }}
           %lexer Quoted {{ Text = "[^']+", "'" %pop }}  {modes}
           file : (Name "=" "'" Text "'" ";")* ;"#
    );
    let subject = subject(Algorithm::Lalr, &body);
    let text =
        |size| format!("a '{inside}';\n").repeat(size) + &format!("a = '{inside}';\n").repeat(size);
    for call in [Call::Repair, Call::Tree, Call::Diagnose] {
        assert_eq!(subject.check_growth(call, 100, text).unwrap().errors, 1_000);
    }
}

#[test]
fn a_candidate_repair_that_opens_a_comment() {
    let mode =
        r#"%lexer Comment { %skip r"/\*" %push Comment, %skip r"\*/" %pop, %skip r"[^*/]+|\*|/" }"#;
    assert_repair_is_linear(r#"%skip r"/\*" %push Comment"#, mode, "src/*");
    assert_repair_is_linear(r#"%skip r"(?s)/\*.*?\*/""#, "", "src/*");
}

#[test]
fn a_candidate_repair_that_enters_a_mode_which_can_read_nothing() {
    assert_repair_is_linear(
        r##"%skip "#" %push Digits"##,
        r#"%lexer Digits { %skip "[0-9]" %pop }"#,
        "#",
    );
}

#[test]
fn many_errors_above_a_deep_stack_that_has_no_recovery_point() {
    let body = r#"file : nest | "[" error "]" ;  nest : "(" nest ")" | "n" ;"#;
    let subject = subject(Algorithm::Lalr, body);
    let text = |size| "(".repeat(10 * size) + &"]]]]]]]]((((((((".repeat(size / 10);
    assert!(subject.check_growth(Call::Tree, 200, text).unwrap().errors > 100);
}

const BLOCKS: &str = r#"%lexer { %skip r"\s+", Name = "[a-z]+", Text = "'[^'\n]*'" }
    file : statement* ;
    statement : "if" Name "{" statement* "}" | Name "(" separated<(Name | Text), ","> ")" ";" ;"#;

#[test]
fn many_mistakes_that_are_repaired_before_their_errors() {
    let subject = subject(Algorithm::Lalr, BLOCKS);
    let mistakes = [
        "fi a {\n  b(c);\n}\n",
        "if a {\n  b(c);\n}}\n",
        "b('c, 'd');\n",
        "if a\nb(c);\n",
    ];
    for mistake in mistakes {
        let text = |size| (mistake.to_owned() + &"if a {\n  b(c);\n}\n".repeat(4)).repeat(size);
        for call in [Call::Tree, Call::Diagnose] {
            let cost = subject.check_growth(call, 20, text).unwrap();
            assert_eq!(cost.errors, 200, "{mistake}");
        }
    }
}

#[test]
fn many_blocks_that_are_never_closed() {
    let subject = subject(Algorithm::Lalr, BLOCKS);
    let text = |size| "if a {\n  b(c);\nd(e)\nf(g);\n".repeat(size);
    assert!(
        subject
            .check_growth(Call::Diagnose, 400, text)
            .unwrap()
            .errors
            >= 4_000
    );
}

#[test]
#[ignore = "slow"]
fn reading_ahead_takes_bounded_memory() {
    let subject = subject(Algorithm::Lalr, BLOCKS);
    let peak = |size: usize| {
        let text = "if a {\n  b(c);\n}\n".repeat(size) + "}";
        subject.cost(Call::Diagnose, &text).peak_bytes
    };
    let (small, large) = (peak(10_000), peak(50_000));
    assert!(
        large <= small + small / 10 && large < 60_000_000,
        "{small} {large}"
    );
}

#[test]
fn errors_at_the_end_of_long_right_recursive_lists() {
    let body = r#"file : (list ";" | "(" list ")")* ;  list : "n" | "n" list ;"#;
    let subject = subject(Algorithm::Lalr, body);
    let text = |size| ("n".repeat(size) + ")").repeat(3);
    assert_eq!(
        subject
            .check_growth(Call::Diagnose, 1_000, text)
            .unwrap()
            .errors,
        3
    );
}
