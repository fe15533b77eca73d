//! The representations of a grammar that all later stages of `lr` share.
//!
//! [`ast`] is the grammar as the user wrote it. [`lower`] turns it into a plain BNF [`grammar`],
//! and into the [`semantics`] that say what each reduction computes. The other modules are common
//! tools: diagnostics, limits, index types, bit sets and graphs.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

pub mod ast;
pub mod bitset;
pub mod diagnostic;
pub mod grammar;
pub mod graph;
pub mod index;
pub mod intern;
pub mod limits;
pub mod lower;
pub mod semantics;
pub mod sort;
