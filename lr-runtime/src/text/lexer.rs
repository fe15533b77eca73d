//! From a place in the text to the next token.

use super::matcher::{Found, Matcher};
use super::place::{Line, Pile, Piles, Place};
use super::problem::Problem;
use super::value::Match;
use crate::span::Span;
use crate::tree::Trivia;
use alloc::vec::Vec;
use lr_tables::{Bracket, EntryId, LexEntry, Mode, Scan, Tables, Terminal};

/// A token, the end of the text, or a run of characters that begin no token.
#[derive(Clone, Copy)]
pub struct Read {
    pub terminal: Terminal,
    pub(super) variant: usize,
    pub span: Span,
    /// If there is one, `terminal` means nothing.
    pub problem: Option<Problem>,
    /// The place after it.
    pub next: Place,
    /// The same, had it not been there.
    pub(super) deleted: Place,
    /// It may be another token to another stack.
    pub(super) asked: bool,
}

impl Read {
    /// What leaves the lexer at `next`, whether it is taken or not.
    pub(super) fn new(terminal: Terminal, span: impl Into<Span>, next: Place) -> Self {
        Self {
            terminal,
            variant: 0,
            span: span.into(),
            problem: None,
            next,
            deleted: next,
            asked: false,
        }
    }
}

pub type Scanner = fn(Scan, &str, &str) -> Option<usize>;

/// It holds nothing but caches, so it reads from any place that it has given.
pub struct Lexer<'src> {
    pub(super) tables: &'static Tables,
    pub(super) text: &'src str,
    pub(super) matcher: Matcher<'src>,
    pub(super) piles: Piles,
    scanner: Scanner,
    /// For a tree, the skips that have names, as far as the parser has come.
    pub(crate) trivia: Option<Vec<Trivia>>,
}

/// A match or what is there instead, and where it ends.
type Piece = (Result<EntryId, Option<Problem>>, usize);

impl<'src> Lexer<'src> {
    pub fn new(tables: &'static Tables, text: &'src str, scanner: Scanner) -> Self {
        Self {
            tables,
            text,
            matcher: Matcher::new(&tables.lexer, text.as_bytes()),
            piles: Piles::default(),
            scanner,
            trivia: None,
        }
    }

    pub fn start(&self) -> Place {
        let offset = self.text.len()
            - self
                .text
                .strip_prefix('\u{feff}')
                .unwrap_or(self.text)
                .len();
        Place {
            offset,
            mode: Mode(0),
            outer: Pile::default(),
            levels: Pile::default(),
            brackets: 0,
            line: if self.has_layout() {
                Line::Blank(offset)
            } else {
                Line::Begun
            },
        }
    }

