//! What actions can say, and when they run.

use lr_runtime::{ErrorKind, Step, grammar};
use std::cell::Cell;

#[test]
fn fields_macros_and_rusts_own_at_sign() {
    grammar! {
        struct Forms;
        %token u8 { Nested(((u8, u8), u8)) = n => ((n, n + 1), n + 2) }
        s -> String : Nested last=Nested {
            $1.0.1 += 10;
            let size = match last.1 { n @ 1..=9 => n, _ => 0 };
            $$ = format!("{} {} {size} {:?}", $1.0.1, $2.0.0, (@1.end..@last.end, @0.start));
            $$.push('!');
        } ;
    }
    assert_eq!(Forms::parse([1, 5]).unwrap(), "12 5 7 (1..2, 0)!");
}

#[test]
fn a_failing_action_is_final_and_has_its_rules_span() {
    grammar! {
        struct Ratio;
        %token char { Digit(u32) = c @ '0'..='9' => c as u32 - 48, "/" = '/', "!" = '!' }
        %error String;
        s -> u32 : "!" Digit divisor { $2.checked_div($3).ok_or("zero")? } | "!" "!" { return Err("never".into()) } ;
        %inline divisor -> u32 : "/" Digit { if $2 == 9 { return Err("nine".into()) } $2 } ;
    }
    let failure = |text: &str| {
        Ratio::parse(text.chars()).map_err(|error| (error.to_string(), error.span().into()))
    };
    assert_eq!(failure("!8/2"), Ok(4));
    assert_eq!(failure("!8/0"), Err(("zero".into(), 0..4)));
    assert_eq!(failure("!8/9"), Err(("nine".into(), 2..4)));
    let mut parser = Ratio::parser();
    parser.push('!').unwrap();
    assert_eq!(
        parser.push('!').unwrap_err().into_kind(),
        ErrorKind::Action("never".into())
    );
    assert_eq!(parser.expected(), [""; 0]);
    assert_eq!(parser.push('1').unwrap_err().into_kind(), ErrorKind::Ended);
    assert_eq!(parser.finish().unwrap_err().into_kind(), ErrorKind::Ended);
}

#[test]
fn mid_rule_actions_borrow_what_came_before() {
    grammar! {
        struct Scopes;
        %token char { Letter(char) = c @ 'a'..='z' => c, "(" = '(', ")" = ')', "!" = '!' }
        %context log: String;
        s -> usize
            : first=Letter Letter? mark "(" { log.push_str(&format!("{first}{:?}{:?}", $2, @1)); }
              depth=-> usize { log.len() } s? ")" { log.push(first); depth + $7.unwrap_or(0) }
            ;
        %inline mark : "!" { log.push('!'); } ;
    }
    let mut log = String::new();
    assert_eq!(
        Scopes::parse("ab!(c!())".chars(), &mut log).unwrap(),
        36 + 67
    );
    assert_eq!(
        log,
        "!aSome('b')Span { start: 0, end: 1 }!cNoneSpan { start: 4, end: 5 }ca"
    );
}

