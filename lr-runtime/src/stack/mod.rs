//! The stack of states: the real one, and the forks of it on which tokens are tried.

mod fork;
mod numbering;
mod real;
mod shortcuts;

pub use fork::{Class, Fork, Forks};
pub use numbering::Numbering;
pub use real::{Cursor, FIRST_CAPACITY, Forking, Stack, Top};
