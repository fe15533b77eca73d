//! The parts of a grammar that are Rust, which only the macro needs.

use crate::index::Loc;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Rust {
    pub header: Option<Header>,
    pub token_type: Option<TokenStream>,
    /// The token type as a pattern names its variants, if it can.
    pub enum_path: Option<Vec<TokenTree>>,
    /// One for each of the AST's tokens.
    pub matchers: Vec<Matcher>,
    /// With `%lexer`, for each of the AST's tokens, the ways in which its value is made.
    pub values: Vec<Vec<Option<TextValue>>>,
    /// The path of each [`Scan`](crate::index::Scan).
    pub scans: Vec<TokenStream>,
    pub context: Option<(Ident, TokenStream)>,
    pub error: Option<TokenStream>,
    pub position: Option<TokenStream>,
    pub runtime: Option<TokenStream>,
    /// Items that were put inside the macro by mistake. The actions may need them.
    pub items: TokenStream,
    /// The doc comments of rules and tokens, by the places of their names.
    pub docs: BTreeMap<Loc, TokenStream>,
    /// By [`Code`](crate::index::Code).
    pub code: Vec<TokenStream>,
    /// The first and last token of each [`Loc`](crate::index::Loc), since stable Rust cannot join
    /// spans.
    pub spans: Vec<(Span, Span)>,
}

/// How a token is recognised, and its value taken.
#[derive(Default)]
pub struct Matcher {
    /// Without one, the token's name is its variant.
    pub pattern: Option<TokenStream>,
    pub guard: Option<TokenStream>,
    pub value: Option<TokenStream>,
}

/// The `t @` and the `=> expression` of an entry of `%lexer`.
#[derive(Clone)]
pub struct TextValue {
    pub binding: Option<Ident>,
    pub expression: TokenStream,
}

pub struct Header {
    /// Each without its `#`.
    pub attributes: Vec<Group>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    /// The `where` clause, if there is one.
    pub bounds: TokenStream,
}

pub struct Parameter {
    pub kind: ParameterKind,
    pub name: TokenStream,
    /// With its attributes and bounds, as an `impl` declares it.
    pub declaration: TokenStream,
    /// With its `=`, if there is one.
    pub default: TokenStream,
}

#[derive(Clone, Copy)]
pub enum ParameterKind {
    Lifetime,
    Type,
    Const,
}

/// The identifier that printed as `text`.
pub fn ident(text: &str, span: Span) -> Ident {
    match text.strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, span),
        // `$crate` is an identifier that only the compiler can make.
        None => Ident::new(text.trim_start_matches('$'), span),
    }
}