    /// The text, if a plain match at a place is all there is to a token. Else nothing, which spares
    /// the loop a test of its own.
    #[inline]
    pub(super) fn quick_bytes(&self, place: Place) -> &'src [u8] {
        match place.line == Line::Begun && place.offset >= self.matcher.horizon {
            true => self.text.as_bytes(),
            false => &[],
        }
    }

    /// Before the text from a place on is read again.
    pub(super) fn forget_trivia(&mut self, place: Place) {
        if let Some(trivia) = &mut self.trivia {
            while trivia
                .pop_if(|it| it.start as usize >= place.offset)
                .is_some()
            {}
        }
    }

    /// Reads on from a place that the parser has come to for good.
    pub fn advance(&mut self, place: Place, fits: &mut dyn FnMut(Terminal) -> bool) -> Read {
        self.matcher.forget_before(place.offset);
        self.forget_trivia(place);
        let mut trivia = self.trivia.take();
        let read = self.read_noting(place, fits, trivia.as_mut());
        self.trivia = trivia;
        read
    }

    /// `fits` says whether the parser could shift a terminal now.
    pub(super) fn read(&mut self, place: Place, fits: &mut dyn FnMut(Terminal) -> bool) -> Read {
        self.read_noting(place, fits, None)
    }

    fn read_noting(
        &mut self,
        place: Place,
        fits: &mut dyn FnMut(Terminal) -> bool,
        trivia: Option<&mut Vec<Trivia>>,
    ) -> Read {
        let entries = self.tables.lexer.entries;
        let mut asked = false;
        let read = self.skip_and_read(place, trivia, &mut |entry| {
            asked = true;
            entries.get(entry.index()).terminal.is_some_and(&mut *fits)
        });
        Read { asked, ..read }
    }

    pub(super) fn token(&self, read: &Read) -> Match<'src> {
        Match {
            whole: self.text,
            span: read.span,
            variant: read.variant,
        }
    }

    fn skip_and_read(
        &mut self,
        mut place: Place,
        mut trivia: Option<&mut Vec<Trivia>>,
        fits: &mut dyn FnMut(EntryId) -> bool,
    ) -> Read {
        let tables = self.tables;
        // The skip that has entered a mode of skips, and the place before it.
        let mut opener = None;
        if let Some(dedent) = self.close_block(&mut place) {
            return dedent;
        }
        while place.offset < self.text.len() {
            let start = place.offset;
            let (piece, end) = self.piece(place.mode, start, fits);
            let entry = piece.map(|entry| tables.lexer.entries.get(entry.index()));
            if let (Ok(id), Ok(skip @ LexEntry { terminal: None, .. })) = (piece, entry) {
                if let Some(trivia) = &mut trivia {
                    trivia.extend(Trivia::of(tables, id, start..end));
                }
                let in_comment = self.in_comment(place);
                opener = opener.filter(|_| in_comment).or(Some((id, place)));
                place = self.after(
                    Place {
                        offset: end,
                        ..place
                    },
                    &skip,
                );
                match (!in_comment)
                    .then(|| self.end_line(&mut place, start))
                    .flatten()
                {
                    Some(newline) => return newline,
                    None => continue,
                }
            }
            if entry.is_err() && self.is_lone_return(place.mode, start) {
                place.offset += 1;
                continue;
            }
            if let Some(indentation) = self.begin_line(&mut place) {
                return indentation;
            }
            let read = Read::new(
                tables.sizes.unknown(),
                start..end,
                Place {
                    offset: end,
                    ..place
                },
            );
            return match entry {
                Ok(entry) => Read {
                    terminal: entry.terminal.unwrap_or(read.terminal),
                    variant: entry.variant,
                    next: self.after(read.next, &entry),
                    ..read
                },
                Err(problem) => Read { problem, ..read },
            };
        }
        let end = place.offset;
        match opener.filter(|_| self.in_comment(place)) {
            Some((
                entry,
                Place {
                    offset,
                    mode,
                    outer,
                    ..
                },
            )) => Read {
                problem: Some(Problem::Unfinished(entry)),
                ..Read::new(
                    tables.sizes.unknown(),
                    offset..end,
                    Place {
                        mode,
                        outer,
                        ..place
                    },
                )
            },
            None => {
                (self.end_text(place)).unwrap_or(Read::new(tables.sizes.end(), end..end, place))
            }
        }
    }

    pub(super) fn in_comment(&self, place: Place) -> bool {
        self.tables.lexer.comment_modes.contains(place.mode)
    }

    fn piece(&mut self, mode: Mode, start: usize, fits: &mut dyn FnMut(EntryId) -> bool) -> Piece {
        match self.matcher.longest(mode, start, fits) {
            Found::Match(entry, end) => match self.tables.lexer.entries.get(entry.index()).scan {
                Some(scan) => self.scan(scan, entry, start, end),
                None => (Ok(entry), end),
            },
            Found::Unfinished(entry, end) if !self.is_inside_word(start, end) => {
                (Err(Some(Problem::Unfinished(entry))), end)
            }
            _ => (Err(None), self.unreadable(mode, start)),
        }
    }

    /// Such a word, as `name` is to `null`, was not meant to be that token.
    fn is_inside_word(&self, start: usize, end: usize) -> bool {
        let mut characters = self.text[start..end].chars();
        characters.all(char::is_alphabetic) && self.text[end..].starts_with(char::is_alphabetic)
    }

    /// Where a run of characters that are no token ends.
    fn unreadable(&mut self, mode: Mode, start: usize) -> usize {
        let mut end = start;
        while let Some(next) = self.text[end..].chars().next() {
            end = match self.matcher.longest(mode, end, &mut |_| true) {
                Found::Nothing if end == start || !self.is_lone_return(mode, end) => {
                    end + next.len_utf8()
                }
                Found::Unfinished(_, past)
                    if self.text[end..past].chars().all(char::is_alphabetic) =>
                {
                    past
                }
                _ => break,
            };
        }
        end
    }

    /// An unfinished token takes the rest of the text, which its function may have read.
    fn scan(&mut self, scan: Scan, entry: EntryId, start: usize, end: usize) -> Piece {
        let rest = &self.text[end..];
        let (piece, more) = match (self.scanner)(scan, &self.text[start..end], rest) {
            Some(more) if rest.is_char_boundary(more) => (Ok(entry), more),
            Some(_) => (Err(Some(Problem::BadLength(entry))), 0),
            None => (Err(Some(Problem::Unfinished(entry))), rest.len()),
        };
        self.matcher.work += more;
        (piece, end + more)
    }

    /// Whether this is the first half of a CRLF, in a mode that reads only the second.
    fn is_lone_return(&self, mode: Mode, at: usize) -> bool {
        self.text[at..].starts_with("\r\n")
            && !self.matcher.begins(mode, at)
            && self.matcher.begins(mode, at + 1)
    }

    fn after(&mut self, mut place: Place, entry: &LexEntry) -> Place {
        if entry.pops
            && let Some((mode, outer)) = self.piles.popped(place.outer)
        {
            place.mode = Mode(mode);
            place.outer = outer;
        }
        if let Some(mode) = entry.pushes {
            place.outer = self.piles.pushed(place.outer, place.mode.0);
            place.mode = mode;
        }
        place.brackets = match entry.bracket {
            Bracket::None => place.brackets,
            Bracket::Open => place.brackets + 1,
            Bracket::Close => place.brackets.saturating_sub(1),
        };
        place
    }

    /// The place after a token that is put in here, unless the mode has no such token.
    pub(super) fn inserted(&mut self, place: Place, terminal: Terminal) -> Option<Place> {
        let mut entries = self.tables.lexer.entries.iter();
        match entries.find(|it| it.terminal == Some(terminal) && it.mode == place.mode) {
            Some(entry) => Some(self.after(place, &entry)),
            None => self.inserted_layout(place, terminal),
        }
    }
}
