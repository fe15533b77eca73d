//! Builds the LR automaton of a grammar and its parse table, and encodes the table for the runtime.
//!
//! The stages run in this order, and [`compile_rules`] drives the first three:
//!
//! - [`automaton`] builds the states and their lookaheads, by the algorithm that the grammar asks
//!   for.
//! - [`table`] resolves conflicts by precedence and by yacc's defaults.
//! - [`lookahead`] finds the remaining conflicts that two or three tokens of lookahead decide.
//! - [`messages`] finds the states in which each `%message` applies.
//! - [`encode`] optimises the table, and writes it in the format of `lr-tables`.
//!
//! Cargo compiles a procedural macro and its dependencies without optimisation. For that reason the
//! hottest loops here index slices, where other code would chain iterators.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

pub mod automaton;
mod built;
mod cell;
mod compile;
pub mod encode;
pub mod lookahead;
pub mod messages;
pub mod table;
#[cfg(test)]
mod testing;
mod usage;

pub use built::Built;
pub use compile::{Compiled, compile_rules, compile_rules_on_budget};
