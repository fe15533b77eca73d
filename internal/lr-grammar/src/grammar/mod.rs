//! The plain, augmented BNF grammar that the automaton sees.

mod data;
mod kinds;
mod sets;
mod shapes;
mod show;

pub use crate::index::Symbol;
pub use data::{
    First, Grammar, ItemInfo, NonterminalInfo, Origin, ProductionInfo, ShiftMark, TerminalInfo,
};
pub use kinds::{Kind, Kinds};
