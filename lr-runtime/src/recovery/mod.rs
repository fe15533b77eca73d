//! Going on after errors, for `recover`, `repair` and `tree`.
//!
//! Recovery attaches to the core from outside. The loop in [`run`] starts the ordinary driver with a
//! source that gives only tokens which can be shifted, and that pauses at anything else. At such a
//! pause it records an error, changes the stack or the input, and starts the driver again. There are
//! three ways to make that change:
//!
//! | module | method | changes |
//! | --- | --- | --- |
//! | [`repair`] | Applies the insertions and deletions that [`search`] finds | The input |
//! | [`panic_mode`] | yacc's `error` token, and `%recover` | Both |
//! | [`resync`] | LALRPOP's variant of that | Both |
//!
//! The search moves an [`explorer`] over forks of the stack and through [`conflicts`], within a
//! [`budget`]. It extends a [`frontier`] of [`candidate`]s by [`edits`]. [`ranking`] compares those
//! by their [`costs`] and by the [`layout`] of the text, and the best becomes a [`plan`]. Where no
//! actions run, a repair may begin earlier, in the [`history`] of the error.
//!
//! The last two methods pop the stack to one of its recovery [`points`], and push one of the
//! [`placeholders`] that generated code supplies. All three must read ahead of the parser, which
//! [`lookahead`] does by buffering [`tokens`] or by reading a [`text`] again. Under GLR, [`strategy`]
//! gives recovery its access to the graph. [`suspects`] parses ahead to tell `/*` from a division.
//! The public methods are in [`parser`].

mod budget;
mod candidate;
mod conflicts;
pub mod costs;
mod edits;
mod explorer;
mod frontier;
mod history;
mod layout;
mod lookahead;
mod panic_mode;
pub mod parser;
#[doc(hidden)]
pub mod placeholders;
mod plan;
mod points;
mod ranking;
mod repair;
mod resync;
pub mod run;
mod search;
pub mod strategy;
mod suspects;
pub mod text;
pub mod tokens;
