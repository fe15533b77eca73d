//! Tests of the `lr` command. Most run the binary on a temporary file, and check its output and
//! exit status.

mod advice;
mod agreement;
mod browser;
mod command;
mod controls;
mod fix;
mod grmtools;
mod helps;
mod import;
mod lalrpop;
mod limits;
mod parse;
mod snapshots;
mod stated_limits;
mod support;
mod yacc;
