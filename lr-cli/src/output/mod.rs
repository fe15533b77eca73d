//! Formatting and printing that the commands share.
//!
//! A command collects what it has to say in an [`outcome`]. [`render`] formats diagnostics,
//! `layout` and `syntax_tree` format tables and trees, and [`terminal`] escapes control characters
//! in all of it.

pub(crate) mod layout;
pub mod outcome;
pub mod render;
pub(crate) mod syntax_tree;
pub mod terminal;
