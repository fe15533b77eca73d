//! Parses `%token Type { entry, .. }`, which declares the tokens of a grammar that has its own
//! lexer.
//!
//! Each entry gives a token for the AST, and a [`Matcher`] with the Rust code that recognises it.

use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed};
use super::patterns::bindings;
use super::rust::Matcher;
use super::walk::is_punct;
use lr_grammar::ast::{Name, Token, Type};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

impl Parsed {
    pub(super) fn token_declaration(
        &mut self,
        cursor: &mut Cursor,
        keyword: Span,
    ) -> ParseResult<()> {
        let length = cursor.type_length(0);
        let has_braces = matches!(cursor.peek(length), Some(TokenTree::Group(_)));
        if length == 0
            || !has_braces
            || (cursor.sees("<") && !(0..length).any(|at| cursor.sees_at(at, "::")))
        {
            let message = "`%token` names the token type, and lists its variants in braces: \
                `%token Token { Num(i64), Plus \"+\" }`";
            return Err(self.fail_once("%token", keyword, message));
        }
        let ty = self.rust_type(cursor)?;
        let entries = cursor.group(Delimiter::Brace).ok_or_else(|| {
            let message = "expected the tokens in braces: `%token Token { Num(i64), Plus \"+\" }`";
            self.fail_once("%token", cursor.span(), message)
        })?;
        if self.rust.token_type.is_some() {
            self.report(
                keyword,
                "`%token` is declared twice: list all the tokens in one",
            );
        }
        self.rust.enum_path = enum_path(&ty);
        self.rust.token_type = Some(ty);
        let cursor = &mut Cursor::inside(&entries);
        while !cursor.is_done() {
            let exists = self.is_configured(cursor);
            let start = cursor.position();
            if cursor.is_done() {
            } else if self.entry(cursor).is_err() {
                cursor.skip_past(",");
                self.record_skipped_words(cursor, start);
            } else if !exists {
                self.disabled_tokens.extend(self.ast.tokens.pop());
                self.rust.matchers.pop();
            }
        }
        Ok(())
    }

    /// Parses an entry, whose full form is `Name(Type) "alias" = pattern if guard => value,`.
    fn entry(&mut self, cursor: &mut Cursor) -> ParseResult<()> {
        let first = cursor.span();
        let mut token = Token {
            name: cursor.ident().map(|name| self.declared_name(&name)),
            ..Token::default()
        };
        token.ty = self.field_type(cursor)?;
        token.alias = cursor.string().map(|(text, span)| Name {
            text,
            loc: self.loc(span, span),
        });
        if token.name.is_none() && token.alias.is_none() {
            return Err(self.expected(cursor, "a token's name or alias"));
        }
        if token.ty.is_none() {
            token.ty = self.field_type(cursor)?;
        }
        token.loc = self.loc(first, cursor.previous());
        self.reject_foreign_entry(
            cursor,
            token.name.as_ref().map_or("Name", |name| &name.text),
        )?;
        let mut matcher = Matcher::default();
        if !cursor.sees("=>") && cursor.eat("=") {
            matcher.pattern = Some(self.until(cursor, "a pattern", |at| {
                at.sees_word("if") || at.sees("=>")
            })?);
            if cursor.eat_word("if") {
                matcher.guard = Some(self.until(cursor, "a guard", |at| at.sees("=>"))?);
            }
            if cursor.eat("=>") {
                matcher.value = Some(self.until(cursor, "a value", |_| false)?);
            }
        }
        match (&matcher.pattern, &token.ty, &matcher.value) {
            (None, ..) if token.name.is_none() => {
                self.report(
                    first,
                    "a token with no name needs a pattern, as in `\"+\" = Token::Plus`",
                );
            }
            (None, ..) if self.rust.enum_path.is_none() => {
                let message = "this token needs a pattern, \
                    since the token type is not a plain path to an enum";
                self.report(first, message);
            }
            (_, None, Some(_)) => self.report(
                first,
                "a token with a value needs its type, as in `Digit(u32) = ..`",
            ),
            (Some(pattern), Some(_), None) => match &bindings(pattern)[..] {
                [] => {}
                [only] => matcher.binding = Some(only.clone()),
                _ => self.report(
                    first,
                    "this pattern binds several names: give the value with `=> value`",
                ),
            },
            _ => {}
        }
        if cursor.eat(";") {
            self.report_once("entry", cursor.previous(), "entries end in `,`, not `;`");
        } else if !cursor.is_done() && !cursor.eat(",") {
            if matches!(
                cursor.peek(0),
                Some(TokenTree::Punct(_) | TokenTree::Group(_))
            ) {
                return Err(self.expected(cursor, "`,` or `= pattern`"));
            }
            self.report_once("entry", cursor.previous(), "missing `,` after this token");
        }
        self.ast.tokens.push(token);
        self.rust.matchers.push(matcher);
        Ok(())
    }

    /// Parses the `(Type)` of an entry, if there is one.
    pub(super) fn field_type(&mut self, cursor: &mut Cursor) -> ParseResult<Option<Type>> {
        let Some(group) = cursor.group(Delimiter::Parenthesis) else {
            return Ok(None);
        };
        let inner = &mut Cursor::inside(&group);
        let ty = self.value_type(inner)?;
        if !inner.is_done() {
            let message = "a token has one value: \
                for several fields write `Name((A, B)) = T::Name(a, b) => (a, b)`";
            return Err(self.fail(inner.span(), message));
        }
        Ok(ty)
    }

    /// Takes Rust code up to the comma that ends the entry, or until `stop` returns true. `what`
    /// describes the code, for the error if there is none.
    pub(super) fn until(
        &mut self,
        cursor: &mut Cursor,
        what: &str,
        stop: fn(&Cursor) -> bool,
    ) -> ParseResult<TokenStream> {
        let start = cursor.position();
        // A comma outside brackets ends the code, unless it is between the parameters of a closure
        // or between generic arguments.
        let is_pattern = is_punct(cursor.since(0).last(), '=');
        if !is_pattern && (cursor.eat("|") || (cursor.eat_word("move") && cursor.eat("|"))) {
            cursor.skip_past("|");
        }
        let mut angles = usize::from(cursor.eat("<"));
        while !cursor.is_done() && (angles > 0 || !(cursor.sees(",") || stop(cursor))) {
            if cursor.eat("::<") || (angles > 0 && cursor.eat("<")) {
                angles += 1;
            } else if angles > 0 && cursor.eat(">") {
                angles -= 1;
            } else if !cursor.eat("->") {
                cursor.bump();
            }
        }
        if cursor.position() == start {
            return Err(self.expected(cursor, what));
        }
        Ok(cursor.code_since(start))
    }
}

/// Extracts `path::Token` from a type such as `&'a path::Token<T>`, for use in patterns.
fn enum_path(ty: &TokenStream) -> Option<Vec<TokenTree>> {
    let cursor = &mut Cursor::new(ty.clone(), Span::call_site());
    if cursor.eat("&") {
        if cursor.eat("'") {
            cursor.bump();
        }
        cursor.eat_word("mut");
    }
    let start = cursor.position();
    cursor.eat("::");
    cursor.ident()?;
    while !cursor.sees("::<") && cursor.eat("::") {
        cursor.ident()?;
    }
    Some(cursor.since(start).to_vec())
}
