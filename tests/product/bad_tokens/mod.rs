//! A bad token is one mistake, and its diagnostic is at the cause.

mod languages;

use fastrand::Rng;
use languages::{Errors, Language, c, json, lua, python, rust, template};
use lr_runtime::{Diagnostic, Error, ErrorKind, grammar};

/// Checks that every way to parse finds the same first error, and that none but `recover`, which
/// may skip too much, finds a second. Returns the tree's error.
#[track_caller]
fn only_error(language: Language, text: &str) -> Error {
    let Errors {
        parse,
        recover,
        repair,
        mut tree,
    } = language(text);
    assert_eq!((repair.len(), tree.len()), (1, 1), "{text:?}: {tree:#?}");
    let parse = parse.unwrap();
    for error in [&recover[0], &repair[0], &tree[0]] {
        let facts = |it: &Error| (*it.kind(), it.span(), it.at_end());
        assert_eq!(facts(error), facts(&parse), "{text:?}");
    }
    tree.remove(0)
}

fn apply_fix(text: &str, diagnostic: &Diagnostic) -> String {
    let mut fixed = text.to_owned();
    for edit in diagnostic.fix.iter().rev() {
        fixed.replace_range(edit.span.range(), &edit.text);
    }
    fixed
}

/// `token` is the text of the error's span, and `place` is that of the diagnostic's.
#[track_caller]
fn assert_bad(language: Language, text: &str, [token, place, message]: [&str; 3]) -> Diagnostic {
    let error = only_error(language, text);
    let diagnostic = error.diagnostic(text);
    assert_eq!(*error.kind(), ErrorKind::BadToken);
    let found = [
        &text[error.span().range()],
        &text[diagnostic.span.range()],
        &diagnostic.message,
    ];
    assert_eq!(found, [token, place, message]);
    if !diagnostic.fix.is_empty() {
        assert_eq!(
            language(&apply_fix(text, &diagnostic)).parse,
            None,
            "{text:?}"
        );
    }
    diagnostic
}

