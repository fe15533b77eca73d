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
fn a_backslash_continues_a_line_but_not_a_comment() {
    outlines!(Whole { r"[ \t]+" r"#.*\n?" } Joined { r"([ \t]|#[^\r\n]*\n)+" });
    for (text, wanted) in [
        ("a:\n\\\n\\\n  b\n  c\n", "a[b c]"),
        ("a:\n  \\\n      b\n  c\n", "a[b c]"),
        ("a:\n  b\n  # x\\\nc\n", "a[b] c"),
        ("a # x\\\nb \\\nc\n", "a bc"),
    ] {
        for text in [text.into(), text.replace('\n', "\r\n")] {
            for parsed in [
                Outline::parse(&text),
                Whole::parse(&text),
                Joined::parse(&text),
            ] {
                assert_eq!(parsed.unwrap(), wanted, "{text:?}");
            }
        }
    }
}

#[test]
fn a_block_holds_only_the_comments_that_are_indented_into_it() {
    macro_rules! blocks {
        ($($name:ident $kind:ident { $($skips:tt)* })*) => {$(
            grammar! {
                struct $name;
                %tree $kind;
                %lexer { $($skips)*, %skip r"\(\*" %push Note, Name = "[a-z]+" }
                %lexer Note { %skip r"\*\)" %pop, %skip r"[^*]+|\*" }
                %indent Newline Indent Dedent;
                file : (Name Newline | block)* ;
                block : Name ":" Newline Indent (Name Newline | block)+ close ;
                close : Dedent ;
            }
        )*};
    }
    blocks! {
        Named NamedKind { %skip " +", %skip Comment = "#.*" }
        Joined JoinedKind { %skip r"([ \n]|#.*)+" }
    }
    fn blocks<K: Copy + std::fmt::Debug>(tree: &lr_runtime::Tree<K>, text: &str) -> Vec<String> {
        let leaves: String = tree.root().tokens().map(|it| &text[it.range()]).collect();
        assert_eq!(leaves, text);
        let nodes = tree
            .root()
            .descendants()
            .filter(|it| format!("{:?}", it.kind()) == "Block");
        nodes.map(|it| text[it.range()].trim_end().into()).collect()
    }
    let cases: [(&str, &[&str]); 4] = [
        ("a:\n  b\n\n# 1\n  # 2\nc\n", &["a:\n  b"]),
        ("a:\n  b # 1\n   # 2\n# 3", &["a:\n  b # 1\n   # 2"]),
        (
            "a:\n  b:\n    c\n    # 1\n  # 2\n# 3\nd\n",
            &["a:\n  b:\n    c\n    # 1\n  # 2", "b:\n    c\n    # 1"],
        ),
        (
            "a:\n  b\n  (* 1\n*) # 2\n(* 3\n  *)\nc\n",
            &["a:\n  b\n  (* 1\n*) # 2"],
        ),
    ];
    for (text, wanted) in cases {
        assert_eq!(blocks(&Named::tree(text), text), wanted);
        assert_eq!(blocks(&Joined::tree(text), text), wanted);
    }
    let rng = &mut fastrand::Rng::with_seed(3);
    let pieces = ["a", "a:", "\n", "\n ", "\n  ", "#", "(*", "*)", "?"];
    for _ in 0..500 {
        let text: String = (0..rng.usize(..16))
            .filter_map(|_| rng.choice(pieces))
            .collect();
        blocks(&Named::tree(&text), &text);
        blocks(&Joined::tree(&text), &text);
    }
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

/// For each text of a JSON array, a line with the letters of its tokens, or `error`. Before Python
/// 3.12, `tokenize` is an imitation of the real tokenizer, and differs from it in these cases.
const TOKENIZE_TEXTS: &str = r#"
import io, json, sys, tokenize
letters = {"NEWLINE": "N", "INDENT": "I", "DEDENT": "D", "NAME": "w", "LPAR": "(", "RPAR": ")"}
for text in json.load(open(sys.argv[1])):
    try:
        if sys.version_info < (3, 12):
            tokens = list(tokenize._generate_tokens_from_c_tokenizer(text))
        else:
            tokens = list(tokenize.generate_tokens(io.StringIO(text).readline))
        line = "".join(letters.get(tokenize.tok_name[it.exact_type], "") for it in tokens)
        # Python 3.11 stops without an exception at a bad dedent.
        print(line if line.count("w") == text.count("a") else "error")
    except (SyntaxError, tokenize.TokenError):
        print("error")
"#;

#[test]
#[ignore = "needs Debian's python3"]
fn agrees_with_tokenize_on_generated_texts() {
    macro_rules! letters {
        ($($name:ident { $($skip:literal)* })*) => {$(
            grammar! {
                struct $name;
                %lexer { $(%skip $skip,)* Name = "a" }
                %indent Newline Indent Dedent except "(" ")";
                file -> String : tokens=token* { tokens.into_iter().collect() } ;
                token -> char
                    : Name { 'w' } | "(" { '(' } | ")" { ')' }
                    | Newline { 'N' } | Indent { 'I' } | Dedent { 'D' }
                    ;
            }
        )*};
    }
    letters! {
        Apart { r"[ \f]+" r"\\\n" "#.*" }
        WithBreak { r"[ \f]+" r"\\\n" r"#.*\n?" }
        Together { r"([ \f\n]|\\\n|#[^\r\n]*)+" }
    }
    let rng = &mut fastrand::Rng::with_seed(4);
    let indents = ["", "", "", " ", "  ", "  ", "    ", "\x0c", " \x0c  "];
    let lines = [
        "a",
        "a",
        "a a",
        "",
        "\\",
        "\\",
        "a \\",
        "# x",
        "# x\\",
        "a # \\",
        "a (\n a # \\\n\\\n)",
    ];
    let mut line = || {
        [rng.choice(indents), rng.choice(lines), Some("\n")]
            .map(Option::unwrap)
            .concat()
    };
    let texts: Vec<String> = (0..5_000)
        .map(|number| (0..1 + number % 7).map(|_| line()).collect::<String>() + "a\n")
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    serde_json::to_writer(std::io::BufWriter::new(&file), &texts).unwrap();
    let listed = run(Command::new("/usr/bin/python3")
        .args(["-c", TOKENIZE_TEXTS])
        .arg(file.path()));
    assert_eq!(listed.lines().count(), texts.len());
    assert!((100..2_500).contains(&listed.matches("error").count()));
    for (text, wanted) in texts.iter().zip(listed.lines()) {
        for text in [text.clone(), text.replace('\n', "\r\n")] {
            for ours in [
                Apart::parse(&text),
                WithBreak::parse(&text),
                Together::parse(&text),
            ] {
                assert_eq!(ours.as_deref().unwrap_or("error"), wanted, "{text:?}");
            }
        }
    }
}
