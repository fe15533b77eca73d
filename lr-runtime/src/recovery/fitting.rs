//! The source that gives only tokens that fit, and pauses at anything else.

use super::feed::{Feed, LexerError};
use crate::driver::Source;
use crate::evaluate::Generated;
use crate::generated::ErrorOf;
use crate::reader::Progress;
use crate::stack::Cursor;
use lr_tables::{Tables, Terminal};

pub struct Fitting<'a, G: Generated, F: Feed<G>> {
    pub tables: &'static Tables,
    pub feed: &'a mut F,
    pub taken: &'a mut Progress<G::Position>,
    /// It pauses once so many have been taken.
    pub pause_at: Option<usize>,
    /// What it has paused at, if that was an error of the lexer.
    pub error: Option<LexerError<ErrorOf<G, F::Lex>>>,
}

impl<G: Generated, F: Feed<G>> Source<Cursor<'_>> for Fitting<'_, G, F> {
    type Token = F::Token;

    fn next(&mut self, cursor: &mut Cursor) -> Option<(Terminal, F::Token)> {
        if self.pause_at == Some(self.taken.count) {
            return None;
        }
        let stack = cursor.stack();
        let looked = self.feed.look(|terminal| stack.fits(self.tables, terminal));
        let next = looked.map_err(|error| self.error = Some(error)).ok()?;
        let terminal = stack.terminal_of(self.tables, next.class);
        let token = stack
            .fits(self.tables, terminal)
            .then(|| self.feed.take())??;
        self.taken.pass(next.span);
        Some((terminal, token))
    }
}
