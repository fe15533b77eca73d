//! Errors as a person should read them.
//!
//! An [`Error`](crate::Error) says exactly where the parser stopped. [`describe`] turns that and its
//! repair into a [`diagnostic`], which says where the mistake is and how to fix it. [`location`] finds
//! lines and columns.

mod bad_token;
mod describe;
pub mod diagnostic;
pub mod location;
#[cfg(feature = "miette")]
mod miette;
mod quote;
