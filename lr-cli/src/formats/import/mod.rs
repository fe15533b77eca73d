//! The parts that all importers share.
//!
//! An importer translates its format into a [`module::Module`], which [`mod@print`] lays out as
//! Rust. [`trial`] then reads that text back and builds its tables as the macro would, so that
//! errors are reported in the original file before rustc sees the module. The other modules help to
//! handle Rust code, names, comments and patterns as text.

pub mod assertions;
pub mod code;
pub mod comments;
pub mod context;
pub mod generics;
pub mod imported;
pub mod module;
pub mod names;
pub mod patterns;
pub mod print;
pub mod rust_tokens;
pub mod trial;
pub mod yacc_family;
