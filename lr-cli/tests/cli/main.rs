//! Tests of the command.

mod advice;
mod browser;
mod command;
mod fix;
mod grmtools;
mod helps;
mod import;
mod lalrpop;
mod limits;
mod parse;
mod snapshots;
mod support;
mod yacc;
