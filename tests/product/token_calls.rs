//! `parse_keeping_token` and `start_at`, which only a parser of the user's own tokens has.

use lr_runtime::{ErrorKind, Span, grammar};
use std::ops::Range;

#[derive(Debug, PartialEq)]
enum Token {
    Word(String),
    Comma,
    Stray(Box<u8>),
}

grammar! {
    struct Words;
    %token Token { Word(String), Comma "," }
    %error &'static str;
    words -> Vec<String> : separated1<word, ","> ;
    word -> String : Word { if $1.is_empty() { return Err("empty") } $1 } ;
}

#[test]
fn the_offending_token_comes_back_whole() {
    let word = |text: &str| Token::Word(text.into());
    let parse = |tokens: Vec<Token>| Words::parser().parse_keeping_token(tokens);
    assert_eq!(
        parse(vec![word("a"), Token::Comma, word("b")]).unwrap(),
        ["a", "b"]
    );
    assert_eq!(
        parse(vec![word("a"), word("b")]).unwrap_err().1,
        Some(word("b"))
    );
    let stray = || Token::Stray(Box::new(7));
    assert_eq!(parse(vec![stray()]).unwrap_err().1, Some(stray()));
    let (error, token) = parse(vec![word(""), Token::Comma]).unwrap_err();
    assert_eq!((error.kind(), token), (&ErrorKind::Action("empty"), None));

    let tokens = [Ok((3, word("a"), 4)), Err("unreadable")];
    let (error, token) = Words::parser().parse_keeping_token(tokens).unwrap_err();
    assert_eq!(
        (error.kind(), token),
        (&ErrorKind::Lexer("unreadable"), None)
    );
    let tokens = [(Ok::<_, ()>(word("a")), 3..4), (Ok(word("b")), 8..9)];
    let (error, token) = Words::parser().parse_keeping_token(tokens).unwrap_err();
    assert_eq!((error.span().range(), token), (8..9, Some(word("b"))));
}

grammar! {
    struct Located;
    %tree Kind;
    %token char { "a" = 'a', ";" = ';' }
    %start all nothing;
    all -> [Span; 2] : empty "a"? ";" { [@1, @$] } | empty error { [@1, @$] } ;
    empty : %empty ;
    nothing -> Span : %empty { @$ } ;
}

const NO_TOKENS: [(char, Range<usize>); 0] = [];

#[test]
fn what_comes_before_any_token_lies_at_the_start() {
    let parser = || Located::all_parser().start_at(70);
    let spans = [70..70, 72..75].map(Span::from);
    let tokens = [('a', 72..73), (';', 74..75)];
    assert_eq!(parser().parse(tokens.clone()), Ok(spans));
    assert_eq!(parser().recover(tokens.clone()).value, Some(spans));
    let mut pushed = parser();
    pushed.push_at('a', 72..73).unwrap();
    assert_eq!(pushed.start_at(5).parse([(';', 74..75)]), Ok(spans));
    assert_eq!(
        Located::nothing_parser().start_at(70).finish(),
        Ok(spans[0])
    );

    let errors = [
        parser().parse(NO_TOKENS).unwrap_err(),
        parser().parse_keeping_token(NO_TOKENS).unwrap_err().0,
        parser().finish().unwrap_err(),
        parser().recover(NO_TOKENS).errors.remove(0),
        parser().repair(NO_TOKENS).errors.remove(0),
        parser().tree(NO_TOKENS).errors()[0].clone(),
    ];
    assert_eq!(errors.each_ref().map(|it| it.span()), [spans[0]; 6]);
    assert!(
        matches!(errors[4].repair(), [lr_runtime::Edit::Insert { span, .. }] if *span == spans[0])
    );
    assert_eq!(parser().repair(NO_TOKENS).value, Some([spans[0]; 2]));
    assert_eq!(parser().recover(NO_TOKENS).value, Some([spans[0]; 2]));

    let tree = parser().tree(tokens);
    assert_eq!(tree.root().range(), 70..75);
    assert!(tree.root().descendants().all(|it| it.range().start >= 70));
    assert!(
        parser()
            .tree(NO_TOKENS)
            .root()
            .descendants()
            .all(|it| it.range() == (70..70))
    );
}

#[test]
fn the_bounds_of_an_empty_input_lie_at_the_start() {
    grammar! {
        struct Bounded;
        %position u16;
        %token char { "a" = 'a' }
        all -> (u16, u16) : left=@L "a"? right=@R { (left, right) } ;
    }
    assert_eq!(Bounded::parser().start_at(70).finish(), Ok((70, 70)));
    assert_eq!(
        Bounded::parser().start_at(70).parse([('a', 72..73)]),
        Ok((72, 73))
    );
}
