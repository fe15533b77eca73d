//! What to do about conflicts. Nothing is advised that has not been tried on a copy of the grammar,
//! and what loses a sentence is not called a fix.

mod adviser;
mod convention;
mod fix;
mod operators;
mod order;
mod precedence;
mod rewrite;
mod trial;

pub use adviser::{Adviser, Lossy};
pub use fix::{Fix, Prec};
