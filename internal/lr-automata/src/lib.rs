//! Builds the LR [`automaton`] of a grammar and its parse [`table`], and [`encode`]s the table for
//! the runtime.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

pub mod automaton;
mod built;
mod cell;
mod compile;
pub mod encode;
pub mod lookahead;
pub mod table;

pub use built::Built;
pub use compile::{Compiled, compile_rules, compile_rules_on_budget};
