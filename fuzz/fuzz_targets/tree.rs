//! Every text has a tree whose leaves are that text, with errors only if it is no sentence.

#![no_main]

use lr_runtime::Tree;
use std::convert::Infallible;

lr_runtime::grammar! {
    struct Script;
    %tree Kind;
    %lexer {
        %skip r"\s+",
        %skip Comment = r"/\*(?s:.)*?\*/",
        %skip Shebang = "^#!.*",
        %skip Title = r"(?m)^\+.*$" %priority 1,
        Name = r"\p{L}+",
        Callee = r"\p{L}+(?=\s*\()" %priority 1,
        Number = r"[0-9]+\.(?![.a-z]|$)",
        "'" %push Quoted,
        Open = "<<[A-Z]+" %push Body,
        "}" %pop,
    }
    %lexer Body {
        Line = r"[^$\r\n]+|\n",
        "${" %push Main,
        Close = "(?m)^[A-Z]+$" %guard |word, _, opener| { word == &opener[2..] } %pop,
    }
    %lexer Quoted { Letters = r"[^'$]+", "${" %push Main, "'" %pop }
    %contextual ">>" "as";
    %left "+" ">>";

    file : _statement* ;
    _statement : "let" name=Name ("as" ty)? "=" value=expr ";" %node Let | error ";" %node Lost ;
    ty : Name ("<" separated<ty, ","> ">")? ;
    expr : expr ("+" | ">>") expr | Name | Number | Callee? "(" expr ")" | "'" (Letters | "${" expr "}")* "'" ;
    expr : Open (Line | "${" expr "}")* Close ;
}

lr_runtime::grammar! {
    #[allow(deprecated)]
    struct Outline;
    %algorithm glr;
    %tree Part;
    %lexer { %skip r"[ \t]+", %skip Note = r"#.*", Name = "[a-z]+" }
    %indent Newline Indent Dedent except "(" ")";

    all : item* ;
    item : (sum | pair "=" sum) Newline (Indent item+ Dedent)? ;
    pair : "(" Name "," Name ")" ;
    sum : sum "+" sum | Name | "(" separated<sum, ","> ")" ;
}

lr_runtime::grammar! {
    struct Mail;
    %bytes;
    %tree Piece;
    %lexer {
        %skip r"[ \t]+",
        %skip Remark = r"(?-u)\([^)]*\)",
        Name = r"\p{L}+",
        Quoted = r#""([^"\\]|\\.)*""#,
        Counted = r"(?-u)\xff(?s:.)" %scan |matched, _| Some(matched[1].into()),
        "<" %push Address,
    }
    %lexer Address { Raw = r"(?-u)[^>]+", ">" %pop }

    all : header* ;
    header : Name ":" (Name | Quoted | Counted | "<" Raw ">")* "\n" | error "\n" ;
}

fn check<K: Copy>(tree: &Tree<K>, text: &str) {
    check_leaves(tree, text.len());
    let mut leaves = tree.root().tokens();
    assert!(leaves.all(|it| text.is_char_boundary(it.range().end)));
}

fn check_leaves<K: Copy, S: ?Sized>(tree: &Tree<K, Infallible, S>, length: usize) {
    let mut offset = 0;
    for leaf in tree.root().tokens() {
        assert_eq!(leaf.range().start, offset);
        offset = leaf.range().end;
        assert!(leaf.range().is_empty() || tree.token_at(offset - 1) == Some(leaf));
    }
    assert_eq!(offset, length);
    for node in tree.root().descendants() {
        for child in node.children() {
            assert!(child.parent() == Some(node));
            assert!(
                child
                    .next_sibling()
                    .is_none_or(|it| it.prev_sibling() == Some(child))
            );
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mail = Mail::tree(bytes);
    check_leaves(&mail, bytes.len());
    assert_eq!(mail.errors().is_empty(), Mail::parse(bytes).is_ok());
    for error in mail.errors().iter().take(4) {
        assert!(error.diagnostic(bytes).span.end <= bytes.len());
    }
    let text = &*String::from_utf8_lossy(bytes);
    let (script, outline) = (Script::tree(text), Outline::tree(text));
    check(&script, text);
    check(&outline, text);
    assert_eq!(script.errors().is_empty(), Script::parse(text).is_ok());
    assert_eq!(outline.errors().is_empty(), Outline::parse(text).is_ok());
    check(
        &Script::parser().max_errors(2).max_depth(9).tree(text),
        text,
    );
    check(
        &Outline::parser().max_errors(2).max_depth(9).tree(text),
        text,
    );
});
