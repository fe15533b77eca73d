//! Tests of the command.

mod command;
mod import;
mod limits;
mod snapshots;
mod support;
mod yacc;
