//! Reads a yacc or Bison file whole. Types and code are skipped, but their places are kept for `lr import`.

mod declarations;
mod lexer;

use crate::source::Unit;
use lexer::{Kind, LexError, Token};
use lr_core::Diagnostic;
use lr_core::ast::{
    self, Action, Alternative, Dialect, Element, ElementKind, Expr, Name, Ref, Rule, quoted,
};
use lr_core::index::Loc;
use std::collections::{HashMap, HashSet};

/// A symbol that has been seen to be a token.
struct Mention {
    symbol: Ref,
    /// Its text, if it is in double quotes.
    text: Option<String>,
    alias: Option<String>,
    /// It was given the number 0.
    is_end: bool,
}

struct Reader {
    tokens: Vec<Token>,
    at: usize,
    unit: Unit,
    mentions: Vec<Mention>,
}

pub fn read(text: &str, name: &str) -> Unit {
    let (tokens, error) = lexer::lex(text);
    let mut reader = Reader {
        tokens,
        at: 0,
        unit: Unit::default(),
        mentions: Vec::new(),
    };
    let section = reader
        .tokens
        .iter()
        .find(|token| token.kind == Kind::Section)
        .map(|token| token.range.clone());
    let loc = reader.unit.loc(section.clone().unwrap_or(0..0));
    (reader.unit.ast.name, reader.unit.ast.dialect) = (
        Name {
            text: name.into(),
            loc,
        },
        Dialect::Yacc,
    );
    match (error, section) {
        // What comes before such an error would only seem to lack what comes after it.
        (Some(LexError(range, message)), _) => {
            let loc = reader.unit.loc(range);
            reader.fail(loc, message);
        }
        (None, None) => reader.fail(loc, "this yacc file has no `%%`, and so no rules".into()),
        (None, Some(_)) => reader.file(),
    }
    reader.declare_tokens();
    reader.unit
}

impl Reader {
    fn peek(&self, ahead: usize) -> Option<&Kind> {
        self.tokens.get(self.at + ahead).map(|token| &token.kind)
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let seen = self.peek(0) == Some(kind);
        self.at += usize::from(seen);
        seen
    }

    /// The place from token `first` to the last one taken.
    fn since(&mut self, first: usize) -> Loc {
        self.unit
            .loc(self.tokens[first].range.start..self.tokens[self.at - 1].range.end)
    }

    fn fail(&mut self, loc: Loc, message: String) {
        self.unit.diagnostics.push(Diagnostic::error(loc, message));
        self.unit.ast.incomplete = true;
    }

