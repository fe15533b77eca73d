//! The grammar files of LALRPOP.

pub(super) mod importer;
pub mod reader;
