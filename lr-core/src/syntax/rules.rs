//! Rules, their alternatives, and the expressions in them.

use super::cursor::Cursor;
use super::parsed::{Parsed, Read, Reported};
use super::walk::is_punct;
use crate::ast::{Alternative, Element, ElementKind, Expr, Repeat, Rule, Shift};
use crate::limits;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

impl Parsed {
    /// `%inline name<A, B> "display name" -> Type : alternative | alternative ;`
    pub(super) fn rule(&mut self, cursor: &mut Cursor) -> Read<()> {
        let inline = cursor.eat("%") && cursor.eat_word("inline");
        self.rule_prefix(cursor);
        let start = cursor.position();
        let Some(name) = cursor.ident() else {
            let message = "expected a rule, `name : symbols ;`, or a declaration";
            return Err(self.fail_habit("head", cursor.span(), message));
        };
        let mut rule = Rule {
            name: self.declared_name(&name),
            inline,
            ..Rule::default()
        };
        if self.head(cursor, &mut rule).is_ok() {
            self.alternatives(cursor, &mut rule);
            self.ast.rules.push(rule);
            return self.semicolon(cursor, &format!("the rule `{name}`"));
        }
        // The body may be in any syntax, so only a sure sign ends it.
        while !(cursor.is_done()
            || cursor.eat(";")
            || cursor.at_typed_rule()
            || (cursor.sees("%") && cursor.at_item()))
        {
            match cursor.group(Delimiter::Brace) {
                Some(block) => rule.alternatives.push(Alternative {
                    action: Some(self.stray_action(&block)),
                    ..Alternative::default()
                }),
                None => cursor.bump(),
            }
        }
        self.leave_unread(cursor, start);
        if self
            .ast
            .rules
            .iter()
            .all(|other| other.name.text != rule.name.text)
        {
            self.ast.rules.push(Rule {
                broken: true,
                inline: false,
                ..rule
            });
        }
        Ok(())
    }

