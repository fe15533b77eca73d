//! The methods of `Error`, and its conversions.

use lr_runtime::{END_OF_INPUT, Location, Span, grammar};
use miette::Diagnostic;

grammar! {
    struct Block;
    %lexer { %skip " +", Name = r"\p{L}+", Text = "'[^']*'" }
    %indent Newline Indent Dedent;
    %error String;
    item : (Name | Text) Newline | Name ":" Newline Indent item+ Dedent | "fail" { Err("no")?; } ;
}

#[test]
fn a_location_counts_lines_and_characters() {
    let text = "\u{feff}é€\r\n\nab";
    let at = |start| Span { start, end: start }.locate(text).to_string();
    let expected = ["1:1", "1:1", "1:2", "1:2", "1:3", "2:1", "3:2", "3:3"];
    assert_eq!([1, 3, 5, 7, 8, 10, 12, usize::MAX].map(at), expected);
    let text = "é:\n  b c";
    let error = Block::parse(text).unwrap_err();
    assert_eq!(error.locate(text), Location { line: 2, column: 5 });
    assert_eq!(&text[error.span().range()], "c");
}

#[test]
fn an_error_is_at_the_end_if_more_text_could_complete_it() {
    for text in ["", "a:", "a:\n", "a:\n b:", "'open", "a:\n 'open\n"] {
        assert!(Block::parse(text).unwrap_err().at_end(), "{text:?}");
        assert!(Block::parser().repair(text).errors[0].at_end(), "{text:?}");
    }
    for text in ["a b", ":", "a §", "a:\nb", "fail"] {
        assert!(!Block::parse(text).unwrap_err().at_end(), "{text:?}");
    }
    assert_eq!(Block::parse("").unwrap_err().found(), Some(END_OF_INPUT));
}

#[test]
fn a_message_shows_the_lexers_own_words() {
    grammar! { struct One; %token char { A = 'a', B = 'b' } s : A ; }
    let error = One::parse([Err::<char, _>("cut short")]).unwrap_err();
    assert_eq!(error.message(), "cut short");
    assert_eq!(error.to_string(), "invalid token: \"cut short\"");
    assert_eq!(
        One::parse(['b']).unwrap_err().message(),
        "expected `A`, found `B`"
    );
    let mut parser = One::parser();
    assert!(parser.accepts(&'a') && !parser.accepts(&'b') && !parser.accepts(&'c'));
    parser.push('a').unwrap();
    assert!(!parser.accepts(&'a'));
}

#[test]
fn an_error_goes_into_anyhow_and_miette() {
    let run = |text| -> anyhow::Result<()> { Ok(Block::parse(text)?) };
    assert_eq!(run("fail").unwrap_err().to_string(), "no");
    let error = Block::parser().repair("a §§").errors.remove(0);
    let label = error.labels().unwrap().next().unwrap();
    assert_eq!((label.offset(), label.len()), (2, 4));
    assert_eq!(error.help().unwrap().to_string(), "delete `§§`");
    let report = miette::Report::new(error).with_source_code("a §§");
    assert!(report.source_code().is_some());
}

#[test]
fn lint_levels_reach_the_actions() {
    #![deny(unused_variables, unfulfilled_lint_expectations)]
    grammar! {
        #[expect(unused_variables)]
        #[cfg_attr(test, derive(Debug), allow(unused_mut), doc = "Lenient.")]
        struct Lenient;
        %token u8 { N(u8) = n }
        s -> u8 : N { let spare = 1; let mut n = $1; n + 1 } ;
    }
    assert_eq!(
        (Lenient::parse([1]), format!("{Lenient:?}")),
        (Ok(2), "Lenient".into())
    );
}

/// These look like common mistakes, but are valid.
#[test]
fn code_that_compiles_is_not_taken_for_a_mistake() {
    type Maybe = Option<u8>;
    fn open() -> u8 {
        1
    }
    grammar! {
        struct Fine;
        %token u8 { Zero = 0, N(u8) = n }
        s -> Maybe : open=Zero shut=Zero type_ use_ { let shut = open(); Some($3? + shut + @open.end as u8) } ;
        type_ -> Maybe : N { $1.checked_sub(1)?.checked_add(0) } | Zero { (|| None?)() } ;
        use_ : N { Default::default() } | Zero { todo!() } ;
    }
    assert_eq!(Fine::parse([0, 0, 3, 1]), Ok(Some(4)));
}
