//! The inside of the `lr` command. **This library is internal**: it is there for the project's own
//! tests and benchmarks, and anything in it may change in any release.

mod analysis;
pub mod commands;
pub mod formats;
pub mod interpreter;
pub mod output;
pub mod source;
