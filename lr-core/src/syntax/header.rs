//! `#[attributes] pub struct Name<..> where ..;`

use super::cursor::Cursor;
use super::skip::{self, Skip};
use super::{Parsed, Read};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

pub struct Header {
    /// Each with its `#`, and the word that it begins with.
    pub attributes: Vec<(String, TokenStream)>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    /// The `where` clause, if there is one.
    pub bounds: TokenStream,
}

pub struct Parameter {
    pub kind: ParameterKind,
    pub name: TokenStream,
    /// With its attributes and bounds, as an `impl` declares it.
    pub declaration: TokenStream,
    /// With its `=`, if there is one.
    pub default: TokenStream,
}

#[derive(Clone, Copy)]
pub enum ParameterKind {
    Lifetime,
    Type,
    Const,
}

impl Parsed {
    pub(super) fn header(&mut self, cursor: &mut Cursor) -> Read<()> {
        if cursor.sees_word("use") {
            self.report(
                cursor.span(),
                "put `use` outside the macro: actions see what the module sees",
            );
            while cursor.sees_word("use") {
                cursor.skip_past(";");
            }
        }
        let attributes = self.attributes(cursor)?;
        let start = cursor.position();
        if cursor.eat_word("pub") {
            cursor.group(Delimiter::Parenthesis);
        }
        let visibility = cursor.tokens_since(start);
        if !cursor.eat_word("struct") {
            let message = "a grammar begins with the name of its parser, as in `struct Calc;`";
            return Err(self.fail(cursor.span(), message));
        }
        let Some(TokenTree::Ident(name)) = cursor.peek(0).cloned() else {
            return Err(self.expected(cursor, "the name of the parser"));
        };
        let (generics, mut length) = (cursor.rest(), 1);
        if matches!(generics.get(1), Some(next) if ["<", "where"].contains(&next.to_string().as_str()))
        {
            while length < generics.len()
                && !cursor.sees_at(length, ";")
                && !cursor.sees_at(length, "%")
            {
                length += 1;
            }
        }
        self.check_length(&generics[..length])?;
        let end = cursor.position() + length;
        self.step_over(skip::name, cursor, end)?;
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
        if cursor.eat_word("where") {
            self.step_over(skip::predicates, cursor, end)?;
        }
        self.ast.name = self.name(&name);
        self.rust.header = Some(Header {
            attributes,
            visibility,
            name,
            parameters,
            bounds: cursor.tokens_since(start),
        });
        self.semicolon(cursor, "the struct")
    }

    fn attributes(&mut self, cursor: &mut Cursor) -> Read<Vec<(String, TokenStream)>> {
        let mut attributes = Vec::new();
        while cursor.eat("#") {
            let start = cursor.position() - 1;
            let Some(group) = cursor.group(Delimiter::Bracket) else {
                return Err(self.expected(cursor, "`[`"));
            };
            let mut inside = Cursor::inside(&group);
            let word = inside.ident().filter(|_| !inside.sees("::"));
            attributes.push((
                word.map_or(String::new(), |word| word.to_string()),
                cursor.tokens_since(start),
            ));
        }
        Ok(attributes)
    }

    fn parameter(&mut self, cursor: &mut Cursor, end: usize) -> Read<Parameter> {
        let start = cursor.position();
        self.attributes(cursor)?;
        let mut kind = if cursor.eat_word("const") {
            ParameterKind::Const
        } else {
            ParameterKind::Type
        };
        let name = cursor.position();
        if cursor.eat("'") {
            kind = ParameterKind::Lifetime;
            cursor.bump();
        } else {
            self.step_over(skip::name, cursor, end)?;
        }
        let name = cursor.tokens_since(name);
        match kind {
            ParameterKind::Const if !cursor.eat(":") => return Err(self.expected(cursor, "`:`")),
            ParameterKind::Const => self.step_over(skip::ty, cursor, end)?,
            _ => self.step_over(skip::bounds, cursor, end)?,
        }
        let (declaration, default) = (cursor.tokens_since(start), cursor.position());
        if cursor.eat("=") {
            self.step_over(skip::argument, cursor, end)?;
        }
        Ok(Parameter {
            kind,
            name,
            declaration,
            default: cursor.tokens_since(default),
        })
    }

    /// `end` is the position where the header must end.
    fn step_over(&mut self, skip: Skip, cursor: &mut Cursor, end: usize) -> Read<()> {
        match skip::length(
            skip,
            &cursor.rest()[..end.saturating_sub(cursor.position())],
        ) {
            Ok(length) => {
                cursor.advance(length);
                Ok(())
            }
            Err(error) => Err(self.fail(
                cursor.span(),
                format!("this is not a struct's name and generics: {error}"),
            )),
        }
    }
}