    /// Reports the next token, and skips to where something can begin.
    fn expected(&mut self, what: &str) {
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

    fn at_rule(&self) -> bool {
        let label = usize::from(self.peek(1) == Some(&Kind::Label));
        matches!(self.peek(0), Some(Kind::Name(_)))
            && self.peek(1 + label) == Some(&Kind::Punct(':'))
    }

    fn at_boundary(&self) -> bool {
        self.at_rule()
            || matches!(
                self.peek(0),
                None | Some(Kind::Directive(_) | Kind::Section | Kind::Prologue | Kind::Punct(';'))
            )
    }

    fn file(&mut self) {
        let mut in_rules = false;
        while let Some(kind) = self.peek(0).cloned() {
            match kind {
                Kind::Section | Kind::Prologue | Kind::Punct(';') => {
                    in_rules |= kind == Kind::Section;
                    if kind == Kind::Prologue {
                        self.ignore("{ %}");
                    }
                    self.at += 1;
                }
                Kind::Directive(name) => self.declaration(&name),
                Kind::Name(name) if in_rules && self.at_rule() => self.rule(name),
                _ => {
                    let start = self.at;
                    self.expected(if in_rules {
                        "a rule, as in `name : symbols ;`"
                    } else {
                        "a declaration or `%%`"
                    });
                    self.at = self.at.max(start + 1);
                }
            }
        }
    }

    /// Takes a symbol. One that is quoted is a token, and with `is_token` so is a name.
    fn symbol(&mut self, is_token: bool) -> Option<Ref> {
        let (written, text, is_token) = match self.peek(0).filter(|_| !self.at_rule())? {
            Kind::Name(name) if name == "YYerror" => ("error".into(), None, false),
            Kind::Name(name) => (
                name.clone(),
                None,
                (is_token && name != "error") || name == "YYEOF" || name == "YYUNDEF",
            ),
            Kind::Character(name) => (name.clone(), None, true),
            Kind::Text(text) => (quoted(text), Some(text.clone()), true),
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

    fn rule(&mut self, text: String) {
        self.at += 1;
        let mut rule = Rule {
            name: Name {
                text,
                loc: self.since(self.at - 1),
            },
            ..Rule::default()
        };
        self.eat(&Kind::Label);
        // A `;` does not stop a `|` from adding to the rule.
        while self.eat(&Kind::Punct(if rule.alternatives.is_empty() {
            ':'
        } else {
            '|'
        })) {
            rule.alternatives.push(self.alternative());
            while self.eat(&Kind::Punct(';')) {}
        }
        self.unit.ast.rules.push(rule);
    }

    fn alternative(&mut self) -> Alternative {
        let mut alternative = Alternative::default();
        // An alternative with nothing in it is pointed at by its `:` or `|`.
        let (mut first, mut last) = (None, self.at - 1);
        loop {
            let start = self.at;
            let (symbol, mut action) = (self.symbol(false), None);
            match self.peek(0).cloned() {
                _ if symbol.is_some() => {}
                Some(Kind::Code) => {
                    self.at += 1;
                    action = Some(Action {
                        loc: self.since(start),
                        ..Action::default()
                    });
                }
                // The `=` is from the oldest yacc, which wrote `= { action }`.
                Some(Kind::Label | Kind::Tag | Kind::Punct('=' | ',')) => self.at += 1,
                Some(Kind::Directive(name)) if self.rule_directive(&name, &mut alternative) => {}
                _ => break,
            }
            if symbol.is_some() || self.tokens[start].kind == Kind::Directive("empty".into()) {
                (first, last) = (first.or(Some(start)), start);
            }
            if symbol.is_some() || action.is_some() {
                // An action is the final one until a symbol or another action follows it.
                let earlier = std::mem::replace(&mut alternative.action, action)
                    .map(|earlier| ElementKind::MidRule(None, earlier));
                let symbol =
                    symbol.map(|symbol| ElementKind::Expr(Expr::Symbol(symbol, Vec::new())));
                alternative
                    .elements
                    .extend(earlier.into_iter().chain(symbol).map(|kind| Element {
                        binding: None,
                        kind,
                    }));
            }
        }
        alternative.loc = self
            .unit
            .loc(self.tokens[first.unwrap_or(last)].range.start..self.tokens[last].range.end);
        alternative
    }

    /// Takes a directive if it is one that stands in an alternative.
    fn rule_directive(&mut self, name: &str, alternative: &mut Alternative) -> bool {
        match (name, self.peek(1)) {
            ("empty", _) => self.at += 1,
            ("prec", _) => {
                self.at += 1;
                alternative.prec = self.symbol(true);
                if alternative.prec.is_none() {
                    self.expected("a token after `%prec`");
                }
            }
            ("dprec" | "expect" | "expect-rr", Some(Kind::Number(_)))
            | ("merge", Some(Kind::Tag))
            | ("?", Some(Kind::Code)) => {
                self.at += 2;
                self.ignore(&if name.starts_with("expect") {
                    format!("{name} in a rule")
                } else {
                    name.into()
                });
            }
            _ => return false,
        }
        true
    }

    /// Makes one token of all the mentions of it. An alias may be used before it is declared.
    fn declare_tokens(&mut self) {
        let (mut aliases, mut owners, mut ends) = (HashMap::new(), HashMap::new(), HashSet::new());
        for Mention {
            symbol,
            alias,
            is_end,
            ..
        } in &self.mentions
        {
            ends.extend(is_end.then_some(&symbol.text));
            if let Some(alias) = alias
                .as_ref()
                .filter(|&alias| !aliases.contains_key(&symbol.text) && !owners.contains_key(alias))
            {
                aliases.insert(&symbol.text, alias);
                owners.insert(alias, &symbol.text);
            }
        }
        let mut seen = HashSet::new();
        for Mention {
            symbol: Ref { text: written, loc },
            text,
            ..
        } in &self.mentions
        {
            let (name, alias) = match text {
                Some(text) => (owners.get(text).copied(), Some(text)),
                None => (Some(written), aliases.get(written).copied()),
            };
            if !seen.insert((name, alias)) {
                continue;
            }
            let ast = &mut self.unit.ast;
            if name.is_some_and(|name| ends.contains(name)) {
                let names = name
                    .cloned()
                    .into_iter()
                    .chain(alias.map(|alias| quoted(alias)));
                ast.end_names
                    .extend(names.map(|text| Ref { text, loc: *loc }));
            } else {
                let place = |text: &String| Name {
                    text: text.clone(),
                    loc: *loc,
                };
                ast.tokens.push(ast::Token {
                    name: name.map(place),
                    alias: alias.map(place),
                    ty: None,
                    loc: *loc,
                });
            }
        }
    }
}
