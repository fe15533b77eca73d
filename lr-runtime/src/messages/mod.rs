//! The grammar's own messages for syntax errors, for grammars with `%message`.
//!
//! This attaches to the core as [`Actions::message`](crate::core::interface::Actions::message), which
//! generated code replaces with a call to [`parser`]. That runs the [`search`] on the [`stacks`] that the
//! parser has.

#[doc(hidden)]
pub mod parser;
pub mod search;
mod stacks;
