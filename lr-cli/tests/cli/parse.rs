//! Tests the trees, tokens and errors that `lr parse` prints, for texts in each encoding.

use crate::support::lr_beside;
use expect_test::expect;

const BINDINGS: &str = r##"grammar! {
    struct G;
    %lexer { %skip r"\s+", %skip r"/\*" %scan nested, Name "a name" = r"\p{L}+" }
    file : binding* ;
    binding : "let" Name "=" Name ";" ;
}"##;

#[test]
fn prints_the_tree_or_the_tokens() {
    let text = "let é =\n b;";
    let tree = lr_beside("parse text", BINDINGS, text);
    assert_eq!(tree.status, 0);
    expect![[r#"
        file
        └─ binding
           ├─ "let"
           ├─ Name "é"
           ├─ "="
           ├─ Name "b"
           └─ ";"
    "#]]
    .assert_eq(&tree.stdout);
    expect![[r#"
        1:1 "let"
        1:5 Name "é"
        1:7 "="
        2:2 Name "b"
        2:3 ";"
    "#]]
    .assert_eq(&lr_beside("parse text --tokens", BINDINGS, text).stdout);
}

#[test]
fn points_at_each_error() {
    let output = lr_beside("parse text", BINDINGS, "let a = b\nlet c = § d;");
    assert_eq!((output.status, output.stdout.as_str()), (1, ""));
    expect![[r#"
        error: expected `;`, found `let`
         --> text:1:10
          |
        1 | let a = b
          |          ^
        2 | let c = § d;
          | --- `let` is unexpected
          |
          = help: insert `;`

        error: expected a name, found `§`
         --> text:2:9
          |
        2 | let c = § d;
          |         ^
          |
          = help: remove `§`

    "#]]
    .assert_eq(&output.stderr);
}

#[test]
fn follows_anchors_and_context_and_stops_only_where_a_guard_decides() {
    let grammar = r#"grammar! {
        struct G;
        %lexer {
            %skip r"\s+", %skip r"/\*" %scan nested, Name = "[a-z]+",
            Label = "(?m)^[a-z]+(?=:)" %priority 1, Even = "[0-9]+" %guard is_even,
        }
        %tree Kind;
        all : (Label ":" | Name | Even)* ;
    }"#;
    let tokens = lr_beside("parse text --tokens", grammar, "a: b");
    assert_eq!(
        tokens.stdout,
        "1:1 Label \"a\"\n1:2 \":\"\n1:4 Name \"b\"\n"
    );
    for grammar in [grammar, &grammar.replace("%tree Kind;", "")] {
        for command in ["parse text", "parse text --tokens"] {
            let output = lr_beside(command, grammar, "a: b 12 c");
            assert_eq!(output.status, 2);
            assert!(
                output.stderr.contains("text:1:6 has a `%guard`"),
                "{}",
                output.stderr
            );
        }
    }
}

#[test]
fn reads_every_encoding_alike() {
    let plain = lr_beside("parse text", BINDINGS, "let é = b;\n").stdout;
    let marked = "\u{feff}let é = b;\r\n";
    let wide: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.as_bytes(), &wide, b"let \xe9\t= b;"] {
        assert_eq!(lr_beside("parse text", BINDINGS, bytes).stdout, plain);
    }
}

#[test]
fn says_where_it_would_need_rust() {
    let scan = lr_beside("parse text", BINDINGS, "let /* */");
    assert_eq!(scan.status, 2);
    assert!(scan.stderr.contains("text:1:5 has a `%scan`"));
    let tokens = "grammar! { struct G; %token T { A } s : A ; }";
    let output = lr_beside("parse text", tokens, "a");
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("`%lexer`"));
}

#[test]
fn prints_the_tree_of_a_broken_text_in_each_format() {
    let grammar = BINDINGS
        .replace("struct G;", "struct G; %tree Kind;")
        .replace(r#""let" Name"#, r#""let" name=Name"#);
    let print = |format| {
        let output = lr_beside(
            &format!("parse text --format {format}"),
            &grammar,
            "let a = \"b",
        );
        assert_eq!(output.status, 1);
        output
    };
    expect![[r#"
        File@0..10
          Binding@0..10
            "let"@0..3
            Skipped@3..4
            name: Name@4..5
            Skipped@5..6
            "="@6..7
            Skipped@7..8
            Error@8..9
              Error@8..9
            Name@9..10
            ";"@10..10 (missing)
    "#]]
    .assert_eq(&print("text").stdout);
    expect![[r#"
        (File (Binding "let" Name "=" (Error Error) Name ";"))
    "#]]
    .assert_eq(&print("sexp").stdout);
    let nodes = print("json").json()["nodes"].as_array().unwrap().clone();
    let texts: String = nodes.iter().filter_map(|it| it["text"].as_str()).collect();
    assert_eq!(texts, "let a = \"b");
    assert!(print("dot").stdout.contains(r#"\""#));
    assert_eq!(
        lr_beside("parse text --format json", BINDINGS, "").status,
        2
    );
}

#[test]
fn a_byte_order_mark_takes_no_column() {
    let grammar = r#"grammar! { struct G; %lexer { %skip " " } s : "a" "b" ; }"#;
    for (text, place) in [("a a", "text:1:3"), ("", "text:1:1"), ("a\na", "text:1:2")] {
        let marked = format!("\u{feff}{text}");
        assert!(
            lr_beside("parse text", grammar, &marked)
                .stderr
                .contains(place)
        );
        let tokens = |text| lr_beside("parse text --tokens", grammar, text).stdout;
        assert_eq!(tokens(&*marked), tokens(text));
    }
}

#[test]
fn warns_of_a_text_that_is_not_utf8() {
    let output = lr_beside(
        "parse text",
        BINDINGS,
        b"let \xc3\xa9 = b;\r\nlet c = d\xe9;\r\n",
    );
    assert_eq!(output.status, 0);
    expect![[r#"
        warning: text is not UTF-8, so a compiled parser could not be given it as it is; the byte 0xE9 and any like it are read as Latin-1
         --> text:2:10
          |
        2 | let c = dé;
          |          ^

    "#]]
    .assert_eq(&output.stderr);
    let wide: Vec<_> = "let a = b;"
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let output = lr_beside("parse text --tokens", BINDINGS, wide);
    assert!(output.stderr.contains("it is read as UTF-16"));
    assert_eq!(
        lr_beside("parse text", BINDINGS, "\u{feff}let é = b;").stderr,
        ""
    );
}

#[test]
fn a_nul_near_the_start_does_not_make_a_text_utf16() {
    let grammar = r#"grammar! { struct G; %lexer { Word = "[a-z]+" } s : Word "\0" Word ; }"#;
    for text in ["a\0b", "a\0bc", "a\0bcdefg"] {
        let output = lr_beside("parse text", grammar, text);
        assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    }
}

#[test]
fn the_end_of_input_is_a_leaf_where_a_rule_names_it() {
    let grammar = r#"grammar! { struct G; %lexer {} s : "w" ";" s | "w" %end e ; e : %empty ; }"#;
    expect![[r#"
        s
        ├─ "w"
        ├─ ";"
        └─ s
           ├─ "w"
           ├─ $end
           └─ e (empty)
    "#]]
    .assert_eq(&lr_beside("parse text", grammar, "w;w").stdout);
}

#[test]
fn a_grammar_with_bytes_gets_the_file_as_it_is() {
    let grammar = r#"grammar! {
        struct G;
        %bytes;
        %lexer { %skip " ", Word = r"(?-u)[a-z\xe9\xfe\xff\x00]+" }
        pair : Word "=" Word ;
    }"#;
    // This begins as a text in UTF-16 would.
    let text = b"\xff\xfea\0 = caf\xe9";
    let output = lr_beside("parse text --tokens", grammar, text);
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    expect![[r#"
        1:1 Word "\xff\xfea\0"
        1:6 "="
        1:8 Word "caf\xe9"
    "#]]
    .assert_eq(&output.stdout);
    let with_tree = grammar.replace("%bytes;", "%bytes; %tree Kind;");
    let json = lr_beside("parse text --format json", with_tree, text).stdout;
    assert!(json.contains("\"caf\u{fffd}\""), "{json}");
    let output = lr_beside("parse text", grammar, b"\xe9 = \x80a");
    assert_eq!(output.status, 1);
    assert!(
        output.stderr.contains("found `\\x80`\n --> text:1:5"),
        "{}",
        output.stderr
    );
}