    /// From after the name to after the colon.
    fn head(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Read<()> {
        if !cursor.sees("<-") && cursor.eat("<") {
            while !cursor.eat(">") {
                let parameter = cursor
                    .ident()
                    .ok_or_else(|| self.expected(cursor, "a parameter's name"))?;
                rule.parameters.push(self.name(&parameter));
                if !cursor.eat(",") && !cursor.sees(">") {
                    return Err(self.expected(cursor, "`,` or `>`"));
                }
            }
        }
        rule.display_name = cursor.string().map(|name| name.0);
        let mut head = rule.name.text.clone();
        if cursor.eat("->") {
            let length = cursor.type_length(0);
            let has_sign =
                (0..=length).any(|at| cursor.colon_at(at) || cursor.other_colon_at(at).is_some());
            if !has_sign
                && length <= limits::TYPE_TOKENS
                && !cursor.sees_at(1, "|")
                && (length > 1
                    || cursor
                        .peek(0)
                        .is_some_and(|it| matches!(it, TokenTree::Literal(_))))
            {
                let message = format!(
                    "a type comes after `->`, and the alternatives after `:`: `{head} -> Type : symbols ;`"
                );
                return Err(self.fail_habit("head", cursor.previous(), message));
            }
            rule.ty = self.value_type(cursor)?;
            head += " -> Type";
        }
        if cursor.sees("::=") || cursor.sees(":=") || !cursor.eat(":") {
            return if self.no_colon(cursor, &head) {
                Ok(())
            } else {
                Err(Reported)
            };
        }
        if rule.ty.is_none() {
            self.type_after_colon(cursor, &head)?;
        }
        Ok(())
    }

    fn alternatives(&mut self, cursor: &mut Cursor, rule: &mut Rule) {
        loop {
            let start = cursor.position();
            let mut alternative = Alternative::default();
            if self.alternative(cursor, &mut alternative).is_err() {
                self.skip_alternative(cursor, &mut alternative);
                self.leave_unread(cursor, start);
            }
            rule.alternatives.push(alternative);
            if !cursor.eat("|") {
                break;
            }
        }
    }

    /// It is left with no symbols, which may have been misread, and an action for the editor.
    fn skip_alternative(&mut self, cursor: &mut Cursor, alternative: &mut Alternative) {
        // After `=>` comes Rust, in which a `|` may be an operator.
        let mut in_rust = false;
        while !(ends_alternative(cursor) && (!in_rust || cursor.is_done() || cursor.sees(";"))) {
            in_rust |= cursor.sees("=>");
            let in_angles = cursor.sees("<") && cursor.colon_at(2);
            match cursor.group(Delimiter::Brace) {
                Some(block) => alternative.action = Some(self.stray_action(&block)),
                None => cursor.advance(if in_angles { 3 } else { 1 }),
            }
        }
        alternative.elements.clear();
        (alternative.action).get_or_insert_with(|| self.stray_action(&empty_block()));
    }

    fn alternative(&mut self, cursor: &mut Cursor, alternative: &mut Alternative) -> Read<()> {
        // An alternative with nothing in it is pointed at by its `:` or `|`.
        let mut first = None;
        let mut last = cursor.previous();
        alternative.loc = self.loc(last, last);
        let mut empty = None;
        // A block is the final action until something follows it.
        let mut block = None;
        while !self.ends(cursor, alternative, block.is_some()) {
            let start = cursor.span();
            if cursor.eat_doc() {
                continue;
            }
            if let Some(directive) = cursor.directive() {
                cursor.bump();
                cursor.bump();
                match directive.as_str() {
                    "empty" => {
                        empty = Some(start);
                        first.get_or_insert(start);
                        last = cursor.previous();
                    }
                    "errok" => alternative.errok = true,
                    "shift" => {
                        let shift = self.shift(cursor, start)?;
                        if alternative.shift.replace(shift).is_some() {
                            self.report(start, "an alternative has one `%shift` at most");
                        }
                    }
                    _ => {
                        if let Ok(symbol) = self.symbol(cursor)
                            && alternative.prec.replace(symbol).is_some()
                        {
                            self.report(
                                cursor.previous(),
                                "an alternative has one `%prec` at most",
                            );
                        }
                    }
                }
                continue;
            }
            if let Some(block) = block.take() {
                let kind = ElementKind::MidRule(None, self.action(&block, &alternative.elements));
                alternative.elements.push(Element {
                    binding: None,
                    kind,
                });
            }
            block = cursor.group(Delimiter::Brace);
            if block.is_none() {
                let element = self.element(cursor, &alternative.elements)?;
                alternative.elements.push(element);
                first.get_or_insert(start);
                last = cursor.previous();
            }
        }
        alternative.action = block.map(|block| self.action(&block, &alternative.elements));
        self.rust.spans[alternative.loc] = (first.unwrap_or(last), last);
        if let Some(span) = empty.filter(|_| !alternative.elements.is_empty()) {
            self.report(span, "`%empty` stands in an alternative that is not empty");
        }
        Ok(())
    }

    /// Passes a `;` that was not meant to end the rule.
    fn ends(&mut self, cursor: &mut Cursor, alternative: &Alternative, has_action: bool) -> bool {
        let has_names = !has_action && alternative.elements.iter().any(|it| it.binding.is_some());
        if cursor.eat(";") && !self.early_semicolon(cursor, has_names) {
            cursor.back();
        }
        ends_alternative(cursor)
    }

    /// The tokens after `%shift`.
    fn shift(&mut self, cursor: &mut Cursor, first: Span) -> Read<Shift> {
        let mut tokens = Vec::new();
        while !(ends_alternative(cursor) || cursor.sees("%") || cursor.sees_group(Delimiter::Brace))
        {
            tokens.push(self.symbol(cursor)?);
            cursor.eat(",");
        }
        let loc = self.loc(first, cursor.previous());
        Ok(Shift { tokens, loc })
    }

    fn element(&mut self, cursor: &mut Cursor, before: &[Element]) -> Read<Element> {
        let mut binding = None;
        if cursor.sees_at(1, "+=") && !cursor.sees_at(2, "=>") {
            let message = "to name a list, write `name=symbol+` or `name=separated<symbol, \",\">`";
            return Err(self.fail_habit("+=", cursor.span(), message));
        }
        if is_punct(cursor.peek(1), '=')
            && !cursor.sees_at(1, "=>")
            && let Some(name) = cursor.ident()
        {
            cursor.bump();
            binding = Some(self.name(&name));
            if syn::parse2::<Ident>(TokenTree::from(name.clone()).into()).is_err() {
                self.report(
                    name.span(),
                    format!("`{name}` cannot be the name of a variable"),
                );
                binding = None;
            } else if before
                .iter()
                .flat_map(|element| &element.binding)
                .any(|other| name == other.text)
            {
                self.report(
                    name.span(),
                    format!("`{name}` names two symbols of this alternative"),
                );
                binding = None;
            }
        }
        if cursor.sees("->")
            && cursor.type_length(2) > 0
            && matches!(
                cursor.peek(2 + cursor.type_length(2)),
                Some(TokenTree::Group(_))
            )
        {
            cursor.advance(2);
            let ty = self.value_type(cursor)?;
            let block = cursor
                .group(Delimiter::Brace)
                .ok_or_else(|| self.expected(cursor, "an action"))?;
            return Ok(Element {
                binding,
                kind: ElementKind::MidRule(ty, self.action(&block, before)),
            });
        }
        if cursor.sees_group(Delimiter::Brace) {
            return Err(self.fail(
                cursor.span(),
                "a named action needs its type: `name=-> Type { .. }`",
            ));
        }
        Ok(Element {
            binding,
            kind: ElementKind::Expr(self.expr(cursor, 0)?),
        })
    }

    fn expr(&mut self, cursor: &mut Cursor, depth: usize) -> Read<Expr> {
        let first = cursor.span();
        self.check_nesting(first, depth)?;
        let mut expr = match cursor.group(Delimiter::Parenthesis) {
            Some(group) => Expr::Group(
                self.choices(&mut Cursor::inside(&group), depth + 1)?,
                self.loc(first, first),
            ),
            None => {
                self.foreign_symbol(cursor)?;
                let symbol = self.symbol(cursor)?;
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

    fn check_nesting(&mut self, span: Span, depth: usize) -> Read<()> {
        if depth > limits::NESTING {
            return Err(self.fail(
                span,
                format!("symbols are nested more than {} deep", limits::NESTING),
            ));
        }
        Ok(())
    }

    fn choices(&mut self, cursor: &mut Cursor, depth: usize) -> Read<Vec<Vec<Expr>>> {
        let (mut choices, mut choice) = (Vec::new(), Vec::new());
        while !cursor.is_done() {
            if cursor.eat("|") {
                choices.push(std::mem::take(&mut choice));
            } else if cursor.directive().as_deref() == Some("empty") {
                cursor.bump();
                cursor.bump();
            } else if cursor.sees_group(Delimiter::Brace)
                || cursor.sees("%")
                || is_punct(cursor.peek(1), '=')
            {
                let message = "a group holds only symbols: \
                    for actions, names or `%prec`, make it an `%inline` rule";
                return Err(self.fail(cursor.span(), message));
            } else {
                choice.push(self.expr(cursor, depth)?);
            }
        }
        choices.push(choice);
        Ok(choices)
    }
}

fn ends_alternative(cursor: &Cursor) -> bool {
    cursor.is_done() || cursor.sees("|") || cursor.sees(";") || cursor.at_item()
}

fn empty_block() -> Group {
    Group::new(Delimiter::Brace, TokenStream::new())
}