#[test]
fn a_closed_token_is_reported_at_the_offending_character() {
    let text = r#"["C:\dir\sub", 1]"#;
    let diagnostic = assert_bad(
        json,
        text,
        [r#""C:\dir\sub""#, r"\d", r"`\d` is not a valid escape"],
    );
    assert_eq!(apply_fix(text, &diagnostic), r#"["C:\\dir\\sub", 1]"#);
    let message = json(text).parse.unwrap().to_string();
    assert_eq!(message, r"cannot read a string: unexpected `\d`");

    let tab = assert_bad(
        json,
        "\"a\tb\"",
        ["\"a\tb\"", "\t", r"a string cannot have `\t` here"],
    );
    assert_eq!(tab.help.unwrap(), r"write it as `\t`");
    let bell = assert_bad(
        json,
        "\"\x07\"",
        ["\"\x07\"", "\x07", r"a string cannot have `\u{7}` here"],
    );
    assert_eq!(bell.fix[0].text, r"\u0007");
    assert_bad(
        json,
        r#"["\u12", 1]"#,
        [r#""\u12""#, r"\u12", r"`\u12` is not a valid escape"],
    );
    assert_bad(
        template,
        r#"a = "x\qy";"#,
        [r"\q", r"\q", r"`\q` is not a valid escape"],
    );
    assert_bad(
        python,
        "a = f'x\\q y'\n",
        [r"f'x\q y'", r"\q", r"`\q` is not a valid escape"],
    );
    let text = "a = \"\"\"x\n\\q \"y\"\n\"\"\"\nb = c\n";
    assert_bad(
        python,
        text,
        [&text[4..19], r"\q", r"`\q` is not a valid escape"],
    );
}

#[test]
fn a_character_literal_has_one_character() {
    let too_long = "a character is too long: it should end before `b`";
    for language in [c, rust] {
        for token in ["'ab'", "'ab cd'", "'1b'", r"'\nb'", r"'ab\''"] {
            assert_bad(
                language,
                &format!("x = f({token}, 'c');"),
                [token, "b", too_long],
            );
        }
        assert_bad(
            language,
            "x = '';",
            ["''", "'", "a character cannot be empty"],
        );
        assert_bad(
            language,
            "x = ''';",
            ["'''", "'", "a character cannot have `'` here"],
        );
        assert_bad(
            language,
            r"x = '\q';",
            [r"'\q'", r"\q", r"`\q` is not a valid escape"],
        );
    }
    assert_bad(
        c,
        "x = f('a, 'b');",
        ["'a", "'a", "a character is not closed"],
    );
    assert_eq!(*only_error(rust, "x<'a 'b>;").kind(), ErrorKind::Syntax);
}

#[test]
fn an_unclosed_string_ends_with_its_line() {
    let not_closed = |token| [token, token, "a string is not closed"];
    for ending in ["\n", "\r\n"] {
        let lines = |text: &str| text.replace('\n', ending);
        let text = lines("a = f\"x y\nb = c\n");
        let diagnostic = assert_bad(python, &text, not_closed("f\"x y"));
        assert_eq!(diagnostic.labels[0].span.range(), 4..6);
        assert_eq!(
            apply_fix(&text, &diagnostic),
            lines("a = f\"x y\"\nb = c\n")
        );
        assert_bad(lua, &lines("a = 'x \\q y\nb = 'z'"), not_closed("'x \\q y"));
        // This pattern allows line breaks, so the string runs to the end or to the next quote.
        assert_bad(rust, &lines("a = \"x\n; b = c;\n"), not_closed("\"x"));
        assert_bad(
            rust,
            &lines("a = \"x\n; b = \"y\";\nc = \"z\";\n"),
            not_closed("\"x"),
        );
    }
    // A comment takes the quote that is left over.
    assert_bad(rust, "a = \"x\n; b = \"y # z\";\n", not_closed("\"x"));
    let curly = assert_bad(lua, "a = \"x”\n", not_closed("\"x”"));
    assert!(curly.help.unwrap().contains("U+201D") && curly.fix.is_empty());
    // A real string of several lines is not to blame for what follows it.
    assert_eq!(
        *only_error(rust, "a = \"x\ny\" b = \"z\";").kind(),
        ErrorKind::Syntax
    );
    assert_eq!(rust("a = \"x\ny\" / \"z\n").parse.unwrap().span().start, 12);
}

#[test]
fn at_end_says_whether_more_text_could_finish_the_token() {
    let cases: [(Language, _, _); 9] = [
        (rust, "a = \"x\ny\n", true),
        (python, "a = \"\"\"x\ny\n", true),
        (python, "a = f'x", true),
        (c, "a = b /* x\ny\n", true),
        (c, "a = \"x\\\n", true),
        (lua, "a = [[x\n", true),
        (c, "a = \"x\n", false),
        (c, "a = \"x\\q y", false),
        (c, "a = \"x\\q\"", false),
    ];
    for (language, text, at_end) in cases {
        assert_eq!(only_error(language, text).at_end(), at_end, "{text:?}");
    }
}

#[test]
fn an_unclosed_comment_is_not_a_division() {
    let cases: [(Language, _); 3] = [
        (c, "`Comment`"),
        (rust, "a comment"),
        (template, "`Comment`"),
    ];
    for (language, name) in cases {
        for before in ["", "a = b;\n", "a = b "] {
            let comment = "/* it's\n a b = c;\n";
            let text = format!("{before}{comment}");
            assert_bad(
                language,
                &text,
                [comment, "/*", &format!("{name} is not closed")],
            );
        }
    }
    assert_bad(
        rust,
        "a = b / c /* d e;",
        ["/* d e;", "/*", "a comment is not closed"],
    );
    assert_bad(
        lua,
        "a = b --[[ x\ny",
        ["--[[ x\ny", "--[[", "a comment is not closed"],
    );
}

#[test]
fn what_looks_like_an_unclosed_comment_may_be_valid() {
    let Errors {
        parse,
        recover,
        repair,
        tree,
    } = c("a = b /*c;\nd = e /**f;");
    assert!(parse.is_none() && recover.is_empty() && repair.is_empty() && tree.is_empty());
    let error = only_error(c, "a = b /*c;\nd = e;\nf = g h;");
    assert_eq!((*error.kind(), error.span().start), (ErrorKind::Syntax, 24));
}

#[test]
fn generated_valid_texts_that_are_full_of_suspects_are_accepted() {
    let atoms = [
        "b",
        "*b",
        "\"x\ny\"",
        "\"\n\"",
        "b\"\"",
        "'a'",
        "'a:' '",
        "'ab: '('",
        "f(\"\n\",\"\n\")",
    ];
    let rng = &mut Rng::with_seed(3);
    for _ in 0..300 {
        let mut text = format!("a = {}", rng.choice(atoms).unwrap());
        for _ in 0..rng.usize(..12) {
            text += rng
                .choice(["/", "/*", " /* ", "*", ";\na=", "!a="])
                .unwrap();
            text += rng.choice(atoms).unwrap();
        }
        let errors = rust(&format!("{text};"));
        assert_eq!(
            [errors.recover, errors.repair, errors.tree].concat(),
            [],
            "{text:?}"
        );
        assert_eq!(errors.parse, None, "{text:?}");
    }
}

/// Six lines, each in three parts. The middle one is one of the literals, as an argument of a call.
fn program(rng: &mut Rng, literals: &[&str], terminator: &str) -> Vec<(String, String, String)> {
    let line = |_| {
        let literal = rng.choice(literals).unwrap();
        let before = *rng
            .choice(&["a = f(", "b = g(x, ", "c = f(g(y), "])
            .unwrap();
        let after = *rng.choice(&[")", ", z)"]).unwrap();
        (
            before.into(),
            literal.to_string(),
            format!("{after}{terminator}"),
        )
    };
    (0..6).map(line).collect()
}

#[test]
fn generated_damage_to_a_string_is_reported_once_and_in_its_place() {
    let strings = [
        r#""one two""#,
        r#""it's (a) /* b""#,
        r#""x\"y\n""#,
        r#""é; z""#,
    ];
    let languages: [(Language, &[&str], &str); 5] = [
        (c, &[r#"L"wide text""#], ";"),
        (lua, &["'say \"a\"'"], ""),
        (python, &["f'a b'", r#"b"c d""#], ""),
        (rust, &[r#"b"c d""#], ";"),
        (template, &[], ";"),
    ];
    let rng = &mut Rng::with_seed(1);
    for (number, (language, own, terminator)) in languages.into_iter().enumerate() {
        for _ in 0..100 {
            let terminator = terminator.to_owned() + rng.choice(["\n", "\r\n"]).unwrap();
            let lines = program(rng, &[&strings, own].concat(), &terminator);
            let line = rng.usize(..lines.len());
            let (mut text, mut literal) = (String::new(), 0..0);
            for (at, (before, middle, after)) in lines.iter().enumerate() {
                text += before;
                if at == line {
                    literal = text.len()..text.len() + middle.len();
                }
                text.extend([middle.as_str(), after]);
            }
            assert_eq!(language(&text).parse, None, "{text:?}");

            let content = literal.start + text[literal.clone()].find(['"', '\'']).unwrap() + 1;
            let places = (content..literal.end)
                .filter(|&it| text.is_char_boundary(it) && !text[..it].ends_with('\\'));
            let at = rng.choice(Vec::from_iter(places)).unwrap();
            let damaged = format!("{}\\q{}", &text[..at], &text[at..]);
            let diagnostic = only_error(language, &damaged).diagnostic(&damaged);
            assert_eq!(diagnostic.span.range(), at..at + 2, "{damaged:?}");

            // In a mode, the missing quote is a token like any other.
            if number + 1 < languages.len() {
                text.remove(literal.end - 1);
                let Errors { parse, tree, .. } = language(&text);
                let end = literal.start + text[literal.start..].find(['\r', '\n']).unwrap();
                for error in [&parse.unwrap(), &tree[0]] {
                    assert_eq!(error.span().range(), literal.start..end, "{text:?}");
                    assert_eq!(
                        error.diagnostic(&text).labels[0].span.range(),
                        literal.start..content
                    );
                }
                let bad_tokens = tree.iter().filter(|it| *it.kind() == ErrorKind::BadToken);
                assert_eq!(bad_tokens.count(), 1, "{text:?}");
            }
        }
    }
}

#[test]
fn no_text_panics_and_all_ways_to_parse_agree_on_whether_it_is_valid() {
    let pieces = [
        "a = b", "a = ", ";", ";", " ", " ", "\n", "\r\n", "\"", "\"", "'", "'", "\\", "/*", "/",
        "*", "f", "b", "q", "é", "”", "\t", "\"\"\"", "[[", "--", "(", ")",
    ];
    let rng = &mut Rng::with_seed(2);
    let mut valid = 0;
    for _ in 0..80 {
        let start = rng.choice(["", "a = ", "a = b"]).unwrap();
        let rest = String::from_iter((0..rng.usize(..9)).filter_map(|_| rng.choice(pieces)));
        let text = [start, &rest, rng.choice(["", ";"]).unwrap()].concat();
        for language in [json, c, lua, python, rust, template] {
            let Errors {
                parse,
                recover,
                repair,
                tree,
            } = language(&text);
            valid += usize::from(parse.is_none());
            for errors in [recover, repair, tree] {
                assert_eq!(errors.is_empty(), parse.is_none(), "{text:?}");
                for error in errors.iter().chain(&parse) {
                    let diagnostic = error.diagnostic(&text);
                    assert!(text.get(diagnostic.span.range()).is_some(), "{text:?}");
                    apply_fix(&text, &diagnostic);
                    // The caller may pass the wrong text.
                    for other in ["", "aaaaaaaaaaaaaaaaaaaa", "'é'é'é'é'é'é'é'é"] {
                        if *error.kind() == ErrorKind::BadToken {
                            assert!(!error.diagnostic(other).message.is_empty());
                        }
                    }
                }
            }
        }
    }
    assert!(valid > 8, "{valid}");
}

#[test]
fn a_message_names_no_contextual_token_that_cannot_come() {
    grammar! {
        struct Pair;
        %lexer { %skip " +", Key "a key" = "[a-z0-9]+", Integer "an integer" = r"\+?[0-9]+", Real "a real" = r"\+?[0-9]*\.[0-9]+" }
        %contextual Key Integer Real;
        pair : Key "=" (Integer | "[" separated<Integer, ","> "]") | Key "~" Real ;
    }
    let message = |text| Pair::parse(text).unwrap_err().to_string();
    assert_eq!(message("a = [1 2]"), "expected `,` or `]`, found `2`");
    assert_eq!(message("a = 1+"), "expected end of input, found `+`");
    assert_eq!(message("a = +"), "an integer is unfinished");
    assert_eq!(message("a ~ +"), "a real is unfinished");
    let repaired = Pair::parser().repair("a = 1 b").errors[0].to_string();
    assert_eq!(repaired, "expected end of input, found `b`; delete `b`");
}

#[test]
fn invisible_and_confusable_characters_are_shown_with_their_codes() {
    let shown = [
        ('\u{200b}', r"`\u{200b}`"),
        ('\u{202e}', r"`\u{202e}`"),
        ('\u{ad}', r"`\u{ad}`"),
        ('\u{e0041}', r"`\u{e0041}`"),
        ('“', "`“` (U+201C)"),
        ('–', "`–` (U+2013)"),
        ('，', "`，` (U+FF0C)"),
        ('\u{37e}', "`\u{37e}` (U+037E)"),
        ('é', "`é`"),
    ];
    for (character, wanted) in shown {
        let message = json(&format!("[1{character}]")).parse.unwrap().to_string();
        assert_eq!(message.split_once("found ").unwrap().1, wanted);
    }
}
