//! `%algorithm glr`, with actions, and beside the other features.

use lr_runtime::{ErrorKind, Step, grammar};
use std::rc::Rc;

grammar! {
    struct Statements<'src>;
    %algorithm glr;
    %tree Kind;
    %trace;
    %lexer { %skip " +", Name(&'src str) = "[a-z]+" }
    %fallback Name "as";
    %context log: Vec<String>;
    %error &'static str;
    %insert Name { "_" }
    all -> Vec<String> : statement* ;
    statement -> String
        : expr ";" %dprec 1              { format!("evaluate {}", $1) }
        | "int" declarator ";" %dprec 2  { format!("declare {} at {}", $2, @2.start) }
        | error ";"                      { "error".into() }
        ;
    expr -> String
        : Name                 { log.push(format!("use {}", $1)); $1.into() }
        | "int" "(" expr ")"   { format!("cast {}", $3) }
        | expr "as" Name       { if $3 == "bad" { return Err("bad") } format!("{} as {}", $1, $3) }
        ;
    declarator -> String : Name { log.push(format!("name {}", $1)); $1.into() } | "(" declarator ")" ;
}

#[test]
fn only_the_actions_of_the_surviving_derivation_run() {
    let mut log = Vec::new();
    let parsed = Statements::parse("int (a); int (as) as c; int ((d));", &mut log).unwrap();
    assert_eq!(
        parsed,
        ["declare a at 4", "evaluate cast as as c", "declare d at 28"]
    );
    assert_eq!(log, ["name a", "use as", "name d"]);
    let error = Statements::parse("int (a) (", &mut log).unwrap_err();
    assert_eq!(error.expected(), [";", "as"]);
    assert_eq!(
        Statements::parse("int (a) as bad;", &mut log)
            .unwrap_err()
            .to_string(),
        "bad"
    );
}

#[test]
fn recovery_trees_and_traces_work_while_the_stack_is_split() {
    let mut log = Vec::new();
    let repaired = Statements::parser(&mut log).repair("int (a as b; int (c; int (d) e;");
    assert_eq!(
        repaired.value.unwrap()[..2],
        ["evaluate cast a as b", "declare c at 18"]
    );
    let edits = repaired.errors.iter().flat_map(|error| error.repair());
    assert_eq!(edits.count(), 3);
    let recovered = Statements::parser(&mut log).recover("int (a) ); int (b);");
    assert_eq!(recovered.value.unwrap(), ["error", "declare b at 15"]);
    let tree = Statements::tree("int (a;");
    assert_eq!(
        tree.to_string(),
        r#"(All (Statement "int" (Declarator "(" Name ")") ";"))"#
    );

    let mut turns = String::new();
    let parser = Statements::parser(&mut log).trace(|step| match step {
        Step::Split { .. } => turns.push('<'),
        Step::Die { .. } => turns.push('x'),
        _ => {}
    });
    assert!(parser.parse("int (a) as b;").is_ok());
    assert_eq!(turns, "<x");
}

grammar! {
    struct Sums;
    %algorithm glr;
    %token Option<Rc<()>> { Operand(Rc<()>) = Some(it), "+" = None }
    %context calls: usize;
    %error usize;
    %merge sum |a, b| { (a.0 + b.0, a.1) }
    sum -> (u128, Rc<()>)
        : sum "+" sum  { *calls += 1; if *calls == 1_000 { return Err(@$.start) } ($1.0 * $3.0, $1.1) }
        | Operand      { assert_eq!(@1.start % 2, 0); (1, $1) }
        ;
}

#[test]
fn merging_runs_each_action_once_and_drops_each_value_once() {
    let value = Rc::new(());
    let tokens = |count: usize| (0..count).map(|at| (at % 2 == 0).then(|| value.clone()));
    let mut calls = 0;
    assert_eq!(Sums::parse(tokens(19), &mut calls).unwrap().0, 4862);
    // One for each way to split each run of two operands or more.
    assert_eq!(calls, 165);
    assert!(Sums::parse(tokens(20), &mut calls).unwrap_err().at_end());
    assert!(matches!(
        Sums::parse(tokens(61), &mut calls).unwrap_err().kind(),
        ErrorKind::Action(_)
    ));
    let error = Sums::parser(&mut calls)
        .max_depth(20)
        .parse(tokens(61))
        .unwrap_err();
    assert_eq!(*error.kind(), ErrorKind::TooDeep);
    assert_eq!(Rc::strong_count(&value), 1);
}

#[test]
fn an_ambiguity_is_reported_unless_a_syntax_error_follows() {
    grammar! {
        #[allow(deprecated)]
        struct Unsettled;
        %algorithm glr;
        %tree Part;
        %lexer {}
        %context count: usize;
        all : (sum ";" { *count += 1; })* ;
        sum : sum "+" sum | "n" ;
    }
    let mut count = 0;
    let error = Unsettled::parse("n;n+n+n+n;n;", &mut count).unwrap_err();
    assert_eq!(
        (*error.kind(), error.span().range().len(), count),
        (ErrorKind::Ambiguous, 5, 1)
    );
    assert_eq!(
        *Unsettled::parse("n+n+n;;", &mut count).unwrap_err().kind(),
        ErrorKind::Syntax
    );
    let tree = Unsettled::tree("n+n+n;n;");
    assert_eq!(tree.root().tokens().count(), 8);
    assert!(matches!(tree.errors(), [only] if only.span().range() == (0..5)));
}

#[test]
fn a_long_open_choice_and_a_long_chain_of_choices_take_linear_time() {
    grammar! {
        #[allow(deprecated)]
        struct Late;
        %algorithm glr;
        %lexer {}
        %start late chain;
        late -> usize : a "x"* "p" { $2.len() } | b "x"* "q" { 2 * $2.len() } ;
        a : "s" ;
        b : "s" ;
        chain : %empty | chain "n" ":" names ;
        names : %empty | names "n" ;
    }
    assert_eq!(
        Late::parse(&format!("s{}q", "x".repeat(100_000))),
        Ok(200_000)
    );
    let text = "n:".to_string() + &"n".repeat(20_000) + ":n";
    assert_eq!(Late::chain_parser().max_depth(20).parse(&text), Ok(()));
}

#[test]
fn recovery_and_fallbacks_work_with_two_tokens_of_lookahead() {
    grammar! {
        struct Rules;
        %algorithm lr2;
        %lexer { %skip " ", Name = "[a-z]+" }
        %fallback Name "end";
        all -> Vec<usize> : "end"? "!" rule+ { $3 } ;
        rule -> usize : Name ":" Name* { $3.len() } ;
    }
    assert_eq!(Rules::parse("! a: end c end: d"), Ok(vec![2, 1]));
    let repaired = Rules::parser().repair("! a: b ! c: d");
    assert_eq!(
        (repaired.value, repaired.errors.len()),
        (Some(vec![1, 1]), 1)
    );
}

#[test]
#[ignore = "slow: its input is long enough to expose quadratic time"]
fn a_stack_that_would_reduce_a_whole_list_at_each_token_takes_linear_time() {
    grammar! {
        #[allow(deprecated)]
        struct List;
        %algorithm glr;
        %lexer {}
        all -> usize : list "a" "b" ;
        list -> usize : "a" { 1 } | "a" list { $2 + 1 } ;
    }
    assert_eq!(List::parse(&("a".repeat(100_001) + "b")), Ok(100_000));
}

#[test]
fn recovery_keeps_the_stack_that_has_an_error_rule() {
    grammar! {
        #[allow(deprecated)]
        struct Either;
        %algorithm glr;
        %lexer {}
        all -> char : "1" either<p> { 'p' } | "2" either<q> { 'q' } ;
        either<Safe> : p "a" "a" "x" ";" | q "a" "a" "y" ";" | Safe error ";" ;
        p : "b" ;
        q : "b" ;
    }
    assert_eq!(Either::parser().recover("1baa;").value, Some('p'));
    assert_eq!(Either::parser().recover("2baa;").value, Some('q'));
}

grammar! {
    #[allow(deprecated)]
    struct AmbiguousSums;
    %algorithm glr;
    %lexer {}
    all : (sum ";" | error ";")* ;
    sum : sum "+" sum | "n" ;
}

#[test]
fn each_ambiguity_is_recorded_in_order() {
    let errors = AmbiguousSums::parser()
        .recover("n+n+n;n+n+n;n+n+n+;n+n+n;")
        .errors;
    let spans = errors.iter().map(|it| it.span().range());
    assert_eq!(Vec::from_iter(spans), [0..5, 6..11, 18..19, 19..24]);
}

#[test]
fn ambiguities_count_toward_max_errors() {
    let recovered = AmbiguousSums::parser()
        .max_errors(1)
        .recover("n+n+n;n+n+n;n+n+n;");
    assert!(recovered.stopped_at_max_errors());
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}

#[test]
fn a_parser_that_was_pushed_an_ambiguous_phrase_reports_it_however_it_ends() {
    grammar! {
        #[allow(deprecated)]
        struct Named;
        %algorithm glr;
        %token char { Digit = '0'..='9', Name(char) = c @ 'a'..='z' => c, "+" = '+' }
        all -> char : sum Name { $2 } ;
        sum : sum "+" sum | Digit ;
    }
    let pushed = || {
        let mut parser = Named::parser();
        for token in "1+2+3x".chars() {
            parser.push(token).unwrap();
        }
        parser
    };
    let ambiguous = &ErrorKind::Ambiguous;
    assert_eq!(pushed().finish().unwrap_err().kind(), ambiguous);
    assert_eq!(pushed().parse("".chars()).unwrap_err().kind(), ambiguous);
    assert_eq!(pushed().recover("".chars()).errors[0].kind(), ambiguous);
    let repaired = pushed().repair(['+']);
    assert!(repaired.errors.iter().any(|it| it.kind() == ambiguous));
}

#[test]
fn a_value_that_cannot_be_made_is_repaired_while_a_conflict_is_open() {
    grammar! {
        struct Items;
        %algorithm lr3;
        %lexer { %skip " ", Byte(u8) = "[0-9]+" }
        %insert Byte { 0 }
        all -> Vec<u8> : item* ;
        item -> u8 : left Byte "<" | right Byte ">" | "plain" Byte ";" | error ";" { 99 } ;
        left : "open" ;
        right : "open" ;
    }
    let text = "open 256 < plain 1; open 2 > open 999 >";
    let repaired = Items::parser().repair(text);
    assert_eq!(repaired.value, Some(vec![0, 1, 2, 0]));
    let spans = repaired.errors.iter().map(|it| &text[it.span().range()]);
    assert_eq!(Vec::from_iter(spans), ["256", "999"]);

    let recovered = Items::parser().recover("open 256 < plain 1; open 2 >");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(recovered.value.unwrap().last(), Some(&2));
}

#[test]
fn a_token_in_a_merged_phrase_sees_the_actions_before_it() {
    grammar! {
        struct Numbered;
        %algorithm glr;
        %context count: u32;
        %lexer { Next(u32) = "n" => *count }
        %merge sum |first, _other| { first }
        sum -> String : sum "+" sum { $1 + &$3 } | Next { *count += 1; $1.to_string() } ;
    }
    assert_eq!(Numbered::parse("n+n+n+n+n", &mut 0).unwrap(), "01234");
}

#[test]
fn a_value_that_cannot_be_made_is_repaired_in_a_merged_phrase() {
    grammar! {
        struct Totals;
        %algorithm glr;
        %lexer { Byte(u8) = "[0-9]+" }
        %insert Byte { 0 }
        %merge sum |a, b| { assert_eq!(a, b); a }
        all -> Vec<(u32, usize)> : (sum ";" { ($1, @1.range().len()) })* ;
        sum -> u32 : sum "+" sum { $1 + $3 } | Byte { $1.into() } ;
    }
    let repaired = Totals::parser().repair("1+2;1+2+300+4+999+8;5+6+7;");
    assert_eq!(repaired.value, Some(vec![(3, 3), (15, 15), (18, 5)]));
    assert_eq!(repaired.errors.len(), 2);
}

#[test]
fn a_later_bad_value_does_not_shorten_the_expected_list_of_an_error() {
    grammar! {
        #[allow(deprecated)]
        struct Lists;
        %algorithm glr;
        %lexer { %skip " ", Byte(u8) = "[0-9]+" }
        %insert Byte { 0 }
        all : left Byte* "<" | right Byte* ">" | "!" ;
        left : "open" ;
        right : "open" ;
    }
    for text in ["open ! 1 <", "open ! 256 <"] {
        let errors = Lists::parser().repair(text).errors;
        assert_eq!(errors[0].expected(), ["Byte", "<", ">"], "{text}");
    }
}
