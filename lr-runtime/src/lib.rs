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
//! [`grammar!`] sums up the syntax. [`TextParser`] and [`Parser`] have the limits and error
//! recovery, for text and for tokens, and [`Input`] lists the forms that tokens may come in. The
//! crate is `no_std`, and needs `alloc`.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

// The hidden modules are those that `__private` lets out.
#[doc(hidden)]
mod bounds;
mod branches;
#[doc(hidden)]
mod driver;
mod error;
#[doc(hidden)]
mod evaluate;
mod expected;
#[doc(hidden)]
mod generated;
mod grammar;
mod input;
mod location;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod parser;
mod pull;
mod reader;
mod recovery;
mod session;
#[doc(hidden)]
mod slips;
mod span;
mod stack;
mod text;
mod trace;
mod tree;

pub use error::{END_OF_INPUT, Edit, Error, ErrorKind};
pub use grammar::{Grammar, HasTree, Recoverable, Start, Traced};
pub use input::Input;
pub use location::Location;
pub use lr_macros::grammar;
pub use parser::Parser;
pub use recovery::Recovered;
pub use span::Span;
pub use text::{Lexed, TextParser};
pub use trace::{NoTrace, Step, Tracer};
pub use tree::{Node, Tree};

/// What generated code uses. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::bounds::Bounds;
    pub use crate::driver::{Driver, Source, States, Stop};
    pub use crate::evaluate::{Evaluate, Generated, Shifted};
    pub use crate::generated::*;
    pub use crate::grammar::Uses;
    pub use crate::parser::{no_context, parser};
    pub use crate::slips::{Mistaken, Same, Untyped, may_fail};
    pub use crate::span::Spans;
    pub use crate::text::{
        BadValue, Lexer, Lexical, Match, Place, Problem, Read, from_str, text_parser,
    };
    pub use crate::tree::{Limits, Vocabulary, text_tree, token_tree};
    pub use alloc::vec::Vec;
    pub use core::convert::Infallible;
    pub use core::marker::PhantomData;
    pub use core::mem::size_of;
    pub use core::ops::FnOnce;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use lr_macros::editor;
    pub use lr_tables::{
        Nonterminal, Production, Reduction, Scan, State, Tables, Terminal, TypeId,
    };
}
