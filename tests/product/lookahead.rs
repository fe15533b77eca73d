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

#[test]
fn shift_resolves_the_conflicts_of_its_alternative() {
    characters! { Marked;
        s -> String
            : "a" x=s %shift "b"  { format!("(a {x})") }
            | "a" x=s "b" y=s     { format!("(a {x} b {y})") }
            | x=e
            ;
        e -> String : x=e "+" y=e %shift { format!("({x}+{y})") } | n=Digit { n.to_string() } ;
    }
    assert_eq!(
        Marked::parse("aa1b2+3+4".chars()).unwrap(),
        "(a (a 1 b (2+(3+4))))"
    );
}
