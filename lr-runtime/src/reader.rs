//! Turns the items of the user's iterator into tokens with spans.

use crate::error::{Error, ErrorKind};
use crate::generated::{Actions, Classifier, ErrorOf};
use crate::input::Input;
use crate::span::Span;
use crate::stack::Class;
use lr_tables::Tables;

/// A token, and where it is.
pub struct Lexeme<G: Actions> {
    pub token: G::Token,
    pub span: Span<G::Position>,
}

/// How far the input has been read.
#[derive(Clone, Copy, Default)]
pub struct Progress<Pos> {
    /// The items so far, the lexer's errors too.
    pub count: usize,
    /// The span of the last token.
    pub last: Span<Pos>,
}

impl<Pos: Copy> Progress<Pos> {
    /// The span of the end of input, were it to come now.
    pub fn end(&self) -> Span<Pos> {
        Span::empty(self.last.end)
    }

    #[inline(always)]
    pub fn pass(&mut self, span: Span<Pos>) {
        self.count = self.count.wrapping_add(1);
        self.last = span;
    }

    /// The token or the lexer's error that is the next item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<G: Actions<Position = Pos>, I: Input<G::Token, Pos>>(
        &mut self,
        item: I,
    ) -> Result<Lexeme<G>, ErrorOf<G, I::Error>> {
        match item.split(self.count) {
            Ok((token, span)) => {
                self.pass(span);
                Ok(Lexeme { token, span })
            }
            Err((error, span)) => {
                self.pass(self.last);
                Err(Error::new(
                    ErrorKind::Lexer(error),
                    span.unwrap_or(self.end()),
                ))
            }
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn classify<G: Classifier>(tables: &Tables, token: &G::Token) -> Class {
    let mut class = Class::only(G::classify(token));
    if G::FALLS_BACK {
        let chain =
            core::iter::successors(tables.fallback(class.terminal), |&it| tables.fallback(it));
        class.fallbacks = chain.take_while(|&it| G::matches(token, it)).count();
    }
    class
}
