//! Formatting and printing that several commands share.

pub(crate) mod layout;
pub mod outcome;
pub mod render;
pub(crate) mod syntax_tree;
pub mod terminal;
