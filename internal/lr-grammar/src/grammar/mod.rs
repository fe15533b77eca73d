//! The augmented BNF grammar from which the automaton is built.
//!
//! `data` defines [`Grammar`]. The other modules add methods to it: `sets` computes nullability,
//! FIRST and FOLLOW, `queries` recognises kinds of rule, and `show` formats its parts for messages.

mod data;
mod kinds;
mod queries;
mod sets;
mod show;

pub use crate::index::Symbol;
pub use data::{
    First, Grammar, ItemInfo, MessageInfo, MessageSite, NonterminalInfo, Origin, ProductionInfo,
    ShiftDirective, TerminalInfo,
};
pub use kinds::{Kind, Kinds};
