//! The grammar files of yacc and Bison.

pub(super) mod importer;
pub mod reader;
