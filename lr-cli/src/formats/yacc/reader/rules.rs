//! Reads the rules of a yacc file, with their actions and the directives that may appear in an
//! alternative. The semicolon after a rule is optional, so a rule also ends where the next `name :`
//! begins.

use super::cursor::YaccReader;
use super::lexer::TokenKind;
use lr_generator::ast::{Action, Alternative, Element, ElementKind, Expr, Name, Ref, Rule};
use std::collections::HashSet;

impl YaccReader<'_> {
    pub(super) fn rule(&mut self, text: String) {
        self.at += 1;
        let mut rule = Rule {
            name: Name {
                text,
                loc: self.since(self.at - 1),
            },
            ..Rule::default()
        };
        self.eat(&TokenKind::Label);
        // In yacc, a `|` after a `;` still adds an alternative to the same rule.
        let mut separator = ':';
        while self.eat(&TokenKind::Punct(separator)) {
            separator = '|';
            rule.alternatives.push(self.alternative(&rule.name));
            while self.eat(&TokenKind::Punct(';')) {}
        }
        self.unit.ast.rules.push(rule);
    }

    /// Adds a rule with no alternatives for each symbol that `%nterm` declares but no rule defines.
    pub(super) fn declare_nonterminals(&mut self) {
        let rules = &mut self.unit.ast.rules;
        let mut known: HashSet<_> = rules.iter().map(|rule| rule.name.text.clone()).collect();
        for Ref { text, loc } in self.nonterminals.drain(..) {
            if !rules.is_empty() && known.insert(text.clone()) {
                let name = Name { text, loc };
                rules.push(Rule {
                    name,
                    ..Rule::default()
                });
            }
        }
    }

    fn alternative(&mut self, rule: &Name) -> Alternative {
        let mut alternative = Alternative::default();
        // The location of an empty alternative is that of its `:` or `|`.
        let mut first = None;
        let mut last = self.at - 1;
        loop {
            let start = self.at;
            let symbol = self.symbol(false);
            let mut action = None;
            match self.peek(0).cloned() {
                _ if symbol.is_some() => {}
                Some(TokenKind::Block) => {
                    self.at += 1;
                    action = Some(Action {
                        loc: self.since(start),
                        ..Action::default()
                    });
                }
                // The `=` is from the oldest yacc, which wrote `= { action }`.
                Some(TokenKind::Label | TokenKind::Tag | TokenKind::Punct('=' | ',')) => {
                    self.at += 1
                }
                Some(TokenKind::Directive(name))
                    if self.rule_directive(&name, rule, &mut alternative) => {}
                _ => break,
            }
            if symbol.is_some() || self.tokens[start].kind == TokenKind::Directive("empty".into()) {
                first.get_or_insert(start);
                last = start;
            }
            if symbol.is_some() || action.is_some() {
                // An action becomes a mid-rule action when a symbol or another action follows it.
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

    /// Consumes a directive and returns true, if it is one that belongs inside an alternative.
    fn rule_directive(&mut self, name: &str, rule: &Name, alternative: &mut Alternative) -> bool {
        match (name, self.peek(1)) {
            ("empty", _) => self.at += 1,
            ("prec", _) => {
                self.at += 1;
                alternative.prec = self.symbol(true);
                if alternative.prec.is_none() {
                    self.expected("a token after `%prec`");
                }
            }
            ("dprec" | "expect" | "expect-rr", Some(&TokenKind::Number(number))) => {
                self.at += 2;
                let loc = self.since(self.at - 2);
                match (name, u16::try_from(number)) {
                    ("dprec", Ok(rank @ 1..)) => alternative.dprec = Some((rank, loc)),
                    ("dprec", _) => self.fail(loc, "expected a rank from 1 to 65535".into()),
                    _ => {
                        let count = usize::try_from(number).unwrap_or(usize::MAX);
                        alternative.expects[usize::from(name != "expect")] = Some((count, loc));
                        self.ignore(&format!("{name} in a rule"));
                    }
                }
            }
            ("merge", Some(TokenKind::Tag)) => {
                self.at += 2;
                let loc = self.since(self.at - 2);
                let merges = &mut self.unit.ast.merges;
                if merges.iter().all(|(known, ..)| known.text != rule.text) {
                    let text = rule.text.clone();
                    let action = Action {
                        loc,
                        ..Action::default()
                    };
                    merges.push((Ref { text, loc }, Default::default(), action));
                }
            }
            // The predicate's block is read next as an action, since it has the same effect on the
            // tables.
            ("?", Some(TokenKind::Block)) => {
                self.at += 1;
                let loc = self.since(self.at - 1);
                self.unit.predicates.push(loc);
            }
            _ => return false,
        }
        true
    }
}
