//! A text as recovery reads it. Nothing is kept from reading ahead, so what follows a repair is
//! lexed in the mode and the context that the repair leaves.

use super::lexer::{Lexer, Read};
use super::matcher::plain;
use super::place::Place;
use super::value::{Lexical, Match};
use crate::generated::ErrorOf;
use crate::message::excerpt;
use crate::recovery::{self, Ahead, Feed, LexerError, Next, Peek, Recovered, Spot};
use crate::session::Session;
use crate::span::Span;
use crate::stack::Class;
use crate::trace::Tracer;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Tables, Terminal};

pub struct Text<'a, 'src> {
    lexer: &'a mut Lexer<'src>,
    place: Place,
    /// What was last read from there.
    next: Option<Read>,
}

impl<'a, 'src> Text<'a, 'src> {
    pub fn new(lexer: &'a mut Lexer<'src>) -> Self {
        Self {
            place: lexer.start(),
            lexer,
            next: None,
        }
    }
}

/// Takes the whole text and its end, and goes on after errors.
pub fn recover<'src, G: Lexical<'src>>(
    session: &mut Session<G, impl Tracer, Match<'src>>,
    lexer: &mut Lexer<'src>,
    max_errors: usize,
    repair: bool,
) -> Recovered<(), ErrorOf<G, Infallible>> {
    let text = lexer.text;
    let mut run = recovery::run(session, &mut Text::new(lexer), max_errors, repair);
    run.errors.iter_mut().for_each(|error| error.note_end(text));
    run
}

impl Read {
    fn seen(&self) -> Next<usize> {
        Next {
            class: Class::only(self.terminal),
            span: self.span,
        }
    }
}

impl<'src, G: Lexical<'src>> Feed<G> for Text<'_, 'src> {
    type Token = Match<'src>;
    type Lex = Infallible;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_plain(
        &mut self,
        tables: &'static Tables,
        mut fits: impl FnMut(Terminal) -> bool,
    ) -> Option<(Terminal, Match<'src>)> {
        let Place { mode, offset, .. } = self.place;
        let bytes = self
            .next
            .is_none()
            .then(|| self.lexer.quick_bytes(self.place))?;
        let (terminal, span) = plain(&tables.lexer, mode, bytes, offset).ok()?;
        fits(terminal).then(|| {
            self.place.offset = span.end;
            (terminal, Match::plain(self.lexer.text, span))
        })
    }

    fn look(
        &mut self,
        mut fits: impl FnMut(Terminal) -> bool,
    ) -> Result<Next<usize>, LexerError<ErrorOf<G, Infallible>>> {
        let known = self.next.take().filter(|read| !read.asked);
        let read = known.unwrap_or_else(|| self.lexer.advance(self.place, &mut fits));
        let Some(problem) = read.problem else {
            return Ok(self.next.insert(read).seen());
        };
        self.place = read.next;
        let Lexer { tables, text, .. } = *self.lexer;
        Err(LexerError {
            error: problem.error(tables, text, read.span),
            terminal: problem.terminal(tables),
        })
    }

    fn take(&mut self) -> Option<Match<'src>> {
        let read = self
            .next
            .take()
            .filter(|it| it.terminal != self.lexer.tables.sizes.end())?;
        self.place = read.next;
        Some(self.lexer.token(&read))
    }

    fn delete(&mut self) {
        self.place = self.next.take().map_or(self.place, |read| read.deleted);
    }

    fn insert(&mut self, terminal: Terminal) {
        self.next = None;
        self.lexer.forget_trivia(self.place);
        self.place = self
            .lexer
            .inserted(self.place, terminal)
            .unwrap_or(self.place);
    }

    fn ahead(&mut self) -> impl Ahead<usize> {
        self.lexer.matcher.marks_all = true;
        Places {
            lexer: self.lexer,
            unedited: self.place,
            long_reads: Vec::new(),
            places: alloc::vec![(self.place, None)],
            spots: BTreeMap::from([(self.place, Spot(0))]),
        }
    }

    fn quote(&self, span: Span) -> Option<String> {
        Some(excerpt(&self.lexer.text[span.start..span.end]))
    }
}

/// The places that one search has come to.
struct Places<'a, 'src> {
    lexer: &'a mut Lexer<'src>,
    /// Each with what is read from there, if that is the same to every stack.
    places: Vec<(Place, Option<Peek<usize>>)>,
    spots: BTreeMap<Place, Spot>,
    /// How far the text has been read with no edit, and where what had several lines began in it.
    unedited: Place,
    long_reads: Vec<usize>,
}

impl Places<'_, '_> {
    fn spot(&mut self, place: Place) -> Spot {
        *self.spots.entry(place).or_insert_with(|| {
            self.places.push((place, None));
            Spot::new(self.places.len() - 1)
        })
    }

    fn is_long(&self, read: &Read) -> bool {
        let mut lines = self.lexer.text[read.span.range()].lines();
        lines.nth(1).is_some() && !read.asked
    }

    /// Whether an edit has made one token, or one unfinished comment, of several lines. The parser
    /// would get a long way by that, but it is never what was meant.
    fn swallows(&mut self, read: &Read) -> bool {
        if !self.is_long(read) {
            return false;
        }
        while self.unedited.offset <= read.span.start {
            let unedited = self.lexer.read(self.unedited, &mut |_| true);
            self.unedited = unedited.next;
            self.long_reads
                .extend(self.is_long(&unedited).then_some(unedited.span.start));
        }
        self.long_reads.binary_search(&read.span.start).is_err()
    }

    /// Bad tokens are passed over, as they will be when the parser comes to them.
    fn read(&mut self, spot: Spot, fits: &mut dyn FnMut(Terminal) -> bool) -> Peek<usize> {
        let (mut place, known) = self.places[spot];
        if let Some(known) = known {
            return known;
        }
        let before = self.lexer.matcher.work;
        let mut asked = false;
        let read = loop {
            let read = self.lexer.read(place, fits);
            asked |= read.asked;
            if self.swallows(&read) {
                let nowhere = self.places[spot].0;
                break Read::new(self.lexer.tables.sizes.unknown(), read.span, nowhere);
            }
            match read.problem {
                Some(_) => place = read.next,
                None => break read,
            }
        };
        let peek = Peek {
            next: read.seen(),
            shifted: self.spot(read.next),
            deleted: self.spot(read.deleted),
            work: 0,
        };
        self.places[spot].1 = (!asked).then_some(peek);
        Peek {
            // About so many bytes take as long as trying a terminal does.
            work: (self.lexer.matcher.work - before) / 8,
            ..peek
        }
    }
}

impl Ahead<usize> for Places<'_, '_> {
    fn peek(&mut self, spot: Spot, mut fits: impl FnMut(Terminal) -> bool) -> Peek<usize> {
        self.read(spot, &mut fits)
    }

    fn inserted(&mut self, spot: Spot, terminal: Terminal) -> Option<Spot> {
        let place = self.lexer.inserted(self.places[spot].0, terminal)?;
        Some(self.spot(place))
    }

    fn progress(&self, spot: Spot) -> usize {
        self.places[spot].0.offset
    }
}

impl Drop for Places<'_, '_> {
    fn drop(&mut self) {
        self.lexer.matcher.marks_all = false;
    }
}
