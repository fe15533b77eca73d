//! `%algorithm`.

use crate::support::characters;

#[test]
fn ielr_and_lr1_keep_apart_what_lalr_merges() {
    macro_rules! with {
        ($algorithm:ident) => {{
            characters! { Brackets;
                %algorithm $algorithm;
                s -> char : "(" x ")" | "a" x "b" | "(" y "b" | "a" y ")" ;
                x -> char : "m" { 'x' } ;
                y -> char : "m" { 'y' } ;
            }
            ["(m)", "amb", "(mb", "am)"].map(|text| Brackets::parse(text.chars()).unwrap())
        }};
    }
    assert_eq!(
        [with!(ielr), with!(lr1), with!(lr2)],
        [['x', 'x', 'y', 'y']; 3]
    );
}

#[test]
fn three_tokens_ahead_pushed_with_spans_and_expected_lists() {
    characters! { Three;
        %algorithm lr3;
        %context log: Vec<(char, usize)>;
        s -> u32 : x Digit "," "a" | y Digit "," "b" ;
        x : "m" { log.push(('x', @0.end)); } ;
        y : "m" { log.push(('y', @0.end)); } ;
    }
    let mut log = Vec::new();
    let mut parser = Three::parser(&mut log);
    "m7,".chars().for_each(|c| parser.push(c).unwrap());
    assert_eq!(parser.push(';').unwrap_err().expected(), ["a", "b"]);
    assert!(parser.context().is_empty());
    parser.push('b').unwrap();
    assert_eq!(parser.finish(), Ok(7));
    assert_eq!(log, [('y', 1)]);
    assert_eq!(
        Three::parse("m7".chars(), &mut log)
            .unwrap_err()
            .to_string(),
        "expected `,`, found end of input"
    );
}
