//! A grammar as it was written ([`ast`]), the plain BNF grammar that [`lower`] turns it into
//! ([`grammar`] and [`semantics`]), and what all later stages share: diagnostics, limits and
//! indices.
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
