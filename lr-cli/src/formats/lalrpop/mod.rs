//! The grammar files of LALRPOP. They differ too much from `grammar!` to share its syntax tree, so
//! the [`reader`] has a tree of its own, and every command works on what the [`importer`] makes of
//! that.

pub(super) mod importer;
pub mod reader;
