//! `diagnose`, and the diagnostics of syntax errors, in grammars that declare nothing for them.

use fastrand::Rng;
use lr_runtime::{Diagnostic, Edit, Error, grammar};

macro_rules! scripts {
    ($($name:ident $kind:ident { $($declaration:tt)* })*) => {$(
        grammar! {
            struct $name;
            %tree $kind;
            $($declaration)*
            %lexer {
                %skip r"\s+",
                %skip "#.*",
                Name "a name" = "[a-zA-Z_]+",
                Number "a number" = "[0-9]+",
                Text "a string" = r#""([^"\\\n]|\\.)*""#,
                Semicolon = ";",
            }
            block : statement* ;
            statement
                : "function" Name "(" separated<Name, ","> ")" block "end"
                | "while" sum "do" block "end"
                | "if" sum "{" block "}" ("else" "{" block "}")?
                | "let" Name "=" sum Semicolon
                | "return" sum Semicolon
                | sum Semicolon
                ;
            sum "an expression" : product | sum "+" product ;
            product : call | product "*" call ;
            call : atom | call "(" separated<sum, ","> ")" ;
            atom : Name | Number | Text | "[" trailing<sum, ","> "]" ;
        }
    )*};
}
scripts! {
    Script Kind {}
    Traced TracedKind { %trace; }
}

const PROGRAM: &str = r#"# A comment.
function first(a, b)
    let list = [
        "one two",
        max(a, b) + 1,
    ];
    while a + b do
        if show("a", "b") {
            return a * 2;
        } else {
            show(list, [a, b]);
        }
        step(a);
    end
    return list;
end

function second()
    first(1, "x");
end
second();
"#;

