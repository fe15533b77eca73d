//! Tests of the command.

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
