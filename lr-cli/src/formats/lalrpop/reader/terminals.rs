//! Reads the two ways in which a LALRPOP file declares its terminals: an `extern` block for an
//! external lexer, and `match` blocks for the built-in one.

use super::cursor::{TokenCursor, cfgs};
use super::tree::{Conversion, LalrpopFile, Match, Terminal};
use crate::formats::import::rust_tokens::{
    RustTokenKind, one_line, tokenize_without_comments, type_depths,
};
use crate::source::unit::ReadResult;

/// Splits a pattern such as `Tok::Num(<i64>)` at each `<Type>`. Returns the text around the types,
/// and the types.
fn split(pattern: &str) -> (Vec<String>, Vec<String>) {
    let tokens = tokenize_without_comments(pattern);
    let (mut around, mut types) = (Vec::new(), Vec::new());
    let (mut at, mut copied) = (0, 0);
    while let Some(opener) = tokens.get(at) {
        if opener.text == "<" {
            let length = type_depths(&tokens[at..]).position(|depth| depth == 0);
            let Some(length) = length else { break };
            at += length;
            around.push(pattern[copied..opener.start].into());
            types.push(pattern[opener.end()..tokens[at].start].into());
            copied = tokens[at].end();
        }
        at += 1;
    }
    around.push(pattern[copied..].into());
    (around, types)
}

impl TokenCursor<'_> {
    pub(super) fn terminal(&mut self) -> ReadResult<Terminal> {
        match self
            .peek(0)
            .filter(|token| token.kind == RustTokenKind::String)
        {
            Some(token) if token.text.starts_with('r') => self.string().map(Terminal::Pattern),
            Some(_) => self.string().map(Terminal::Literal),
            None => Ok(Terminal::Name(
                self.take(RustTokenKind::Word, "a terminal")?.into(),
            )),
        }
    }

    pub(super) fn extern_block(&mut self, file: &mut LalrpopFile) -> ReadResult<()> {
        self.expect("extern")?;
        self.expect("{")?;
        while !self.eat("}") {
            if self.eat("enum") {
                file.token_type = Some(one_line(&self.text[self.types(&["{"])?]));
                self.expect("{")?;
                self.list("}", |it| {
                    it.conversion().map(|it| file.conversions.push(it))
                })?;
            } else if self.eat("type") {
                let place = if self.eat("Location") {
                    &mut file.location
                } else if self.eat("Error") {
                    &mut file.error
                } else {
                    return self.fail("expected `Location` or `Error`".into());
                };
                self.expect("=")?;
                *place = Some(one_line(&self.text[self.types(&[";"])?]));
                self.expect(";")?;
            } else {
                return self.fail("expected `type`, `enum` or `}`".into());
            }
        }
        Ok(())
    }

    fn conversion(&mut self) -> ReadResult<Conversion> {
        let start = self.offset();
        let cfgs = cfgs(&self.attributes()?);
        let terminal = self.terminal()?;
        self.expect("=>")?;
        let (pattern, types) = split(&one_line(&self.text[self.code()?]));
        Ok(Conversion {
            comments: self.comments(start, None),
            cfgs,
            terminal,
            pattern,
            types,
            range: self.since(start),
        })
    }

    pub(super) fn match_blocks(&mut self, file: &mut LalrpopFile) -> ReadResult<()> {
        while self.eat("match") || self.eat("else") {
            let mut block = Vec::new();
            self.expect("{")?;
            self.list("}", |it| it.entry().map(|it| block.push(it)))?;
            file.blocks.push(block);
        }
        Ok(())
    }

    fn entry(&mut self) -> ReadResult<Match> {
        let start = self.offset();
        let matcher = match self.peek(0).map(|token| token.kind) {
            _ if self.eat("_") => None,
            Some(RustTokenKind::String) => Some(self.terminal()?),
            _ => return self.fail("expected a string, a pattern or `_`".into()),
        };
        let terminal = if matcher.is_none() || !self.eat("=>") {
            matcher.clone()
        } else if self.eat("{") {
            self.expect("}").map(|()| None)?
        } else {
            Some(self.terminal()?)
        };
        Ok(Match {
            comments: self.comments(start, None),
            matcher,
            terminal,
            range: self.since(start),
        })
    }
}
