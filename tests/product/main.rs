//! Tests of `grammar!` and its parsers, as a user writes them.

mod actions;
mod calls;
mod common_mistakes;
mod editor;
mod errors;
mod examples;
mod glr;
mod indent;
mod jsonc;
mod language;
mod lexer;
mod lexer_recovery;
mod lists;
mod lookahead;
mod lua;
mod messages;
mod pairs;
mod publishing;
mod recovery;
mod spans;
mod structure;
mod suggestions;
mod support;
mod tokens;
mod tree;
mod types;
