//! The stack of states: the real one, and the forks of it on which tokens are tried.

mod fork;
mod numbering;
mod real;
mod shortcuts;

pub use fork::{Class, Fork, Forks, Nothing};
pub use numbering::Numbering;
pub use real::{Cursor, FIRST_CAPACITY, Forking, MAX_DEPTH, Stack, Top};
