//! Tests of the command.

mod advice;
mod browser;
mod command;
mod fix;
mod helps;
mod import;
mod limits;
mod parse;
mod snapshots;
mod support;
mod yacc;
