//! [`Callback`], which names one of the functions that the user has given to the lexer.

use super::text::Text;
use lr_tables::{Guard, Scan};

/// Each function gets the matched text and the rest, and returns how many more bytes the token takes.
/// The `lr` command cannot run either kind, and returns an impossible length instead.
#[derive(Clone, Copy)]
pub enum Callback<'a> {
    /// `None` means that the token is unfinished.
    Scan(Scan),
    /// A guard, with the opener of the mode. It returns `Some(0)` if it is true, and otherwise `None`.
    Guard(Guard, Text<'a>),
}
