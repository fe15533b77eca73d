//! Explains the conflicts of a parse table, and advises how to remove them.
//!
//! [`report()`] is the entry point. It groups the conflicts by `cause`, finds an `example` for each
//! group, asks `advice` for a fix, and has `message` put all that into words. Before a fix is
//! offered, `loss` checks that the parser would still accept every sentence of the grammar.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

mod advice;
mod cause;
mod custom_messages;
mod derivation;
mod detail;
mod example;
mod explainer;
mod glr;
mod loss;
mod message;
mod nonunifying;
mod report;
mod suffixes;
#[cfg(test)]
mod testing;
mod unifying;
mod warnings;

pub use advice::{Fix, LossyFix, Prec};
pub use derivation::{Derivation, Tree};
pub use detail::Detail;
pub use example::Example;
pub use explainer::Explainer;
pub use report::{Findings, report};
