//! Spans, and the forms of input that carry them.

use crate::support::characters;
use lr_runtime::{ErrorKind, Span, grammar};
use std::ops::Range;

characters! { Spans;
    %context seen: Vec<Range<usize>>;
    s : "(" p ")" | "+" all=nothing "+" { seen.push(@all.into()); } ;
    p : before=o "a" o { seen.extend([@0.into(), @before.into()]); } ;
    o : %empty | "b" ;
    nothing : o o2 ;
    o2 : %empty ;
}

fn spread(text: &str) -> impl Iterator<Item = (char, Range<usize>)> {
    text.char_indices()
        .filter(|(_, c)| *c != ' ')
        .map(|(at, c)| (c, at..at + 1))
}

#[test]
fn empty_children_do_not_stretch_a_span() {
    let spans = |text| {
        let mut seen = Vec::new();
        Spans::parse(spread(text), &mut seen).unwrap();
        seen.iter()
            .map(|range| (range.start, range.end))
            .collect::<Vec<_>>()
    };
    assert_eq!(spans("(  a  )"), [(3, 4), (1, 1)]);
    assert_eq!(spans("( b a b )"), [(2, 7), (2, 3)]);
    assert_eq!(spans(" +   +"), [(2, 2)]);
}

#[test]
fn every_form_of_input() {
    characters! { Pair; s -> Span : Digit "a" { @0 } ; }
    let (plain, ranged) = (Span { start: 0, end: 2 }, Span { start: 1, end: 5 });
    let items = || spread(" 1  a");
    assert_eq!(Pair::parse(['1', 'a']), Ok(plain));
    assert_eq!(Pair::parse(['1', 'a'].iter()), Ok(plain));
    assert_eq!(Pair::parse("1a".chars().map(Ok::<_, ()>)), Ok(plain));
    assert_eq!(Pair::parse(items()), Ok(ranged));
    assert_eq!(
        Pair::parse(items().map(|(c, range)| (Ok::<_, ()>(c), range))),
        Ok(ranged)
    );
    assert_eq!(Pair::parse(items().map(Ok::<_, ()>)), Ok(ranged));
    assert_eq!(
        Pair::parse(items().map(|(c, range)| Ok::<_, ()>((range.start, c, range.end)))),
        Ok(ranged)
    );

    let error = Pair::parse([Ok(('1', 3..4)), Err("bad")]).unwrap_err();
    assert_eq!(
        (error.span().into(), error.to_string(), error.into_kind()),
        (
            4..4,
            "invalid token: \"bad\"".into(),
            ErrorKind::Lexer("bad")
        )
    );
    assert_eq!(
        Pair::parse([(Ok('1'), 3..4), (Err(()), 6..9)])
            .unwrap_err()
            .span(),
        Span { start: 6, end: 9 }
    );
    assert_eq!(
        Pair::parse(spread("  1  ")).unwrap_err().span(),
        Span { start: 3, end: 3 }
    );
}

#[test]
fn positions_of_the_users_own_type() {
    #[derive(Clone, Copy, Default)]
    struct Place(u32, u32);
    grammar! {
        struct Words;
        %position Place;
        %token char { "w" = 'w' }
        s -> [u32; 2] : "w"+ { [@$.start.0, @$.end.1] } ;
    }
    assert!(
        Words::parse([
            ('w', Place(1, 2)..Place(3, 4)),
            ('w', Place(5, 6)..Place(7, 8))
        ])
        .is_ok_and(|ends| ends == [1, 8])
    );
    let mut parser = Words::parser();
    assert!(
        parser
            .push_at('?', Place(9, 0)..Place(9, 1))
            .is_err_and(|error| error.span().start.0 == 9)
    );
}
