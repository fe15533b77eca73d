//! Texts that are not UTF-8, for a grammar with `%bytes`.

use crate::measure::{CALLS, Subject};
use fastrand::Rng;
use lr_generator::ast::Algorithm;

/// One entry reads on through any number of continuation bytes before it can match.
const GRAMMAR: &str = r#"grammar! { struct G; %bytes; %tree Kind;
    %lexer {
        %skip r"\s+", %skip r"(?-u)/\*(?s:.)*?\*/", Name = "[a-zé→]+",
        Text = r"`[^`\n]*`", Text = r"(?-u)[\x80-\xbf]+\xff", Text = r"(?-u)\x90",
    }
    file : item* ;  item : Name "=" Text ";" | "/" "*" Name | Text | error ";" ; }"#;

#[test]
fn repetitions_of_invalid_utf8_take_linear_time() {
    let subject = Subject::new(GRAMMAR, Algorithm::Lalr).expect("the grammar has no errors");
    let parts = b"\x90 \xc3 \xe2\x86 `\xe9 /*\xff \xff a = ; \n";
    let parts = Vec::from_iter(parts.split(|&it| it == b' '));
    let rng = &mut Rng::with_seed(1);
    let mut random = || Vec::from_iter((0..4).map(|_| parts[rng.usize(..parts.len())])).concat();
    let mixtures = [random(), random(), random()];
    for piece in parts[..4]
        .iter()
        .copied()
        .chain(mixtures.iter().map(Vec::as_slice))
    {
        for call in CALLS {
            if let Err(growth) = subject.check_growth(call, 200, |size| piece.repeat(size)) {
                panic!("{}: {growth}", piece.escape_ascii());
            }
        }
    }
}
