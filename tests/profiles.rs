//! What an optimiser or a long input could change. `.ci/run` runs this in release too.

use lr_runtime::{ErrorKind, grammar};
use std::cell::RefCell;
use std::hint::black_box;

fn on_small_stack<T: Send + 'static>(work: fn() -> T) -> T {
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    thread.spawn(work).unwrap().join().unwrap()
}

type Page = [u32; 2048];

#[inline(never)]
fn mark(mut page: Page, number: u32) -> Page {
    page[0] += number;
    black_box(page)
}

macro_rules! wide {
    ($($name:ident $number:literal)*) => {
        grammar! {
            struct LargeValues;
            %token u32 { $($name = $number,)* "." = 99 }
            page -> Page : "." { [0; 2048] } $(
                | $name A rest=page { mark(rest, $number) }
                | $name B rest=page { mark(rest, $number + 100) }
                | $name C rest=page { mark(rest, $number + 200) }
                | $name D rest=page { mark(rest, $number + 300) }
            )* ;
        }
        grammar! {
            struct LargeTokens;
            %token Page { $($name(u32) = page @ [$number, ..] => mark(page, 1)[0],)* }
            sum -> u32 : { 0 } $(| sum=sum one=$name other=$name { sum + one + other })* ;
        }
    };
}

wide!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11 M 12 N 13 O 14 P 15);

#[test]
fn the_frame_does_not_grow_with_alternatives_times_size() {
    let values = || LargeValues::parse(black_box([5, 1, 15, 3, 99])).unwrap()[0];
    assert_eq!(on_small_stack(values), 105 + 315);
    let tokens = || LargeTokens::parse([3, 3, 9, 9].into_iter().map(|it| [it; 2048]));
    assert_eq!(on_small_stack(tokens), Ok(28));
}

struct Logged<'a>(char, &'a RefCell<String>);

impl Drop for Logged<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

#[test]
fn values_are_dropped_in_one_order() {
    grammar! {
        struct Word<'a>;
        %token Logged<'a> { "!" = Logged('!', _), Letter(Logged<'a>) = _ }
        %error ();
        words : %empty | words Letter Letter Letter end {} ;
        end : "!" { return Err(()) } ;
    }
    for (text, wanted) in [("abc!", "!abc"), ("ab", "ab"), ("abcd", "dabc")] {
        let log = RefCell::default();
        let tokens = || text.chars().map(|letter| Logged(letter, &log));
        assert!(Word::parse(tokens()).is_err());
        assert_eq!(log.take(), wanted);
        let mut parser = Word::parser();
        let _ = tokens().try_for_each(|token| parser.push(token));
        drop(parser);
        assert_eq!(log.take(), wanted);
    }
}

grammar! {
    struct Nested;
    %token char { "(" = '(', ")" = ')', "x" = 'x', "," = ',' }
    list -> usize : item | item "," list { $1 + $3 } ;
    item -> usize : "x" { 1 } | "(" list ")" { $2 } ;
}

#[test]
fn a_limit_that_is_lowered_acts_as_the_depth_so_far() {
    let parse = |rest: &str| {
        let mut parser = Nested::parser();
        "((((x".chars().for_each(|it| parser.push(it).unwrap());
        parser.max_depth(2).parse(rest.chars())
    };
    // The closing bracket needs a sixth place.
    assert!(matches!(
        parse("))))").unwrap_err().kind(),
        ErrorKind::TooDeep
    ));
}

/// Long enough that quadratic time would never end.
const ITEMS: usize = 200_000;

#[test]
#[ignore = "slow: its input is long enough to expose quadratic time"]
fn expected_is_quick_in_a_right_recursive_list() {
    let mut parser = Nested::parser();
    for _ in 0..ITEMS {
        parser.push('x').unwrap();
        assert_eq!(parser.expected(), [",", "end of input"]);
        assert!(parser.push(')').is_err());
        parser.push(',').unwrap();
    }
    assert_eq!(parser.parse(['x']), Ok(ITEMS + 1));
}

#[test]
#[ignore = "slow: its input is long enough to expose quadratic time"]
fn lookahead_is_quick_in_a_right_recursive_list() {
    grammar! {
        struct Pairs;
        %algorithm lr2;
        %token char { "k" = 'k', "=" = '=', ";" = ';' }
        all -> usize : pairs "k" ";" ;
        pairs -> usize : "k" "=" { 1 } | "k" "=" pairs { $3 + 1 } ;
    }
    let text = "k=".repeat(ITEMS) + "k;";
    assert_eq!(Pairs::parse(text.chars()), Ok(ITEMS));
}

#[test]
fn repair_lasts_through_a_right_recursive_list() {
    // Far enough apart that no repair takes on two.
    let text = ("x,".repeat(19) + "x),").repeat(3_000) + "x";
    let repaired = Nested::parser().repair(text.chars());
    assert_eq!(repaired.value, Some(60_001));
    assert_eq!(repaired.errors.len(), 3_000);
}

#[test]
fn a_pattern_may_end_in_an_open_range() {
    grammar! {
        struct High;
        %token u8 { High(u8) = byte @ 128.., Low = ..9, Rest = 9.. }
        high -> u8 : Low High Rest { $2 } ;
    }
    assert_eq!(High::parse([8, 255, 127]), Ok(255));
}

#[test]
fn a_parser_can_go_to_another_thread() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let parser = shared(Nested::parser());
    let thread = std::thread::spawn(|| parser.parse("x,x".chars()));
    assert_eq!(thread.join().unwrap(), Ok(2));
}
