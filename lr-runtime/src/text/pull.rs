//! `parse` on a text. Plain tokens are matched within the driver's loop, and the rest by a call.

use super::lexer::{Lexer, Read};
use super::matcher::{quick, run_of};
use super::place::{Line, Place};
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
    text: &'src str,
) -> Result<(), ErrorOf<G, Infallible>> {
    session.begin()?;
    let tables = session.tables();
    let lexer = Lexer::new(tables, text, G::scan);
    let mut reader = Reader {
        place: lexer.start(),
        lexer,
        bad: None,
    };
    let taken = if session.looks_ahead() {
        push_all(session, &mut reader)
    } else {
        let source = Tokens {
            tables,
            text,
            bytes: reader.quick_bytes(),
            mode: reader.place.mode,
            at: reader.place.offset,
            last: Span::default(),
            reader: &mut reader,
        };
        drive(session, source)
    };
    taken.map_err(|error| error.quoting(text))?;
    match reader.bad {
        Some(Read {
            problem: Some(problem),
            span,
            ..
        }) => Err(problem.error(tables, text, span)),
        _ => Ok(()),
    }
}

/// Where the tables look further ahead, a token must fit after those that are waiting.
fn push_all<'src, G: Lexical<'src>, T: Tracer>(
    session: &mut Session<G, T, Match<'src>>,
    reader: &mut Reader<'src>,
) -> Result<(), ErrorOf<G, Infallible>> {
    let tables = session.tables();
    loop {
        let fits = &mut |it| session.waiting.fits(&mut session.stack.forks(tables), it);
        let Some((terminal, token)) = reader.next(fits) else {
            return Ok(());
        };
        session.push_as(terminal, token, token.span)?;
    }
}

/// All that the loop need not keep in registers.
struct Reader<'src> {
    lexer: Lexer<'src>,
    place: Place,
    /// What it stopped at, unless that was the end.
    bad: Option<Read>,
}

impl<'src> Reader<'src> {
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

    /// The text, if a plain match here is all there is to a token. Else nothing, which spares the
    /// loop a test of its own.
    #[inline]
    fn quick_bytes(&self) -> &'src [u8] {
        let Place { offset, line, .. } = self.place;
        match line == Line::Begun && offset >= self.lexer.matcher.horizon {
            true => self.lexer.text.as_bytes(),
            false => &[],
        }
    }
}

/// The source.
struct Tokens<'a, 'src> {
    tables: &'static Tables,
    text: &'src str,
    bytes: &'src [u8],
    mode: Mode,
    at: usize,
    last: Span,
    reader: &'a mut Reader<'src>,
}

impl<'src> Source<Rewindable<'_>> for Tokens<'_, 'src> {
    type Token = Match<'src>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, stack: &mut Rewindable) -> Option<(Terminal, Match<'src>)> {
        let tables = &self.tables.lexer;
        let (terminal, token) = loop {
            let start = run_of(tables.blanks(self.mode), self.bytes, self.at);
            let (outcome, end) = quick(tables, self.mode, self.bytes, start);
            self.at = end;
            if outcome.index() < tables.sizes.plain_tokens {
                let token = Match {
                    whole: self.text,
                    span: Span { start, end },
                    variant: 0,
                };
                break (Terminal(outcome.0), token);
            }
            if outcome.index() >= tables.sizes.plain_outcomes {
                let next = self.reader.next_from(start, stack.whole())?;
                self.bytes = self.reader.quick_bytes();
                self.mode = self.reader.place.mode;
                self.at = self.reader.place.offset;
                break next;
            }
        };
        self.last = token.span;
        stack.mark(terminal);
        Some((terminal, token))
    }
}

impl Pulled<usize> for Tokens<'_, '_> {
    #[inline(always)]
    fn last(&self) -> Span {
        self.last
    }
}
