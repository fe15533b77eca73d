//! The input, with as many tokens read ahead as repair has asked for.

use crate::driver::Source;
use crate::evaluate::Generated;
use crate::generated::ErrorOf;
use crate::input::Input;
use crate::reader::{Lexeme, Progress, classify};
use crate::span::Span;
use crate::stack::{Class, Cursor};
use alloc::collections::VecDeque;
use lr_tables::{Tables, Terminal};

pub struct Queue<G: Generated, I, Lex> {
    tables: &'static Tables,
    /// `None` once it has ended.
    items: Option<I>,
    read: Progress<G::Position>,
    ahead: VecDeque<(Lexeme<G>, Class)>,
    /// Each with the number of tokens before it.
    lexer_errors: VecDeque<(usize, ErrorOf<G, Lex>)>,
    max_errors: usize,
    /// This counts tokens alone, from the first that came through here.
    pub taken: Progress<G::Position>,
    /// As a source, it pauses once so many have been taken.
    pub pause_at: Option<usize>,
}

impl<G: Generated, I: Iterator, Lex> Queue<G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    pub fn new(
        tables: &'static Tables,
        items: I,
        read: Progress<G::Position>,
        max_errors: usize,
    ) -> Self {
        Self {
            tables,
            items: Some(items),
            read,
            ahead: VecDeque::new(),
            lexer_errors: VecDeque::new(),
            max_errors,
            taken: Progress { count: 0, ..read },
            pause_at: None,
        }
    }

    /// The token with `ahead` others before it, or the end of input.
    pub fn look(&mut self, ahead: usize) -> Class {
        while self.ahead.len() <= ahead {
            // A lexer may fail for ever. The parse will stop at these errors, so the rest is moot.
            let items =
                (self.items.as_mut()).filter(|_| self.lexer_errors.len() <= self.max_errors);
            let Some(item) = items.and_then(Iterator::next) else {
                self.items = None;
                return Class::only(self.tables.sizes.end());
            };
            match self.read.read::<G, _>(item) {
                Ok(lexeme) => {
                    let class = classify::<G>(self.tables, &lexeme.token);
                    self.ahead.push_back((lexeme, class));
                }
                Err(error) => {
                    let before = self.taken.count + self.ahead.len();
                    self.lexer_errors.push_back((before, error));
                }
            }
        }
        self.ahead[ahead].1
    }

    /// The span of a token that has been looked at, or of the end of input.
    pub fn span(&self, ahead: usize) -> Span<G::Position> {
        (self.ahead.get(ahead)).map_or(self.read.end(), |(lexeme, _)| lexeme.span)
    }

    /// Takes the next token, if it has been looked at and is not the end of input.
    pub fn take(&mut self) -> Option<Lexeme<G>> {
        let (lexeme, _) = self.ahead.pop_front()?;
        self.taken.pass(lexeme.span);
        Some(lexeme)
    }

    fn at_lexer_error(&self) -> bool {
        (self.lexer_errors.front()).is_some_and(|&(before, _)| before <= self.taken.count)
    }

    /// Takes a lexer error that comes before the next token.
    pub fn lexer_error(&mut self) -> Option<ErrorOf<G, Lex>> {
        let next = self.at_lexer_error().then(|| self.lexer_errors.pop_front());
        next.flatten().map(|(_, error)| error)
    }
}

/// It gives only tokens that fit, and pauses at anything else.
impl<G: Generated, I: Iterator, Lex> Source<Cursor<'_>> for Queue<G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    type Token = Lexeme<G>;

    fn next(&mut self, cursor: &mut Cursor) -> Option<(Terminal, Lexeme<G>)> {
        if self.pause_at == Some(self.taken.count) {
            return None;
        }
        let class = self.look(0);
        let stack = cursor.stack();
        let terminal = stack.terminal_of(self.tables, class);
        if self.at_lexer_error() || !stack.fits(self.tables, terminal) {
            return None;
        }
        Some((terminal, self.take()?))
    }
}
