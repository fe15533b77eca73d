//! An iterator of tokens, with as many tokens read ahead as repair has asked for.

use super::feed::{Ahead, Feed, LexerError, Next, Peek, Spot};
use crate::evaluate::Generated;
use crate::generated::ErrorOf;
use crate::input::Input;
use crate::reader::{Lexeme, Progress, classify};
use crate::stack::Class;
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
    /// How many tokens have left it.
    taken: usize,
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
            taken: 0,
        }
    }

    /// Passes all that is left, and returns where the last token ends.
    pub fn drain(&mut self) -> G::Position {
        while self.get(0).class.terminal != self.tables.sizes.end() {
            self.ahead.clear();
        }
        self.read.last.end
    }

    /// Reads an item. An error or the end is noted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, tables: &Tables) -> Option<(Lexeme<G>, Class)> {
        let Some(item) = self.items.as_mut()?.next() else {
            self.items = None;
            return None;
        };
        match self.read.read::<G, _>(item) {
            Ok(lexeme) => {
                let class = classify::<G>(tables, &lexeme.token);
                Some((lexeme, class))
            }
            Err(error) => {
                let before = self.taken + self.ahead.len();
                self.lexer_errors.push_back((before, error));
                None
            }
        }
    }

    /// The token with `ahead` others before it, or the end of input.
    fn get(&mut self, ahead: usize) -> Next<G::Position> {
        while self.ahead.len() <= ahead {
            // A lexer may fail for ever. The parse will stop at these errors, so the rest is moot.
            if self.items.is_none() || self.lexer_errors.len() > self.max_errors {
                self.items = None;
                return Next {
                    class: Class::only(self.tables.sizes.end()),
                    span: self.read.end(),
                };
            }
            let read = self.read(self.tables);
            self.ahead.extend(read);
        }
        let (Lexeme { span, .. }, class) = self.ahead[ahead];
        Next { class, span }
    }
}

impl<G: Generated, I: Iterator, Lex> Feed<G> for Queue<G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    type Token = Lexeme<G>;
    type Lex = Lex;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_plain(
        &mut self,
        tables: &'static Tables,
        mut fits: impl FnMut(Terminal) -> bool,
    ) -> Option<(Terminal, Lexeme<G>)> {
        if !(self.ahead.is_empty() && self.lexer_errors.is_empty()) {
            return None;
        }
        let (lexeme, class) = self.read(tables)?;
        if !fits(class.terminal) {
            self.ahead.push_back((lexeme, class));
            return None;
        }
        self.taken += 1;
        Some((class.terminal, lexeme))
    }

    fn look(
        &mut self,
        _: impl FnMut(Terminal) -> bool,
    ) -> Result<Next<G::Position>, LexerError<ErrorOf<G, Lex>>> {
        let next = self.get(0);
        let is_due = (self.lexer_errors.front()).is_some_and(|&(before, _)| before <= self.taken);
        match is_due.then(|| self.lexer_errors.pop_front()).flatten() {
            Some((_, error)) => Err(LexerError {
                error,
                terminal: None,
            }),
            None => Ok(next),
        }
    }

    fn take(&mut self) -> Option<Lexeme<G>> {
        let (lexeme, _) = self.ahead.pop_front()?;
        self.taken += 1;
        Some(lexeme)
    }

    fn ahead(&mut self) -> impl Ahead<G::Position> {
        self
    }
}

/// A spot is the number of tokens before it.
impl<G: Generated, I: Iterator, Lex> Ahead<G::Position> for &mut Queue<G, I, Lex>
where
    I::Item: Input<G::Token, G::Position, Error = Lex>,
{
    fn peek(&mut self, spot: Spot, _: impl FnMut(Terminal) -> bool) -> Peek<G::Position> {
        Peek {
            next: self.get(spot.index()),
            shifted: Spot(spot.0 + 1),
            deleted: Spot(spot.0 + 1),
            work: 0,
        }
    }

    fn inserted(&mut self, spot: Spot, _: Terminal) -> Option<Spot> {
        Some(spot)
    }

    fn progress(&self, spot: Spot) -> usize {
        spot.index()
    }
}
