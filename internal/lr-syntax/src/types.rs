//! Parses the Rust types in a grammar.
//!
//! The cursor gives an upper bound for the length of a type, and syn finds where it really ends.

use super::check;
use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed};
use super::walk::words;
use lr_grammar::ast::Type;
use lr_grammar::limits;
use proc_macro2::{TokenStream, TokenTree};

impl Parsed {
    /// Returns the text of each token in `trees`. Fails if there are so many that parsing them with
    /// syn could overflow the stack.
    pub(super) fn check_length(&mut self, trees: &[TokenTree]) -> ParseResult<Vec<String>> {
        let mut text = Vec::new();
        words(trees.iter().cloned(), &mut text);
        if text.len() > limits::TYPE_TOKENS {
            let message = format!(
                "this type has more than {} tokens: give it an alias",
                limits::TYPE_TOKENS
            );
            return Err(self.fail(trees[0].span(), message));
        }
        Ok(text)
    }

    pub(super) fn rust_type(&mut self, cursor: &mut Cursor) -> ParseResult<TokenStream> {
        Ok(self.checked_type(cursor)?.0)
    }

    fn checked_type(&mut self, cursor: &mut Cursor) -> ParseResult<(TokenStream, Vec<String>)> {
        let start = cursor.position();
        let length = cursor.type_length(0);
        if length == 0 {
            return Err(self.expected(cursor, "a type"));
        }
        // A type may be followed by the `::=` or `<-` of another syntax. These are cut off, or syn
        // would take them for part of a path.
        let length = (1..length).find(|&at| cursor.sees_at(at, "::=") || (cursor.sees_at(at, "<-") && !matches!(cursor.peek(at + 2), Some(TokenTree::Literal(it)) if !it.to_string().starts_with('"')))).unwrap_or(length);
        let trees = &cursor.rest()[..length];
        self.check_length(trees)?;
        // If the `;` or `:` after the type is missing, `trees` holds more than the type.
        let length = match trees {
            [TokenTree::Ident(_)] => 1,
            _ => check::length::<syn::Type>(trees).map_err(|error| {
                self.fail(cursor.span(), format!("this is not a type: {error}"))
            })?,
        };
        cursor.advance(length);
        let words = self.check_length(cursor.since(start))?;
        Ok((
            self.check_lifetimes(cursor.code_since(start), &words),
            words,
        ))
    }

    /// Parses the type of a value. Returns `None` for `()`, which is the same as having no value.
    pub(super) fn value_type(&mut self, cursor: &mut Cursor) -> ParseResult<Option<Type>> {
        let (tokens, words) = self.checked_type(cursor)?;
        Ok((words != ["(", ")"]).then(|| Type {
            code: self.code(tokens),
            tokens: words,
        }))
    }
}
