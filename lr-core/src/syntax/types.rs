//! The header and the types: the parts that `syn` checks.

use super::cursor::Cursor;
use super::{Parsed, Read};
use crate::ast::Type;
use crate::limits;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The tokens as text, with each bracket a word of its own.
pub fn words(tokens: impl IntoIterator<Item = TokenTree>, out: &mut Vec<String>) {
    for tree in tokens {
        let TokenTree::Group(group) = tree else {
            out.push(tree.to_string());
            continue;
        };
        let brackets = match group.delimiter() {
            Delimiter::Parenthesis => Some(("(", ")")),
            Delimiter::Bracket => Some(("[", "]")),
            Delimiter::Brace => Some(("{", "}")),
            Delimiter::None => None,
        };
        out.extend(brackets.map(|pair| pair.0.into()));
        words(group.stream(), out);
        out.extend(brackets.map(|pair| pair.1.into()));
    }
}

impl Parsed {
    /// `#[attributes] pub struct Name<..> where ..;`
    pub(super) fn header(&mut self, cursor: &mut Cursor) -> Read<()> {
        if cursor.sees_word("use") {
            self.report(cursor.span(), "put `use` outside the macro: actions see what the module sees");
            while cursor.sees_word("use") {
                cursor.skip_past(";");
            }
        }
        let attributes = cursor.position();
        while cursor.eat("#") {
            cursor.bump();
        }
        let start = cursor.position();
        if cursor.eat_word("pub") {
            cursor.group(Delimiter::Parenthesis);
        }
        if !cursor.eat_word("struct") {
            let message = "a grammar begins with the name of its parser, as in `struct Calc;`";
            return Err(self.fail(cursor.span(), message));
        }
        let mut bounds = false;
        loop {
            cursor.bump();
            bounds |= cursor.sees("<") || cursor.sees_word("where");
            if cursor.is_done() || cursor.sees(";") || cursor.sees("%") || !bounds {
                break;
            }
        }
        self.check_length(cursor.since(start))?;
        let mut tokens: TokenStream = cursor.since(attributes).iter().cloned().collect();
        tokens.extend([TokenTree::from(proc_macro2::Punct::new(';', proc_macro2::Spacing::Alone))]);
        let header: syn::DeriveInput = syn::parse2(tokens).map_err(|error| {
            self.fail(cursor.previous(), format!("this is not a struct's name and generics: {error}"))
        })?;
        self.ast.name = self.name(&header.ident);
        self.rust.header = Some(header);
        self.semicolon(cursor, "the struct")
    }

    /// Returns the words of `trees`, unless `syn` could overflow the stack on so many.
    fn check_length(&mut self, trees: &[TokenTree]) -> Read<Vec<String>> {
        let mut text = Vec::new();
        words(trees.iter().cloned(), &mut text);
        if text.len() > limits::TYPE_TOKENS {
            let message = format!("this type has more than {} tokens: give it an alias", limits::TYPE_TOKENS);
            return Err(self.fail(trees[0].span(), message));
        }
        Ok(text)
    }

    pub(super) fn rust_type(&mut self, cursor: &mut Cursor) -> Read<TokenStream> {
        Ok(self.checked_type(cursor)?.0)
    }

    fn checked_type(&mut self, cursor: &mut Cursor) -> Read<(TokenStream, Vec<String>)> {
        let start = cursor.position();
        let length = cursor.type_length(0);
        if length == 0 {
            return Err(self.expected(cursor, "a type"));
        }
        let trees: Vec<_> = (0..length).filter_map(|ahead| cursor.peek(ahead).cloned()).collect();
        self.check_length(&trees)?;
        // What follows a type with a `;` or `:` missing is not part of it.
        let leftover = |input: syn::parse::ParseStream| {
            input.parse::<syn::Type>()?;
            Ok(input.parse::<TokenStream>()?.into_iter().count())
        };
        let leftover = match &trees[..] {
            [TokenTree::Ident(_)] => 0,
            _ => syn::parse::Parser::parse2(leftover, trees.iter().cloned().collect())
                .map_err(|error| self.fail(cursor.span(), format!("this is not a type: {error}")))?,
        };
        (leftover..length).for_each(|_| cursor.bump());
        let trees = cursor.since(start);
        Ok((trees.iter().cloned().collect(), self.check_length(trees)?))
    }

    /// The type of a value. `()` is the same as no value.
    pub(super) fn value_type(&mut self, cursor: &mut Cursor) -> Read<Option<Type>> {
        let (tokens, words) = self.checked_type(cursor)?;
        Ok((words != ["(", ")"]).then(|| Type { code: self.code(tokens), words }))
    }
}
