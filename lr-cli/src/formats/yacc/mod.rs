//! The grammar files of yacc and Bison. The [`reader`] produces the generator's syntax tree
//! directly, and the [`importer`] writes that tree out as a `grammar!`.

pub(super) mod importer;
pub mod reader;
