//! The state of the parser, which is also its result, and the methods that report errors.
//!
//! After some errors the parser can simply continue. After others, a method returns
//! `Err(Reported)`, and a caller skips to the next entry, alternative or rule.

use super::configuration::Configuration;
use super::cursor::Cursor;
use super::lexer_declarations::LexerDeclarations;
use super::rust::Rust;
use super::walk::words;
use lr_grammar::ast::{Ast, Name, Token};
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::index::{Code, Loc};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::collections::HashMap;

/// A parsed grammar, with the errors and warnings that were found in it.
#[derive(Default)]
pub struct Parsed {
    pub ast: Ast,
    pub rust: Rust,
    pub diagnostics: Vec<Diagnostic>,
    pub(super) lexer: LexerDeclarations,
    pub configuration: Configuration,
    /// The tokens that `#[cfg]` has disabled.
    pub(super) disabled_tokens: Vec<Token>,
    /// Whether the grammar has a `%tree`. This is found before parsing, because the declaration may
    /// come after the rules.
    pub(super) has_tree: bool,
    /// The parameters of the rule that is being parsed.
    pub(super) parameters: Vec<Name>,
    /// For each text of a group, how many groups have had it so far. This gives each a distinct
    /// name.
    pub(super) groups: HashMap<String, usize>,
    /// The keys of the mistakes that [`Self::report_once`] has reported.
    pub(super) reported_once: Vec<&'static str>,
    /// The doc comments that will belong to the next declared name.
    docs: TokenStream,
}

/// Signals a syntax error that has been reported. The caller should skip to where it can resume.
pub struct Reported;

pub type ParseResult<T> = Result<T, Reported>;

impl Parsed {
    /// Registers the source range from the token `first` to the token `last`.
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

    /// Registers the name of a rule or a token, and attaches the preceding doc comments to it.
    pub(super) fn declared_name(&mut self, ident: &Ident) -> Name {
        let name = self.name(ident);
        if !self.docs.is_empty() {
            self.rust
                .docs
                .insert(name.loc, std::mem::take(&mut self.docs));
        }
        name
    }

    /// Parses a doc comment if one comes next, and returns whether it did.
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

    /// Reports an error after which parsing can continue at the same place.
    pub(super) fn report(&mut self, span: Span, message: impl Into<String>) {
        let loc = self.loc(span, span);
        self.diagnostics.push(Diagnostic::error(loc, message));
    }

    /// Reports an error after which some input will have to be skipped.
    pub(super) fn fail(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(span, message);
        self.ast.incomplete = true;
        Reported
    }

    /// Reports a mistake, unless one with the same `key` has been reported. A user who writes
    /// another tool's syntax does so throughout the grammar, and needs to be told only once.
    pub(super) fn report_once(
        &mut self,
        key: &'static str,
        span: Span,
        message: impl Into<String>,
    ) {
        if !self.reported_once.contains(&key) {
            self.reported_once.push(key);
            self.report(span, message);
        }
    }

    /// Like [`Self::fail`], but reports nothing if a mistake with the same `key` has been reported.
    pub(super) fn fail_once(
        &mut self,
        key: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> Reported {
        self.report_once(key, span, message);
        self.ast.incomplete = true;
        Reported
    }

    pub(super) fn expected(&mut self, cursor: &Cursor, what: &str) -> Reported {
        match cursor.describe() {
            Some(found) => self.fail(cursor.span(), format!("expected {what}, found {found}")),
            None => self.fail(cursor.span(), format!("expected {what} after this")),
        }
    }

    pub(super) fn semicolon(&mut self, cursor: &mut Cursor, after: &str) -> ParseResult<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_done() && !cursor.at_item() {
            return Err(self.expected(cursor, "`;`"));
        }
        self.report_once(
            "`;`",
            cursor.previous(),
            format!("missing `;` after {after}"),
        );
        Ok(())
    }

    /// Skips what is left of the rule or declaration that began at `start`.
    pub(super) fn skip_item(&mut self, cursor: &mut Cursor, start: usize) {
        cursor.skip_item(start);
        self.record_skipped_words(cursor, start);
    }

    /// Records the words from `start` to the cursor as skipped. Any of them may have been meant to
    /// declare a symbol, so they will not be reported as unknown.
    pub(super) fn record_skipped_words(&mut self, cursor: &Cursor, start: usize) {
        words(
            cursor.since(start).iter().cloned(),
            &mut self.ast.skipped_words,
        );
    }
}
