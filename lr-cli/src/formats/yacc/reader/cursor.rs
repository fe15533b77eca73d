//! A place in the tokens of a yacc file, and what has been read so far.

use super::lexer::{Token, TokenKind};
use crate::source::unit::Unit;
use lr_generator::Diagnostic;
use lr_generator::ast::{Ref, quoted};
use lr_generator::index::Loc;

/// A symbol that has been seen to be a token.
pub struct Mention {
    pub symbol: Ref,
    /// Its text, if it is in double quotes.
    pub text: Option<String>,
    pub alias: Option<String>,
    /// It was given the number 0.
    pub is_end: bool,
}

pub struct YaccReader<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub at: usize,
    pub unit: Unit,
    pub mentions: Vec<Mention>,
    /// What `%nterm` declares.
    pub nonterminals: Vec<Ref>,
    /// Of `%glr-parser`.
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

    /// The place from token `first` to the last one taken.
    pub(super) fn since(&mut self, first: usize) -> Loc {
        self.unit
            .loc(self.tokens[first].range.start..self.tokens[self.at - 1].range.end)
    }

    pub(super) fn fail(&mut self, loc: Loc, message: String) {
        self.unit.diagnostics.push(Diagnostic::error(loc, message));
        self.unit.ast.incomplete = true;
    }

    /// Reports the next token, and skips to where something can begin.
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

    /// Takes a symbol. One that is quoted is a token, and with `is_token` so is a name.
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
