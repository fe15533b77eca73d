//! `%guard`, and what it must work with.

use lr_runtime::grammar;

grammar! {
    struct Here<'src>;
    %tree HereKind;
    %lexer { %skip r"\s+", Name(&'src str) = "[a-z]+", Open = "<<[A-Z]+" %push Body, "}" %pop }
    %lexer Body {
        Text = r"[^$\r\n]+|\n",
        "${" %push Main,
        // This panics unless `opener` is a real `Open`.
        Close = r"(?m)^[A-Z]+$" %guard |matched, _, opener| { matched == opener.strip_prefix("<<").unwrap() } %pop,
    }
    all -> String : expr* { $1.join(" ") } ;
    expr -> String : Name { $1.into() } | Open part* Close { format!("[{}]", $2.concat()) } ;
    part -> String : Text { String::new() } | "${" expr "}" ;
}

const NESTED: &str = "<<A\nB\n${ <<B\nA\n${x}\nBB\nB\n} B\nB\n${y}\nA\nz";

#[test]
fn each_here_document_ends_at_its_own_word() {
    for text in [NESTED.into(), NESTED.replace('\n', "\r\n")] {
        assert_eq!(Here::parse(&text).unwrap(), "[[x]y] z");
        assert!(Here::tree(&text).errors().is_empty());
    }
    assert!(Here::parse("<<A\nB\n").unwrap_err().at_end());
}

#[test]
fn recovery_never_gives_a_guard_an_opener_that_was_made_up() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut damaged = 0;
    for _ in 0..200 {
        let mut text = NESTED.to_string();
        let start = rng.usize(..text.len() - 3);
        let inserted = rng
            .choice(["", "", "}", "${", "$", "<<", "\nA\n", "<<C"])
            .unwrap();
        text.replace_range(start..start + rng.usize(..4), inserted);
        let is_valid = Here::parse(&text).is_ok();
        assert_eq!(Here::parser().repair(&text).errors.is_empty(), is_valid);
        assert_eq!(Here::parser().diagnose(&text).is_empty(), is_valid);
        let tree = Here::tree(&text);
        let leaves = tree.root().tokens().map(|it| &text[it.range()]);
        assert_eq!(String::from_iter(leaves), text);
        damaged += usize::from(!is_valid);
    }
    assert!(damaged > 80, "{damaged}");
}

#[test]
fn repair_keeps_the_opener_while_it_looks_ahead() {
    let repaired = Here::parser().repair("<<A\n${x ?}\nB\n${y}\nA\nz");
    assert_eq!(repaired.errors.len(), 1);
    assert_eq!(repaired.value.unwrap(), "[xy] z");
}

fn has_the_same_fence(matched: &str, _rest: &str, opener: &str) -> bool {
    matched.len() == opener.len()
}

grammar! {
    struct Fences<'src>;
    %lexer { %skip " +", Open = "#*'" %push Quoted, "#", "`" %push Ticked }
    %lexer Quoted { Text(&'src str) = "[^']+|'", Close = "'#*" %guard has_the_same_fence %pop }
    %lexer Ticked { Text, Close, "`" %pop }
    all -> String : item* { $1.join("|") } ;
    item -> String : Open Text* Close { $2.concat() } | "#" { "#".into() } | "`" Close { "".into() } ;
}

#[test]
fn a_shorter_match_of_the_same_entry_is_tried_next() {
    assert_eq!(Fences::parse("##'a'#b'## 'c'").unwrap(), "a'#b|c");
    assert_eq!(Fences::parse("#'a'###").unwrap(), "a|#|#");
    let many = "#".repeat(255);
    let text = format!("{many}'a'{many}{many}");
    assert_eq!(Fences::parse(&text).unwrap().len(), 1 + 2 * 255);
}

#[test]
fn a_token_keeps_its_guard_in_another_mode() {
    assert!(Fences::parse("`'").is_ok());
    assert!(Fences::parse("`'#").is_err());
}

grammar! {
    struct Words<'src>;
    %lexer {
        %skip " +",
        Name(&'src str) = "[a-z]+",
        Twice(&'src str) = "[a-z]+" %guard |word, rest, opener| opener.is_empty() && rest.trim_start().starts_with(word),
        Even(u32) = t @ "[0-9]+(?=;)" %guard |digits, _, _| digits.len() % 2 == 0 => t.parse()?,
        #[cfg(false)]
        Never = "x" %guard missing,
    }
    %contextual Twice;
    all -> Vec<String> : item* ;
    item -> String : Name { $1.into() } | "=" Twice { $2.repeat(2) } | Even ";" { $1.to_string() } ;
}

#[test]
fn all_the_conditions_of_an_entry_must_hold() {
    assert_eq!(
        Words::parse("a a = b b 12;").unwrap(),
        ["a", "a", "bb", "b", "12"]
    );
    assert!(Words::parse("= a b").is_err());
    for text in ["123;", "12"] {
        let error = Words::parse(text).unwrap_err();
        assert_eq!(&text[error.span().range()], text.trim_end_matches(';'));
    }
}

grammar! {
    struct Runs;
    %lexer { Run(usize) = t @ "[ab]+" %guard |run, _, _| matches!(run.len(), 300 | 400) || run == "bb" => t.len(), "a" }
    all -> Vec<usize> : (Run | "a" { 1 })* ;
}

#[test]
fn a_guard_sees_the_longest_match_and_the_short_ones() {
    // The run that ends the text is found from the memo, and `bb` in spite of it.
    let text = format!("{}bb{}", "a".repeat(40), "a".repeat(402));
    let lengths = [&[1; 40][..], &[2, 1, 1, 400]].concat();
    assert_eq!(Runs::parse(&text).unwrap(), lengths);
}

grammar! {
    struct Parts<'src>;
    %bytes;
    %lexer { Open = r"(?m-u)^--[^\n]+$" %push Part, %skip r"\n" }
    %lexer Part {
        Byte(&'src [u8]) = "(?s-u).",
        Marked(&'src [u8]) = r"(?-u)[a-z]+(?=\xff)" %priority 1,
        Close = r"(?m-u)^--[^\n]+$" %guard |matched, _, opener| matched == opener %pop,
    }
    all -> Vec<&'src [u8]> : Open part* Close { $2.into_iter().flatten().collect() } ;
    part -> Option<&'src [u8]> : Byte { None } | Marked { Some($1) } ;
}

#[test]
fn guards_anchors_and_context_work_on_bytes() {
    let text = b"--\xe9\nab\xffcd\xfe\n--\xe8\nef\xff\n--\xe9\n";
    assert_eq!(Parts::parse(text).unwrap(), [b"ab", b"ef"]);
}