fn fixed(text: &str, diagnostics: &[Diagnostic]) -> String {
    let mut text = text.to_owned();
    for edit in diagnostics.iter().flat_map(|it| &it.fix).rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

/// Changes the first `old` in the program to `new`, and checks that the one diagnostic has a fix
/// that brings back the same tree. Returns its line, its message and the texts at its labels.
#[track_caller]
fn mistake(old: &str, new: &str) -> (usize, String, Vec<String>) {
    assert!(PROGRAM.contains(old));
    let text = PROGRAM.replacen(old, new, 1);
    let all = Script::parser().diagnose(&text);
    assert_eq!(all.len(), 1, "{all:#?}");
    let tree = Script::tree(&fixed(&text, &all)).to_string();
    assert_eq!(tree, Script::tree(PROGRAM).to_string(), "{all:#?}");
    let labels = all[0].labels.iter().map(|it| text[it.span.range()].into());
    (
        all[0].span.locate(&text).line,
        all[0].message.clone(),
        labels.collect(),
    )
}

#[track_caller]
fn assert_mistake([old, new]: [&str; 2], line: usize, message: &str, labels: &[&str]) {
    let found = mistake(old, new);
    assert_eq!((found.0, &*found.1), (line, message));
    assert_eq!(found.2, labels);
}

#[test]
fn what_is_missing_is_reported_at_the_end_of_the_previous_token() {
    assert_mistake(
        ["step(a);", "step(a)"],
        13,
        "expected `;`, found `end`",
        &["end"],
    );
    assert_mistake(
        ["two\",", "two\""],
        4,
        "expected `,`, found `max`",
        &["max"],
    );
}

#[test]
fn indentation_shows_where_a_closer_is_missing() {
    assert_mistake(
        ["    end\n", ""],
        13,
        "expected `end`, found `return`",
        &["while", ""],
    );
    assert_mistake(
        ["list;\nend", "list;"],
        15,
        "expected `end`, found `function`",
        &["function", ""],
    );
    assert_mistake(
        ["        }\n", ""],
        11,
        "expected `}`, found `step`",
        &["{", "end"],
    );
}

#[test]
fn a_stray_closer_is_deleted_and_a_wrong_one_is_replaced() {
    assert_mistake(["step(a)", "step(a))"], 13, "`)` has nothing to close", &[]);
    assert_mistake(
        ["    end\n", "    end end\n"],
        14,
        "`end` has nothing to close",
        &["end"],
    );
    assert_mistake(["[a, b]", "[a, b}"], 11, "expected `]`, found `}`", &["["]);
    let errors = Script::parser().repair("f([a);").errors;
    let edits = Vec::from_iter(errors[0].repair().iter().map(Edit::to_string));
    assert_eq!(edits, ["insert `]`"]);
    let errors = Script::parser().repair("let a = [b);").errors;
    let edits = Vec::from_iter(errors[0].repair().iter().map(Edit::to_string));
    assert_eq!(edits, ["delete `)`", "insert `]`"]);
}

#[test]
fn a_name_that_is_nearly_a_keyword_is_that_keyword() {
    for word in ["whlie", "WHILE", "whil", "Wihle"] {
        let message = format!("expected `while`, found `{word}`");
        assert_mistake(["while", word], 7, &message, &[]);
    }
    // As a call, this is valid as far as the next line.
    assert_mistake(
        ["function second", "fnuctoin second"],
        18,
        "expected `function`, found `fnuctoin`",
        &[],
    );
    let help = Script::parser().diagnose("retrun a;").remove(0).help;
    assert_eq!(help.as_deref(), Some("did you mean `return`?"));
}

#[test]
fn a_closing_quote_is_put_back_where_the_rest_of_the_line_needs_it() {
    assert_mistake(["\"x\"", "\"x"], 19, "a string is not closed", &["\""]);
    assert_mistake(["\"a\"", "\"a"], 8, "a string is not closed", &["\""]);
}

#[test]
fn a_half_typed_line_leaves_the_next_one_whole() {
    for line in [
        "let",
        "let a",
        "let a =",
        "while a",
        "if a {",
        "function f(",
        "step(a",
        "a +",
    ] {
        let text = PROGRAM.replace(
            "        step",
            &format!("        {line}\n        let b = 1;\n        step"),
        );
        let tree = Script::tree(&text);
        assert_eq!(tree.errors().len(), 1, "{line}");
        assert_eq!(
            tree.errors()[0].diagnostic(&text).span.locate(&text).line,
            13,
            "{line}"
        );
        let next = tree
            .root()
            .descendants()
            .find(|it| &text[it.range()] == "let b = 1;");
        assert_eq!(next.unwrap().ancestors().count(), 6, "{line}");
    }
}

#[test]
fn two_mistakes_are_two_diagnostics_however_close() {
    for text in [
        "f(1 2 3);",
        "f(1, 2;\nretrun a;",
        "f(a)\ng(b)\nh(c);",
        "f(\"a);\ng(\"b);",
    ] {
        let all = Script::parser().diagnose(text);
        assert_eq!(all.len(), 2, "{text}: {all:#?}");
        assert_eq!(Script::parse(&fixed(text, &all)), Ok(()), "{text}");
    }
}

#[test]
fn the_errors_of_every_call_point_at_the_opener() {
    let text = "f(a;\ng(b);\nlet c = [d, e;\n";
    let openers = |errors: &[Error]| {
        Vec::from_iter(
            errors
                .iter()
                .map(|it| it.diagnostic(text).labels[0].span.start),
        )
    };
    assert_eq!(openers(&[Script::parse(text).unwrap_err()]), [1]);
    assert_eq!(openers(&Script::parser().recover(text).errors), [1]);
    assert_eq!(openers(&Script::parser().repair(text).errors), [1, 19]);
    assert_eq!(openers(Script::tree(text).errors()), [1, 19]);
}

#[test]
fn a_repair_goes_back_thousands_of_tokens_in_a_text_of_any_length() {
    let broken = PROGRAM.replacen("list;\nend", "list;", 1);
    let text = PROGRAM.repeat(600) + &broken + &PROGRAM.repeat(150);
    let all = Script::parser().diagnose(&text);
    assert_eq!(all.len(), 1);
    assert_eq!(
        all[0].span.locate(&text).line,
        600 * PROGRAM.lines().count() + 15
    );
}

#[test]
fn a_token_that_is_to_be_avoided_is_inserted_only_as_a_last_resort() {
    grammar! {
        struct Casts;
        %lexer { %skip " +", Name = "[a-z]" }
        %avoid_insert "as";
        %left "as" "+";
        expr : Name | expr "as" expr | expr "+" expr ;
    }
    assert_eq!(fixed("a b", &Casts::parser().diagnose("a b")), "a + b");
    grammar! { struct Only; %lexer { %skip " +" } %avoid_insert "as"; all : "a" "as" "b" ; }
    assert_eq!(fixed("a b", &Only::parser().diagnose("a b")), "a as b");
}

#[test]
fn a_fix_has_spaces_only_if_the_lexer_skips_them() {
    grammar! { struct Tight; %lexer {} all : "a" "b" "c" ; }
    assert_eq!(fixed("ac", &Tight::parser().diagnose("ac")), "abc");
}

#[test]
fn a_parser_with_conflicts_goes_back_too() {
    grammar! {
        struct Declarations;
        %algorithm lr2;
        %lexer { %skip r"\s+", Name = "[a-z]+" }
        block : statement* ;
        statement : type_name Name ";" | variable Name "=" Name ";" | "{" block "}" ;
        type_name : Name ;
        variable : Name ;
    }
    let text = "{\n  {\n    a b;\n  c d = e;\n}\nf g;\n";
    let all = Declarations::parser().diagnose(text);
    assert_eq!(
        fixed(text, &all),
        "{\n  {\n    a b;}\n  c d = e;\n}\nf g;\n"
    );
}

/// Checks the messages for a text, and the text with their fixes.
#[track_caller]
fn assert_diagnosed(all: &[Diagnostic], text: &str, messages: &[&str], meant: &str) {
    assert_eq!(Vec::from_iter(all.iter().map(|it| &*it.message)), messages);
    assert_eq!(fixed(text, all), meant);
}

#[test]
fn a_small_edit_beats_deleting_code_and_a_guess_has_no_fix() {
    let cases = [
        ("f(a;\n  b);", "expected `,`, found `;`", "f(a,\n  b);"),
        ("f(a, b,);", "unexpected `,`", "f(a, b);"),
        ("f(a)));", "`)` has nothing to close", "f(a);"),
        (
            "let a = ;",
            "expected an expression, found `;`",
            "let a = ;",
        ),
        (
            "if a {\n  if b {\n    c;\n}",
            "missing `}`",
            "if a {\n  if b {\n    c;}\n}",
        ),
        ("f（a);", "expected `(`, found `（` (U+FF08)", "f(a);"),
        (
            "\u{feff}a = 1;",
            "expected `let`, found `a`",
            "\u{feff}let a = 1;",
        ),
    ];
    for (text, message, meant) in cases {
        assert_diagnosed(&Script::parser().diagnose(text), text, &[message], meant);
    }
    assert_mistake(
        ["} else", " else"],
        9,
        "expected `}`, found `else`",
        &["{", "else"],
    );
    let label = &Script::parser().diagnose("\u{feff}[a")[0].labels[0];
    assert_eq!(label.span.range(), 3..4);
}

#[test]
fn a_closer_may_be_missing_together_with_its_line_break() {
    grammar! {
        struct Lines;
        %lexer { %skip " +", Name = "[a-z]+", Break = r"\n" }
        body : (statement? Break)* ;
        statement : Name | "def" Name Break body "end" ;
    }
    let text = "def f\n  a\nx\ny\ndef g\n  b\nend\nz\n";
    let all = Lines::parser().diagnose(text);
    assert_eq!((all.len(), all[0].labels[0].span.range()), (1, 0..3));
    assert!(all[0].span.start <= text.find('x').unwrap());
}

#[test]
fn a_string_that_a_mode_reads_is_closed_on_its_own_line() {
    grammar! {
        struct Quotes;
        %lexer { %skip r"\s+", Name = "[a-z]+", "'" %push Quoted }
        %lexer Quoted { Letters = "[^']+", "'" %pop }
        all : (Name "(" "'" Letters? "'" ")")* ;
    }
    let text = "f('a b)\ng('c')\n";
    let all = Quotes::parser().diagnose(text);
    assert_diagnosed(
        &all,
        text,
        &["a string is not closed"],
        "f('a b')\ng('c')\n",
    );
}

#[test]
fn mistakes_of_indentation_are_told_in_plain_words() {
    grammar! {
        struct Outline;
        %lexer { %skip " +", Name = "[a-z]+" }
        %indent Newline Indent Dedent;
        block : (Name Newline | "when" Name ":" Newline Indent block Dedent)+ ;
    }
    let cases = [
        ("a\n    b\nc\n", "unexpected indentation"),
        ("when a:\nb\nc\n", "expected an indented line, found `b`"),
        ("when a\n    b\n", "expected `:`, found the end of the line"),
    ];
    for (text, message) in cases {
        let all = Outline::parser().diagnose(text);
        assert_eq!(Vec::from_iter(all.iter().map(|it| &*it.message)), [message]);
    }
}

#[test]
fn an_alias_that_is_not_the_text_of_its_token_is_not_taken_for_that() {
    grammar! {
        struct Words;
        %token &'static str { Let "let" = "let", Equals "=" = "=", Name "identifier" = _ }
        binding : "let" Name "=" Name ;
    }
    let diagnose = |text: &'static str| {
        let offset = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
        let words = text
            .split(' ')
            .map(|it| (it, offset(it)..offset(it) + it.len()));
        Words::parser().diagnose(text, words)
    };
    let text = "lte a = b";
    assert_diagnosed(
        &diagnose(text),
        text,
        &["expected `let`, found `lte`"],
        "let a = b",
    );
    assert_eq!(diagnose("let = b")[0].fix, []);
}

