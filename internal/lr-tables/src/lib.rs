//! The format of the tables of the `lr` parser generator, with both its writer and its reader.
//!
//! At build time, `lr-automata` and `lr-lexer` fill in a [`Draft`], which serialises itself to one
//! string of bytes. The macro emits that as a literal, and `lr-runtime` reads it in place through
//! [`Tables`]. The bytes are a sequence of *sections*, each of which is an [`Array`] or [`Lists`]
//! of fixed-size records made of 16-bit words.
//!
//! **This crate is internal**: anything in it, the format too, may change in any release. Depend on
//! `lr-runtime`.

#![no_std]

#[doc(hidden)]
pub extern crate alloc;

mod action;
mod array;
mod index;
mod layout;
mod lexer;
mod look_around;
mod records;
mod roles;
mod sections;
mod steps;
mod tree;

pub use action::{Action, Cell, Sizes};
pub use array::{Array, Lists};
pub use index::{
    ContextId, EntryId, FieldId, Guard, KindId, LexStart, LexState, MessageId, Mode, Nonterminal,
    Outcome, Production, Scan, State, Terminal, TypeId,
};
pub use layout::{Compressed, Entry, Row};
pub use lexer::{Bracket, ByteRow, Candidate, LexDraft, LexEntry, LexSizes, LexStep, LexTables};
pub use look_around::{Anchor, TrailingContext};
pub use records::{KernelItem, MessageStep, MessageTarget, Reduction};
pub use roles::{Alignment, BracketPair, Role, TokenUsage};
pub use sections::{Draft, Tables};
pub use steps::count_steps;
#[cfg(feature = "count-steps")]
pub use steps::steps_taken;
pub use tree::{Label, Mark};
