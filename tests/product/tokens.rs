//! `%token` and `%fallback`.

use lr_runtime::grammar;

#[test]
fn the_first_entry_that_matches_wins_and_guards_see_bindings() {
    enum Token {
        Word(String),
        Pair { left: u8, right: u8 },
        Other,
    }
    grammar! {
        struct Words;
        %token Token {
            "let" = Token::Word(word) if word == "let",
            Long(usize) = Token::Word(ref word) if word.len() > 3 => word.len(),
            Word(String),
            Sum(u8) = Token::Pair { left, right } => left + right,
        }
        all -> String : "let" Long Word Sum { format!("{} {} {}", $2, $3, $4) } ;
    }
    let word = |text: &str| Token::Word(text.into());
    assert_eq!(
        Words::parse([
            word("let"),
            word("seven"),
            word("x"),
            Token::Pair { left: 1, right: 2 }
        ])
        .unwrap(),
        "5 x 3"
    );
    let error = Words::parse([word("let"), Token::Other]).unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.found()),
        ("expected `Long`, found an unknown token", None)
    );
}

#[test]
fn without_a_value_an_entry_gives_its_one_binding_or_the_token() {
    grammar! {
        struct Pairs;
        %token Result<char, u8> { Letter(char) = Ok(c @ 'a'..='z'), Rest(Result<char, u8>) = Ok(_) | Err(_) }
        pair -> (char, Result<char, u8>) : Letter Rest { ($1, $2) } ;
    }
    assert_eq!(Pairs::parse([Ok('x'), Err(7u8)]).unwrap(), ('x', Err(7)));
}

#[test]
fn a_rule_and_an_alias_may_be_spelt_alike() {
    grammar! {
        struct Same;
        %token &'static str { "p" = "p", "\"\\\n" = "odd" }
        s -> u8 : "p" p { $2 + 1 } ;
        p -> u8 : "p" "p" { 1 } | "\"\\\n" { 2 } ;
    }
    assert_eq!(Same::parse(["p", "p", "p"]).unwrap(), 2);
    assert_eq!(
        Same::parse(["p"]).unwrap_err().to_string(),
        "expected `p` or `\"\\\\n`, found end of input"
    );
}

#[test]
fn a_guard_that_changes_its_mind_is_an_error() {
    use std::sync::atomic::{AtomicBool, Ordering};
    static FIRST: AtomicBool = AtomicBool::new(true);
    grammar! {
        struct Fickle;
        %token u8 { Byte(u8) = byte if FIRST.swap(false, Ordering::Relaxed) => byte }
        s -> u8 : Byte ;
    }
    assert_eq!(
        Fickle::parse([1]).unwrap_err().to_string(),
        "cannot go on: found an unknown token"
    );
}

#[test]
fn a_keyword_falls_back_only_where_it_is_refused() {
    grammar! {
        struct Query<'a>;
        %token &'a str { "from" = "from", "as" = "as", "(" = "(", ")" = ")", Name(&'a str) = name => name }
        %fallback Name "from" "as";
        query -> String : columns "from" Name { format!("{} of {}", $1, $3) } | "(" columns "as" ")" ;
        // `as` is in this rule's lookaheads everywhere, but outside parentheses it is refused after
        // the reduction.
        columns -> String : Name Name? { format!("{}{:?}", $1, $2) } ;
    }
    let parse = |text: &'static str| Query::parse(text.split(' '));
    assert_eq!(parse("from from from").unwrap(), "fromNone of from");
    assert_eq!(parse("x as from as").unwrap(), "xSome(\"as\") of as");
    assert_eq!(parse("( x as )").unwrap(), "xNone");
    assert_eq!(parse("x from").unwrap_err().expected(), ["Name"]);
    assert_eq!(
        Query::parser()
            .repair("x as from ) as".split(' '))
            .value
            .unwrap(),
        "xSome(\"as\") of as"
    );
    let mut parser = Query::parser();
    "as as from from"
        .split(' ')
        .for_each(|word| parser.push(word).unwrap());
    assert_eq!(parser.finish().unwrap(), "asSome(\"as\") of from");
}

#[test]
fn references_turbofish_closures_and_tokens_that_drop() {
    enum Token<T> {
        Text(T),
        Plus,
    }
    impl<T> Drop for Token<T> {
        fn drop(&mut self) {}
    }
    grammar! {
        struct Borrowed<'a>;
        %token &'a Token::<u8> { Text(&'a u8), Add(fn(u8, u8) -> u8) = Token::Plus => |a, b| a + b }
        s -> u8 : Text Add Text { $2(*$1, *$3) } ;
    }
    assert_eq!(
        Borrowed::parse(&[Token::Text(1), Token::Plus, Token::Text(2)]),
        Ok(3)
    );
    grammar! {
        struct Owned;
        %token Token<String> { Text(String) = Token::Text(ref mut text) => std::mem::take(text) }
        s -> String : Text ;
    }
    assert_eq!(Owned::parse([Token::Text(String::from("x"))]).unwrap(), "x");
}
