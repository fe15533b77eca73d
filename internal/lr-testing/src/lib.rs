//! What the tests of the workspace share. It is never published.

mod command;
mod grammars;
pub mod naive;
pub mod operators;
pub mod random;

pub use command::{Output, assert_has, lr};
pub use grammars::{
    REAL_GRAMMARS, compile, read, real, shared, square, textbook, textbook_grammar, yacc,
};
