//! The built-in lexer, and the ways to parse a text with it.
//!
//! `matcher` finds the longest match. `lexer` makes tokens of matches, and `layout` those of
//! `%indent`. `pull` gives them to `parse`, and `feed` to recovery.

mod feed;
mod layout;
#[doc(hidden)]
mod lexer;
mod matcher;
mod parser;
#[doc(hidden)]
mod place;
#[doc(hidden)]
mod problem;
mod pull;
#[doc(hidden)]
mod value;

pub use feed::recover;
pub use lexer::{Lexer, Read};
pub use parser::{Lexed, TextParser, text_parser};
pub use place::Place;
pub use problem::Problem;
pub use pull::pull;
pub use value::{BadValue, Lexical, Match, from_str};
