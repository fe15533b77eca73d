//! Syntax trees that keep every byte, for grammars with `%tree`.
//!
//! The [`builder`] attaches to the core in the place of the grammar's
//! [`Actions`](crate::core::interface::Actions), so a tree is made by the same driver and the same
//! recovery as a value is. It links [`drafts`] of the nodes as the parser shifts and reduces. When the
//! parse is over, [`flatten`] lays those out in the flat arrays of the [`store`]. Users walk that by
//! way of [`syntax_tree`] and [`node`], and [`show`] prints it. With `%indent`, [`block_ends`] first
//! decides which comments a block holds. [`parser`] sequences all this.

mod block_ends;
pub mod builder;
mod drafts;
mod flatten;
pub mod node;
#[doc(hidden)]
pub mod parser;
mod show;
#[doc(hidden)]
pub mod store;
pub mod syntax_tree;
