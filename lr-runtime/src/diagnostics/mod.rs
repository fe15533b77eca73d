//! Errors as a person should read them.
//!
//! An [`Error`](crate::Error) says exactly where the parser stopped. [`describe`] turns that and its
//! repair into a [`diagnostic`], which says where the mistake is and how to fix it. [`location`] finds
//! lines and columns, and [`line_index`] finds many of them quickly. Under the features of the same
//! names, `render` draws a diagnostic with its source lines, and `miette` hands it to that crate.

mod bad_token;
mod describe;
pub mod diagnostic;
pub mod line_index;
pub mod location;
#[cfg(feature = "miette")]
mod miette;
mod quote;
#[cfg(feature = "render")]
pub mod render;
