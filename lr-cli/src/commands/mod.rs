//! The command line, and one module for each subcommand.
//!
//! [`run`] is the entry point. It takes the parsed [`arguments`], reads the file, lets `select`
//! choose among its grammars, and calls the subcommand. A subcommand prints nothing itself: it
//! fills in an [`Outcome`](crate::output::outcome::Outcome).

pub mod arguments;
mod check;
pub mod classify;
mod fix;
mod import;
mod parse;
mod parse_tree;
mod report;
pub mod run;
mod select;
pub mod tokens;
mod trace;
