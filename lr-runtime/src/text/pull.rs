//! `parse` on a text. Plain tokens are matched within the driver's loop, and the rest by a call.

use super::lexer::{Lexer, Read};
use super::matcher::plain;
use super::place::Place;
use super::value::{Lexical, Match};
use crate::driver::Source;
use crate::generated::ErrorOf;
use crate::pull::{Pulled, Rewindable, drive};
use crate::session::Session;
use crate::span::Span;
use crate::stack::Stack;
use crate::trace::Tracer;
use core::convert::Infallible;
use lr_tables::{Mode, Tables, Terminal};

/// Takes the whole text, but not its end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pull<'src, G: Lexical<'src>, T: Tracer>(
    session: &mut Session<G, T, Match<'src>>,
    lexer: &mut Lexer<'src>,
) -> Result<(), ErrorOf<G, Infallible>> {
    session.begin()?;
    let tables = session.tables();
    let text = lexer.text;
    let mut reader = Reader {
        place: lexer.start(),
        lexer,
        bad: None,
    };
    let source = Tokens {
        tables,
        text,
        bytes: reader.lexer.quick_bytes(reader.place),
        mode: reader.place.mode,
        at: reader.place.offset,
        last: Span::default(),
        reader: &mut reader,
    };
    drive(session, source).map_err(|error| error.quoting(text))?;
    match reader.bad {
        Some(Read {
            problem: Some(problem),
            span,
            ..
        }) => Err(problem.error(tables, text, span)),
        _ => Ok(()),
    }
}

/// All that the loop need not keep in registers.
struct Reader<'a, 'src> {
    lexer: &'a mut Lexer<'src>,
    place: Place,
    /// What it stopped at, unless that was the end.
    bad: Option<Read>,
}

impl<'src> Reader<'_, 'src> {
    fn next(&mut self, fits: &mut dyn FnMut(Terminal) -> bool) -> Option<(Terminal, Match<'src>)> {
        let read = self.lexer.advance(self.place, fits);
        self.place = read.next;
        if read.problem.is_some() {
            self.bad = Some(read);
            return None;
        }
        (read.terminal != self.lexer.tables.sizes.end())
            .then(|| (read.terminal, self.lexer.token(&read)))
    }

    #[inline(never)]
    fn next_from(&mut self, offset: usize, stack: &mut Stack) -> Option<(Terminal, Match<'src>)> {
        let tables = self.lexer.tables;
        self.place.offset = offset;
        self.next(&mut |terminal| stack.fits(tables, terminal))
    }
}

/// The source.
struct Tokens<'a, 'l, 'src> {
    tables: &'static Tables,
    text: &'src str,
    bytes: &'src [u8],
    mode: Mode,
    at: usize,
    last: Span,
    reader: &'a mut Reader<'l, 'src>,
}

impl<'src> Source<Rewindable<'_>> for Tokens<'_, '_, 'src> {
    type Token = Match<'src>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, stack: &mut Rewindable) -> Option<(Terminal, Match<'src>)> {
        let (terminal, token) = match plain(&self.tables.lexer, self.mode, self.bytes, self.at) {
            Ok((terminal, span)) => {
                self.at = span.end;
                (terminal, Match::plain(self.text, span))
            }
            Err(start) => {
                let next = self.reader.next_from(start, stack.whole())?;
                self.catch_up();
                next
            }
        };
        self.last = token.span;
        stack.mark(terminal);
        Some((terminal, token))
    }
}

impl Tokens<'_, '_, '_> {
    #[inline(always)]
    fn catch_up(&mut self) {
        self.bytes = self.reader.lexer.quick_bytes(self.reader.place);
        self.mode = self.reader.place.mode;
        self.at = self.reader.place.offset;
    }
}

impl<'src> Pulled<Match<'src>, usize> for Tokens<'_, '_, 'src> {
    #[inline(always)]
    fn next_fitting(
        &mut self,
        mut fits: impl FnMut(Terminal) -> bool,
    ) -> Option<(Terminal, Match<'src>)> {
        self.reader.place.offset = self.at;
        let (terminal, token) = self.reader.next(&mut fits)?;
        self.catch_up();
        self.last = token.span;
        Some((terminal, token))
    }

    #[inline(always)]
    fn last(&self) -> Span {
        self.last
    }
}
