//! The inside of the `lr` command. **This library is internal**: it is there for the project's own
//! tests and benchmarks, and anything in it may change in any release.

pub mod arguments;
pub mod check;
pub mod classify;
pub mod command;
mod comments;
mod derivation;
pub mod edits;
mod encoding;
mod fix;
mod grmtools;
pub mod import;
pub mod interpreter;
mod lalrpop;
mod layout;
mod overwrite;
mod parse;
mod pieces;
pub mod render;
pub mod report;
pub mod rust;
pub mod source;
mod syntax_tree;
pub mod terminal;
pub mod tokens;
pub mod trace;
pub mod unit;
pub mod yacc;
