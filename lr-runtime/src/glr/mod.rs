//! Generalized LR parsing, for tables that hold conflicts. It serves `lr2`, `lr3` and `glr`, with the
//! same code. Under the first two, the macro has proved that every conflict is resolved within a few tokens.
//!
//! [`Glr`] attaches to the core as its [`Strategy`](crate::core::interface::Strategy). The driver runs
//! as usual until it stops at a conflict. From then on the real stack stands still, no action runs,
//! and the tokens wait in a queue:
//!
//! - The [`graph`] is Tomita's graph-structured stack. It holds every stack that the parser could
//!   have, and they all grow out of the real one.
//! - Each token adds a [`level`] to the graph. Long [`chains`] of reductions are skipped.
//! - The [`forest`] is the shared packed parse forest. It records the reductions of every stack.
//! - [`tentative`] keeps these together.
//!
//! When only one stack is left, [`resolve`] chooses among the derivations in it, and [`replay`] has
//! the driver take those steps on the real stack, so each action runs once. [`merge`] evaluates the
//! rules that have a `%merge`. The driver then goes on by itself. [`strategy`] sequences all this.
//!
//! The time is linear while the number of distinct stacks stays bounded. Recognition is cubic at
//! worst, and a limit on the size of the forest bounds the rest.

mod chains;
mod forest;
#[doc(hidden)]
pub mod graph;
mod level;
#[doc(hidden)]
mod merge;
mod replay;
mod resolve;
#[doc(hidden)]
mod strategy;
mod tentative;

pub use merge::{Merge, clone_function, push_shared, share};
pub use strategy::{Glr, GlrData, commit, shifting_state_after};
