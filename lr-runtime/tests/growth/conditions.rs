//! Lexers whose entries read far ahead, and are then rejected by their trailing context or by a guard.

use crate::measure::{CALLS, Subject};
use fastrand::Rng;
use lr_generator::ast::Algorithm;
use lr_tables::steps_taken;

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

// The interpreter of the other tests cannot run a guard.
lr_runtime::grammar! {
    struct Guarded;
    %tree Kind;
    %lexer {
        %skip r"\s",
        Long = "[ab]+" %guard |_, rest, _| rest.starts_with(';'),
        Short = "[ab]",
        Open = "'+" %push Quoted,
        "}" %pop,
    }
    %lexer Quoted {
        Text = "[^{]",
        "{" %push Main,
        Close = "[ab ]*'+" %guard |matched, _, opener| { matched.len() == opener.len() } %pop,
    }
    file : item* ;
    item : Long ";" | Short | Open (Text | "{" file "}")* Close | error ";" ;
}

/// Both texts are much longer than the matches that a guard is asked about again.
#[track_caller]
fn assert_guards_are_linear(call: fn(&str), start: &str, piece: &str) {
    let [small, large] = [700, 2_800].map(|length| {
        let text = format!("{start}{} '", piece.repeat(length / piece.len()));
        let before = steps_taken();
        call(&text);
        steps_taken() - before
    });
    assert!(
        large <= 6 * small,
        "{start:?} and {piece:?}: {small} and {large} steps"
    );
}

#[test]
fn guards_take_linear_time() {
    for (start, piece) in [("", "a"), ("''", "a"), ("", "'{")] {
        assert_guards_are_linear(|text| drop(Guarded::parse(text)), start, piece);
    }
}

#[test]
#[ignore = "slow"]
fn guards_take_linear_time_in_recovery() {
    let parts = ["a", "ab", " ", "\n", "'", "''", "{", "}", ";", "?"];
    let rng = &mut Rng::with_seed(3);
    let random = (0..2).map(|_| String::from_iter((0..4).filter_map(|_| rng.choice(parts))));
    for piece in random.chain(["a".into(), "'{".into()]) {
        assert_guards_are_linear(|text| drop(Guarded::tree(text)), "", &piece);
    }
}