#[test]
fn a_diagnostic_of_another_text_does_not_panic() {
    for other in ["", "é", "éééééééééééé", "f(a;"] {
        for text in [
            "f(a;",
            "whlie a do end",
            "f(\"a, \"b\");",
            "let\nlet a = 1;",
        ] {
            let (tree, parsed) = (Script::tree(text), Script::parse(text).unwrap_err());
            for error in [&tree.errors()[0], &parsed] {
                assert!(!error.diagnostic(other).message.is_empty());
            }
        }
    }
}

/// The program with some pieces deleted, inserted or replaced.
fn damaged(rng: &mut Rng, mistakes: usize) -> String {
    let pieces = [
        "", "", "", "(", ")", "[", "]", "{", "}", ",", ";", "\"", " end ", " if ", " a ", "\n",
        "+", "é",
    ];
    let mut text = PROGRAM.to_owned();
    for _ in 0..mistakes {
        let boundaries = Vec::from_iter(text.char_indices().map(|it| it.0));
        let at = rng.usize(..boundaries.len() - 3);
        let range = boundaries[at]..boundaries[at + rng.usize(..3)];
        text.replace_range(range, rng.choice(pieces).unwrap());
    }
    text
}

#[test]
fn every_call_agrees_on_damaged_texts_whatever_the_layout_of_the_tables() {
    let rng = &mut Rng::with_seed(1);
    let mut broken = 0;
    for round in 0..90 {
        let text = damaged(rng, 1 + round % 3);
        let (tree, all) = (Script::tree(&text), Script::parser().diagnose(&text));
        let of_tree = Vec::from_iter(tree.errors().iter().map(|it| it.diagnostic(&text)));
        assert_eq!(all, of_tree, "{text}");
        let first = Script::parse(&text).err().map(|it| it.diagnostic(&text));
        assert_eq!(
            first.as_ref().map(|it| &it.message),
            all.first().map(|it| &it.message),
            "{text}"
        );
        assert_eq!(Traced::parser().diagnose(&text), all, "{text}");
        assert_eq!(
            Traced::parser().repair(&text),
            Script::parser().repair(&text),
            "{text}"
        );
        let leaves = String::from_iter(tree.root().tokens().map(|it| &text[it.range()]));
        assert_eq!(leaves, text);
        broken += usize::from(!all.is_empty());
    }
    assert!(broken > 50, "{broken}");
}

#[test]
fn the_fixes_of_a_damaged_text_make_it_valid() {
    let rng = &mut Rng::with_seed(2);
    let mut mended = 0;
    for round in 0..400 {
        let text = damaged(rng, 1 + round % 2);
        let all = Script::parser().diagnose(&text);
        let edits = Vec::from_iter(all.iter().flat_map(|it| &it.fix));
        assert!(
            edits.is_sorted_by(|a, b| a.span.end <= b.span.start),
            "{text}"
        );
        if !all.is_empty() && all.iter().all(|it| !it.fix.is_empty()) {
            assert_eq!(
                Script::parse(&fixed(&text, &all)),
                Ok(()),
                "{text}\n{all:#?}"
            );
            mended += 1;
        }
    }
    assert!(mended > 150, "{mended}");
}
