//! Reads the inside of `grammar! { .. }`. It goes on after a mistake, so that all are reported at once and
//! the actions of a half-typed grammar still reach the editor.

mod action;
mod cursor;
mod declarations;
mod header;
mod rules;
mod skip;
mod tokens;
mod types;

pub use action::variable;
pub use cursor::make_brackets_visible;
pub use header::{Header, Parameter, ParameterKind};

use crate::ast::{Ast, Name};
use crate::diagnostic::Diagnostic;
use crate::index::{Code, Loc};
use cursor::Cursor;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// The parts of a grammar that are Rust, which only the macro needs.
#[derive(Default)]
pub struct Rust {
    pub header: Option<Header>,
    pub token_type: Option<TokenStream>,
    /// The token type as a pattern names its variants, if it can.
    pub enum_path: Option<Vec<TokenTree>>,
    /// One for each of the AST's tokens.
    pub matchers: Vec<Matcher>,
    pub context: Option<(Ident, TokenStream)>,
    pub error: Option<TokenStream>,
    pub position: Option<TokenStream>,
    pub runtime: Option<TokenStream>,
    /// By [`Code`].
    pub code: Vec<TokenStream>,
    /// The first and last token of each [`Loc`], since stable Rust cannot join spans.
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

#[derive(Default)]
pub struct Parsed {
    pub ast: Ast,
    pub rust: Rust,
    pub diagnostics: Vec<Diagnostic>,
}

/// The mistake has been reported. The caller skips to where it can go on.
struct Reported;

type Read<T> = Result<T, Reported>;

/// Reads a grammar. `whole` is where to point when nothing in it is to blame.
pub fn parse(input: TokenStream, whole: Span) -> Parsed {
    let mut parsed = Parsed::default();
    parsed.ast.name = Name {
        text: "grammar".into(),
        loc: parsed.loc(whole, whole),
    };
    if let Some(span) = cursor::too_deep(&input) {
        parsed.fail(
            span,
            format!(
                "brackets are nested more than {} deep",
                crate::limits::CODE_NESTING
            ),
        );
        return parsed;
    }
    let cursor = &mut Cursor::new(input, whole);
    if parsed.header(cursor).is_err() && cursor.position() > 0 {
        parsed.skip_item(cursor, 0);
    }
    while !cursor.is_done() {
        let start = cursor.position();
        let read = match cursor.directive() {
            _ if cursor.eat(";") || cursor.eat_doc() => Ok(()),
            Some(name) if name != "inline" => parsed.declaration(cursor, &name),
            _ => parsed.rule(cursor),
        };
        if read.is_err() {
            parsed.skip_item(cursor, start);
        }
    }
    if parsed.rust.token_type.is_none() && !parsed.ast.incomplete && !parsed.ast.rules.is_empty() {
        let error = Diagnostic::error(
            parsed.ast.name.loc,
            "this grammar has no `%token` declaration",
        );
        parsed
            .diagnostics
            .push(error.help("name the token type and its tokens: `%token Token { Plus \"+\" }`"));
        parsed.ast.incomplete = true;
    }
    parsed.check_fallback_patterns();
    parsed
}

impl Parsed {
    fn loc(&mut self, first: Span, last: Span) -> Loc {
        self.rust.spans.push((first, last));
        Loc::new(self.rust.spans.len() - 1)
    }

    fn code(&mut self, tokens: TokenStream) -> Code {
        self.rust.code.push(tokens);
        Code::new(self.rust.code.len() - 1)
    }

    fn name(&mut self, ident: &Ident) -> Name {
        Name {
            text: ident.to_string(),
            loc: self.loc(ident.span(), ident.span()),
        }
    }

    /// Reports a mistake that reading can go straight on from.
    fn report(&mut self, span: Span, message: impl Into<String>) {
        let loc = self.loc(span, span);
        self.diagnostics.push(Diagnostic::error(loc, message));
    }

    fn fail(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(span, message);
        self.ast.incomplete = true;
        Reported
    }

    fn expected(&mut self, cursor: &Cursor, what: &str) -> Reported {
        match cursor.describe() {
            Some(found) => self.fail(cursor.span(), format!("expected {what}, found {found}")),
            None => self.fail(cursor.span(), format!("expected {what} after this")),
        }
    }

    fn semicolon(&mut self, cursor: &mut Cursor, after: &str) -> Read<()> {
        if cursor.eat(";") {
        } else if cursor.is_done() || cursor.at_item() {
            self.report(cursor.previous(), format!("missing `;` after {after}"));
        } else {
            return Err(self.expected(cursor, "`;`"));
        }
        Ok(())
    }

    /// Skips what is left of the rule or declaration that began at `start`.
    fn skip_item(&mut self, cursor: &mut Cursor, start: usize) {
        while !cursor.is_done()
            && !cursor.eat(";")
            && (cursor.position() == start || !cursor.at_item())
        {
            cursor.bump();
        }
        types::words(cursor.since(start).iter().cloned(), &mut self.ast.unread);
    }
}

/// The identifier that printed as `text`.
pub fn ident(text: &str, span: Span) -> Ident {
    match text.strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, span),
        // `$crate` is an identifier that only the compiler can make.
        None => Ident::new(text.trim_start_matches('$'), span),
    }
}
