//! A place in a LALRPOP file, and the ways to pass over the Rust in it.

use super::tree::Verbatim;
use crate::formats::import::comments::{Comments, Pending};
use crate::formats::import::pieces::{Kind, Piece, one_line, pieces, type_depths};
use crate::source::unit::{Mistake, ReadResult};
use std::ops::Range;

pub struct Cursor<'a> {
    pub text: &'a str,
    pieces: Vec<Piece<'a>>,
    at: usize,
    pending: Pending<'a>,
}

/// `#[name ..]`
pub struct Attribute {
    pub name: String,
    pub text: String,
    pub range: Range<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> ReadResult<Self> {
        let mut cursor = Self {
            text,
            pieces: Vec::new(),
            at: 0,
            pending: Pending::new(text),
        };
        for piece in pieces(text) {
            match piece.kind {
                Kind::Comment => cursor.pending.add(piece.range()),
                Kind::Unclosed => {
                    let range = piece.start..piece.start + 1;
                    return Err(Mistake(range, "this is never closed".into()));
                }
                _ => cursor.pieces.push(piece),
            }
        }
        Ok(cursor)
    }

    pub fn peek(&self, ahead: usize) -> Option<Piece<'a>> {
        self.pieces.get(self.at + ahead).copied()
    }

    pub fn is_done(&self) -> bool {
        self.at == self.pieces.len()
    }

    /// Where the next piece begins.
    pub fn offset(&self) -> usize {
        self.peek(0).map_or(self.text.len(), |piece| piece.start)
    }

    /// From `start` to the end of the last piece taken.
    pub fn since(&self, start: usize) -> Range<usize> {
        let last = self.pieces[..self.at].last();
        start..last.map_or(start, Piece::end).max(start)
    }

    /// Whether a word is next, or these signs with no space between them.
    pub fn sees(&self, text: &str) -> bool {
        self.peek(0).is_some_and(|piece| match piece.kind {
            Kind::Punct => self.text[piece.start..].starts_with(text),
            _ => piece.text == text,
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
        let piece = self.peek(0).or(self.pieces.last().copied());
        Err(Mistake(piece.map_or(0..0, |it| it.range()), message))
    }

    pub fn expect(&mut self, text: &str) -> ReadResult<()> {
        match self.eat(text) {
            true => Ok(()),
            false => self.fail(format!("expected `{text}`")),
        }
    }

    pub fn take(&mut self, kind: Kind, what: &str) -> ReadResult<&'a str> {
        let Some(piece) = self.peek(0).filter(|piece| piece.kind == kind) else {
            return self.fail(format!("expected {what}"));
        };
        self.at += 1;
        Ok(piece.text)
    }

    /// The value of a string.
    pub fn string(&mut self) -> ReadResult<String> {
        let start = self.offset();
        let literal = syn::parse_str::<syn::LitStr>(self.take(Kind::String, "a string")?);
        let mistake = |_| Mistake(self.since(start), "this string is not valid".into());
        Ok(literal.map_err(mistake)?.value())
    }

    /// Items with commas between them, and the bracket that ends them.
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

    /// Passes types, up to one of `ends` outside all brackets, or to the bracket around them.
    pub fn types(&mut self, ends: &[&str]) -> ReadResult<Range<usize>> {
        let rest = &self.pieces[self.at..];
        let is_inside = |(piece, depth): &(&Piece, isize)| {
            *depth > isize::from(piece.opens())
                || (*depth >= 0 && (piece.text == ">" || !ends.contains(&piece.text)))
        };
        let count = rest.iter().zip(type_depths(rest)).take_while(is_inside);
        self.pass(count.count(), "a type")
    }

    /// How many pieces come before a `,` or a `;` outside all brackets, or the bracket around them.
    fn code_length(&self, ends: &[&str]) -> ReadResult<usize> {
        let mut open = Vec::new();
        for (count, piece) in self.pieces[self.at..].iter().enumerate() {
            if piece.opens() {
                open.push(piece);
            } else if open.is_empty() && (piece.closes() || ends.contains(&piece.text)) {
                return Ok(count);
            } else if let Some(opener) = open.pop_if(|_| piece.closes())
                && !["()", "[]", "{}"].contains(&[opener.text, piece.text].concat().as_str())
            {
                open.push(opener);
                break;
            }
        }
        match open.pop() {
            Some(it) => Err(Mistake(
                it.range(),
                format!("this `{}` is never closed", it.text),
            )),
            None => Ok(self.pieces.len() - self.at),
        }
    }

    pub fn code(&mut self) -> ReadResult<Range<usize>> {
        self.pass(self.code_length(&[",", ";"])?, "Rust code")
    }

    /// Passes a pair of brackets with all in it.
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
            let name = self.peek(1).map_or("", |piece| piece.text).into();
            self.bracketed("[")?;
            let range = self.since(start);
            let text = one_line(&self.text[range.clone()]);
            attributes.push(Attribute { name, text, range });
        }
        Ok(attributes)
    }

    /// Those of the part that began at `start`.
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
