//! Errors as a person should read them.
//!
//! An [`Error`](crate::Error) says exactly where the parser stopped. [`describe`] turns that into a
//! [`diagnostic`], which says where the mistake is and how to [`fix`] it, by way of [`syntax_error`] or
//! [`bad_token`]. Both [`quote`] the text. The method `diagnose` is in [`parser`], and finds the errors
//! with a [`recognizer`], which runs no actions. [`offending_token`] serves callers who make their
//! own.
//!
//! [`location`] finds a line and a column, and [`line_index`] finds many of them quickly. Under the
//! features of the same names, `render` draws a diagnostic with its source lines, and `miette` hands it
//! to that crate. Those that do not know the grammar take a `str` or bytes through [`as_text`].

mod as_text;
mod bad_token;
mod describe;
pub mod diagnostic;
mod fix;
pub mod line_index;
pub mod location;
#[cfg(feature = "miette")]
mod miette;
mod offending_token;
mod parser;
mod quote;
#[doc(hidden)]
pub mod recognizer;
#[cfg(feature = "render")]
pub mod render;
mod syntax_error;
