//! `%message`, in each place of a grammar and under each way to parse.

use lr_runtime::grammar;

grammar! {
    struct Statements;
    %tree Kind;
    %lexer { %skip " +", Name = "[a-z]", Number(u32) = "[0-9]" }
    %left "+";

    file -> u32 : all=statement* { all.into_iter().sum() } ;
    statement -> u32
        : "let" %message("a name") Name "=" expr %message("a `;`") ";" %message("one `;`" on ";") { $4 }
        | "if" expr %message("use `==`" on "=" ":=") "==" expr ";" { $2 + $4 }
        | "use" Name ("." %message("a part") Name)* ";" { 0 }
        | "do" closed<"<", ">"> { 0 }
        | "on" %message("an event") event ";" { 0 }
        | "to" ":=" %message("more" on %end) separated1<Name, ("," %message("another"))> ";" { 0 }
        ;
    expr -> u32 : Number | expr "+" expr { $1 + $3 } | "(" expr %message("a `)`") ")" ;
    closed<Open, Close> : Open %message("not empty" on Close) Name Close ;
    %inline event : %message("not a number" on Number) Name %message("inlined") "!" ;
}

#[test]
fn every_way_to_parse_gives_the_message() {
    for (text, wanted) in [
        ("let = 1;", "a name"),
        ("let", "a name"),
        ("let § = 1;", "a name"),
        ("let a = 1 + 2 let b = 1;", "a `;`"),
        ("let a = (1 + 2;", "a `)`"),
        ("let a = 1;;", "one `;`"),
        ("if 1 + 1 = 2;", "use `==`"),
        ("if (1 = 2;", "a `)`"),
        ("use a.b.;", "a part"),
        ("do <>", "not empty"),
        ("on ;", "an event"),
        ("on 1", "not a number"),
        ("on a;", "inlined"),
        ("to :=", "more"),
        ("to := a, b, ;", "another"),
    ] {
        let errors = [
            Statements::parse(text).unwrap_err(),
            Statements::parser().recover(text).errors.remove(0),
            Statements::parser().repair(text).errors.remove(0),
        ];
        assert_eq!(errors.map(|it| it.to_string()), [wanted; 3], "{text}");
    }
    assert_eq!(
        Statements::tree("let = 1;").errors()[0].to_string(),
        "a name"
    );
}

#[test]
fn all_else_stays_as_it_is() {
    assert_eq!(Statements::parse("let a = 1 + 2; if 3 == 4;"), Ok(10));
    let error = Statements::parse("let = 1;").unwrap_err();
    assert_eq!(
        (error.expected(), error.found()),
        (&["Name"][..], Some("="))
    );
    let said = |text| Statements::parse(text).unwrap_err().to_string();
    assert_eq!(said("if 1 ;"), "expected `+` or `==`, found `;`");
    assert!(said("if 1 == 2;;").starts_with("expected `let`"));
}

#[test]
fn a_mid_rule_action_after_a_message_runs_before_the_next_token() {
    grammar! {
        struct Scope;
        %context depth: u32;
        %token char { "{" = '{', "}" = '}', "a" = 'a' }
        block : "{" %message("a block holds an `a`") { *depth += 1; } "a" "}" ;
    }
    let mut depth = 0;
    let mut parser = Scope::parser(&mut depth);
    parser.push('{').unwrap();
    assert_eq!(*parser.context(), 1);
    assert_eq!(
        parser.push('}').unwrap_err().to_string(),
        "a block holds an `a`"
    );
}

#[test]
fn a_message_applies_on_any_stack_of_a_generalized_parser() {
    grammar! {
        struct Either;
        %algorithm glr;
        %lexer {}
        s : p "y"* %message("outer") "u" | q "y"* tail ;
        tail : "z" %message("inner") "z" | "y" "w" %message("deep" on "u") "w" ;
        p : "x" ;
        q : "x" ;
    }
    for (text, wanted) in [("xyyx", "outer"), ("xyyzu", "inner"), ("xyywu", "deep")] {
        assert_eq!(Either::parse(text).unwrap_err().to_string(), wanted);
        assert_eq!(Either::parser().repair(text).errors[0].to_string(), wanted);
    }
}

#[test]
fn a_group_keeps_its_value_when_it_gets_a_message() {
    grammar! {
        struct Groups;
        %lexer { Digit(u32) = "[0-9]" }
        s -> u32 : ("a" %message("a digit") Digit)? ("b" | "c" %message("a digit") Digit) (Digit %message("a pair") Digit)+
            { $1.unwrap_or(0) + $3[0].0 * $3[0].1 } ;
    }
    assert_eq!(Groups::parse("a1b23"), Ok(7));
    assert_eq!(Groups::parse("b234").unwrap_err().to_string(), "a pair");
}
