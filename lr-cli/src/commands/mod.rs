//! The command line, and one module for each subcommand.

pub mod arguments;
pub mod check;
pub mod classify;
mod derivation;
mod fix;
mod parse;
pub mod report;
pub mod run;
pub mod tokens;
pub mod trace;
