//! The core of the runtime: all that a plain LALR(1) parser over a token iterator needs. It imports
//! nothing from the other folders.
//!
//! Begin with [`interface`], which declares the state of a parse and the traits by which the other
//! layers attach to it. Then follow a token from the user to an action:
//!
//! 1. [`parser`] is the public [`Parser`](crate::Parser), with its pull and push methods.
//! 2. Its [`deterministic`] strategy asks the [`session`] to run the driver.
//! 3. The [`source`] reads the user's iterator, whose items may have any of the forms in [`input`].
//! 4. The [`driver`] is the shift-reduce loop. It moves the [`stack`] of states.
//! 5. It calls the grammar's actions, which use the helpers in [`support`] and may read
//!    [`positions`].
//!
//! The [`simulator`] answers whether a token could be shifted, without running any action or
//! changing the stack. That is how [`expected`] finds exactly the tokens for an [`error`]. It keeps
//! [`shortcuts`] over long chains of reductions, and [`numbering`] is its hash table.
//!
//! The rest is what users see: [`span`], the [`message`] of an error with its [`unicode`] tables,
//! the steps of a [`trace`], the traits of a [`grammar`], and the types that a [`text`] may have. An error
//! can lex its text again, so it also knows how to reach the lexer's [`callback`]s.

#[doc(hidden)]
pub mod callback;
#[doc(hidden)]
pub mod deterministic;
#[doc(hidden)]
pub mod driver;
pub mod error;
pub mod expected;
pub mod grammar;
pub mod input;
#[doc(hidden)]
pub mod interface;
pub mod message;
pub mod numbering;
pub mod parser;
#[doc(hidden)]
pub mod positions;
#[doc(hidden)]
pub mod session;
pub mod shortcuts;
pub mod simulator;
#[doc(hidden)]
pub mod source;
pub mod span;
pub mod stack;
#[doc(hidden)]
pub mod support;
#[doc(hidden)]
pub mod text;
pub mod trace;
pub mod unicode;
