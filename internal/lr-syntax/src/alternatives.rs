//! Parses one alternative: its elements with their names, its actions, and directives such as
//! `%prec`.
//!
//! A block is known to be a mid-rule action only when another element follows it, so each block is
//! held back until the next token has been seen.

use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed};
use super::rust::ident;
use super::walk::is_punct;
use lr_grammar::ast::{Alternative, Element, ElementKind, Message, Shift};
use lr_grammar::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Ident, Span, TokenTree};

pub fn ends_alternative(cursor: &Cursor) -> bool {
    cursor.is_done() || cursor.sees("|") || cursor.sees(";") || cursor.at_item()
}

impl Parsed {
    pub(super) fn alternative(
        &mut self,
        cursor: &mut Cursor,
        alternative: &mut Alternative,
        depth: usize,
    ) -> ParseResult<()> {
        // An empty alternative has no tokens, so errors about it point at the `:` or `|` before it.
        let mut first = None;
        let mut last = cursor.previous();
        alternative.loc = self.loc(last, last);
        let mut empty = None;
        // The latest block is the final action, unless another element follows it.
        let mut block = None;
        while !self.ends(cursor, alternative, block.is_some()) {
            let start = cursor.span();
            if cursor.eat_doc() {
                continue;
            }
            if let Some(name) = cursor.directive().filter(|name| name != "end") {
                cursor.advance(2);
                if name == "empty" {
                    empty = Some(start);
                    first.get_or_insert(start);
                    last = cursor.previous();
                } else if self.directive(cursor, &name, start, alternative)? {
                    self.report(start, format!("an alternative has one `%{name}` at most"));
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
                let element = self.element(cursor, &alternative.elements, depth)?;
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
        self.check_names(alternative);
        Ok(())
    }

    /// Parses the arguments of the directive `name`. Returns whether the alternative already had
    /// such a directive.
    fn directive(
        &mut self,
        cursor: &mut Cursor,
        name: &str,
        start: Span,
        alternative: &mut Alternative,
    ) -> ParseResult<bool> {
        Ok(match name {
            "errok" => {
                alternative.errok = true;
                false
            }
            "shift" => (alternative.shift.replace(self.shift(cursor, start)?)).is_some(),
            "if" => {
                !std::mem::replace(&mut alternative.condition, self.condition(cursor)?).is_empty()
            }
            "dprec" => {
                let rank = cursor
                    .peek(0)
                    .and_then(|tree| tree.to_string().parse().ok());
                let rank = rank
                    .filter(|&rank| rank > 0)
                    .ok_or_else(|| self.expected(cursor, "a rank from 1 to 65535"))?;
                let loc = self.loc(start, cursor.span());
                cursor.bump();
                alternative.dprec.replace((rank, loc)).is_some()
            }
            "message" => {
                let message = self.message(cursor, start, alternative.elements.len())?;
                alternative.messages.push(message);
                false
            }
            "node" => {
                let kind = cursor
                    .ident()
                    .ok_or_else(|| self.expected(cursor, "the name of a kind"))?;
                alternative.node.replace(self.name(&kind)).is_some()
            }
            _ => self
                .symbol(cursor)
                .is_ok_and(|it| alternative.prec.replace(it).is_some()),
        })
    }

    /// Reports names of elements that are keywords or that occur twice, since they become
    /// variables. Both are allowed in an alternative of a `%tree` without actions, where the names
    /// are only fields.
    fn check_names(&mut self, alternative: &mut Alternative) {
        let mut kinds = alternative.elements.iter().map(|it| &it.kind);
        let has_code =
            alternative.action.is_some() || kinds.any(|it| matches!(it, ElementKind::MidRule(..)));
        if self.has_tree && !has_code {
            return;
        }
        let mut seen = Vec::new();
        for element in &mut alternative.elements {
            let Some(name) = &element.binding else {
                continue;
            };
            let word = TokenTree::from(ident(&name.text, Span::call_site()));
            let problem = if syn::parse2::<Ident>(word.into()).is_err() {
                "cannot be the name of a variable"
            } else if seen.contains(&name.text) {
                "names two symbols of this alternative"
            } else {
                seen.push(name.text.clone());
                continue;
            };
            self.diagnostics.push(Diagnostic::error(
                name.loc,
                format!("`{}` {problem}", name.text),
            ));
            element.binding = None;
        }
    }

    /// Returns whether the alternative ends here. A `;` that was clearly not meant to end the rule
    /// is reported and skipped.
    fn ends(&mut self, cursor: &mut Cursor, alternative: &Alternative, has_action: bool) -> bool {
        let has_names = !has_action && alternative.elements.iter().any(|it| it.binding.is_some());
        if cursor.eat(";") && !self.early_semicolon(cursor, has_names) {
            cursor.back();
        }
        ends_alternative(cursor)
    }

    /// Parses the list of tokens after `%shift`.
    fn shift(&mut self, cursor: &mut Cursor, first: Span) -> ParseResult<Shift> {
        let mut tokens = Vec::new();
        while !(ends_alternative(cursor) || cursor.sees("%") || cursor.sees_group(Delimiter::Brace))
        {
            tokens.push(self.symbol(cursor)?);
            cursor.eat(",");
        }
        let loc = self.loc(first, cursor.previous());
        Ok(Shift { tokens, loc })
    }

    /// Parses the rest of `%message("text")` or `%message("text" on tokens)`.
    fn message(
        &mut self,
        cursor: &mut Cursor,
        first: Span,
        position: usize,
    ) -> ParseResult<Message> {
        let group = cursor
            .group(Delimiter::Parenthesis)
            .ok_or_else(|| self.expected(cursor, "`(`, as in `%message(\"text\")`"))?;
        let inside = &mut Cursor::inside(&group);
        let Some((text, span)) = inside.string() else {
            let message = "`%message` takes a string literal, as in `%message(\"text\")`";
            return Err(self.fail(inside.span(), message));
        };
        if text.trim().is_empty() {
            self.report(span, "this `%message` has no text");
        } else if text.contains(char::is_control) {
            self.report(
                span,
                "a `%message` is one line of text, with no control characters",
            );
        }
        let mut tokens = Vec::new();
        if inside.eat_word("on") {
            while tokens.is_empty() || !inside.is_done() {
                tokens.push(self.symbol(inside)?);
                inside.eat(",");
            }
        } else if !inside.is_done() {
            return Err(self.expected(inside, "`on` or `)`"));
        }
        Ok(Message {
            position,
            text,
            tokens,
            loc: self.loc(first, group.span()),
        })
    }

    fn element(
        &mut self,
        cursor: &mut Cursor,
        before: &[Element],
        depth: usize,
    ) -> ParseResult<Element> {
        let mut binding = None;
        if cursor.sees_at(1, "+=") && !cursor.sees_at(2, "=>") {
            let message = "to name a list, write `name=symbol+` or `name=separated<symbol, \",\">`";
            return Err(self.fail_once("+=", cursor.span(), message));
        }
        if is_punct(cursor.peek(1), '=')
            && !cursor.sees_at(1, "=>")
            && let Some(name) = cursor.ident()
        {
            cursor.bump();
            binding = Some(self.name(&name));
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
            kind: ElementKind::Expr(self.expr(cursor, depth)?),
        })
    }
}
