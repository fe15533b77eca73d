//! The rules of a yacc file.

use super::lexer::Kind;
use super::reader::Reader;
use lr_core::ast::{Action, Alternative, Element, ElementKind, Expr, Name, Rule};

impl Reader {
    pub(super) fn rule(&mut self, text: String) {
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
        let mut separator = ':';
        while self.eat(&Kind::Punct(separator)) {
            separator = '|';
            rule.alternatives.push(self.alternative());
            while self.eat(&Kind::Punct(';')) {}
        }
        self.unit.ast.rules.push(rule);
    }

    fn alternative(&mut self) -> Alternative {
        let mut alternative = Alternative::default();
        // An alternative with nothing in it is pointed at by its `:` or `|`.
        let mut first = None;
        let mut last = self.at - 1;
        loop {
            let start = self.at;
            let symbol = self.symbol(false);
            let mut action = None;
            match self.peek(0).cloned() {
                _ if symbol.is_some() => {}
                Some(Kind::Block) => {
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
                first.get_or_insert(start);
                last = start;
            }
            if symbol.is_some() || action.is_some() {
                // An action is the final one until a symbol or another action follows it.
                let mut push = |kind| {
                    alternative.elements.push(Element {
                        binding: None,
                        kind,
                    })
                };
                if let Some(earlier) = std::mem::replace(&mut alternative.action, action) {
                    push(ElementKind::MidRule(None, earlier));
                }
                if let Some(symbol) = symbol {
                    push(ElementKind::Expr(Expr::Symbol(symbol, Vec::new())));
                }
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
            | ("?", Some(Kind::Block)) => {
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
}
