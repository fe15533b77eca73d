//! Types, generics and patterns reach the compiler with the meaning that they were written with.

use lr_runtime::grammar;

#[derive(Debug, PartialEq)]
struct W<const N: i32>;

impl<const N: i32> W<N> {
    const VALUE: i32 = N;
}

#[test]
fn a_type_may_hold_any_expression_or_macro() {
    const WIDE: bool = true;
    const TWO: usize = 2;
    macro_rules! pair {
        ($ty:ty; any thing) => {
            ($ty, $ty)
        };
    }
    grammar! {
        struct Sizes<const N: usize = { 1 + 1 }, const M: i32 = { if WIDE { 1 } else { 2 } }>;
        %token char { A([u8; TWO * 2]) = 'a' => [1; 4] }
        all -> usize : A a b c d e { $1.len() + $2.len() + $3.len() + N } ;
        a -> [u8; if WIDE { 1 } else { 2 }] : { [0] } ;
        b -> Vec<[u8; match TWO { 2 => 3, _ => 4 }]> : { vec![[0; 3]] } ;
        c -> W<{ let n = 2; n * n }> : { W } ;
        d -> pair!(u8; any thing) : { (1, 2) } ;
        e -> (W<-1>, Option<Box<dyn for<'a> Fn(&'a u8) -> &'a u8 + Send>>) : { (W, None) } ;
    }
    assert_eq!(<Sizes>::parse(['a']), Ok(8));
}

#[test]
fn a_parameter_keeps_its_bounds_apart_from_its_default() {
    grammar! {
        struct Sums<'a, 'b: 'a, #[allow(unused)] I: Iterator<Item = u8> =std::ops::Range<u8>,>
        where I: Clone + 'b,;
        %token &'a &'b I { Range(I) = range => (*range).clone() }
        sum -> u8 : Range { $1.sum() } ;
    }
    assert_eq!(<Sums>::parse([&&(1..4)]), Ok(6));
}

#[test]
fn a_constant_that_is_passed_on_is_a_generic_argument() {
    macro_rules! check {
        ($kind:tt, $wanted:expr, $($written:tt)*) => {{
            macro_rules! parser {
                ($e:$kind) => {
                    grammar! {
                        struct G<const N: i32 = $e>;
                        %token char { A(W<$e>) = 'a' => W::<$e>, B((W<$e>, u8)) = 'b' => (W, 0) }
                        all -> (Vec<W<$e>>, i32) : a=A B n=inner<A> { (vec![a], n + N) } ;
                        // The parameter and the span make the macro rebuild these groups.
                        inner<X> -> i32 : X pair<X> { let _ = @0; <W<$e>>::VALUE + W::<$e>::VALUE } ;
                        pair<X> -> Option<(X, W<$e>)> : { None } ;
                    }
                };
            }
            parser!($($written)*);
            assert_eq!(<G>::parse("aba".chars()), Ok((vec![W], 3 * $wanted)));
        }};
    }
    const TWO: i32 = 2;
    check!(literal, -3, -3);
    check!(expr, -3, -3);
    check!(literal, 3, 3);
    check!(expr, 2, TWO);
    check!(expr, -3, { -1 - TWO });
    check!(block, 5, { 2 + 3 });
}

#[test]
fn a_negative_literal_that_is_passed_on_is_a_pattern_or_an_operand() {
    macro_rules! parser {
        ($low:literal, $high:expr) => {
            grammar! {
                struct G;
                %token i32 {
                    Low(i32) = $low => $low.abs(),
                    Within(i32) = n @ $low..=$high => n - $high,
                    Above(i32) = n @ 0.. if n != -$low => n,
                }
                all -> [i32; 4] : a=Low b=Within c=Above { let _ = @0; [a, b, c, $high.pow(2)] } ;
            }
        };
    }
    macro_rules! forward {
        ($low:literal, $high:literal) => {
            parser!($low, $high);
        };
    }
    forward!(-5i32, -2i32);
    assert_eq!(G::parse([-5, -3, 7]), Ok([5, -1, 7, 4]));
}

#[test]
fn types_and_bounds_may_be_passed_on() {
    macro_rules! parser {
        ($life:lifetime, $text:ty, $object:ty, $bound:path, $length:expr) => {
            grammar! {
                struct G<$life, T: $bound>;
                %token $text { Word($text) = word }
                %context last: Option<Box<$object>>;
                all -> (Vec<$text>, [T; $length]) : words=Word* { (words, Default::default()) } ;
            }
        };
    }
    parser!('a, &'a str, dyn Fn(u8) -> u8 + Send, std::default::Default, 1 + 1);
    assert_eq!(G::<u8>::parse(["a"], &mut None), Ok((vec!["a"], [0, 0])));
}

#[test]
fn code_that_ends_in_punctuation_does_not_join_what_follows_it() {
    use std::ops::RangeFrom;
    grammar! {
        struct Open<T: Into<Option<u8>>=u8>;
        %token char {
            Wide(char) = c @ '\u{800}'..,
            "high" = '\u{100}'..,
            Guarded(char) = c @ '\u{80}'.. if c != 'é',
            From(RangeFrom<char>) = c @ 'a'.. => c..,
        }
        %error Option<u8>;
        all -> Vec<char>: Wide "high" Guarded From { $$ = vec![$1, $3, $4.start]; } ;
    }
    assert_eq!(<Open>::parse("€āèé".chars()), Ok(vec!['€', 'è', 'é']));
}
