//! yacc for Rust, as a macro. Write a grammar inside [`grammar!`], and call the `parse` that it
//! generates on any iterator of tokens.
//!
//! ```
//! enum Token { Num(i64), Plus, Star }
//!
//! lr_runtime::grammar! {
//!     struct Calc;
//!     %token Token { Num(i64), Plus "+", Star "*" }
//!     %left "+";
//!     %left "*";
//!
//!     expr -> i64 : expr "+" expr { $1 + $3 } | expr "*" expr { $1 * $3 } | Num ;
//! }
//!
//! use Token::*;
//! assert_eq!(Calc::parse([Num(2), Plus, Num(3), Star, Num(4)]).unwrap(), 14);
//! let error = Calc::parse([Num(2), Num(3)]).unwrap_err();
//! assert_eq!(error.to_string(), "expected `+`, `*` or end of input, found `Num`");
//! ```
//!
//! [`grammar!`] has the whole syntax. [`Input`] lists the forms that tokens may come in, and
//! [`Parser`] has the push interface, the limits and error recovery. The crate is `no_std`, and
//! needs `alloc`.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

// The hidden modules are those that `__private` lets out.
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
mod lookahead;
mod parser;
mod pull;
mod reader;
mod recovery;
mod session;
mod span;
mod stack;
mod text;
mod trace;

pub use error::{Edit, Error, ErrorKind};
pub use grammar::{Grammar, Recoverable, Start, Traced};
pub use input::Input;
pub use lr_macros::grammar;
pub use parser::Parser;
pub use recovery::Recovered;
pub use span::Span;
pub use text::{Lexed, TextParser};
pub use trace::{NoTrace, Step, Tracer};

/// What generated code uses. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::driver::{Driver, Source, States, Stop};
    pub use crate::evaluate::{Evaluate, Generated, Shifted};
    pub use crate::generated::*;
    pub use crate::grammar::Uses;
    pub use crate::parser::{no_context, parser};
    pub use crate::span::Spans;
    pub use crate::text::{
        BadValue, Cause, Lexer, Lexical, Match, Place, Problem, Read, text_parser,
    };
    pub use alloc::vec::Vec;
    pub use core::convert::Infallible;
    pub use core::marker::PhantomData;
    pub use core::mem::size_of;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use lr_tables::{Nonterminal, Production, Scan, Shape, State, Tables, Terminal, TypeId};
}
