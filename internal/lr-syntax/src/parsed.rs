//! What has been read so far, and the ways to report a mistake in it.

use super::configuration::Configuration;
use super::cursor::Cursor;
use super::lexer::Written;
use super::rust::Rust;
use super::walk::words;
use lr_grammar::ast::{Ast, Name, Token};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::index::{Code, Loc};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::collections::HashMap;

#[derive(Default)]
pub struct Parsed {
    pub ast: Ast,
    pub rust: Rust,
    pub diagnostics: Vec<Diagnostic>,
    pub(super) lexer: Written,
    pub configuration: Configuration,
    /// Tokens that a `cfg` has left out.
    pub(super) absent: Vec<Token>,
    /// Known ahead, since declarations come in any order.
    pub(super) has_tree: bool,
    /// Those of the rule that is being read.
    pub(super) parameters: Vec<Name>,
    /// How many groups have had each text.
    pub(super) groups: HashMap<String, usize>,
    /// Those that have been reported.
    pub(super) habits: Vec<&'static str>,
    /// The doc comments for the next name that is declared.
    docs: TokenStream,
}

/// The mistake has been reported. The caller skips to where it can go on.
pub struct Reported;

pub type Read<T> = Result<T, Reported>;

impl Parsed {
    pub(super) fn loc(&mut self, first: Span, last: Span) -> Loc {
        self.rust.spans.push((first, last));
        Loc::new(self.rust.spans.len() - 1)
    }

    pub(super) fn code(&mut self, tokens: TokenStream) -> Code {
        self.rust.code.push(tokens);
        Code::new(self.rust.code.len() - 1)
    }

    pub(super) fn name(&mut self, ident: &Ident) -> Name {
        Name {
            text: ident.to_string(),
            loc: self.loc(ident.span(), ident.span()),
        }
    }

    /// The name of a rule or a token, which gets the doc comments before it.
    pub(super) fn declared_name(&mut self, ident: &Ident) -> Name {
        let name = self.name(ident);
        if !self.docs.is_empty() {
            self.rust
                .docs
                .insert(name.loc, std::mem::take(&mut self.docs));
        }
        name
    }

    /// Reads a doc comment, if one is next.
    pub(super) fn doc(&mut self, cursor: &mut Cursor) -> bool {
        let start = cursor.position();
        let seen = cursor.eat_doc();
        if seen {
            self.docs.extend(cursor.code_since(start));
        } else if !cursor.sees("#")
            && !matches!(cursor.peek(0), Some(TokenTree::Ident(_)))
            && cursor.directive().is_none_or(|it| it != "inline")
        {
            self.docs = TokenStream::new();
        }
        seen
    }

    /// Reports a mistake that reading can go straight on from.
    pub(super) fn report(&mut self, span: Span, message: impl Into<String>) {
        let loc = self.loc(span, span);
        self.diagnostics.push(Diagnostic::error(loc, message));
    }

    pub(super) fn fail(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(span, message);
        self.ast.incomplete = true;
        Reported
    }

    pub(super) fn expected(&mut self, cursor: &Cursor, what: &str) -> Reported {
        match cursor.describe() {
            Some(found) => self.fail(cursor.span(), format!("expected {what}, found {found}")),
            None => self.fail(cursor.span(), format!("expected {what} after this")),
        }
    }

    pub(super) fn semicolon(&mut self, cursor: &mut Cursor, after: &str) -> Read<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_done() && !cursor.at_item() {
            return Err(self.expected(cursor, "`;`"));
        }
        self.habit(
            "`;`",
            cursor.previous(),
            format!("missing `;` after {after}"),
        );
        Ok(())
    }

    /// Skips what is left of the rule or declaration that began at `start`.
    pub(super) fn skip_item(&mut self, cursor: &mut Cursor, start: usize) {
        cursor.skip_item(start);
        self.leave_unread(cursor, start);
    }

    /// Any word from `start` to here may have been meant to declare a symbol, or to be none.
    pub(super) fn leave_unread(&mut self, cursor: &Cursor, start: usize) {
        words(cursor.since(start).iter().cloned(), &mut self.ast.unread);
    }
}
