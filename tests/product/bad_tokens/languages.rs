//! Five lexers that write their strings and comments in different ways.

use lr_runtime::{Error, grammar};

/// The errors of each way to parse a text.
pub struct Errors {
    pub parse: Option<Error>,
    pub recover: Vec<Error>,
    pub repair: Vec<Error>,
    pub tree: Vec<Error>,
}

pub type Language = fn(&str) -> Errors;

macro_rules! language {
    ($function:ident $name:ident $($body:tt)*) => {
        grammar! { struct $name; $($body)* }

        pub fn $function(text: &str) -> Errors {
            let tree = $name::tree(text);
            let leaves = tree.root().descendants().filter(|it| it.children().next().is_none());
            assert!(leaves.flat_map(|it| [it.range().start, it.range().end]).is_sorted(), "{text:?}");
            Errors {
                parse: $name::parse(text).err(),
                recover: $name::parser().recover(text).errors,
                repair: $name::parser().repair(text).errors,
                tree: tree.errors().to_vec(),
            }
        }
    };
}

language! { json Json
    %tree JsonKind;
    %lexer {
        %skip r"[ \t\r\n]+",
        Text "a string" = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
        Number "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?",
    }
    value : Text | Number | "null" | "[" separated<value, ","> "]" | "{" separated<(Text ":" value), ","> "}" ;
}

language! { c C
    %tree CKind;
    %lexer {
        %skip r"\s+",
        %skip Comment = r"/\*([^*]|\*+[^*/])*\*+/",
        Name "a name" = "[A-Za-z_]+",
        Text "a string" = r#"L?"([^"\\\n]|\\[nt"\\\n])*""#,
        Character "a character" = r"'([^'\\\n]|\\[nt'\\])'",
    }
    %left "/" "*";
    %precedence "(";
    file : statement* ;
    statement : Name "=" expr ";" | error ";" ;
    expr : Name | Text | Character | "*" expr | expr "/" expr | expr "*" expr | expr "(" separated<expr, ","> ")" ;
}

fn long_bracket(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find("]]")? + 2)
}

language! { lua Lua
    %tree LuaKind;
    %lexer {
        %skip r"\s+",
        %skip Comment "a comment" = r"--\[\[" %scan long_bracket,
        Name "a name" = "[A-Za-z_]+",
        Text "a string" = r#""([^"\\\r\n]|\\[nt"'\\])*""#,
        Text = r#"'([^'\\\r\n]|\\[nt"'\\])*'"#,
        Text = r"\[\[" %scan long_bracket,
    }
    file : (Name "=" expr)* ;
    expr : Text | "-" expr | Name | Name Text | Name "(" separated<expr, ","> ")" ;
}

language! { python Python
    %tree PythonKind;
    %lexer {
        %skip " +",
        Name "a name" = "[A-Za-z_]+",
        Text "a string" = r#"[fb]?("([^"\\\n]|\\[nt"'\\])*"|'([^'\\\n]|\\[nt"'\\])*')|[fb]?"{3}([^\\]|\\[nt"'\\])*?"{3}"#,
    }
    %indent Newline Indent Dedent except "(" ")";
    file : statement* ;
    statement : Name "=" expr Newline | "if" expr ":" Newline Indent statement+ Dedent ;
    expr : Name | Text+ | Name "(" separated<expr, ","> ")" ;
}

// Only its last token tells what a statement is, so GLR has two stacks throughout an expression.
language! { rust Rust
    %tree RustKind;
    %algorithm glr;
    %lexer {
        %skip r"\s+",
        %skip r"/\*(?s:.)*?\*/",
        %skip "#.*",
        Name "a name" = "[A-Za-z_]+",
        Lifetime "a lifetime" = "'[A-Za-z_]+",
        Character "a character" = r"'([^'\\\n]|\\[nt'\\])'",
        Text "a string" = r#"b?"([^"\\]|\\[nt"\\\n])*""#,
    }
    file : statement* ;
    statement : variable "=" expr ";" | constant "=" expr "!" | Name "<" separated<Lifetime, ","> ">" ";" ;
    variable : Name ;
    constant : Name ;
    expr : atom | expr ("/" | "*") atom ;
    atom : "*" atom | Name | Text | Character | Lifetime ":" atom | Name "(" separated<expr, ","> ")" ;
}

language! { template Template
    %tree TemplateKind;
    %lexer { %skip r"\s+", %skip Comment = r"/\*" %push Inner, Name "a name" = "[A-Za-z_]+", "\"" %push Quoted }
    %lexer Quoted { Letters = r#"[^"\\\t\n]+"#, Escape = r#"\\([nt"\\]|u[0-9a-f]{4})"#, "\"" %pop }
    %lexer Inner { %skip r"[^*]*\*+/" %pop, %skip r"[^*]*\*+[^*/]" }
    file : (Name "=" expr ";")* ;
    expr : Name | "\"" (Letters | Escape)* "\"" | Name "(" separated<expr, ","> ")" ;
}
