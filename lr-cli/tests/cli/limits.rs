//! Checks that every command answers within bounded memory on a grammar with nine million
//! conflicts.

use crate::support;
use lr_testing::{Output, assert_has, square};

/// Runs `lr` on that grammar, with `declarations` put before it.
fn capped(arguments: &str, declarations: &str) -> Output {
    let grammar = square(3_000, "%token", &["a", "b"], "a : ; b : ;");
    support::capped(arguments, &format!("{declarations}\n{grammar}"), 1_000)
}

#[test]
fn check_counts_them_all_and_explains_the_first() {
    let output = capped("check", "");
    assert_eq!(output.status, 1);
    assert_has(&output.stdout, "and 9000000 reduce/reduce conflicts");
    assert_has(&output.stderr, "at least 2000 conflicts have this cause");
    assert_has(&output.stderr, "8998000 more conflicts not shown");
    assert_eq!(capped("check", "%expect-rr 9000000").status, 0);
}

#[test]
fn json_counts_them_all_and_lists_the_first() {
    let json = capped("check --json --no-examples", "").json();
    assert_eq!(json["reduce_reduce"], 9_000_000);
    assert_eq!(json["conflicts"].as_array().unwrap().len(), 2_000);
}

#[test]
fn classify_and_trace_answer() {
    assert_has(&capped("classify", "").stdout, "it is ambiguous");
    assert_has(&capped("trace T1 T2", "").stdout, "accept");
}

#[test]
fn the_rest_name_their_limit() {
    for (arguments, limit) in [
        ("report", "too large to report"),
        ("check --algorithm ielr", "too large for IELR(1)"),
        ("check --algorithm lr2", "too large for LR(2)"),
    ] {
        let output = capped(arguments, "");
        assert_eq!(output.status, 1);
        assert_has(&output.stderr, limit);
    }
}
