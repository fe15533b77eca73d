//! The implementation of the `lr` command. **This library is internal**: it exists for the
//! project's own tests and benchmarks, and anything in it may change in any release.
//!
//! A file is loaded by [`source`], and [`formats`] finds the grammars in it. One of the
//! [`commands`] then analyses or runs each grammar, with the same code that the macro and the
//! generated parsers use, and [`output`] prints the result. Imports only point from `commands` to
//! `formats` to `output` to `source`. The modules `analysis` and [`interpreter`] wrap the generator
//! and the runtime, and import nothing else from this crate.

mod analysis;
pub mod commands;
pub mod formats;
pub mod interpreter;
pub mod output;
pub mod source;
