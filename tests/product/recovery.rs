//! `recover` and `repair`.

use crate::support::characters;
use lr_runtime::{Edit, Error, ErrorKind, Recovered};

fn places<T, L>(recovered: &Recovered<T, Error<L>>) -> Vec<usize> {
    recovered
        .errors
        .iter()
        .map(|error| error.span().start)
        .collect()
}

characters! { Lines;
    all -> Vec<String> : line* ;
    line -> String
        : a=Digit "+" b=Digit ";"  { (a + b).to_string() }
        | bad=error ";"            { format!("{}..{}: {bad}", @bad.start, @bad.end) }
        | error "," %errok         { "comma".into() }
        ;
}

#[test]
fn the_error_token_has_the_error_and_the_span_of_what_was_skipped() {
    let recovered = Lines::parser().recover("1+2;3++4;5+6;".chars());
    assert_eq!(
        recovered.value.unwrap(),
        ["3", "4..8: expected `Digit`, found `+`", "11"]
    );
}

#[test]
fn nothing_is_reported_until_three_tokens_are_shifted_or_errok() {
    assert_eq!(
        places(&Lines::parser().recover("+;+;1+2;+;".chars())),
        [0, 8]
    );
    assert_eq!(places(&Lines::parser().recover("+,+,".chars())), [0, 2]);
}

#[test]
fn error_rules_that_could_loop_end() {
    characters! { Prefix; e : "a" | "+" e | "(" e ")" | error ; }
    assert_eq!(places(&Prefix::parser().recover("(+a/".chars())), [3]);
    characters! { Errok; all : %empty | all "a" | all error %errok ; }
    assert_eq!(Errok::parser().recover("abba".chars()).value, Some(()));
}

#[test]
fn panic_mode_takes_the_innermost_rule_that_is_still_open() {
    characters! { Blocks;
        %recover e { format!("?{}..{}", @0.start, @0.end) }
        %recover statement { "??".into() }
        all -> Vec<String> : statement+ ;
        statement -> String : test=e "(" "a" "b" ")" { test } ;
        e -> String : n=Digit { n.to_string() } | a=e "+" b=Digit { format!("{a}+{b}") } ;
    }
    let value = |text: &str| Blocks::parser().recover(text.chars()).value.unwrap();
    assert_eq!(value("1+*,(ab)2(ab)"), ["?0..4", "2"]);
    // The expression is over by now, although its state is still on the stack.
    assert_eq!(value("1(a)2(ab)"), ["??", "2"]);
    assert_eq!(value("1(ab)2+"), ["1", "??"]);
}

#[test]
fn the_nearer_of_error_and_recover_wins_and_error_wins_a_tie() {
    characters! { Both;
        %recover item { 'r' }
        %recover inner { 'i' }
        s -> char : item ";" ;
        item -> char : "a" "b" { 'v' } | "(" inner ")" | error { 'e' } ;
        inner -> char : "a" "a" { 'v' } ;
    }
    assert_eq!(
        ["aa;", "(ab);"].map(|text| Both::parser().recover(text.chars()).value.unwrap()),
        ['e', 'i']
    );
}

characters! { Sums; %insert Digit { 1 } e -> u32 : a=e "*" b=t { a * b } | t ; t -> u32 : Digit | "(" e ")" ; }

#[test]
fn repairs_are_data_and_text() {
    let repaired = Sums::parser().repair("((2*?3".chars());
    assert_eq!(repaired.value, Some(6));
    let message = "expected `Digit` or `(`, found an unknown token; delete an unknown token, then insert `)`, then insert `)`";
    assert_eq!(repaired.errors[0].to_string(), message);
    let [
        Edit::Delete {
            token: None, span, ..
        },
        Edit::Insert {
            token: ")",
            span: place,
            ..
        },
        _,
    ] = *repaired.errors[0].repair()
    else {
        panic!()
    };
    assert_eq!([span, place].map(std::ops::Range::from), [4..5, 6..6]);
    assert_eq!(Sums::parser().repair("2*".chars()).value, Some(2));
    assert_eq!(
        Sums::parser().repair(std::iter::repeat_n('(', 30)).value,
        Some(1)
    );
}

#[test]
fn repair_falls_back_on_the_error_token() {
    let noise = format!("1+{};1+2;", "*".repeat(200));
    let repaired = Lines::parser().repair(noise.chars());
    assert_eq!(
        (
            repaired.value.unwrap().len(),
            repaired.errors.len(),
            repaired.errors[0].repair()
        ),
        (2, 1, &[][..])
    );
}

#[test]
fn lexer_errors_are_recorded_in_order_and_skipped() {
    let tokens = |text: &'static str| text.chars().map(|c| if c == '#' { Err(c) } else { Ok(c) });
    let repaired = Sums::parser().repair(tokens("2#**3#*4"));
    assert_eq!(
        (repaired.value, places(&repaired)),
        (Some(24), vec![1, 3, 5])
    );
    assert_eq!(repaired.errors[2].kind(), &ErrorKind::Lexer('#'));
    let endless = Sums::parser()
        .max_errors(5)
        .repair(tokens("2**").chain(std::iter::repeat(Err('#'))));
    assert_eq!((endless.value, endless.errors.len()), (None, 5));
}

