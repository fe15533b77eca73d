//! Lookahead in a text.
//!
//! No token is kept from reading ahead. The text is read again instead, so whatever follows a repair
//! is read in the mode and the context that the repair has left.
//!
//! That has a danger. An edit that adds or removes a quote can make the lexer see a comment or a
//! string that runs on for the rest of the text. The parser would get a long way by that, although it
//! is never what the writer meant, and reading so far for every error would take quadratic time. So
//! a search reads a long piece of text only if the unedited text has the same piece.

use super::layout::Placement;
use super::lookahead::{Cursors, InputCursor, LexerError, Lookahead, NextToken, Peeked, Upcoming};
use super::strategy::RecoveryStrategy;
use super::suspects::next_if_good;
use crate::core::error::{Error, Excerpt, Name, Problem};
use crate::core::interface::{Driver, ErrorOf, Lexeme, TokenSource};
use crate::core::numbering::Numbering;
use crate::core::source::Candidates;
use crate::core::span::{Progress, Span};
use crate::core::text::TextType;
use crate::core::trace::Tracer;
use crate::lexer::closing_points::OpenString;
use crate::lexer::source::{SlowPath, TextSource};
use crate::lexer::state::LexerState;
use crate::lexer::tokenizer::{Scanned, Tokenizer};
use crate::lexer::value::{Lexical, TextToken};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Mode, Terminal};

/// A search reads this many bytes of a comment, or the like, before it asks whether it should.
const SHORT_PIECE: usize = 256;

/// When it looks for a string to close, it reads this many.
const LONG_STRING: usize = 4_096;

/// A search passes over at most this many bad tokens in a row.
const MOST_BAD_TOKENS: u8 = 8;

/// Reading about this many bytes takes as long as one step of the search.
const BYTES_PER_STEP: usize = 8;

pub struct TextLookahead<'s, 'a, 'src, S: ?Sized> {
    source: TextSource<'s, 'a, 'src, S>,
    taken: Progress<usize>,
    /// What [`Lookahead::peek_next`] has last read, and the state that it read from.
    looked_at: Option<(LexerState, Scanned)>,
    /// By their offsets, the tokens whose values could not be made, with the reasons.
    rejected: BTreeMap<usize, String>,
    /// The cursors of the present search. Each has its token, unless that depends on the parser.
    cursors: Vec<(LexerState, Option<Peeked<usize>>)>,
    /// Numbers the cursors by their offsets, and by their order among those at one offset.
    cursor_ids: Numbering,
    unedited: UneditedText,
}

/// Reads the text as it is, as far as a search has had to know it.
struct UneditedText {
    state: LexerState,
    /// Where the long pieces that it has met begin, and in which mode.
    long_pieces: BTreeSet<(usize, Mode)>,
}

/// Where a piece of text begins, if it is long: it has several lines, or it was cut short.
fn start_if_long(text: &[u8], scanned: &Scanned) -> Option<(usize, Mode)> {
    if scanned.is_cut_short {
        return Some((scanned.span.start, scanned.next.mode));
    }
    let has_several_lines =
        || matches!(&text[scanned.span.range()], [content @ .., _] if content.contains(&b'\n'));
    // A token of several lines counts as the same piece in whichever mode it is read.
    (!scanned.depends_on_parser && has_several_lines()).then_some((scanned.span.start, Mode(0)))
}

fn peek_within(
    tokenizer: &mut Tokenizer,
    state: LexerState,
    length_limit: usize,
    can_shift: &mut dyn FnMut(Terminal) -> bool,
) -> Scanned {
    (tokenizer.length_limit, tokenizer.matcher.memoizes_matches) = (length_limit, true);
    let scanned = tokenizer.peek(state, can_shift);
    (tokenizer.length_limit, tokenizer.matcher.memoizes_matches) = (usize::MAX, false);
    scanned
}

