//! Support for the tests of the workspace: sources of grammars, a way to run the command in the
//! test's own process, and naive algorithms that serve as oracles.
//!
//! This crate is internal, and is never published.

mod command;
mod grammars;
pub mod naive;
pub mod operators;
mod programs;
pub mod random;

pub use command::{Output, assert_has, lr};
pub use grammars::{
    REAL_GRAMMARS, compile, read, real, shared, square, textbook, textbook_grammar, yacc,
};
pub use programs::run_program;
