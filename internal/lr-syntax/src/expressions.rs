//! Parses the expressions in an alternative: symbols with their arguments, groups in parentheses,
//! and the suffixes `?`, `*` and `+`. The parser recurses, so it limits their depth.

use super::code::gives_value;
use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed};
use lr_grammar::ast::{
    Action, Alternative, ElementKind, Expr, GroupTyping, Name, Ref, Repeat, Rule, Use,
};
use lr_grammar::limits;
use proc_macro2::{Delimiter, Group, Span};

/// Returns the expressions of an alternative, provided that it has no names or actions, and no
/// directives other than `%message`.
fn symbols_alone(alternative: &Alternative) -> Option<Vec<Expr>> {
    let has_more = alternative.action.is_some()
        || alternative.prec.is_some()
        || alternative.shift.is_some()
        || alternative.node.is_some()
        || alternative.errok
        || alternative.dprec.is_some()
        || !alternative.condition.is_empty();
    let symbols = alternative
        .elements
        .iter()
        .map(|element| match &element.kind {
            ElementKind::Expr(expr) if element.binding.is_none() => Some(expr.clone()),
            _ => None,
        });
    symbols.collect::<Option<_>>().filter(|_| !has_more)
}

impl Parsed {
    pub(super) fn expr(&mut self, cursor: &mut Cursor, depth: usize) -> ParseResult<Expr> {
        let first = cursor.span();
        self.check_nesting(first, depth)?;
        let mut expr = match cursor.group(Delimiter::Parenthesis) {
            Some(group) => self.group(&group, depth + 1)?,
            None => {
                let symbol = match self.built_in(cursor, &["@L", "@R", "%end"]) {
                    Some(symbol) => symbol,
                    None => self
                        .reject_foreign_symbol(cursor)
                        .and_then(|()| self.symbol(cursor))?,
                };
                let mut arguments = Vec::new();
                if !symbol.text.starts_with('"') && !cursor.colon_at(2) && cursor.eat("<") {
                    while arguments.is_empty() || !cursor.eat(">") {
                        arguments.push(self.expr(cursor, depth + 1)?);
                        if !cursor.eat(",") && !cursor.sees(">") {
                            return Err(self.expected(cursor, "`,` or `>`"));
                        }
                    }
                }
                Expr::Symbol(symbol, arguments)
            }
        };
        for depth in depth.. {
            self.check_nesting(first, depth)?;
            if cursor.sees("**") {
                let message = "for a list with separators, write `separated<item, \",\">`";
                return Err(self.fail_once("**", cursor.span(), message));
            }
            let suffixes = [
                ("?", Repeat::Optional),
                ("*", Repeat::Star),
                ("+", Repeat::Plus),
            ];
            let Some((_, repeat)) = suffixes.into_iter().find(|suffix| cursor.eat(suffix.0)) else {
                break;
            };
            expr = Expr::Repeat(Box::new(expr), repeat, self.loc(first, cursor.previous()));
        }
        Ok(expr)
    }

    fn check_nesting(&mut self, span: Span, depth: usize) -> ParseResult<()> {
        if depth > limits::NESTING {
            return Err(self.fail(
                span,
                format!("symbols are nested more than {} deep", limits::NESTING),
            ));
        }
        Ok(())
    }

    /// Parses a group in parentheses. If it holds more than symbols, it is added to the AST as an
    /// inlined rule, and the result refers to that rule.
    fn group(&mut self, group: &Group, depth: usize) -> ParseResult<Expr> {
        let loc = self.loc(group.span(), group.span());
        let cursor = &mut Cursor::inside(group);
        let mut rule = Rule {
            parameters: self.parameters.clone(),
            inline: true,
            ..Rule::default()
        };
        if cursor.eat("->") {
            rule.ty = self.value_type(cursor)?;
            rule.group = Some(GroupTyping::Written);
            if !cursor.eat(":") {
                return Err(self.expected(cursor, "`:`, as in `(-> Type : symbols { action })`"));
            }
        }
        let earlier = self.ast.rules.len();
        self.alternatives(cursor, &mut rule, depth);
        if !cursor.is_done() {
            return Err(self.expected(cursor, "`|` or the end of the group"));
        }
        let has_value = |action: &Action| {
            action.find(Use::Result).is_some() || gives_value(&self.rust.code[action.code])
        };
        let is_inferred = rule
            .alternatives
            .iter()
            .flat_map(|it| &it.action)
            .any(has_value)
            || (self.ast.rules[earlier..].iter()).any(|it| it.group == Some(GroupTyping::Inferred));
        let choices: Option<_> = rule.alternatives.iter().map(symbols_alone).collect();
        if let Some(choices) =
            choices.filter(|it: &Vec<_>| !it.is_empty() && !is_inferred && rule.group.is_none())
        {
            if rule.alternatives.iter().all(|it| it.messages.is_empty()) {
                return Ok(Expr::Group(choices, loc));
            }
            rule.is_only_for_messages = true;
        }
        rule.group.get_or_insert(if is_inferred {
            GroupTyping::Inferred
        } else {
            GroupTyping::Symbols
        });
        let choices: Vec<_> = rule
            .alternatives
            .iter()
            .map(Alternative::to_string)
            .collect();
        let mut text = format!("({})", choices.join(" | "));
        // Two groups with the same symbols may have different actions, so each needs its own name.
        let count = self.groups.entry(text.clone()).or_default();
        *count += 1;
        if *count > 1 {
            text += &format!("#{count}");
        }
        let argument = |Name { text, loc }: &Name| {
            Expr::Symbol(
                Ref {
                    text: text.clone(),
                    loc: *loc,
                },
                Vec::new(),
            )
        };
        let arguments = rule.parameters.iter().map(argument).collect();
        rule.name = Name {
            text: text.clone(),
            loc,
        };
        self.ast.rules.push(rule);
        Ok(Expr::Symbol(Ref { text, loc }, arguments))
    }

    /// Parses one of the built-in symbols in `known`, such as `@L` or `%end`, each of which is two
    /// tokens.
    pub(super) fn built_in(&mut self, cursor: &mut Cursor, known: &[&str]) -> Option<Ref> {
        let sign = ["@", "%"].into_iter().find(|sign| cursor.sees(sign))?;
        let text = format!("{sign}{}", cursor.peek(1)?);
        let first = cursor.span();
        known.contains(&text.as_str()).then(|| {
            cursor.advance(2);
            let loc = self.loc(first, cursor.previous());
            Ref { text, loc }
        })
    }
}