impl UneditedText {
    /// Reads a token, and notes the long pieces up to its end.
    fn read(
        &mut self,
        tokenizer: &mut Tokenizer,
        state: LexerState,
        length_limit: usize,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Scanned {
        tokenizer.length_limit = SHORT_PIECE;
        let mut scanned = tokenizer.peek(state, can_shift);
        if scanned.is_cut_short {
            self.long_pieces
                .extend(start_if_long(tokenizer.text, &scanned));
            scanned = peek_within(tokenizer, state, length_limit, can_shift);
        }
        tokenizer.length_limit = usize::MAX;
        self.long_pieces
            .extend(start_if_long(tokenizer.text, &scanned));
        if scanned.next.offset >= self.state.offset {
            self.state = scanned.next;
        }
        if scanned.is_cut_short || scanned.terminal == tokenizer.tables.sizes.end() {
            self.state.offset = usize::MAX;
        }
        scanned
    }

    fn has_long_piece(
        &mut self,
        tokenizer: &mut Tokenizer,
        piece @ (offset, _): (usize, Mode),
        length_limit: usize,
    ) -> bool {
        while self.state.offset <= offset && !self.long_pieces.contains(&piece) {
            self.read(tokenizer, self.state, length_limit, &mut |_| true);
        }
        self.long_pieces.contains(&piece)
    }
}

/// A string, which may be unfinished, as a good token that ends at an offset.
fn closed_at(tokenizer: &Tokenizer, mut token: Scanned, end: usize) -> Option<Scanned> {
    if let Some(bad_token) = token.bad_token.take() {
        token.terminal = bad_token.terminal(tokenizer.tables)?;
    }
    (
        token.span.end,
        token.next.offset,
        token.after_deletion.offset,
    ) = (end, end, end);
    (token.span.start < end).then_some(token)
}

fn upcoming(scanned: &Scanned) -> Upcoming<usize> {
    Upcoming {
        candidates: Candidates::only(scanned.terminal),
        span: scanned.span,
    }
}

impl<'s, 'a, 'src, S: TextType + ?Sized> TextLookahead<'s, 'a, 'src, S> {
    pub fn new(slow_path: &'s mut SlowPath<'a, 'src>) -> Self {
        slow_path.stops_at_overruns = true;
        let source = TextSource::new(slow_path);
        Self {
            unedited: UneditedText {
                state: source.state(),
                long_pieces: BTreeSet::new(),
            },
            source,
            taken: Progress::default(),
            looked_at: None,
            rejected: BTreeMap::new(),
            cursors: Vec::new(),
            cursor_ids: Numbering::default(),
        }
    }

    fn tokenizer(&mut self) -> &mut Tokenizer<'src> {
        self.source.slow_path.tokenizer
    }

    fn cursor(&mut self, state: LexerState) -> InputCursor {
        let mut earlier = 0;
        while let Some(number) = self.cursor_ids.find_or_add(state.offset as u64, earlier) {
            if self.cursors[number].0 == state {
                return InputCursor::new(number);
            }
            earlier += 1;
        }
        self.cursors.push((state, None));
        InputCursor::new(self.cursors.len() - 1)
    }

    /// Makes the cursors after a token.
    fn peeked(&mut self, scanned: &Scanned) -> Peeked<usize> {
        let after_shift = self.cursor(scanned.next);
        Peeked {
            token: upcoming(scanned),
            placement: Placement::of(self.tokenizer().text, scanned.span),
            bad_tokens: 0,
            after_shift,
            after_deletion: match scanned.after_deletion == scanned.next {
                true => after_shift,
                false => self.cursor(scanned.after_deletion),
            },
            cost: 0,
        }
    }

    /// Reads what may be a string, and may be a bad token.
    fn read_string(&mut self, cursor: InputCursor) -> Option<Scanned> {
        let state = self.cursors[cursor].0;
        let token = peek_within(self.tokenizer(), state, LONG_STRING, &mut |_| true);
        (!token.is_cut_short).then_some(token)
    }

    /// Why the value of the token with this span could not be made, if that is known.
    fn rejection(&self, span: Span) -> Option<&String> {
        (self.rejected.get(&span.start)).filter(|_| span.start < span.end)
    }

