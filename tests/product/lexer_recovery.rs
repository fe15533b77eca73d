//! `recover` and `repair` on text.

use lr_runtime::{Edit, Recovered, grammar};

fn told<T>(recovered: Recovered<T>) -> (Option<T>, Vec<String>) {
    let errors = recovered.errors.iter().map(ToString::to_string);
    (recovered.value, errors.collect())
}

grammar! {
    struct Template<'src>;
    %lexer { %skip " +", Name(&'src str) = "[a-z]", "'" %push Quoted, "}" %pop }
    %lexer Quoted { Letters(&'src str) = "[^'{]+", "{" %push Main, "'" %pop }
    all -> String : expr* { $1.join(",") } ;
    expr -> String
        : Name             { $1.to_uppercase() }
        | "(" all ")"      { format!("({})", $2) }
        | "'" part* "'"    { format!("<{}>", $2.concat()) }
        ;
    part -> String : Letters { $1.into() } | "{" expr "}" ;
}

#[test]
fn the_value_of_a_repair_is_that_of_the_repaired_text() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut edited = 0;
    for _ in 0..2_000 {
        let bytes = (0..rng.usize(..16)).filter_map(|_| rng.choice(b"ab  ''{}()#"));
        let text: String = bytes.map(|&it| char::from(it)).collect();
        let repaired = Template::parser().repair(&text);
        assert_eq!(repaired.errors.is_empty(), Template::parse(&text).is_ok());
        let mut result = text.clone();
        for edit in repaired
            .errors
            .iter()
            .flat_map(|error| error.repair())
            .rev()
        {
            match *edit {
                Edit::Insert { token, span, .. } => result.insert_str(span.start, token),
                Edit::Delete { span, .. } => result.replace_range(span.start..span.end, ""),
                _ => unreachable!(),
            }
            edited += 1;
        }
        assert_eq!(
            Template::parse(&result).ok(),
            repaired.value,
            "{text:?} became {result:?}"
        );
    }
    assert!(edited > 2_000);
}

/// Each error tries a `'`, after which the rest of the text is one token.
#[test]
fn a_long_token_that_repair_tries_again_and_again_is_read_once() {
    let errors = format!("){}", " a".repeat(40)).repeat(1_000);
    let text = errors + &" ".repeat(2_000_000);
    assert!(Template::parser().repair(&text).value.is_some());
}

#[test]
fn what_follows_an_insertion_is_lexed_in_its_context() {
    grammar! {
        struct Script<'src>;
        %lexer { %skip " +", Name(&'src str) = "[a-z]+", Regex(&'src str) = "/[^/]+/" }
        %contextual Regex;
        line -> String : "let" Name "=" expr ";" { $4 } ;
        expr -> String : (Name | Regex) { $1.into() } | expr "/" Name { format!("{} over {}", $1, $3) } ;
    }
    let (value, errors) = told(Script::parser().repair("let a /x y/ / b;"));
    assert_eq!(value.as_deref(), Some("/x y/ over b"));
    assert_eq!(errors, ["expected `=`, found `/`; insert `=`"]);
}

grammar! {
    struct Lines;
    %lexer { %skip " +", Number(u8) "a number" = "[0-9]+", Text(usize) "a string" = t @ "'[a-z ]*'" => t.len() }
    %insert Number { 0 }
    all -> Vec<usize> : line* ;
    line -> usize : Number ";" { $1.into() } | "say" Text ";" | error ";" { 99 } ;
}

#[test]
fn a_bad_token_or_a_run_of_unreadable_characters_is_one_error() {
    let text = "1; 300; 2; 3; 4 §§€; 5; 6; say 'a; 7;";
    let too_large = "cannot read a number: number too large to fit in target type";
    let stray = "expected `;`, found `§§€`";
    let (value, errors) = told(Lines::parser().recover(text));
    assert_eq!(value.unwrap(), [1, 99, 2, 3, 99, 5, 6, 99, 7]);
    assert_eq!(errors, [too_large, stray, "a string is unfinished"]);
    let (value, errors) = told(Lines::parser().repair("1; 300; 2; 3; 4 §§€; 5;"));
    assert_eq!(value.unwrap(), [1, 0, 2, 3, 4, 5]);
    assert_eq!(
        errors,
        [
            format!("{too_large}; insert a number"),
            format!("{stray}; delete `§§€`")
        ]
    );
}

#[test]
fn no_text_panics_and_no_span_splits_a_character() {
    let rng = &mut fastrand::Rng::with_seed(2);
    let pieces = [
        "1", "999", ";", ";", " ", "say", "sa", "'", "a", "é", "😀", "\r\n", "\u{feff}",
    ];
    for _ in 0..2_000 {
        let text: String = (0..rng.usize(..14))
            .filter_map(|_| rng.choice(pieces))
            .collect();
        let first = Lines::parse(&text).err().map(|error| error.span());
        for recovered in [
            Lines::parser().recover(&text),
            Lines::parser().repair(&text),
        ] {
            assert_eq!(
                recovered.errors.first().map(|error| error.span()),
                first,
                "{text:?}"
            );
            for span in recovered.errors.iter().map(|error| error.span()) {
                assert!(text.get(span.start..span.end).is_some(), "{text:?}");
            }
        }
    }
}

#[test]
fn no_repair_makes_a_string_or_a_comment_of_the_next_lines() {
    grammar! {
        struct Settings<'src>;
        %lexer { %skip r"\s+", %skip r"/\*" %push Comment, Name(&'src str) = "[a-z]+", "'" %push Quoted }
        %lexer Quoted { Letters = "[^']+", "'" %pop }
        %lexer Comment { %skip r"\*/" %pop, %skip "(?s)." }
        all -> Vec<&'src str> : (Name "=" value ";")* ;
        value : Name | "'" Letters? "'" ;
    }
    for broken in ["a = 1 + 2;\n", "a = b 'src/*';\n", "a = b c 'one\ntwo';\n"] {
        let text = broken.to_string() + &"x = y;\n".repeat(100);
        let repaired = Settings::parser().repair(&text);
        assert!(repaired.value.unwrap().len() >= 100, "{broken}");
    }
}

#[test]
fn a_word_that_begins_as_a_literal_does_is_one_error() {
    grammar! { struct List; %lexer { %skip " +" } all : ("null" | "true")* ; }
    for word in ["name", "undefined", "nun"] {
        let (_, errors) = told(List::parser().repair(&format!("null {word} true")));
        let expected = "expected `null`, `true` or end of input";
        assert_eq!(
            errors,
            [format!("{expected}, found `{word}`; delete `{word}`")]
        );
    }
}

#[test]
fn a_crlf_is_a_line_break_although_another_entry_could_begin_with_its_first_half() {
    grammar! {
        struct Settings;
        %lexer { Key = r"[^=\n]+=", Value = "[0-9]+" }
        all : (Key Value | "\n")* ;
    }
    assert_eq!(Settings::parse("a=1\r\n\r\nb=2\r\n"), Ok(()));
}

#[test]
fn an_unclosed_here_document_is_closed_at_the_end_of_the_text() {
    grammar! {
        struct Shell;
        %tree Kind;
        %lexer { %skip r"\s+", Word = "[a-z]+", Open = "<<[A-Z]+" %push Body }
        %lexer Body {
            Line = r"[^\r\n]+|\n",
            Close = "(?m)^[A-Z]+$" %guard |matched, _, opener| { matched == &opener[2..] } %pop,
        }
        all : (Word | Open Line* Close)* ;
    }
    let text = "<<END\na\nb\n";
    let all = Shell::parser().diagnose(text);
    assert_eq!((all.len(), all[0].labels[0].span.range()), (1, 0..5));
    assert!(!Shell::tree(text).to_string().contains("Word"));
}
