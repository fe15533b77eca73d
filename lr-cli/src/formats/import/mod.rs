//! `lr import`: another generator's grammar as a module with a `grammar!`.
//!
//! Each notation is translated to a [`module::Module`], which [`print`] lays out. [`trial`] then
//! builds its tables as the macro would, so what is wrong with it is said before rustc sees it.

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
