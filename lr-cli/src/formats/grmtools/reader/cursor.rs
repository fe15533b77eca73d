//! A cursor over the text of a grmtools `.y` file. There is no separate lexer, because what counts
//! as a token depends on the context: some declarations take the rest of the line, and some take
//! Rust code.

use crate::formats::import::comments::PendingComments;
use crate::formats::import::rust_tokens::{RustTokenKind, tokenize};
use crate::source::unit::{ReadError, ReadResult};

pub struct TextCursor<'a> {
    pub text: &'a str,
    pub at: usize,
    /// The offset just after the last text consumed, not counting white space and comments.
    pub end: usize,
    pub comments: PendingComments<'a>,
}

fn in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.')
}

impl<'a> TextCursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let comments = PendingComments::new(text);
        Self {
            text,
            at: 0,
            end: 0,
            comments,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        self.end = self.at;
        taken
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest().find(|c| !keep(c)).unwrap_or(self.rest().len()))
    }

    fn fail<T>(&self, message: String) -> ReadResult<T> {
        let next = self.rest().chars().next();
        Err(ReadError(
            self.at..self.at + next.map_or(0, char::len_utf8),
            message,
        ))
    }

    pub fn expected<T>(&self, what: &str) -> ReadResult<T> {
        self.fail(format!("expected {what}"))
    }

    /// Skips white space, and queues the comments that it passes.
    pub fn skip(&mut self) -> ReadResult<()> {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let rest = self.rest();
            let length = if rest.starts_with("//") {
                rest.find('\n').unwrap_or(rest.len())
            } else if let Some(inside) = rest.strip_prefix("/*") {
                let Some(length) = inside.find("*/") else {
                    return self.fail("this comment is never closed".into());
                };
                length + "/**/".len()
            } else {
                return Ok(());
            };
            self.comments.add(self.at..self.at + length);
            self.at += length;
        }
    }

    pub fn sees(&mut self, text: &str) -> ReadResult<bool> {
        self.skip()?;
        Ok(self.rest().starts_with(text))
    }

    pub fn eat(&mut self, text: &str) -> ReadResult<bool> {
        let seen = self.sees(text)?;
        if seen {
            self.take(text.len());
        }
        Ok(seen)
    }

    pub fn directive(&mut self) -> &'a str {
        self.take_while(|c| in_name(c) || c == '-')
    }

    /// Consumes the rest of the line.
    pub fn line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n')
    }

    /// Returns the next name without consuming it, or an empty string if no name is next.
    pub fn next_name(&self) -> &'a str {
        self.rest()
            .split(|c| !in_name(c))
            .next()
            .unwrap_or_default()
    }

    pub fn name(&mut self, what: &str) -> ReadResult<&'a str> {
        self.skip()?;
        match self.next_name().len() {
            0 => self.expected(what),
            length => Ok(self.take(length)),
        }
    }

    pub fn number(&mut self) -> ReadResult<usize> {
        self.skip()?;
        let Ok(number) = self.next_name().parse() else {
            return self.expected("a number of conflicts");
        };
        self.name("a number").map(|_| number)
    }

    /// Consumes a name or a quoted token. A quoted token has no escapes, and its first character
    /// may itself be a quote.
    pub fn token(&mut self) -> ReadResult<&'a str> {
        self.skip()?;
        let mut characters = self.rest().char_indices().take_while(|it| it.1 != '\n');
        let Some((_, quote @ ('\'' | '"'))) = characters.next() else {
            return self.name("a token");
        };
        match characters.skip(1).find(|&(_, c)| c == quote) {
            Some((end, _)) => Ok(&self.take(end + 1)[1..end]),
            None => self.fail("this quote is never closed".into()),
        }
    }

    /// Consumes a quoted string, in which a backslash escapes the next character.
    pub fn string(&mut self) -> ReadResult<String> {
        self.skip()?;
        let mut characters = self.rest().char_indices().take_while(|it| it.1 != '\n');
        let Some((_, quote @ ('\'' | '"'))) = characters.next() else {
            return self.expected("a string");
        };
        let mut text = String::new();
        while let Some((at, character)) = characters.next() {
            match character {
                '\\' => text.extend(characters.next().map(|it| it.1)),
                _ if character == quote => return Ok((self.take(at + 1), text).1),
                _ => text.push(character),
            }
        }
        self.fail("this quote is never closed".into())
    }

    /// Consumes a block of Rust code, and returns it with its braces.
    pub fn block(&mut self) -> ReadResult<&'a str> {
        if !self.sees("{")? {
            return self.expected("`{`");
        }
        let mut depth = 0;
        for token in tokenize(self.rest()) {
            depth += usize::from(token.text == "{");
            depth -= usize::from(token.text == "}");
            if depth == 0 {
                return Ok(self.take(token.end()));
            }
        }
        self.fail("this `{` is never closed".into())
    }

    /// Consumes a rule's type, which ends at the first colon that is not part of `::`.
    pub fn rule_type(&mut self) -> ReadResult<&'a str> {
        let rest = self.rest();
        let is_alone = |at: usize| !rest[..at].ends_with(':') && !rest[at + 1..].starts_with(':');
        let mut signs = tokenize(rest).filter(|token| token.kind == RustTokenKind::Punct);
        match signs.find(|token| token.text == ":" && is_alone(token.start)) {
            Some(colon) => Ok(self.take(colon.start)),
            None => self.expected("a type, and `:`"),
        }
    }
}