#[test]
fn the_number_of_errors_has_a_limit() {
    let text = "1+2;1++;".repeat(3);
    let outcome = |limit| Lines::parser().max_errors(limit).recover(text.chars());
    assert_eq!(
        [0, 2, 3]
            .map(outcome)
            .map(|recovered| (recovered.errors.len(), recovered.value.is_some())),
        [(1, false), (2, false), (3, true)]
    );
}

/// Each `)` is in the lookaheads of `list`, and is refused only after the whole stack has been
/// reduced. Without the simulator's shortcuts this would take ten billion steps.
#[test]
#[ignore = "slow: its input is long enough to expose quadratic time"]
fn refusals_on_a_deep_stack_are_not_quadratic() {
    characters! { Deep; s : list ";" | "(" list ")" ; list : "a" list | "a" | error ; }
    let text = "a".repeat(100_000) + &")".repeat(100_000) + ";";
    let recovered = Deep::parser().recover(text.chars());
    assert_eq!(
        (recovered.value, places(&recovered)),
        (Some(()), vec![100_000])
    );
    let mut parser = Deep::parser();
    assert_eq!(
        text.chars()
            .filter(|&c| parser.push(c).is_err())
            .take(101_000)
            .count(),
        100_000
    );
}

#[test]
fn resync_goes_on_at_the_first_token_that_can_be_shifted_at_any_depth() {
    lr_runtime::grammar! {
        struct Items;
        %lexer { %skip " ", Digit(u8) = "[0-9]" }
        %resync;
        all -> Vec<String> : item* ;
        item -> String
            : "(" inner ")" ";"  { $2 }
            | error ";"          { format!("item {:?}", @1.range()) }
            ;
        inner -> String : Digit { $1.to_string() } | error { format!("inner {:?}", @1.range()) } ;
    }
    // yacc's method would stay inside the first brackets, and drop tokens up to a `)`.
    let recovered = Items::parser().recover("(1 2;(3 4);(5);");
    assert_eq!(recovered.value.unwrap(), ["item 0..4", "inner 6..9", "5"]);
    assert_eq!(recovered.errors.len(), 2);
}

#[test]
fn into_result_gives_the_value_only_of_valid_input() {
    characters! { Sum; sum -> u32 : Digit | left=sum "+" right=Digit { left + right } ; }
    assert_eq!(Sum::parser().repair("1+2".chars()).into_result(), Ok(3));
    // The first has a value in spite of its errors, and the second has none.
    let repaired = Sum::parser().repair("1++2+3+4++5".chars());
    let abandoned = Sum::parser().recover("1++2".chars());
    assert_eq!((repaired.value, places(&repaired)), (Some(15), vec![2, 9]));
    assert_eq!((abandoned.value, places(&abandoned)), (None, vec![2]));
    for recovered in [repaired, abandoned] {
        assert_eq!(recovered.clone().into_result(), Err(recovered.errors));
    }
}

#[test]
fn stopped_at_max_errors_tells_whether_an_error_went_unrecorded() {
    characters! { Tokens; all : line* ; line : "a" ";" | error ";" %errok ; }
    lr_runtime::grammar! {
        struct Text;
        %lexer {}
        all : line* ;
        line : "a" ";" | error ";" %errok ;
    }
    for (count, limit) in (0..4).flat_map(|count| (1..4).map(move |limit| (count, limit))) {
        let text = "aa;a;a;".repeat(count);
        for recovered in [
            Tokens::parser().max_errors(limit).recover(text.chars()),
            Tokens::parser().max_errors(limit).repair(text.chars()),
            Text::parser().max_errors(limit).recover(&text),
            Text::parser().max_errors(limit).repair(&text),
        ] {
            assert_eq!(recovered.stopped_at_max_errors(), count > limit, "{text}");
            assert_eq!(recovered.value.is_none(), count > limit);
            assert_eq!(recovered.errors.len(), count.min(limit));
        }
        // The errors of the user's lexer count too.
        let items = vec![Err::<char, _>("unreadable"); count];
        let recovered = Tokens::parser().max_errors(limit).recover(items);
        assert_eq!(recovered.stopped_at_max_errors(), count > limit);
    }
    // Giving up for another reason is not stopping at the limit.
    let unfinished = Text::parser().max_errors(1).recover("a");
    assert!(unfinished.value.is_none() && !unfinished.stopped_at_max_errors());
}

#[test]
fn a_repair_is_reported_whole_if_an_action_fails_within_it() {
    lr_runtime::grammar! {
        struct Picky;
        %error &'static str;
        %lexer { Byte(u8) = "[0-9]+" }
        all : (item ";")* ;
        item : Byte { if $1 == 0 { return Err("zero") } } ;
    }
    let errors = Picky::parser().repair(";0").errors;
    assert_eq!(errors[0].repair().len(), 2, "{errors:?}");
    assert_eq!(errors[1].kind(), &ErrorKind::Action("zero"));
}
