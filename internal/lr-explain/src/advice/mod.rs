//! Advice on how to remove conflicts.
//!
//! Every suggested edit is first tried on a copy of the grammar. An edit that is found to make the
//! parser reject a sentence of the grammar is never called a fix.
//!
//! `adviser` chooses what to try, and `trial` builds and judges each edited grammar. `precedence`
//! searches for precedence declarations, with the help of `operators`, `convention` and `order`.
//! `rewrite` suggests changes to the rules.

mod adviser;
mod convention;
mod edit;
mod fix;
mod operators;
mod order;
mod precedence;
mod rewrite;
mod trial;

pub use adviser::{Adviser, LossyFix};
pub use fix::{Fix, Prec};
