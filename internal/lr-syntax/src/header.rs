//! Parses the struct declaration that begins a grammar:
//! `#[attributes] pub struct Name<..> where ..;`.
//!
//! syn checks each generic parameter and the `where` clause, and the original tokens are kept.

use super::check;
use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed};
use super::rust::{Header, Parameter, ParameterKind};
use super::walk::is_punct;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use syn::parse::Parse;
use syn::{GenericParam, WhereClause};

impl Parsed {
    pub(super) fn header(&mut self, cursor: &mut Cursor) -> ParseResult<()> {
        while ["use", "enum", "fn"].iter().any(|it| cursor.sees_word(it))
            && self.skip_stray_item(cursor)
        {}
        let attributes = self.attributes(cursor)?;
        let start = cursor.position();
        if cursor.eat_word("pub") {
            cursor.group(Delimiter::Parenthesis);
        }
        let visibility = cursor.code_since(start);
        if !cursor.eat_word("struct") {
            let message = "a grammar begins with the name of its parser, as in `struct Calc;`";
            return Err(self.fail(cursor.span(), message));
        }
        let Some(TokenTree::Ident(name)) = cursor.peek(0).cloned() else {
            return Err(self.expected(cursor, "the name of the parser"));
        };
        let length = header_length(cursor);
        self.check_length(&cursor.rest()[..length])?;
        let end = cursor.position() + length;
        self.step_over::<Ident>(cursor, end)?;
        let mut parameters = Vec::new();
        if cursor.eat("<") {
            while !cursor.eat(">") {
                parameters.push(self.parameter(cursor, end)?);
                if !cursor.sees(">") && !cursor.eat(",") {
                    return Err(self.expected(cursor, "`,` or `>`"));
                }
            }
        }
        let start = cursor.position();
        if cursor.sees_word("where") {
            self.step_over::<WhereClause>(cursor, end)?;
        }
        self.ast.name = self.name(&name);
        self.rust.header = Some(Header {
            attributes,
            visibility,
            name,
            parameters,
            bounds: cursor.code_since(start),
        });
        self.semicolon(cursor, "the struct")
    }

    fn attributes(&mut self, cursor: &mut Cursor) -> ParseResult<Vec<(Span, Group)>> {
        let mut attributes = Vec::new();
        while cursor.eat("#") {
            let hash = cursor.previous();
            let Some(group) = cursor.group(Delimiter::Bracket) else {
                return Err(self.expected(cursor, "`[`"));
            };
            attributes.push((hash, group));
        }
        Ok(attributes)
    }

    fn parameter(&mut self, cursor: &mut Cursor, end: usize) -> ParseResult<Parameter> {
        let start = cursor.position();
        self.step_over::<GenericParam>(cursor, end)?;
        let trees = cursor.since(start);
        // A bound may contain `=` too, as in `I: Iterator<Item = u8>`. The default begins at the
        // first `=` that follows a complete parameter.
        let begins_default = |&at: &usize| {
            is_punct(trees.get(at), '=') && check::length::<GenericParam>(&trees[..at]).is_ok()
        };
        let length = (0..trees.len()).find(begins_default).unwrap_or(trees.len());

        let parts = &mut Cursor::new(cursor.code_since(start), cursor.previous());
        self.attributes(parts)?;
        let is_const = parts.eat_word("const");
        let name = parts.position();
        let kind = match parts.eat("'") {
            true => ParameterKind::Lifetime,
            false if is_const => ParameterKind::Const,
            false => ParameterKind::Type,
        };
        parts.bump();
        let name = parts.code_since(name);
        parts.advance(length - parts.position());
        let declaration = parts.code_since(0);
        Ok(Parameter {
            kind,
            name,
            declaration,
            default: parts.rest().iter().cloned().collect(),
        })
    }

    /// Advances over a `T`, which must not extend past the cursor position `end`.
    fn step_over<T: Parse>(&mut self, cursor: &mut Cursor, end: usize) -> ParseResult<()> {
        let trees = &cursor.rest()[..end.saturating_sub(cursor.position())];
        let length = check::length::<T>(trees).map_err(|error| {
            let message = format!("this is not a struct's name and generics: {error}");
            self.fail(cursor.span(), message)
        })?;
        cursor.advance(length);
        Ok(())
    }
}

/// Returns how many token trees could belong to the struct's name and generics.
fn header_length(cursor: &Cursor) -> usize {
    let next = cursor.peek(1).map(TokenTree::to_string);
    if !matches!(next.as_deref(), Some("<" | "where")) {
        return 1;
    }
    let all = cursor.rest().len();
    (1..all)
        .find(|&at| cursor.sees_at(at, ";") || cursor.sees_at(at, "%"))
        .unwrap_or(all)
}
