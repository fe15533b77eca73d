//! The files of grmtools: a yacc-like `.y` file with Rust actions, and a `.l` file for its lexer.
//! The [`reader`] parses both, and the [`importer`] combines them into one `grammar!`.

pub(super) mod importer;
pub mod reader;
