//! The grammar formats that the command reads and imports.

pub(crate) mod grmtools;
pub mod import;
pub(crate) mod lalrpop;
pub mod rust;
pub mod yacc;
