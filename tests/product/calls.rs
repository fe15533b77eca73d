//! The generated functions, their limits, and their errors.

use crate::support::characters;
use lr_runtime::{ErrorKind, Parser, grammar};

#[test]
fn empty_input() {
    characters! { Nothing; s : %empty ; }
    assert_eq!(Nothing::parse("".chars()), Ok(()));
    assert_eq!(Nothing::parser().finish(), Ok(()));
    assert_eq!(
        Nothing::parse("a".chars()).unwrap_err().to_string(),
        "expected end of input, found `a`"
    );
}

#[test]
fn nonassoc_leaves_its_token_out_of_the_expected_list() {
    characters! { Compare; %nonassoc ","; %left "+"; e : e "," e | e "+" e | "a" ; }
    assert_eq!(
        Compare::parse("a,a+a,a".chars()).unwrap_err().expected(),
        ["+", "end of input"]
    );
}

#[test]
fn an_empty_rule_that_overwrites_the_stack_does_not_spoil_the_expected_list() {
    characters! { Merged; s : w ";" | "(" w ")" ; w : run o ; run : "a" "a" "a" | "a" "a" "a" "b" ; o : %empty | "m" ; }
    assert_eq!(
        Merged::parse("aaa)".chars()).unwrap_err().expected(),
        ["b", "m", ";"]
    );
}

#[test]
fn accepted_conflicts_are_resolved_as_in_yacc() {
    characters! { Yacc;
        %expect 1; %expect-rr 1;
        s -> String : "a" inner=s { format!("[{inner}]") } | "a" inner=s "b" { format!("<{inner}>") } | "(" x ")" | "(" y ")" | "+" y ;
        x -> String : "m" { "x".into() } ;
        y -> String : "m" { "y".into() } ;
    }
    assert_eq!(Yacc::parse("aa(m)b".chars()).unwrap(), "[<x>]");
}

#[test]
fn the_depth_limit_is_exact_and_final() {
    characters! { Nest; s : "(" s ")" | "a" ; }
    assert!(Nest::parser().max_depth(4).parse("((a))".chars()).is_ok());
    assert_eq!(
        Nest::parser()
            .max_depth(3)
            .parse("((a))".chars())
            .unwrap_err()
            .kind(),
        &ErrorKind::TooDeep
    );
    assert_eq!(
        Nest::parse(std::iter::repeat('('))
            .unwrap_err()
            .span()
            .start,
        1_000_000
    );
    let mut parser = Nest::parser().max_depth(0);
    assert_eq!(
        [parser.push('('), parser.push('a')].map(|result| result.unwrap_err().into_kind()),
        [ErrorKind::TooDeep; 2]
    );
}

#[test]
fn several_starts_share_one_table() {
    characters! { Two; %start sum digit; sum -> u32 : digit | a=sum "+" b=digit { a + b } ; digit -> u32 : Digit ; }
    assert_eq!(
        [
            Two::parse("1+2".chars()),
            Two::parse_sum("4".chars()),
            Two::parse_digit("5".chars())
        ],
        [Ok(3), Ok(4), Ok(5)]
    );
    let mut parser: Parser<'static, Two, 1> = Two::digit_parser();
    parser.push('7').unwrap();
    assert_eq!(parser.expected(), ["end of input"]);

    let mut parser = Two::sum_parser();
    parser.push('1').unwrap();
    assert_eq!(parser.parse("+2+".chars()).unwrap_err().span().start, 4);
}

#[test]
fn generics_with_bounds_and_associated_types() {
    trait Algebra {
        type Value;
        fn combine(&mut self, values: Vec<Self::Value>) -> Self::Value;
    }
    enum Token<'a, V> {
        Value(V),
        Borrowed(&'a V),
        Open,
        Close,
    }
    grammar! {
        struct Fold<'a, A: Algebra + ?Sized, const LIMIT: usize> where A::Value: Clone;
        %token Token<'a, A::Value> { Value(A::Value), Borrowed(&'a A::Value), Open, Close }
        %context algebra: A;
        e -> A::Value : Value | Borrowed { $1.clone() } | Open e* Close { $2.truncate(LIMIT); algebra.combine($2) } ;
    }
    impl Algebra for () {
        type Value = u8;
        fn combine(&mut self, values: Vec<u8>) -> u8 {
            values.iter().sum()
        }
    }
    let tokens = [
        Token::Open,
        Token::Value(1),
        Token::Borrowed(&2),
        Token::Value(4),
        Token::Close,
    ];
    assert_eq!(
        Fold::<dyn Algebra<Value = u8>, 2>::parse(tokens, &mut ()),
        Ok(3)
    );
}

