//! Parses rules, and recovers from syntax errors in them.
//!
//! An error in an alternative skips only that alternative, and an error in the head skips the rule.
//! The rule's name and its actions are kept either way, to avoid follow-on errors and for editors.

use super::alternatives::ends_alternative;
use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed, Reported};
use lr_grammar::ast::{Alternative, Rule};
use lr_grammar::limits;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

impl Parsed {
    /// Parses a rule, whose full form is `%inline name<A, B> "display name" -> Type : alternative |
    /// alternative ;`.
    pub(super) fn rule(&mut self, cursor: &mut Cursor) -> ParseResult<()> {
        let inline = cursor.eat("%") && cursor.eat_word("inline");
        self.skip_rule_prefix(cursor);
        let start = cursor.position();
        let Some(name) = cursor.ident() else {
            let message = "expected a rule, `name : symbols ;`, or a declaration";
            return Err(self.fail_once("head", cursor.span(), message));
        };
        let mut rule = Rule {
            name: self.declared_name(&name),
            inline,
            ..Rule::default()
        };
        if self.head(cursor, &mut rule).is_ok() {
            // Parsing the alternatives adds a rule for each group, and this rule must come before
            // those.
            let number = self.ast.rules.len();
            self.parameters.clone_from(&rule.parameters);
            self.alternatives(cursor, &mut rule, 0);
            self.ast.rules.insert(number, rule);
            return self.semicolon(cursor, &format!("the rule `{name}`"));
        }
        // The body may be in another tool's syntax, so it is skipped up to something that certainly
        // ends it.
        while !(cursor.is_done()
            || cursor.eat(";")
            || cursor.at_typed_rule()
            || (cursor.sees("%") && cursor.at_item()))
        {
            match cursor.group(Delimiter::Brace) {
                Some(block) => rule.alternatives.push(Alternative {
                    action: Some(self.unchecked_action(&block)),
                    ..Alternative::default()
                }),
                None => cursor.bump(),
            }
        }
        self.record_skipped_words(cursor, start);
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

    /// Parses what follows the name of a rule, up to and including the colon.
    fn head(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> ParseResult<()> {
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
                return Err(self.fail_once("head", cursor.previous(), message));
            }
            rule.ty = self.value_type(cursor)?;
            head += " -> Type";
        }
        if cursor.sees("::=") || cursor.sees(":=") || !cursor.eat(":") {
            return if self.report_missing_colon(cursor, &head) {
                Ok(())
            } else {
                Err(Reported)
            };
        }
        if rule.ty.is_none() {
            self.reject_type_after_colon(cursor, &head)?;
        }
        Ok(())
    }

    pub(super) fn alternatives(&mut self, cursor: &mut Cursor, rule: &mut Rule, depth: usize) {
        loop {
            let start = cursor.position();
            let mut alternative = Alternative::default();
            let rules = self.ast.rules.len();
            let exists = self.is_configured(cursor);
            if self.alternative(cursor, &mut alternative, depth).is_err() {
                self.skip_alternative(cursor, &mut alternative);
                self.record_skipped_words(cursor, start);
            }
            match exists {
                true => rule.alternatives.push(alternative),
                false => self.ast.rules.truncate(rules),
            }
            if !cursor.eat("|") {
                break;
            }
        }
    }

    /// Skips the rest of an alternative after a syntax error. Its elements are dropped, since they
    /// may have been misread, but its action is kept for editors.
    fn skip_alternative(&mut self, cursor: &mut Cursor, alternative: &mut Alternative) {
        // In LALRPOP's syntax, Rust code follows `=>`, and a `|` in it may be an operator.
        let mut in_rust = false;
        while !(ends_alternative(cursor) && (!in_rust || cursor.is_done() || cursor.sees(";"))) {
            in_rust |= cursor.sees("=>");
            let in_angles = cursor.sees("<") && cursor.colon_at(2);
            match cursor.group(Delimiter::Brace) {
                Some(block) => alternative.action = Some(self.unchecked_action(&block)),
                None => cursor.advance(if in_angles { 3 } else { 1 }),
            }
        }
        alternative.elements.clear();
        alternative.messages.clear();
        (alternative.action).get_or_insert_with(|| self.unchecked_action(&empty_block()));
    }
}

fn empty_block() -> Group {
    Group::new(Delimiter::Brace, TokenStream::new())
}