    /// Reads for a search. Returns `None` at a long piece that only an edit has made, or that the
    /// search cannot afford.
    fn read_for_search(
        &mut self,
        state: LexerState,
        length_limit: usize,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Scanned> {
        let tokenizer = &mut *self.source.slow_path.tokenizer;
        let scanned = peek_within(tokenizer, state, SHORT_PIECE, can_shift);
        if let Some(piece) = start_if_long(tokenizer.text, &scanned)
            && !self.unedited.has_long_piece(tokenizer, piece, length_limit)
        {
            return None;
        }
        match scanned.is_cut_short {
            true => Some(peek_within(tokenizer, state, length_limit, can_shift)),
            false => Some(scanned),
        }
        .filter(|it| !it.is_cut_short)
    }

    fn peek_uncached(
        &mut self,
        cursor: InputCursor,
        budget: usize,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Peeked<usize> {
        let start = self.cursors[cursor].0;
        let length_limit = budget.saturating_mul(BYTES_PER_STEP).max(SHORT_PIECE);
        let work_before = self.tokenizer().matcher.work;
        let (mut state, mut depends_on_parser, mut bad_tokens) = (start, false, 0_u8);
        let scanned = loop {
            let scanned = self.read_for_search(state, length_limit, can_shift);
            let is_near =
                state.offset - start.offset <= length_limit && bad_tokens <= MOST_BAD_TOKENS;
            let Some(scanned) = scanned.filter(|_| is_near) else {
                // No state can shift this token, and deleting it leads nowhere new.
                let unknown = self.tokenizer().tables.sizes.unknown();
                break Scanned::new(unknown, start.offset..start.offset, start);
            };
            depends_on_parser |= scanned.depends_on_parser;
            if scanned.bad_token.is_none() && self.rejection(scanned.span).is_none() {
                break scanned;
            }
            (state, bad_tokens) = (scanned.next, bad_tokens + 1);
        };
        let peeked = Peeked {
            bad_tokens,
            ..self.peeked(&scanned)
        };
        self.cursors[cursor].1 = (!depends_on_parser).then_some(peeked);
        let cost = (self.tokenizer().matcher.work - work_before) / BYTES_PER_STEP;
        Peeked { cost, ..peeked }
    }
}

impl<'src, G: Lexical<'src, Strategy: RecoveryStrategy<G>>> TokenSource<G>
    for TextLookahead<'_, '_, 'src, G::Text>
{
    type Token = TextToken<'src, G::Text>;
    const GIVES_ONLY_SHIFTABLE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T: Tracer>(
        &mut self,
        driver: &mut Driver<'_, '_, G, Self::Token, T>,
    ) -> Option<Lexeme<Self::Token, usize>> {
        let offset = self.source.offset();
        let lexer = &driver.tables().lexer;
        let lexeme = match self.source.next(driver) {
            Some(it)
                if !self
                    .tokenizer()
                    .has_suspect_quote(lexer, it.terminal, it.span) =>
            {
                it
            }
            None if self.source.slow_path.withheld().is_none() => return None,
            doubtful => {
                if doubtful.is_some() {
                    self.source.unread(offset);
                }
                self.looked_at = None;
                next_if_good(&mut self.source, driver.session())?
            }
        };
        let is_rejected = driver.tables().has_conflicts() && self.rejection(lexeme.span).is_some();
        if is_rejected || !driver.can_shift(lexeme.terminal) {
            self.source.unread(offset);
            return None;
        }
        self.taken.advance_over(lexeme.span);
        Some(lexeme)
    }

    fn last_span(&self) -> Span {
        self.taken.last_span
    }
}

impl<'src, G: Lexical<'src, Strategy: RecoveryStrategy<G>>> Lookahead<G>
    for TextLookahead<'_, '_, 'src, G::Text>
{
    type Lex = Infallible;
    type Bookmark = LexerState;

    fn taken(&mut self) -> &mut Progress<usize> {
        &mut self.taken
    }

    fn peek_next(
        &mut self,
        mut can_shift: impl FnMut(Terminal) -> bool,
    ) -> NextToken<G, Infallible> {
        let state = self.source.state();
        let scanned = match self.looked_at.take() {
            Some((from, scanned)) if from == state && !scanned.depends_on_parser => scanned,
            _ => self.tokenizer().advance_after_error(state, &mut can_shift),
        };
        let Tokenizer { tables, text, .. } = *self.tokenizer();
        let Scanned { terminal, span, .. } = scanned;
        let error = if let Some(bad_token) = scanned.bad_token {
            LexerError {
                error: bad_token.error(tables, text, span),
                terminal: bad_token.terminal(tables),
            }
        } else if let Some(cause) = self.rejection(span) {
            let problem = Problem::BadValue(terminal, cause.clone());
            LexerError {
                error: Error::with_problem(Name::of(tables, terminal), problem, span),
                terminal: Some(terminal),
            }
        } else {
            self.looked_at = Some((state, scanned));
            return Ok(upcoming(&scanned));
        };
        self.source.seek(scanned.next);
        Err(error)
    }

    fn skip(&mut self) {
        if let Some((_, scanned)) = self.looked_at.take() {
            self.source.seek(scanned.next);
        }
    }

    fn delete(&mut self) {
        if let Some((_, scanned)) = self.looked_at.take() {
            self.source.seek(scanned.after_deletion);
        }
    }

    fn insert(&mut self, terminal: Terminal) {
        let state = self.source.state();
        self.looked_at = None;
        self.tokenizer().forget_trivia_from(state.offset);
        let after = self.tokenizer().after_insertion(state, terminal);
        self.source.seek(after.unwrap_or(state));
    }

    fn skip_closed_at(&mut self, end: usize) -> Option<Upcoming<usize>> {
        let state = self.source.state();
        let token = self.tokenizer().advance(state, &mut |_| true);
        let closed = closed_at(self.tokenizer(), token, end)?;
        self.looked_at = None;
        self.source.seek(closed.next);
        Some(upcoming(&closed))
    }

    fn error_at(&mut self, cursor: InputCursor) -> Option<ErrorOf<G>> {
        let token = self.read_string(cursor)?;
        let Tokenizer { tables, text, .. } = *self.tokenizer();
        Some(token.bad_token?.error(tables, text, token.span))
    }

    fn excerpt(&self, span: Span) -> Option<Excerpt> {
        Some(Excerpt::of(
            &self.source.slow_path.tokenizer.text[span.range()],
        ))
    }

    fn bookmark(&self) -> LexerState {
        self.source.state()
    }

    fn reread_as_bad(&mut self, back_to: LexerState, error: &ErrorOf<G>) {
        if let Some(Problem::BadValue(_, cause)) = error.__problem() {
            self.rejected.insert(error.span().start, cause.clone());
        }
        self.looked_at = None;
        self.source.seek(back_to);
    }
}

impl<S: TextType + ?Sized> Cursors<usize> for TextLookahead<'_, '_, '_, S> {
    fn text(&self) -> Option<&[u8]> {
        Some(self.source.slow_path.tokenizer.text)
    }

    fn offsets(&self, span: Span) -> Option<Span> {
        Some(span)
    }

    fn begin_search(&mut self) {
        self.cursors.clear();
        self.cursor_ids = Numbering::default();
        self.unedited.state = self.source.state();
        self.unedited.long_pieces.clear();
        self.cursor(self.unedited.state);
    }

    #[inline]
    fn peek_at(
        &mut self,
        cursor: InputCursor,
        budget: usize,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Peeked<usize> {
        let known = self.cursors[cursor].1;
        known.unwrap_or_else(|| self.peek_uncached(cursor, budget, can_shift))
    }

    fn peek_unedited(
        &mut self,
        cursor: InputCursor,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Peeked<usize>> {
        let (tokenizer, state) = (
            &mut *self.source.slow_path.tokenizer,
            self.cursors[cursor].0,
        );
        let scanned = self.unedited.read(tokenizer, state, usize::MAX, can_shift);
        // Whether a suspect is a bad token is decided when the real parser comes to it.
        let is_suspect =
            tokenizer.may_be_suspect(&scanned) && tokenizer.suspect(&scanned).is_some();
        if is_suspect || scanned.bad_token.is_some() || self.rejection(scanned.span).is_some() {
            return None;
        }
        let peeked = self.peeked(&scanned);
        self.cursors[cursor].1 = (!scanned.depends_on_parser).then_some(peeked);
        Some(peeked)
    }

    fn open_string(&mut self, cursor: InputCursor) -> Option<OpenString> {
        let token = self.read_string(cursor)?;
        self.tokenizer().open_string(&token)
    }

    fn peek_closed_at(&mut self, cursor: InputCursor, end: usize) -> Option<Peeked<usize>> {
        let token = self.read_string(cursor)?;
        let closed = closed_at(self.tokenizer(), token, end)?;
        Some(self.peeked(&closed))
    }

    fn after_insertion(&mut self, cursor: InputCursor, terminal: Terminal) -> Option<InputCursor> {
        let state = self.cursors[cursor].0;
        let after = self.tokenizer().after_insertion(state, terminal)?;
        Some(self.cursor(after))
    }

    fn distance(&self, cursor: InputCursor) -> usize {
        self.cursors[cursor].0.offset
    }
}
