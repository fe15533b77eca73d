//! yacc for Rust, as a macro. Write a grammar inside [`grammar!`], and call the `parse` that it
//! generates on a text, or on any iterator of tokens.
//!
//! ```
//! lr_runtime::grammar! {
//!     struct Calc;
//!     %lexer { %skip r"\s+", Number(i64) "a number" = r"[0-9]+" }
//!     %left "+";
//!     %left "*";
//!
//!     expr -> i64 : expr "+" expr { $1 + $3 } | expr "*" expr { $1 * $3 } | Number ;
//! }
//!
//! assert_eq!(Calc::parse("2 + 3 * 4"), Ok(14));
//! let error = Calc::parse("2 3").unwrap_err();
//! assert_eq!(error.to_string(), "expected `+`, `*` or end of input, found a number");
//! ```
//!
//! [`grammar!`] summarises the syntax. To set limits or to continue after errors, call the generated
//! `parser()`, which returns a [`TextParser`] for text or a [`Parser`] for your own tokens.
//! [`Input`] lists the forms that those tokens may have. The crate is `no_std`, and needs `alloc`.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

// The layers, from the bottom up. Each imports only from those before it, except that `glr` and
// `lexer` are side by side. All are private, and the public items are listed below.
mod core;

mod glr;
mod lexer;

mod messages;

mod recovery;

mod tree;

mod diagnostics;

#[doc(hidden)]
mod type_checks;

pub use crate::core::error::{END_OF_INPUT, Edit, Error, ErrorKind};
pub use crate::core::grammar::{Grammar, Start, Traced};
pub use crate::core::input::Input;
pub use crate::core::parser::Parser;
pub use crate::core::span::Span;
pub use crate::core::trace::{NoTrace, Step, Tracer};
pub use crate::diagnostics::diagnostic::{Diagnostic, Label, TextEdit};
pub use crate::diagnostics::line_index::LineIndex;
pub use crate::diagnostics::location::Location;
#[cfg(feature = "render")]
pub use crate::diagnostics::render::Rendered;
pub use crate::lexer::parser::{Lexed, TextParser};
pub use crate::recovery::parser::{Recoverable, Recovered};
pub use crate::tree::builder::HasTree;
pub use crate::tree::node::Node;
pub use crate::tree::syntax_tree::Tree;
pub use lr_macros::grammar;

/// What generated code and the `lr` command use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::core::callback::Callback;
    pub use crate::core::deterministic::Deterministic;
    pub use crate::core::error::{ParserOfText, Problem};
    pub use crate::core::grammar::Uses;
    pub use crate::core::interface::{
        Actions, Driver, Failure, Session, Stop, TokenSource, Values,
    };
    pub use crate::core::parser::{no_context, parser};
    pub use crate::core::positions::Positions;
    pub use crate::core::span::Span;
    pub use crate::core::support::*;
    pub use crate::core::text::{Text, TextType};
    pub use crate::core::trace::Tracer;
    pub use crate::diagnostics::recognizer::errors_of_text;
    pub use crate::glr::{Glr, Merge, clone_function, push_shared, share};
    pub use crate::lexer::parser::text_parser;
    pub use crate::lexer::tokenizer::{Scanned, Tokenizer};
    pub use crate::lexer::value::{BadValue, Lexical, TextToken, from_str, from_utf8};
    pub use crate::messages::parser::find_message;
    pub use crate::recovery::placeholders::{Placeholders, SyntaxError};
    pub use crate::tree::builder::Builder;
    pub use crate::tree::parser::{Limits, text_tree, token_tree};
    pub use crate::tree::store::Vocabulary;
    pub use crate::type_checks::{Mistaken, Same, Untyped, may_fail};
    pub use ::core::convert::Infallible;
    pub use ::core::marker::PhantomData;
    pub use ::core::mem::{replace, size_of};
    pub use ::core::option::Option::{self, None, Some};
    pub use ::core::primitive::{bool, str, u8, u32, usize};
    pub use ::core::result::Result::{self, Err, Ok};
    pub use alloc::vec::Vec;
    pub use lr_macros::editor;
    pub use lr_tables::{
        Guard, Nonterminal, Production, Reduction, Scan, State, Tables, Terminal, TypeId,
    };
}
