//! Texts that are made of unclosed quotes and comment openers. Each makes the lexer look far ahead
//! for a closing delimiter, and then go back.

use crate::measure::{CALLS, Subject};
use fastrand::Rng;
use lr_generator::ast::Algorithm;

const LEXERS: [&str; 3] = [
    // Strings of several lines, with a prefix, beside lifetimes.
    r#"%skip r"/\*(?s:.)*?\*/", Text = r"b?`([^`\\]|\\[n`])*`", Text = r"'([^'\\\n]|\\n)'", Text = "'[a-z]+""#,
    // Tokens of one line, and content of a narrow kind.
    r#"%skip r"/\*.*?\*/", Text = r"b?`([^`\\\n]|\\[n`])*`", Text = "'[a-z]*'", Text = r"\{[a-z]*\}""#,
    // Closing delimiters that differ from the opening ones.
    r#"Text = r"b`[^}\\]*\}", Text = r"\{[^}\\]*\}", Text = r"'{3}[^\\]*?'{3}", Text = "'[^'\n]*'""#,
];

fn subject(lexer: &str) -> Subject {
    let source = format!(
        r#"grammar! {{ struct G; %tree Kind; %lexer {{ %skip r"\s+", Name = "[a-z]+", {lexer} }}
           file : item* ;  item : Name "=" Text ";" | "/" "*" Name | Text | error ";" ; }}"#
    );
    Subject::new(&source, Algorithm::Lalr).expect("the grammar has no errors")
}

#[track_caller]
fn assert_linear(subject: &Subject, start: &str, piece: &str, size: usize) {
    for call in CALLS {
        let text = |size| start.to_owned() + &piece.repeat(size);
        if let Err(growth) = subject.check_growth(call, size, text) {
            panic!("{start:?} and then {piece:?}: {growth}");
        }
    }
}

#[test]
fn thousands_of_openers_take_linear_time() {
    let cases = [
        (0, "`\n", "\\`\n"),
        (0, "", "/* a\n"),
        (1, "", "/* a "),
        (1, "", "`\\q\n"),
        (2, "", "b` a\n"),
        (2, "", "{ a\n"),
    ];
    for (lexer, start, piece) in cases {
        assert_linear(&subject(LEXERS[lexer]), start, piece, 200);
    }
}

/// The search for a closing delimiter goes on for up to a kilobyte, so the smaller text must be
/// many times as long as that.
fn check_random_pieces(seed: u64, count: usize) {
    let parts = [
        "`", "b`", "'", "'''", "{", "/*", "\\", "\\q", "\n", "\n", "a", " ", "=", ";",
    ];
    let rng = &mut Rng::with_seed(seed);
    for lexer in LEXERS {
        let subject = subject(lexer);
        for _ in 0..count {
            let piece = String::from_iter((0..rng.usize(2..6)).filter_map(|_| rng.choice(parts)));
            assert_linear(
                &subject,
                rng.choice(parts).unwrap(),
                &format!("{piece:24}"),
                200,
            );
        }
    }
}

#[test]
fn random_repetitions_take_linear_time() {
    check_random_pieces(1, 2);
}

#[test]
#[ignore = "slow"]
fn many_random_repetitions_take_linear_time() {
    check_random_pieces(2, 12);
}