#[test]
fn generics_with_defaults() {
    grammar! {
        pub(crate) struct Fill<'a, 'b: 'a, #[allow(unused)] F: for<'c> Fn(&'c str) -> u8 = fn(&str) -> u8, const N: usize = { 1 + 1 },>
        where for<'c> &'c F: Sized, 'b: 'a,;
        %token &'b str { Word(&'a str) = word => word }
        %context measure: F;
        s -> [u8; N] : Word { [measure($1); N] } ;
    }
    let mut length: fn(&str) -> u8 = |word| word.len() as u8;
    assert_eq!(<Fill>::parse(["abc"], &mut length), Ok([3, 3]));
}

#[test]
fn a_macro_may_supply_types_aliases_and_actions() {
    macro_rules! binary {
        ($name:ident, $ty:ty, $alias:literal, $sign:pat, |$a:ident, $b:ident| $action:expr) => {
            grammar! {
                struct $name;
                %token char { Digit($ty) = c @ '0'..='9' => c as $ty - 48, $alias = $sign, "!" = '!' }
                e -> $ty : Digit | $a=e $alias $b=Digit { 2 * $action } | "!" $a=Digit $b=Digit { @0.end as $ty * $action } ;
            }
        };
    }
    binary!(Doubled, u64, "+", '+' | '&', |a, b| a + b);
    assert_eq!(Doubled::parse("1&2".chars()), Ok(6));
    assert_eq!(Doubled::parse("!12".chars()), Ok(9));
}

#[test]
fn display_names_shorten_the_message_and_leave_the_list() {
    characters! { Named;
        s : e ";" | "m" pattern ;
        e "an expression" : atom | e operator atom ;
        %inline operator "an operator" : "+" | "*" ;
        atom "an operand" : Digit | "(" e ")" | "a" ;
        pattern "a pattern" : Digit | "(" | "a" ;
    }
    let message = |text: &str| Named::parse(text.chars()).unwrap_err().to_string();
    assert_eq!(message(";"), "expected an expression or `m`, found `;`");
    assert_eq!(message("1+"), "expected an operand, found end of input");
    assert_eq!(message("m;"), "expected a pattern, found `;`");
    assert_eq!(message("1a"), "expected an operator or `;`, found `a`");
    assert_eq!(
        Named::parse("m;".chars()).unwrap_err().expected(),
        ["Digit", "a", "("]
    );
}

#[test]
fn what_a_macro_passes_on_keeps_its_grouping() {
    macro_rules! grouped {
        ($sum:expr, $shift:expr, $either:expr, $choice:pat, $object:ty) => {
            grammar! {
                struct Grouped;
                %token char { Never = _ if !$either, N(usize) = _c @ $choice => $sum * 2 }
                %context unused: &'static $object;
                s -> [usize; 3] : a=N b=scaled<N> Never? { [a, b, $shift + @a.end] } ;
                scaled<X> -> X : x=X { (x..X::MAX).start * $sum } ;
            }
        };
    }
    grouped!(
        1 + 2,
        1 << 4,
        1 > 0 || 2 > 0,
        'a' | 'b',
        dyn std::fmt::Debug + Sync
    );
    assert_eq!(
        Grouped::parse("ab".chars(), &mut (&() as _)),
        Ok([6, 18, 17])
    );
}

#[test]
fn a_trait_object_for_a_context_and_a_macros_own_at_sign() {
    macro_rules! tagged {
        (@twice $value:expr) => {
            2 * $value
        };
    }
    grammar! {
        struct Printer;
        %token u8 { N(u8) = n }
        %context out: dyn std::fmt::Write;
        s : N { write!(out, "{}{}", tagged!(@twice $1), 'found: { break 'found @1.end }).unwrap(); } ;
    }
    let mut text = String::new();
    Printer::parse([4], &mut text).unwrap();
    assert_eq!(text, "81");
}

#[test]
fn a_glob_import_of_the_runtime_hides_no_method_of_std() {
    use lr_runtime::*;
    let text = String::from("a b");
    assert_eq!(text.split(' ').count(), 2);
    assert_eq!(Span::from(0..1).range(), 0..1);
}
