//! Explains conflicts: an example of each, its cause, and a fix that has been tried.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

mod advice;
mod cause;
mod derivation;
mod example;
mod explainer;
mod generalised;
mod loss;
mod message;
mod prefix;
mod report;
mod rests;
mod unify;
mod warnings;

pub use advice::{Fix, Lossy, Prec};
pub use derivation::{Derivation, Tree};
pub use example::Example;
pub use explainer::Explainer;
pub use report::{Detail, Findings, report};
