//! Lexers whose entries read far ahead, and are then rejected by their trailing context.

use crate::measure::{CALLS, Subject};
use fastrand::Rng;
use lr_generator::ast::Algorithm;

const LEXERS: [&str; 4] = [
    // The token is long, and the context is short.
    r#"Long = "[ab]+(?=;)" %priority 1, Short = "[ab]""#,
    // The context is long, and is asked about at every length of the token.
    r#"Long = "a+(?=[ab ]*;)" %priority 1, Short = "[ab]", Short = r"b (?![^;]*\z)""#,
    // Nothing is left when the context fails.
    r#"Long = "'([^']|'')*'(?=;)", Short = "(?m)a[ab]*$", Short = "b(a|b)*;(?!a)""#,
    r#"Long = r"(?m)^a[^;]*b(?=\s*;)", Short = "[ab]", %skip "(?m)^ *'.*$""#,
];

fn subject(lexer: &str) -> Subject {
    let source = format!(
        r#"grammar! {{ struct G; %tree Kind; %lexer {{ %skip r"\s", {lexer} }}
           file : item* ;  item : Long ";" | Short | error ";" ; }}"#
    );
    Subject::new(&source, Algorithm::Lalr).expect("the grammar has no errors")
}

#[track_caller]
fn assert_linear(subject: &Subject, piece: &str, end: &str) {
    for call in CALLS {
        let text = |size| piece.repeat(size) + end;
        if let Err(growth) = subject.check_growth(call, 600 / piece.len(), text) {
            panic!("{piece:?} and then {end:?}: {growth}");
        }
    }
}

#[test]
fn rejected_matches_take_linear_time() {
    let cases = [
        (0, "a", " "),
        (1, "a", ""),
        (1, "ab ", ";"),
        (2, "'a'", "'"),
        (3, "ab\n", ""),
    ];
    for (lexer, piece, end) in cases {
        assert_linear(&subject(LEXERS[lexer]), piece, end);
    }
}

fn check_random_pieces(seed: u64, count: usize) {
    let parts = ["a", "a", "b", "ab", " ", "\n", "\r\n", "'", "''", ";", "?"];
    let rng = &mut Rng::with_seed(seed);
    for lexer in LEXERS {
        let subject = subject(lexer);
        for _ in 0..count {
            let piece = String::from_iter((0..rng.usize(1..5)).filter_map(|_| rng.choice(parts)));
            assert_linear(&subject, &piece, rng.choice(parts).unwrap());
        }
    }
}

#[test]
fn random_repetitions_take_linear_time() {
    check_random_pieces(1, 1);
}

#[test]
#[ignore = "slow"]
fn many_random_repetitions_take_linear_time() {
    check_random_pieces(2, 8);
}
