//! Source files: decoding them, locating offsets in them, and editing them.
//!
//! A [`Source`] is the text of one file, and a [`unit::Unit`] is one grammar that was read from it.
//! Nothing here parses a grammar, which is the job of [`formats`](crate::formats).

pub mod edits;
mod encoding;
mod file;
mod notation;
pub(crate) mod overwrite;
pub mod unit;

pub use file::Source;
pub use notation::Notation;
