//! The command line, and one module for each subcommand.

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
