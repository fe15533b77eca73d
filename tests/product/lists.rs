//! Optionals, lists, groups, parameters and inlining.

use crate::support::characters;
use lr_runtime::grammar;

#[test]
fn expansion_in_place_adds_no_conflict() {
    characters! { Around; s -> (usize, usize) : before="a"* "m" after="a"* { (before.len(), after.len()) } ; }
    assert_eq!(
        ["m", "am", "ma", "aama"].map(|text| Around::parse(text.chars()).unwrap()),
        [(0, 0), (1, 0), (0, 1), (2, 1)]
    );
    characters! { Lifetime; t -> usize : "a" { 0 } | "*" "a"? inner=t { inner + 1 } ; }
    assert_eq!(
        ["a", "*a", "*aa", "*a*a"].map(|text| Lifetime::parse(text.chars()).unwrap()),
        [0, 1, 1, 2]
    );
}

#[test]
fn many_optionals_become_helpers() {
    grammar! {
        struct Flags;
        %token u8 {
            A = 0, B = 1, C(u8) = n @ 2, D = 3, E = 4, F = 5, G = 6, H = 7, I = 8, J = 9, K = 10,
            L = 11, M = 12, N = 13, O = 14, P = 15, Q = 16, R = 17, S = 18, T(u8) = n @ 19, U = 20,
        }
        s -> [Option<u8>; 3] : A? B? C? D? E? F? G? H? I? J? K? L? M? N? O? P? Q? R? S? T? U? { [$3, $20, $21.map(|()| 20)] } ;
    }
    assert_eq!(Flags::parse(0..21), Ok([Some(2), Some(19), Some(20)]));
    assert_eq!(Flags::parse([5, 19]), Ok([None, Some(19), None]));
    assert!(Flags::parse([19, 5]).is_err());
}

#[test]
fn groups_give_their_one_value_or_a_tuple() {
    characters! { Groups;
        s -> Vec<(u32, Option<u32>)> : "m"? (Digit "a"* ("," Digit | ";" Digit "b"?)?)+ ;
    }
    assert_eq!(
        Groups::parse("m1aa,234;5b".chars()).unwrap(),
        [(1, Some(2)), (3, None), (4, Some(5))]
    );
    characters! { Unused; s -> u32 : (Digit | "a")* ";" last=Digit { last } ; }
    assert_eq!(Unused::parse("1a2;3".chars()), Ok(3));
}

#[test]
fn the_three_separated_lists() {
    characters! { Lists;
        %start any some trailing_list;
        any -> Vec<u32> : separated<Digit, ","> ;
        some -> Vec<u32> : separated1<Digit, ","> ;
        trailing_list -> Vec<u32> : trailing<Digit, ("," | ";")> ;
    }
    let all = |text: &str| {
        [
            Lists::parse_any(text.chars()),
            Lists::parse_some(text.chars()),
            Lists::parse_trailing_list(text.chars()),
        ]
        .map(Result::ok)
    };
    assert_eq!(all(""), [Some(vec![]), None, Some(vec![])]);
    assert_eq!(
        all("1,2"),
        [Some(vec![1, 2]), Some(vec![1, 2]), Some(vec![1, 2])]
    );
    assert_eq!(all("1,2;"), [None, None, Some(vec![1, 2])]);
    assert_eq!(all(","), [None, None, None]);
}

#[test]
fn parameters_stand_for_symbols_and_for_their_types() {
    grammar! {
        struct Generic;
        %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "a" = 'a', "(" = '(', ")" = ')' }
        s -> ((u32, ()), Vec<u32>) : pair<or_default<Digit>, within<"a">> within<within<Digit+>> { ($1, $2) } ;
        pair<K, V> -> (K, V) : K V { ($1, $2) } ;
        within<X> -> X : "(" X ")" ;
        %inline or_default<X> -> X : X | %empty { X::default() } ;
    }
    assert_eq!(
        Generic::parse("(a)((12))".chars()),
        Ok(((0, ()), vec![1, 2]))
    );
    assert_eq!(Generic::parse("7(a)((3))".chars()), Ok(((7, ()), vec![3])));
}

#[test]
fn precedence_and_spans_reach_through_an_inlined_operator() {
    characters! { Inlined;
        %context places: Vec<usize>;
        %left "+";
        %left "*";
        e -> u32 : a=e apply=operator b=e { places.push(@0.end); apply(a, b) } | Digit ;
        %inline operator -> fn(u32, u32) -> u32 : "+" { places.push(@0.start); |a, b| a + b } | "*" { |a, b| a * b } ;
    }
    let mut places = Vec::new();
    assert_eq!(Inlined::parse("2+3*4+5".chars(), &mut places), Ok(19));
    assert_eq!(places, [5, 1, 5, 5, 7]);
}

#[test]
fn a_long_list_needs_no_deep_stack() {
    characters! { Long; s -> usize : all="a"* { all.len() } ; }
    assert_eq!(
        Long::parser()
            .max_depth(2)
            .parse(std::iter::repeat_n('a', 10_000_000)),
        Ok(10_000_000)
    );
}

#[test]
fn optionals_that_begin_alike_are_written_out_however_many() {
    grammar! {
        struct Open;
        %token u8 { "," = 0, A = 1, B = 2, C = 3, D = 4, E = 5, F = 6, G = 7, H = 8, I(u8) = n @ 9 }
        s -> (bool, Option<u8>)
            : ("," A)? ("," B)? ("," C)? ("," D)? ("," E)? ("," F)? ("," G)? ("," H)? ("," I)?
              { ($8.is_some(), $9) } ;
    }
    assert_eq!(Open::parse([0, 1, 0, 9]), Ok((false, Some(9))));
    assert_eq!(Open::parse([0, 8]), Ok((true, None)));
}
