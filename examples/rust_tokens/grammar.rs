//! Rust's tokens and token trees, with no hand-written lexer.
//!
//! The tokens are those that a procedural macro sees, except that a doc comment is a comment and a
//! lifetime is one token. The digits of a number and the value of an escape are not checked.

#[derive(Debug, PartialEq)]
pub enum Tree<'src> {
    Ident(&'src str),
    Lifetime(&'src str),
    Literal(&'src str),
    Punct(char),
    /// The opening bracket, and what lies between it and the closing one.
    Group(char, Vec<Tree<'src>>),
}

fn hashes(text: &str) -> usize {
    text.matches('#').count()
}

lr_runtime::grammar! {
    pub struct Rust<'src>;
    %context text: &'src str;

    %lexer {
        %skip r"\p{Pattern_White_Space}+",
        %skip r"//.*",
        %skip r"/\*" %push Comment,
        // `#!` names an interpreter only at the start of the text, and `#![` begins an attribute.
        %skip r"^#![ \t]*[^\[\s].*",

        Ident(&'src str) "a name" = r"(r#)?[_\p{XID_Start}]\p{XID_Continue}*",
        // `'a'` is a character, because that match is longer.
        Lifetime(&'src str) "a lifetime" = r"'(r#)?[_\p{XID_Start}]\p{XID_Continue}*",
        Punct(char) "an operator" = r"[-+*/%^!&|=<>@.,;:#$?~]",

        Number(&'src str) "a number" = r"[0-9]([0-9_]*\.[0-9])?([0-9_]*[eE][+-][0-9_])?[0-9a-zA-Z_]*",
        // `1.` is a number, but `1..2` is a range and `1.max(2)` calls a method.
        Number = r"[0-9][0-9_]*\.(?![._\p{XID_Start}])",
        Character(&'src str) "a character" = r#"b?'([^'\\\r\n]|\\([nrt0\\'"]|x[[:xdigit:]]{2}|u\{[[:xdigit:]_]+\}))'([a-zA-Z_][0-9a-zA-Z_]*)?"#,
        Text(&'src str) "a string" = r#"[bc]?"([^"\\]|\\([nrt0\\'"\n]|x[[:xdigit:]]{2}|u\{[[:xdigit:]_]+\}))*"([a-zA-Z_][0-9a-zA-Z_]*)?"#,
        RawOpen "a raw string" = r##"[bc]?r#*""## %push Raw,
    }

    // Block comments nest.
    %lexer Comment { %skip r"/\*" %push Comment, %skip r"\*/" %pop, %skip r"[^*/]+|[*/]" }

    // A raw string ends only at a quote with as many `#` as it began with.
    %lexer Raw {
        %skip r#"[^"]+|""#,
        RawClose "the end of the raw string" = r##""#*([a-zA-Z_][0-9a-zA-Z_]*)?"##
            %guard |matched, _, opener| { hashes(matched) == hashes(opener) } %priority 1 %pop,
    }

    trees -> Vec<Tree<'src>> : tree* ;

    tree "a token" -> Tree<'src>
        : Ident                         { Tree::Ident($1) }
        | Lifetime                      { Tree::Lifetime($1) }
        | Punct                         { Tree::Punct($1) }
        | (Number | Character | Text)   { Tree::Literal($1) }
        | RawOpen RawClose              { Tree::Literal(&text[@$.range()]) }
        | "(" trees ")"                 { Tree::Group('(', $2) }
        | "[" trees "]"                 { Tree::Group('[', $2) }
        | "{" trees "}"                 { Tree::Group('{', $2) }
        ;
}
