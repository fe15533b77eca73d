//! The plain, augmented BNF grammar that the automaton sees.

mod data;
mod sets;
mod shapes;
mod show;

pub use crate::index::Symbol;
pub use data::{
    First, Grammar, ItemInfo, NonterminalInfo, Origin, ProductionInfo, ShiftMark, TerminalInfo,
};
