//! Grammars with `%bytes`, and the coercions that the functions for a `&str` must go on allowing.

use fastrand::Rng;
use lr_runtime::{ErrorKind, HasTree, Lexed, LineIndex, Recoverable, Start, TextParser};
use std::borrow::Cow;
use std::rc::Rc;

lr_runtime::grammar! {
    struct Values<'src>;
    %bytes;
    %tree Kind;
    %lexer {
        %skip r"\s+",
        %skip Comment = r"(?-u)/\*(?s:.)*?\*/",
        Raw(&'src [u8]) = r"(?-u)<[^>]*>",
        Title(&'src str) "a title" = r"(?-u)\[[^\]]*\]",
        Number(u8) "a number" = r"(?-u)[0-9][0-9\xff]*",
        Name(String) "a name" = r"\p{Greek}+|[a-zé]+",
        Quoted(&'src [u8]) "a string" = r#""[^"\n]*""#,
        Length(usize) = bytes @ r"(?-u)\xfe+" => bytes.len(),
        Counted(&'src [u8]) = r"(?-u)#(?s:.)" %scan |matched, _| Some(matched[1].into()),
        Last = r"(?-u)\xfd(?=\xfe|;$)",
        %skip r"(?m-u)^%.*",
        "'" %push Inner,
    }
    %lexer Inner { Letters(&'src [u8]) = r"(?-u)[^']+", "'" %pop }
    %contextual ">>";

    all -> Vec<Vec<u8>> : (value ";")* ;
    value -> Vec<u8>
        : (Raw | Quoted | Counted) { $1.into() }
        | Title { $1.into() }
        | Number { vec![$1] }
        | Name ">>"? { $1.into() }
        | Length { vec![$1 as u8] }
        | "'" Letters "'" { $2.into() }
        | ("→" | Last Length?) { vec![] }
        | error { $1.locate(b"\xff\xff\xff\xff").to_string().into() }
        ;
}

lr_runtime::grammar! {
    #[allow(deprecated)]
    struct Outline;
    %bytes;
    %algorithm glr;
    %tree Part;
    %lexer { %skip r"[ \t]+", %skip Note = r"(?-u)#.*", Name = r"(?-u)[a-z\x80-\xbf]+", Name = "é+" }
    %indent Newline Indent Dedent except "(" ")";

    all : item* ;
    item : (sum | pair "=" sum) Newline (Indent item+ Dedent)? ;
    pair : "(" Name "," Name ")" ;
    sum : sum "+" Name | Name | "(" separated<sum, ","> ")" ;
}

lr_runtime::grammar! {
    struct Words<'src>;
    %bytes;
    %lexer { %skip " +", Word(&'src [u8]) = r"(?-u)[^ ]+" }
    command -> Vec<&'src [u8]> : Word+ ;
}

#[test]
fn values_are_made_in_each_way() {
    let text =
        b"<\xff\0>; /* \xe9 */ [\xc3\xa9]; 7; \xce\xbb; \xfe\xfe; #\x01\xc3; '\x80'; \xe2\x86\x92;";
    let wanted: [&[u8]; 8] = [
        b"<\xff\0>",
        b"[\xc3\xa9]",
        &[7],
        b"\xce\xbb",
        &[2],
        b"#\x01\xc3",
        b"\x80",
        b"",
    ];
    assert_eq!(Values::parse(text).unwrap(), wanted);
    assert_eq!(Values::parser().parse(&Vec::from(text)).unwrap(), wanted);
    assert_eq!(
        Words::parse(b"cat caf\xe9").unwrap(),
        [&b"cat"[..], b"caf\xe9"]
    );
    assert_eq!(Values::parse(b"%\xff\n\xfd\xfe; \xfd;").unwrap().len(), 2);
    assert!(Values::parse(b"\xfd; 1;").is_err() && Values::parse(b" %\xff").is_err());
    // A `%scan` may end within a character.
    assert_eq!(
        Values::parse(b"#\x01\xc3\xa9").unwrap_err().span().range(),
        3..4
    );
    let recovered = Values::parser().recover(b"1; ;");
    assert_eq!(recovered.value.unwrap(), [&[1][..], b"1:4"]);
}

#[test]
fn a_string_or_a_parsed_value_must_be_utf8() {
    for (text, name) in [(&b"[\xe9];"[..], "a title"), (b"12\xff;", "a number")] {
        let error = Values::parse(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.span().range()),
            (&ErrorKind::BadToken, 0..3)
        );
        assert_eq!(
            error.to_string(),
            format!("cannot read {name}: it is not valid UTF-8")
        );
    }
}

#[test]
fn a_diagnostic_blames_the_byte_and_shows_its_code() {
    let text = b"<\xff>; \"caf\xe9\";";
    let error = Values::parse(text).unwrap_err();
    assert_eq!(error.locate(text).to_string(), "1:6");
    let drawn = "\
error: a string cannot have `\\xe9` here
 --> menu:1:10
  |
1 | <\u{fffd}>; \"caf\u{fffd}\";
  |      -   ^
  |      |
  |      a string begins here";
    assert_eq!(
        error.diagnostic(text).render("menu", text).to_string(),
        drawn
    );

    // Both begin as the `é` of a name does.
    for (text, found) in [(&b"1 \xc3;"[..], r"`\xc3`"), ("1 è;".as_bytes(), "`è`")] {
        let message = Values::parse(text).unwrap_err().to_string();
        assert_eq!(message, format!("expected `;`, found {found}"));
    }
}

#[test]
fn a_byte_order_mark_is_skipped_unless_an_entry_can_take_it() {
    let text = "\u{feff}1;".as_bytes();
    assert_eq!(Values::parse(text).unwrap(), [[1]]);
    assert_eq!(Words::parse(text).unwrap(), [text]);
}

#[test]
fn a_guard_gets_bytes() {
    lr_runtime::grammar! {
        struct Fenced;
        %bytes;
        %lexer { Open = r"(?-u)<[\x80-\xff]" %push Body }
        %lexer Body {
            Byte = r"(?s-u).",
            Close = r"(?-u)[\x80-\xff]" %guard |matched, rest, opener| {
                matched == &opener[1..] && !rest.starts_with(b"\xa9")
            } %pop,
        }
        length -> usize : Open body Close { $2 } ;
        body -> usize : { 0 } | body Byte { $1 + 1 } ;
    }
    assert_eq!(Fenced::parse(b"<\xc3a\xff\xc3\xa9\xc3"), Ok(4));
    assert!(Fenced::parse(b"<\xc3a\xff").unwrap_err().at_end());
}

/// Makes every call on a text, and returns whether the text is valid.
fn check_all_calls<'src, G>(parser: impl Fn() -> TextParser<'static, G>, text: &'src [u8]) -> bool
where
    G: Start + Lexed<'src, [u8]> + Recoverable + HasTree<Kind: Copy, Context = ()>,
    G::ActionError: std::fmt::Display,
{
    let tree = parser().tree(text);
    let leaves = tree.root().tokens().flat_map(|it| &text[it.range()]);
    assert!(leaves.eq(text), "{}", text.escape_ascii());

    let first = parser().parse(text).err();
    let is_valid = first.is_none();
    let (recovered, repaired) = (parser().recover(text).errors, parser().repair(text).errors);
    assert_eq!([recovered.is_empty(), repaired.is_empty()], [is_valid; 2]);
    let mut diagnostics = parser().diagnose(text);
    assert_eq!(diagnostics.is_empty(), tree.errors().is_empty());
    assert!(diagnostics.is_empty() || !is_valid);

    let lines = LineIndex::new(text);
    for error in first.iter().chain(recovered.first()).chain(repaired.last()) {
        assert_eq!(error.locate(text), lines.locate(error.span().start));
        assert!(!error.to_string().contains(['\u{fffd}', '\n']), "{error}");
        diagnostics.push(error.diagnostic(text));
        // Another text than the one that was parsed must be harmless.
        drop(error.diagnostic(&text[text.len() / 2..]));
    }
    for diagnostic in diagnostics {
        let mut spans = diagnostic
            .fix
            .iter()
            .map(|it| it.span)
            .chain([diagnostic.span]);
        assert!(spans.all(|it| text.get(it.range()).is_some()));
        let drawn = diagnostic.render("text", text);
        assert_eq!(drawn.to_string(), drawn.with_lines(&lines).to_string());
    }
    is_valid
}

fn check_arbitrary_bytes(seed: u64, count: usize) {
    let pieces =
        b"a 1 ; ; 1; a; < > [ ] \" \" ' /* */ \\ # >> ( ) , + = \n \r\n \n\t \t \xfd \xfe \xff \x80 % \
        \xc3 \xa9 \xc3\xa9 \xce \xe2\x86 \xe2\x86\x92 \xe2\x80\x9c \xf0\x9f \xef\xbb\xbf \0";
    let pieces = Vec::from_iter(pieces.split(|&it| it == b' '));
    let rng = &mut Rng::with_seed(seed);
    let mut valid = [0; 2];
    for _ in 0..count {
        let mut text = Vec::new();
        for _ in 0..1 << rng.usize(..5) {
            match rng.usize(..6) {
                0 => text.push(rng.u8(..)),
                _ => text.extend(*rng.choice(&pieces).unwrap()),
            }
        }
        valid[0] += usize::from(check_all_calls(Values::parser, &text));
        valid[1] += usize::from(check_all_calls(Outline::parser, &text));
    }
    assert!(valid.iter().all(|&it| 0 < it && it < count), "{valid:?}");
}

#[test]
fn no_bytes_cause_a_panic_and_the_leaves_of_a_tree_are_the_input() {
    check_arbitrary_bytes(1, 150);
}

#[test]
#[ignore = "slow"]
fn many_arbitrary_bytes_cause_no_panic() {
    check_arbitrary_bytes(2, 800);
}

lr_runtime::grammar! {
    struct Letters;
    %tree Letter;
    %lexer {}
    all : "a"* ;
}

#[test]
fn whatever_coerces_to_a_str_is_taken_as_one() {
    macro_rules! check {
        ($($text:expr),*) => {$(
            let error: lr_runtime::Error = Letters::parse($text).unwrap_err();
            assert_eq!(Letters::parser().parse($text), Err(error.clone()));
            assert_eq!(Letters::parser().recover($text).errors.len(), 1);
            assert_eq!(Letters::parser().repair($text).errors.len(), 1);
            assert_eq!(Letters::parser().diagnose($text).len(), 1);
            let trees: [lr_runtime::Tree<Letter>; 2] = [Letters::tree($text), Letters::parser().tree($text)];
            assert!(trees.iter().all(|it| it.errors().len() == 1));
            assert_eq!([error.locate($text).column, error.span().locate($text).column], [2; 2]);
            assert_eq!(error.diagnostic($text).span.range(), 1..2);
        )*};
    }
    let (string, cow) = (String::from("ab"), Cow::from("ab"));
    let (boxed, counted) = (Box::<str>::from("ab"), Rc::<str>::from("ab"));
    let borrowed = &mut string.clone();
    check!(
        &string,
        &cow,
        &boxed,
        &counted,
        &"ab",
        string.as_ref(),
        cow.as_ref(),
        borrowed
    );

    let diagnostic = Letters::parse("ab").unwrap_err().diagnostic("ab");
    let drawn = diagnostic.render("text", &cow).to_string();
    assert_eq!(
        diagnostic.render("text", &b"ab".to_vec()).to_string(),
        drawn
    );
    assert_eq!(LineIndex::new(&counted), LineIndex::new(b"ab"));

    fn column<'src, G: Start + Lexed<'src>>(parser: TextParser<G>, text: &'src Rc<str>) -> usize {
        let error: Option<lr_runtime::Error<_, G::ActionError>> = parser.parse(text).err();
        error.unwrap().locate(text).column
    }
    fn count<G>(parser: fn() -> TextParser<'static, G>, text: String) -> [usize; 3]
    where
        G: Start<Context = ()> + for<'src> Lexed<'src> + Recoverable + HasTree<Kind: Copy>,
    {
        let tree: lr_runtime::Tree<G::Kind> = parser().tree(text.as_ref());
        let (recovered, repaired) = (parser().recover(&text), parser().repair(&text));
        [
            tree.errors().len(),
            recovered.errors.len(),
            repaired.errors.len(),
        ]
    }
    assert_eq!(column(Letters::parser(), &counted), 2);
    assert_eq!(count(Letters::parser, string), [1; 3]);
}

#[test]
fn binary_data_has_no_line_endings() {
    lr_runtime::grammar! {
        struct Codes;
        %bytes;
        %lexer { Code = r"(?-u)[\x00-\x0c]", Length = r"(?-u)L[\x00-\x0a]" }
        all : (Code | Length)* ;
    }
    assert!(Codes::parse(b"\x01\nL\n").is_ok());
    assert_eq!(Codes::parse(b"\x01\r\n").unwrap_err().span().start, 1);
    assert!(Codes::parse(b"L\r\n").is_err());
}
