//! Writes the Rust code of a parser, from a grammar and its tables. This is a library, and not part
//! of `lr-macros`, so that Cargo can compile it beside the other stages.
//!
//! [`parser`] is the entry point. It makes an `Emitter`, which holds all that is known about the
//! grammar, and each module adds the methods that write one part of the output. Read `emitter`
//! first, for the rules that all generated code keeps to, and then `emit`, which puts the parts
//! together. `tokens`, `reductions` and `actions` write what every parser needs.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

mod actions;
mod attributes;
mod editor;
mod emit;
mod emitter;
mod entry_points;
mod inlining;
mod lexer;
mod merges;
mod placeholders;
mod reductions;
mod tokens;
mod tree;
mod types;

pub use attributes::shared as shared_attributes;
pub use emit::parser;
