//! The grammar files of grmtools.

pub(super) mod importer;
pub mod reader;
