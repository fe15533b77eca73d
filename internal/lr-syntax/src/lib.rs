//! Parses the input of `grammar! { .. }` into an AST.
//!
//! This is a recursive-descent parser over Rust's token trees. Its state is a [`Parsed`], to which
//! each module adds the methods for one construct, beginning with `items`. Spans and Rust code are
//! kept beside the AST in [`Rust`], so that no later stage needs syn.
//!
//! The parser continues after an error, so that all errors are reported at once, and so that an
//! editor can still analyse the actions of an unfinished grammar.
//!
//! **This crate is internal** to the `lr` parser generator: anything in it may change in any
//! release. Depend on `lr-runtime`.

mod action;
mod alternatives;
mod attributes;
mod check;
mod code;
mod conditions;
mod configuration;
mod cursor;
mod declarations;
mod expressions;
mod header;
mod items;
mod lexer;
mod lexer_declarations;
mod lifetimes;
mod literals;
mod mistakes;
mod parsed;
mod patterns;
mod rebinding;
mod rules;
mod rust;
mod substitution;
mod tokens;
mod types;
mod walk;

pub use action::variable;
pub use code::find_error_return;
pub use configuration::Configuration;
pub use items::parse;
pub use parsed::Parsed;
pub use rust::{Header, Matcher, Parameter, ParameterKind, Rust, TextValue, ident};
pub use walk::{Replacement, TokenSite, is_punct, mentions, rewrite};
