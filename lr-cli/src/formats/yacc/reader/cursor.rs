//! The state of the yacc reader, and its basic operations on tokens. The modules beside this one
//! add the methods that parse each part of the file.

use super::lexer::{Token, TokenKind};
use crate::source::unit::Unit;
use lr_generator::Diagnostic;
use lr_generator::ast::{Ref, quoted};
use lr_generator::index::Loc;

/// One occurrence of a symbol in a position that shows it to be a token.
pub struct Mention {
    pub symbol: Ref,
    /// The text between the quotes, if the symbol is written as a string.
    pub text: Option<String>,
    pub alias: Option<String>,
    /// Whether this is the end-of-input token, which yacc declares with the number 0.
    pub is_end: bool,
}

pub struct YaccReader<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    /// The index in `tokens` of the next token to read.
    pub at: usize,
    pub unit: Unit,
    pub mentions: Vec<Mention>,
    /// The symbols that `%nterm` declares.
    pub nonterminals: Vec<Ref>,
    /// The location of `%glr-parser`, if the file has one.
    pub glr: Option<Loc>,
}

impl YaccReader<'_> {
    pub(super) fn peek(&self, ahead: usize) -> Option<&TokenKind> {
        self.tokens.get(self.at + ahead).map(|token| &token.kind)
    }

    pub(super) fn eat(&mut self, kind: &TokenKind) -> bool {
        let seen = self.peek(0) == Some(kind);
        self.at += usize::from(seen);
        seen
    }

    /// Returns the location from the token at index `first` to the last token consumed.
    pub(super) fn since(&mut self, first: usize) -> Loc {
        self.unit
            .loc(self.tokens[first].range.start..self.tokens[self.at - 1].range.end)
    }

    pub(super) fn fail(&mut self, loc: Loc, message: String) {
        self.unit.diagnostics.push(Diagnostic::error(loc, message));
        self.unit.ast.incomplete = true;
    }

    /// Reports an error at the next token, and skips to where a declaration or a rule can begin.
    pub(super) fn expected(&mut self, what: &str) {
        let loc = self.unit.loc(
            self.tokens[self.at.min(self.tokens.len() - 1)]
                .range
                .clone(),
        );
        self.fail(loc, format!("expected {what}"));
        while !self.at_boundary() {
            self.at += 1;
        }
    }

    pub(super) fn at_rule(&self) -> bool {
        let label = usize::from(self.peek(1) == Some(&TokenKind::Label));
        matches!(self.peek(0), Some(TokenKind::Name(_)))
            && self.peek(1 + label) == Some(&TokenKind::Punct(':'))
    }

    pub(super) fn at_boundary(&self) -> bool {
        self.at_rule()
            || matches!(
                self.peek(0),
                None | Some(
                    TokenKind::Directive(_)
                        | TokenKind::Section
                        | TokenKind::Prologue
                        | TokenKind::Punct(';')
                )
            )
    }

    /// Consumes a symbol, if one is next. A quoted symbol is always recorded as a token, and a name
    /// is recorded as one if `is_token` is set.
    pub(super) fn symbol(&mut self, is_token: bool) -> Option<Ref> {
        let (written, text, is_token) = match self.peek(0).filter(|_| !self.at_rule())? {
            TokenKind::Name(name) if name == "YYerror" => ("error".into(), None, false),
            TokenKind::Name(name) => (
                name.clone(),
                None,
                (is_token && name != "error") || name == "YYEOF" || name == "YYUNDEF",
            ),
            TokenKind::Character(name) => (name.clone(), None, true),
            TokenKind::Text(text) => (quoted(text), Some(text.clone()), true),
            _ => return None,
        };
        self.at += 1;
        let symbol = Ref {
            text: written,
            loc: self.since(self.at - 1),
        };
        if is_token {
            self.mentions.push(Mention {
                is_end: symbol.text == "YYEOF",
                symbol: symbol.clone(),
                text,
                alias: None,
            });
        }
        Some(symbol)
    }
}