#[test]
fn no_token_is_read_early() {
    grammar! {
        struct Lines<'a>;
        %token char { "x" = 'x', ";" = ';' }
        %context seen: (&'a Cell<usize>, Vec<usize>);
        all : %empty { seen.1.push(seen.0.get()); } | all "x" ";" { seen.1.push(seen.0.get()); } ;
    }
    let read = Cell::new(0);
    let mut seen = (&read, Vec::new());
    Lines::parse(
        "x;x;".chars().inspect(|_| read.set(read.get() + 1)),
        &mut seen,
    )
    .unwrap();
    assert_eq!(seen.1, [0, 2, 4]);

    seen.1.clear();
    let mut parser = Lines::parser(&mut seen);
    assert!(parser.push(';').is_err() && parser.context().1.is_empty());
    parser.push('x').and_then(|()| parser.push(';')).unwrap();
    assert_eq!(parser.context().1.len(), 2);
}

#[test]
fn tokens_and_values_are_dropped_once_however_the_parse_ends() {
    struct Counted<'a>(char, &'a Cell<usize>);
    impl Drop for Counted<'_> {
        fn drop(&mut self) {
            self.1.set(self.1.get() + 1);
        }
    }
    grammar! {
        struct Lists<'a>;
        %token Counted<'a> { Item(Counted<'a>) = Counted('x', _), "(" = Counted('(', _), ")" = Counted(')', _), "!" = Counted('!', _) }
        %error &'static str;
        %recover list { Vec::new() }
        list -> Vec<Counted<'a>> : "(" Item* list? ")" { $2 } | "!" { Err("fails")? } ;
    }
    for text in [
        "(xx(x))",
        "(xx(x",
        "(xx(x)x)",
        "(xx!)",
        "(x(x(x(x(x(x",
        "(x?x)",
    ] {
        let (made, dropped) = (Cell::new(0), Cell::new(0));
        let tokens = || {
            text.chars()
                .inspect(|_| made.set(made.get() + 1))
                .map(|c| Counted(c, &dropped))
        };
        drop(Lists::parser().max_depth(8).parse(tokens()));
        drop(Lists::parser().max_depth(8).recover(tokens()));
        drop(Lists::parser().max_depth(8).repair(tokens()));
        assert_eq!(dropped.get(), made.get(), "{text}");
    }
}

#[test]
fn a_trace_has_every_step() {
    grammar! {
        struct Sum;
        %trace;
        %token char { "n" = 'n', "+" = '+' }
        sum : sum "+" term | term ;
        term : "n" ;
    }
    let trace = |text: &str| {
        let mut steps = Vec::new();
        _ = Sum::parser()
            .trace(|step: Step| steps.push(step.to_string()))
            .parse(text.chars());
        steps
    };
    let start = [
        "state 0: shift `n`, go to 3",
        "state 3: reduce by rule 3 (term : \"n\"), go to 2",
        "state 2: reduce by rule 2 (sum : term), go to 1",
    ];
    assert_eq!(trace("n"), [&start[..], &["state 1: accept"]].concat());
    assert_eq!(
        trace("nn"),
        [&start[..], &["state 1: error on `n`"]].concat()
    );
}

#[test]
fn a_reference_can_be_bound_wherever_rust_has_a_pattern() {
    struct Named<T> {
        field: T,
    }
    mod own {
        macro_rules! identifier {
            ($name:ident) => {
                $name
            };
        }
        pub(crate) use identifier as vec;
    }
    grammar! {
        #[allow(clippy::all)]
        struct Binding;
        %lexer { Digit(u8) = "[0-9]" }
        all -> u8
            : "a" Digit { match (Named { field: $2 }) { Named { field: $2 } => $2 } }
            | "b" Digit { match (Named { field: $2 }) { Named { field: $2 } if $2 > 0 => $2, _ => 0 } }
            | "c" Digit { if let Some(Ok($2)) | Some(Err($2)) = Some(Ok($2)) { $2 } else { 0 } }
            | "d" Digit { 5 * u8::from(matches!(Some($2), Some($2) if $2 > 3)) }
            | "e" Digit { 5 * u8::from(matches!($2, $2 @ 1..=9 if $2 > 3)) }
            | "f" Digit { let call = &|$2: u8| $2; call($2) }
            | "g" Digit { let call = match 0 { _ => |$2: u8| $2 }; call($2) }
            | "h" Digit { let named = Named { field: |$2: u8| $2 }; (named.field)($2) }
            | "i" Digit { fn same<T>($2: T) -> T { $2 } same($2) }
            | "j" Digit { match Some($2) { Some($2) if { $2 > 0 } => $2, _ => 0 } }
            | "k" Digit { match Some($2) { None => { 0 } Some($2) => $2 } }
            | "l" Digit { let (0..=255, $2) = (0u8, $2); $2 }
            | "m" Digit { own::vec!($2) }
            ;
    }
    for letter in 'a'..='m' {
        assert_eq!(Binding::parse(&format!("{letter}5")), Ok(5), "{letter}");
    }
}
