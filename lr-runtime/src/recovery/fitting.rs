//! The source that gives only tokens that fit, and pauses at anything else.

use super::feed::{Feed, LexerError};
use crate::driver::Source;
use crate::evaluate::{Generated, Held, Shifted};
use crate::generated::ErrorOf;
use crate::reader::Progress;
use crate::session::{Session, StopOf};
use crate::stack::{Cursor, Stack};
use crate::trace::Tracer;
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

impl<G: Generated, F: Feed<G>> Fitting<'_, G, F> {
    #[inline(always)]
    fn next_fitting(
        &mut self,
        mut fits: impl FnMut(Terminal) -> bool,
    ) -> Option<(Terminal, F::Token)> {
        if self.pause_at == Some(self.taken.count) {
            return None;
        }
        let next = self
            .feed
            .look(&mut fits)
            .map_err(|error| self.error = Some(error))
            .ok()?;
        let terminal = next.class.choose(self.tables, &mut fits);
        let token = fits(terminal).then(|| self.feed.take())??;
        self.taken.pass(next.span);
        Some((terminal, token))
    }

    #[inline(never)]
    fn next_on(&mut self, stack: &mut Stack) -> Option<(Terminal, F::Token)> {
        let tables = self.tables;
        self.next_fitting(|it| stack.fits(tables, it))
    }

    /// In place of the driver's loop, where the tables have choices. Says too whether a stop may
    /// be that of an earlier token than the last.
    pub fn take_each(
        &mut self,
        session: &mut Session<G, impl Tracer, F::Token>,
    ) -> (Result<(), StopOf<G>>, bool) {
        while let Some((terminal, token)) = self.next_fitting(|it| session.fits(it)) {
            let is_late = session.is_branching();
            if let Err(stop) = session.take(terminal, Some(Held::Read(token))) {
                return (Err(stop), is_late);
            }
        }
        (Ok(()), false)
    }
}

/// The tables are apart from what the calls may change, so that they stay a constant.
impl<G: Generated, F: Feed<G>> Source<Cursor<'_>> for (&'static Tables, &mut Fitting<'_, G, F>) {
    type Token = F::Token;

    #[inline(always)]
    fn next(&mut self, cursor: &mut Cursor) -> Option<(Terminal, F::Token)> {
        let (tables, source) = (self.0, &mut *self.1);
        if source.pause_at.is_none()
            && let Some((terminal, token)) = source.feed.take_plain(
                tables,
                #[inline(always)]
                |it| cursor.fits(tables, it),
            )
        {
            source.taken.pass(token.span().unwrap_or_default());
            return Some((terminal, token));
        }
        source.next_on(cursor.stack())
    }
}
