//! The built-in lexer, for grammars with `%lexer`.
//!
//! It attaches to the core as a [`TokenSource`](crate::core::interface::TokenSource), which is in
//! [`source`]. That matches ordinary tokens inside the driver's loop, by the DFA alone. For all
//! others it calls the [`tokenizer`], which handles modes, `%contextual`, `%scan`, [`guard`]s,
//! [`indent`]ation and [`bad_token`]s. Both get their longest matches from the [`matcher`], which
//! also tests trailing [`context`]. Generated code makes each token's [`value`], and [`parser`] is
//! the public [`TextParser`](crate::TextParser).
//!
//! One mistake makes one bad token. [`partial_match`] decides what a text is that only begins a
//! token, with the help of [`delimited`] for strings and comments. [`suspects`] are good tokens that
//! an error shows to have been a part of a bad one, and [`verdicts`] remembers which those are.
//! Whatever the lexer remembers between two tokens is a small value, the [`state`], so a caller can
//! go back and read again. The time is linear in the text.

pub mod bad_token;
pub mod closing_points;
mod context;
pub mod delimited;
mod guard;
pub(crate) mod indent;
mod matcher;
mod openers;
pub mod parser;
mod partial_match;
pub mod source;
pub mod state;
pub mod suspects;
#[doc(hidden)]
pub mod tokenizer;
#[doc(hidden)]
pub mod value;
mod verdicts;
