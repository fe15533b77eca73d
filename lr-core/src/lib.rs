//! The inside of the `lr` parser generator. **This crate is internal**: anything in it may change
//! in any release. Depend on `lr-runtime`.
//!
//! Data flows one way, and each stage is a function from one plain value to the next: [`syntax`] →
//! [`ast`] → [`lower`] → [`grammar`] → [`automaton`] → [`table`] → [`explain`] or [`encode`].
//!
//! The repository's `docs/glossary.md` gives each word its one meaning.

pub mod ast;
pub mod automaton;
pub mod bitset;
mod built;
mod cell;
mod compile;
pub mod diagnostic;
pub mod encode;
pub mod explain;
pub mod grammar;
mod graph;
pub mod index;
mod intern;
#[cfg(feature = "lexer")]
pub mod lexer;
pub mod limits;
pub mod lookahead;
pub mod lower;
pub mod semantics;
pub mod syntax;
pub mod table;

pub use built::Built;
pub use compile::{Compiled, compile, compile_rules};
pub use diagnostic::Diagnostic;
