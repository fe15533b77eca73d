//! A cursor over the tokens of a LALRPOP file. It skips embedded Rust types and expressions by
//! counting brackets, without parsing them. The modules beside this one add the methods that parse
//! each part of the file.

use super::tree::Verbatim;
use crate::formats::import::comments::{Comments, PendingComments};
use crate::formats::import::rust_tokens::{
    RustToken, RustTokenKind, one_line, tokenize, type_depths,
};
use crate::source::unit::{ReadError, ReadResult};
use std::ops::Range;

pub struct TokenCursor<'a> {
    pub text: &'a str,
    tokens: Vec<RustToken<'a>>,
    at: usize,
    pending: PendingComments<'a>,
}

/// An attribute, such as `#[inline]` or `#[cfg(..)]`.
pub struct Attribute {
    pub name: String,
    pub text: String,
    pub range: Range<usize>,
}

impl<'a> TokenCursor<'a> {
    pub fn new(text: &'a str) -> ReadResult<Self> {
        let mut cursor = Self {
            text,
            tokens: Vec::new(),
            at: 0,
            pending: PendingComments::new(text),
        };
        for token in tokenize(text) {
            match token.kind {
                RustTokenKind::Comment => cursor.pending.add(token.range()),
                RustTokenKind::Unclosed => {
                    let range = token.start..token.start + 1;
                    return Err(ReadError(range, "this is never closed".into()));
                }
                _ => cursor.tokens.push(token),
            }
        }
        Ok(cursor)
    }

    pub fn peek(&self, ahead: usize) -> Option<RustToken<'a>> {
        self.tokens.get(self.at + ahead).copied()
    }

    pub fn is_done(&self) -> bool {
        self.at == self.tokens.len()
    }

    /// Returns the offset at which the next token begins.
    pub fn offset(&self) -> usize {
        self.peek(0).map_or(self.text.len(), |token| token.start)
    }

    /// Returns the range from `start` to the end of the last token consumed.
    pub fn since(&self, start: usize) -> Range<usize> {
        let last = self.tokens[..self.at].last();
        start..last.map_or(start, RustToken::end).max(start)
    }

    /// Whether `text` is next. It is either one word, or punctuation with no spaces inside it.
    pub fn sees(&self, text: &str) -> bool {
        self.peek(0).is_some_and(|token| match token.kind {
            RustTokenKind::Punct => self.text[token.start..].starts_with(text),
            _ => token.text == text,
        })
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        let end = self.offset() + text.len();
        while seen && self.offset() < end {
            self.at += 1;
        }
        seen
    }

    pub fn fail<T>(&self, message: String) -> ReadResult<T> {
        let token = self.peek(0).or(self.tokens.last().copied());
        Err(ReadError(token.map_or(0..0, |it| it.range()), message))
    }

    pub fn expect(&mut self, text: &str) -> ReadResult<()> {
        match self.eat(text) {
            true => Ok(()),
            false => self.fail(format!("expected `{text}`")),
        }
    }

    pub fn take(&mut self, kind: RustTokenKind, what: &str) -> ReadResult<&'a str> {
        let Some(token) = self.peek(0).filter(|token| token.kind == kind) else {
            return self.fail(format!("expected {what}"));
        };
        self.at += 1;
        Ok(token.text)
    }

    /// Consumes a string literal, and returns its value.
    pub fn string(&mut self) -> ReadResult<String> {
        let start = self.offset();
        let literal = syn::parse_str::<syn::LitStr>(self.take(RustTokenKind::String, "a string")?);
        let error = |_| ReadError(self.since(start), "this string is not valid".into());
        Ok(literal.map_err(error)?.value())
    }

    /// Consumes a comma-separated list, and the bracket `end` that closes it.
    pub fn list(
        &mut self,
        end: &str,
        mut item: impl FnMut(&mut Self) -> ReadResult<()>,
    ) -> ReadResult<()> {
        while !self.eat(end) {
            item(self)?;
            if !self.eat(",") && !self.sees(end) {
                return self.fail(format!("expected `,` or `{end}`"));
            }
        }
        Ok(())
    }

    fn pass(&mut self, count: usize, what: &str) -> ReadResult<Range<usize>> {
        if count == 0 {
            return self.fail(format!("expected {what}"));
        }
        let start = self.offset();
        self.at += count;
        Ok(self.since(start))
    }

    /// Skips one or more types. It stops before one of `ends` that is outside all brackets, or
    /// before an unmatched closing bracket.
    pub fn types(&mut self, ends: &[&str]) -> ReadResult<Range<usize>> {
        let rest = &self.tokens[self.at..];
        let is_inside = |(token, depth): &(&RustToken, isize)| {
            *depth > isize::from(token.opens())
                || (*depth >= 0 && (token.text == ">" || !ends.contains(&token.text)))
        };
        let count = rest.iter().zip(type_depths(rest)).take_while(is_inside);
        self.pass(count.count(), "a type")
    }

    /// Counts the tokens before one of `ends` that is outside all brackets, or before an unmatched
    /// closing bracket.
    fn code_length(&self, ends: &[&str]) -> ReadResult<usize> {
        let mut open = Vec::new();
        for (count, token) in self.tokens[self.at..].iter().enumerate() {
            if token.opens() {
                open.push(token);
            } else if open.is_empty() && (token.closes() || ends.contains(&token.text)) {
                return Ok(count);
            } else if let Some(opener) = open.pop_if(|_| token.closes())
                && !["()", "[]", "{}"].contains(&[opener.text, token.text].concat().as_str())
            {
                open.push(opener);
                break;
            }
        }
        match open.pop() {
            Some(it) => Err(ReadError(
                it.range(),
                format!("this `{}` is never closed", it.text),
            )),
            None => Ok(self.tokens.len() - self.at),
        }
    }

    pub fn code(&mut self) -> ReadResult<Range<usize>> {
        self.pass(self.code_length(&[",", ";"])?, "Rust code")
    }

    /// Skips a pair of brackets and everything between them.
    pub fn bracketed(&mut self, opener: &str) -> ReadResult<Range<usize>> {
        let start = self.offset();
        self.expect(opener)?;
        self.at += self.code_length(&[])?;
        self.expect(if opener == "[" { "]" } else { ")" })?;
        Ok(self.since(start))
    }

    pub fn attributes(&mut self) -> ReadResult<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while self.sees("#") {
            let start = self.offset();
            self.at += 1;
            let name = self.peek(1).map_or("", |token| token.text).into();
            self.bracketed("[")?;
            let range = self.since(start);
            let text = one_line(&self.text[range.clone()]);
            attributes.push(Attribute { name, text, range });
        }
        Ok(attributes)
    }

    /// Takes the comments of the part that began at `start`, except those inside `code`.
    pub fn comments(&mut self, start: usize, code: Option<Range<usize>>) -> Comments {
        self.pending.take(self.since(start), code)
    }

    pub fn verbatim(&mut self, start: usize) -> Verbatim {
        let range = self.since(start);
        Verbatim {
            comments: self.comments(start, Some(range.clone())),
            text: self.text[range].into(),
        }
    }
}

pub fn cfgs(attributes: &[Attribute]) -> Vec<String> {
    let cfgs = attributes.iter().filter(|it| it.name == "cfg");
    cfgs.map(|it| it.text.clone()).collect()
}
