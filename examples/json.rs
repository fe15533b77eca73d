//! Reads JSON from a file or from standard input, and prints it on one line: `cargo run --example
//! json -- FILE`.

mod common;

use lr_runtime::grammar;
use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

/// Strings and numbers are borrowed from the input, just as they were written.
enum Json<'src> {
    Null,
    Bool(bool),
    Number(&'src str),
    Text(&'src str),
    Array(Vec<Json<'src>>),
    Object(Vec<(&'src str, Json<'src>)>),
}

grammar! {
    struct Document<'src>;

    %lexer {
        %skip r"[ \t\r\n]+",
        Text(&'src str) "a string" = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
        Number(&'src str) "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    }

    value "a value" -> Json<'src>
        : "null"                                   { Json::Null }
        | "true"                                   { Json::Bool(true) }
        | "false"                                  { Json::Bool(false) }
        | Number                                   { Json::Number($1) }
        | Text                                     { Json::Text($1) }
        | "[" separated<value, ","> "]"            { Json::Array($2) }
        | "{" separated<(Text ":" value), ","> "}" { Json::Object($2) }
        ;
}

impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(text) | Self::Text(text) => f.write_str(text),
            Self::Array(values) => {
                f.write_str("[")?;
                values
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, value)| write!(f, "{}{value}", comma(index)))?;
                f.write_str("]")
            }
            Self::Object(members) => {
                f.write_str("{")?;
                members
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, (key, value))| {
                        write!(f, "{}{key}:{value}", comma(index))
                    })?;
                f.write_str("}")
            }
        }
    }
}

fn main() -> ExitCode {
    let Some((path, text)) = common::input() else {
        return ExitCode::from(2);
    };
    // The parser needs no such limit, but printing and dropping a `Json` recurse.
    match Document::parser().max_depth(2_000).parse(&text) {
        Ok(value) => writeln!(io::BufWriter::new(io::stdout()), "{value}")
            .map_or(ExitCode::from(2), |()| ExitCode::SUCCESS),
        Err(error) => {
            common::report(&path, &text, [error.diagnostic(&text)]);
            ExitCode::FAILURE
        }
    }
}
