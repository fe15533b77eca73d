//! The format of the tables of the `lr` parser generator. **This crate is internal.**

#![no_std]

#[doc(hidden)]
pub extern crate alloc;

mod index;

pub use index::{Nonterminal, Production, State, Terminal, TypeId};
