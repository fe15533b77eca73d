//! Source files: explanation them, locating spans in them, and editing them.

pub mod edits;
mod encoding;
mod file;
mod notation;
pub(crate) mod overwrite;
pub mod unit;

pub use file::Source;
pub use notation::Notation;
