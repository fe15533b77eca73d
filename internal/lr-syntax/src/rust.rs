//! The parts of a grammar that are Rust tokens or spans.
//!
//! The AST refers to them by index, and only code generation looks them up.

use lr_grammar::ast::Use;
use lr_grammar::index::{Code, Loc};
use lr_grammar::intern::{QuickMap, QuickSet};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

#[derive(Default)]
pub struct Rust {
    pub header: Option<Header>,
    pub token_type: Option<TokenStream>,
    /// The path of the token type, as a pattern would write it before the name of a variant. It is
    /// `None` if the type is not a plain path.
    pub enum_path: Option<Vec<TokenTree>>,
    /// With `%token`, the matcher of each token of the AST.
    pub matchers: Vec<Matcher>,
    /// With `%lexer`, the ways in which the entries of each token compute its value. `None` is the
    /// default way, for an entry without `=>`.
    pub values: Vec<Vec<Option<TextValue>>>,
    /// The path of each `%scan` function, indexed by [`Scan`](lr_grammar::index::Scan).
    pub scans: Vec<TokenStream>,
    /// The function of each `%guard`, indexed by [`Guard`](lr_grammar::index::Guard).
    pub guards: Vec<TokenStream>,
    pub context: Option<(Ident, TokenStream)>,
    pub error: Option<TokenStream>,
    pub position: Option<TokenStream>,
    /// The path of `lr-runtime`, if `%crate` gives one.
    pub runtime: Option<TokenStream>,
    /// Rust items that were put inside the macro by mistake. They are emitted anyway, because the
    /// actions may need them.
    pub items: TokenStream,
    /// The doc comments of rules and tokens, keyed by the locations of their names.
    pub docs: QuickMap<Loc, TokenStream>,
    /// The tokens of each action and type, indexed by [`Code`].
    pub code: Vec<TokenStream>,
    /// For each action, every `$1`, `$$` and `@1` in it, with the span of the token after the sign.
    pub mentions: QuickMap<Code, Vec<(Use, Span)>>,
    /// The actions in which some reference had to be replaced by a plain identifier, whose span
    /// does not cover the `$` or `@`.
    pub with_bare_names: QuickSet<Code>,
    /// The spans of the first and the last token of each [`Loc`]. Both are kept because stable Rust
    /// cannot join spans.
    pub spans: Vec<(Span, Span)>,
}

/// The `= pattern if guard => value` of a `%token` entry.
#[derive(Default)]
pub struct Matcher {
    /// If there is no pattern, the token is the enum variant with its name.
    pub pattern: Option<TokenStream>,
    pub guard: Option<TokenStream>,
    pub value: Option<TokenStream>,
    /// The only variable of the pattern, if it is the token's value because there is no `=>`.
    pub binding: Option<Ident>,
}

/// The `t @` and the `=> expression` of an entry of `%lexer`.
#[derive(Clone)]
pub struct TextValue {
    pub binding: Option<Ident>,
    pub expression: TokenStream,
}

/// The struct declaration at the start of a grammar.
pub struct Header {
    /// The attributes, each with the span of its `#`.
    pub attributes: Vec<(Span, Group)>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    /// The `where` clause, if there is one.
    pub bounds: TokenStream,
}

/// A generic parameter of the struct.
pub struct Parameter {
    pub kind: ParameterKind,
    pub name: TokenStream,
    /// The parameter with its attributes and bounds, as an `impl` would declare it.
    pub declaration: TokenStream,
    /// The default with its `=`, or nothing.
    pub default: TokenStream,
}

#[derive(Clone, Copy)]
pub enum ParameterKind {
    Lifetime,
    Type,
    Const,
}

/// Makes the identifier that is spelled `text`, which may be a raw identifier.
pub fn ident(text: &str, span: Span) -> Ident {
    match text.strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, span),
        // Only the compiler can make the identifier `$crate`, so its `$` is dropped.
        None => Ident::new(text.trim_start_matches('$'), span),
    }
}
