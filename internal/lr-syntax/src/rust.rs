//! The parts of a grammar that are Rust, which only the macro needs.

use lr_grammar::ast::Use;
use lr_grammar::index::{Code, Loc};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};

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
    /// The path of each [`Scan`](lr_grammar::index::Scan).
    pub scans: Vec<TokenStream>,
    pub context: Option<(Ident, TokenStream)>,
    pub error: Option<TokenStream>,
    pub position: Option<TokenStream>,
    pub runtime: Option<TokenStream>,
    /// Items that were put inside the macro by mistake. The actions may need them.
    pub items: TokenStream,
    /// The doc comments of rules and tokens, by the places of their names.
    pub docs: BTreeMap<Loc, TokenStream>,
    /// By [`Code`].
    pub code: Vec<TokenStream>,
    /// Every `$1`, `$$` and `@1` of each action, with the span of its second token.
    pub mentions: BTreeMap<Code, Vec<(Use, Span)>>,
    /// The actions in which a mention became a bare name, whose span leaves out the `$` or `@`.
    pub with_bare_names: BTreeSet<Code>,
    /// The first and last token of each [`Loc`](lr_grammar::index::Loc), since stable Rust cannot join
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
    /// The one name that the pattern binds, if that is the value because no `=>` gives another.
    pub binding: Option<Ident>,
}

/// The `t @` and the `=> expression` of an entry of `%lexer`.
#[derive(Clone)]
pub struct TextValue {
    pub binding: Option<Ident>,
    pub expression: TokenStream,
}

pub struct Header {
    /// Each with the span of its `#`.
    pub attributes: Vec<(Span, Group)>,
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
