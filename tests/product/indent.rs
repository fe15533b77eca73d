//! `%indent`.

use crate::support::run;
use lr_runtime::{ErrorKind, grammar};
use std::process::Command;

macro_rules! outlines {
    ($($name:ident { $($skip:literal)* })*) => {$(
        grammar! {
            struct $name<'src>;
            %lexer { $(%skip $skip,)* %skip r"\\\r?\n", Name(&'src str) = "[a-z]+" }
            %indent Newline Indent Dedent except "(" ")";
            file -> String : items=item* { items.join(" ") } ;
            item -> String
                : names=Name+ ("(" Name* ")")? Newline { names.concat() }
                | name=Name ":" Newline Indent body=file Dedent { format!("{name}[{body}]") }
                ;
        }
    )*};
}
outlines!(Outline { r"[ \t]+" "#.*" } Spaces { r"(\s|#.*)+" });

#[test]
fn blocks_are_the_same_however_the_text_is_saved() {
    let text = "\n# a\na:\n  b \\\n c # \\\n\n     # d\n  e:\n  \tf (\ng\n)\n        h\ni";
    let saved = [
        text.into(),
        format!("\u{feff}{text}\n  "),
        text.replace('\n', "\r\n") + "\r\n",
    ];
    for text in saved {
        assert_eq!(Outline::parse(&text).unwrap(), "a[bc e[f h]] i");
    }
    let text = "a:\n\n  b # c\n # d\n  e:\r\n    f\ng";
    assert_eq!(Spaces::parse(text).unwrap(), "a[b e[f]] g");
    assert_eq!(Outline::parse(" \n\n").unwrap(), "");
}

#[test]
fn each_mistake_of_indentation_is_one_error() {
    let cases = [
        ("a:\n    b\n  c\n  d\ne", ErrorKind::BadToken, "a[b c d] e"),
        ("a\n  b\n  c\nd\ne", ErrorKind::Syntax, ""),
        ("a:\nb\nc\nd", ErrorKind::Syntax, ""),
        ("a (b\n", ErrorKind::Syntax, "a"),
    ];
    for (text, kind, wanted) in cases {
        assert_eq!(*Outline::parse(text).unwrap_err().kind(), kind);
        let repaired = Outline::parser().repair(text);
        assert_eq!(repaired.errors.len(), 1, "{text:?}: {:?}", repaired.errors);
        assert!(repaired.value.unwrap().starts_with(wanted));
    }
    assert_eq!(
        Outline::parse("a (b\n").unwrap_err().found(),
        Some("end of input")
    );
}

#[test]
fn repair_ends_on_any_text() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let pieces = [
        "a", "a:", "\n", "\n ", "\n  ", "\t", "(", ")", "\\", "#", "\r", "é",
    ];
    for _ in 0..2_000 {
        let text: String = (0..rng.usize(..14))
            .filter_map(|_| rng.choice(pieces))
            .collect();
        let repaired = Outline::parser().repair(&text);
        assert_eq!(
            repaired.errors.is_empty(),
            Outline::parse(&text).is_ok(),
            "{text:?}"
        );
        assert!(
            repaired.value.is_some() && repaired.errors.len() < 14,
            "{text:?}"
        );
    }
}

grammar! {
    struct Python;
    %lexer {
        %skip r"[ \t\f]+|\\\r?\n|#[^\r\n]*",
        Word = r"\w+",
        Sign = r"[-+*/%&|^~<>=!.,:;@]",
        Text = r#"(?s)'''(\\.|[^\\])*?'''|"""(\\.|[^\\])*?""""#,
        Text = r#"(?s)'(\\\r\n|\\.|[^\\'\n])*'|"(\\\r\n|\\.|[^\\"\n])*""#,
    }
    %indent Newline Indent Dedent except "(" ")" "[" "]" "{" "}";
    %context marks: Vec<(char, usize)>;
    file : token* ;
    token
        : (Word | Sign | Text | "(" | ")" | "[" | "]" | "{" | "}")
        | Newline  { marks.push(('N', @1.start)) }
        | Indent   { marks.push(('I', @1.start)) }
        | Dedent   { marks.push(('D', @1.start)) }
        ;
}

/// For each file, its path and then each mark with its line.
const TOKENIZE: &str = r#"
import pathlib, tokenize
for path in sorted(pathlib.Path(tokenize.__file__).parent.rglob("*.py")):
    with open(path, "rb") as file:
        tokens = [(tokenize.tok_name[it.type], it.start[0]) for it in tokenize.tokenize(file.readline)]
    print(path, *(f"{kind[0]}{line}" for kind, line in tokens if kind in ("NEWLINE", "INDENT", "DEDENT")))
"#;

#[test]
#[ignore = "needs Debian's python3"]
fn agrees_with_tokenize_on_the_standard_library() {
    let listed = run(Command::new("/usr/bin/python3").args(["-c", TOKENIZE]));
    assert!(listed.lines().count() > 400);
    for line in listed.lines() {
        let mut wanted = line.split(' ');
        let path = wanted.next().unwrap();
        let mut text = std::fs::read_to_string(path).unwrap();
        // Otherwise `tokenize` puts the last dedents on a line that is not there.
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let mut marks = Vec::new();
        Python::parse(&text, &mut marks).unwrap_or_else(|error| panic!("{path}: {error:?}"));
        let breaks: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line = |at| breaks.partition_point(|&it| it < at) + 1;
        let ours = marks
            .iter()
            .map(|&(kind, at)| format!("{kind}{}", line(at)));
        assert_eq!(Vec::from_iter(ours), Vec::from_iter(wanted), "{path}");
    }
}
