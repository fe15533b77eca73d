//! Finds the sentences that are lost by resolving conflicts. A sentence is lost if the grammar
//! derives it, but the parser rejects it.
//!
//! Consider a lost sentence, and the derivation of it that agrees with the parser for the longest
//! time. At the point where they differ, both have the same stack. The derivation takes an action
//! that was removed when a conflict was resolved, and no derivation continues with the action that
//! won. So it is enough to examine each resolved conflict on its own, and to look for input that
//! can follow the removed action but not the winning one.
//!
//! Whether there is such input is undecidable, so the search has a budget and may miss some. Every
//! sentence that it reports is really lost, because it is checked by running the parsers.

mod lengths;
mod parser;
mod removed;
mod rotation;
mod rounds;
mod search;

pub use parser::NondeterministicParser;
pub use removed::RemovedAction;
pub use rounds::{Loss, SearchEffort, losses, quote};
