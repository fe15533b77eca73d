//! [`Tokenizer`], which reads the next token from any [`LexerState`].
//!
//! It passes over skips, follows the changes of mode, calls `%scan` functions, and gathers text that
//! matches nothing into one unknown token.

use super::bad_token::{BadToken, Begun};
use super::matcher::{Longest, Matcher};
use super::openers::Openers;
use super::state::{LexerState, Line, PersistentStacks, StackId};
use super::verdicts::Verdicts;
use crate::core::callback::Callback;
use crate::core::span::Span;
use crate::core::text::{Characters, Text};
use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::{Bracket, EntryId, KindId, LexEntry, Mode, Scan, Tables, Terminal};

/// What the tokenizer has read: a token, the end of the text, or characters that begin no token.
#[derive(Clone, Copy)]
pub struct Scanned {
    pub terminal: Terminal,
    /// Which of the terminal's entries has matched.
    pub(crate) variant: usize,
    pub span: Span,
    /// If this is present, `terminal` means nothing.
    pub bad_token: Option<BadToken>,
    /// The state after it.
    pub next: LexerState,
    /// The state after it if it is deleted, so that it changes no mode and opens no block.
    pub(crate) after_deletion: LexerState,
    /// Whether the parser was asked what it can shift, so that another stack may get another token.
    pub(crate) depends_on_parser: bool,
    /// Whether reading was stopped by [`Tokenizer::length_limit`]. If so, only `span` and
    /// `next.mode` mean anything: they say where and in which mode the long piece of text begins.
    pub(crate) is_cut_short: bool,
}

impl Scanned {
    /// A token that leaves the lexer in the state `next`, whether it is shifted or deleted.
    pub(crate) fn new(terminal: Terminal, span: impl Into<Span>, next: LexerState) -> Self {
        Self {
            terminal,
            variant: 0,
            span: span.into(),
            bad_token: None,
            next,
            after_deletion: next,
            depends_on_parser: false,
            is_cut_short: false,
        }
    }
}

/// A stretch of skipped text, and the kind that its `%skip` has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Trivia {
    pub start: u32,
    pub end: u32,
    pub kind: KindId,
}

impl Trivia {
    fn if_named(tables: &Tables, entry: EntryId, range: Range<usize>) -> Option<Self> {
        let is_written = entry.index() < tables.skip_kinds.len();
        Some(Self {
            kind: is_written.then(|| tables.skip_kinds.get(entry.index()))??,
            start: range.start as u32,
            end: range.end as u32,
        })
    }
}

pub type ScanFunction = fn(Callback, Text, Text) -> Option<usize>;

/// What lies at one offset of the text.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Match(EntryId),
    Bad(BadToken),
    Unknown,
    /// Finding its end would have gone past [`Tokenizer::length_limit`].
    TooLong,
}

/// Reads tokens from a text. It keeps no position, so it can start from any `LexerState`.
pub struct Tokenizer<'src> {
    pub(crate) tables: &'static Tables,
    pub(crate) text: &'src [u8],
    /// The same text with its type, from which the user's functions get their pieces.
    pub(crate) typed_text: Text<'src>,
    pub(crate) matcher: Matcher<'src>,
    pub(super) stacks: PersistentStacks,
    pub(super) openers: Openers<'src>,
    pub(super) scan_function: ScanFunction,
    /// If this is present, [`advance`](Self::advance) records the skips that have names in it.
    pub(crate) trivia: Option<Vec<Trivia>>,
    /// With `%indent`, the skips that are not white space are recorded here whenever `trivia` is.
    pub(crate) comments: Vec<Range<usize>>,
    /// Bounds the text that one call reads where no memo keeps the total linear: in a mode other
    /// than the first, in a `%scan`, and in characters that begin no token.
    pub(crate) length_limit: usize,
    pub(super) verdicts: Verdicts,
}

impl<'src> Tokenizer<'src> {
    pub fn new(tables: &'static Tables, text: Text<'src>, scan_function: ScanFunction) -> Self {
        Self {
            tables,
            text: text.as_bytes(),
            typed_text: text,
            matcher: Matcher::new(&tables.lexer, text.as_bytes()),
            stacks: PersistentStacks::default(),
            openers: Openers::default(),
            scan_function,
            trivia: None,
            comments: Vec::new(),
            length_limit: usize::MAX,
            verdicts: Verdicts::default(),
        }
    }

    /// The state at the start of the text, after any byte-order mark. In bytes, that is skipped only
    /// if no entry can begin with it, since it may be data.
    pub fn start(&self) -> LexerState {
        let mut offset = self.text.byte_order_mark_length();
        if offset > 0
            && matches!(self.typed_text, Text::Bytes(_))
            && self.matcher.begins(Mode(0), 0)
        {
            offset = 0;
        }
        LexerState {
            offset,
            mode: Mode(0),
            outer_modes: StackId::default(),
            blocks: StackId::default(),
            brackets: 0,
            line: match self.has_indent() {
                true => Line::Blank(offset),
                false => Line::Begun,
            },
        }
    }

    /// Reads the next token from a state that the parser will not go back from. `can_shift` says
    /// whether the parser could shift a terminal now.
    pub fn advance(
        &mut self,
        state: LexerState,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Scanned {
        self.matcher.forget_before(state.offset);
        self.forget_trivia_from(state.offset);
        let mut trivia = self.trivia.take();
        let scanned = self.read_noting_trivia(state, can_shift, trivia.as_mut());
        self.trivia = trivia;
        scanned
    }

    /// Like [`advance`](Self::advance), but only to look ahead.
    pub(crate) fn peek(
        &mut self,
        state: LexerState,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
    ) -> Scanned {
        self.read_noting_trivia(state, can_shift, None)
    }

    /// Whether a space may be put between two tokens of the first mode.
    pub(crate) fn skips_spaces(&self) -> bool {
        let mut other = Tokenizer::new(self.tables, Text::Str(" "), self.scan_function);
        other.peek(other.start(), &mut |_| true).terminal == self.tables.sizes.end()
    }

    /// Must be called before the text from an offset on is read again.
    pub(crate) fn forget_trivia_from(&mut self, offset: usize) {
        if let Some(trivia) = &mut self.trivia {
            while trivia.pop_if(|it| it.start as usize >= offset).is_some() {}
            while self.comments.pop_if(|it| it.start >= offset).is_some() {}
        }
    }

    fn read_noting_trivia(
        &mut self,
        state: LexerState,
        can_shift: &mut dyn FnMut(Terminal) -> bool,
        trivia: Option<&mut Vec<Trivia>>,
    ) -> Scanned {
        let entries = self.tables.lexer.entries;
        let mut depends_on_parser = false;
        let scanned = self.read(state, trivia, &mut |entry| {
            depends_on_parser = true;
            (entries.get(entry.index()).terminal).is_some_and(&mut *can_shift)
        });
        Scanned {
            depends_on_parser,
            ..scanned
        }
    }

    fn read(
        &mut self,
        mut state: LexerState,
        mut trivia: Option<&mut Vec<Trivia>>,
        can_shift: &mut dyn FnMut(EntryId) -> bool,
    ) -> Scanned {
        let tables = self.tables;
        if let Some(dedent) = self.close_block(&mut state) {
            return dedent;
        }
        // The skip that has opened a comment, the state before it, and its end.
        let mut opener = None;
        // The state from which the length of the skips is measured.
        let mut measured_from = state;
        while state.offset < self.text.len() {
            let start = state.offset;
            if state.mode == Mode(0) {
                measured_from = state;
            } else if start - measured_from.offset > self.length_limit {
                return self.cut_short(measured_from);
            }
            let (piece, end) = self.piece(&state, can_shift);
            let moved = LexerState {
                offset: end,
                ..state
            };
            let mut scanned = Scanned::new(tables.sizes.unknown(), start..end, moved);
            match piece {
                Piece::Match(id) => {
                    let entry = tables.lexer.entries.get(id.index());
                    scanned.next = self.state_after_entry(moved, &entry);
                    if self.is_opener(&entry) {
                        let opener = self.typed_text.slice(start..end);
                        scanned.next.outer_modes =
                            self.with_opener(scanned.next.outer_modes, opener);
                    }
                    let Some(terminal) = entry.terminal else {
                        let (mode, was_in_comment) = (state.mode, self.in_comment(state));
                        if let Some(trivia) = &mut trivia {
                            trivia.extend(Trivia::if_named(tables, id, start..end));
                            if self.has_indent() {
                                self.note_comments(start..end, was_in_comment);
                            }
                        }
                        opener = opener.filter(|_| was_in_comment).or(Some((id, state, end)));
                        state = scanned.next;
                        if !was_in_comment
                            && let Some(newline) = self.end_line(&mut state, mode, start)
                        {
                            return newline;
                        }
                        continue;
                    };
                    (scanned.terminal, scanned.variant) = (terminal, entry.variant);
                }
                _ if self.is_ignored_return(state.mode, start) => {
                    state.offset += 1;
                    continue;
                }
                Piece::Bad(BadToken::Unfinished { at_end: true, .. })
                    if opener.is_some() && self.in_comment(state) =>
                {
                    // The mistake is that the comment is open, not that this piece of it is.
                    state.offset = self.text.len();
                    break;
                }
                Piece::Bad(bad_token) => scanned.bad_token = Some(bad_token),
                Piece::Unknown => {}
                Piece::TooLong => return self.cut_short(state),
            }
            return self.with_indentation(scanned, state);
        }
        self.read_end(state, opener)
    }

    /// If the token that was read from `state` is the first of its line, returns the `Indent` or
    /// `Dedent` that must come before it instead.
    fn with_indentation(&mut self, mut scanned: Scanned, mut state: LexerState) -> Scanned {
        if let Some(indentation) = self.begin_line(&mut state) {
            return indentation;
        }
        for after in [&mut scanned.next, &mut scanned.after_deletion] {
            (after.line, after.blocks) = (state.line, state.blocks);
        }
        scanned
    }

    fn read_end(&self, state: LexerState, opener: Option<(EntryId, LexerState, usize)>) -> Scanned {
        let (sizes, end) = (&self.tables.sizes, state.offset);
        let Some((entry, before, opener_end)) = opener.filter(|_| self.in_comment(state)) else {
            return (self.end_text(state)).unwrap_or(Scanned::new(sizes.end(), end..end, state));
        };
        let outside = LexerState {
            mode: before.mode,
            outer_modes: before.outer_modes,
            ..state
        };
        Scanned {
            bad_token: Some(BadToken::Unfinished {
                begun: Begun::new(entry, opener_end - before.offset),
                at_end: true,
            }),
            ..Scanned::new(sizes.unknown(), before.offset..end, outside)
        }
    }

    fn cut_short(&self, start: LexerState) -> Scanned {
        Scanned {
            is_cut_short: true,
            ..Scanned::new(
                self.tables.sizes.unknown(),
                start.offset..start.offset,
                start,
            )
        }
    }

    pub(super) fn in_comment(&self, state: LexerState) -> bool {
        self.tables.lexer.comment_modes.contains(state.mode)
    }

    /// Returns what lies at the offset of `state`, and where that ends.
    fn piece(
        &mut self,
        state: &LexerState,
        can_shift: &mut dyn FnMut(EntryId) -> bool,
    ) -> (Piece, usize) {
        let (mode, start) = (state.mode, state.offset);
        if let Some((bad_token, end)) = self.verdicts.bad_token_at(mode, start) {
            return (Piece::Bad(bad_token), end);
        }
        let longest = match self.longest(state, start, can_shift) {
            Ok(longest) => longest,
            Err((entry, end)) => return (Piece::Bad(BadToken::ScanLength(entry)), end),
        };
        match longest {
            Longest::Match(entry, end) => match self.tables.lexer.entries.get(entry.index()).scan {
                Some(scan) => self.scan(scan, entry, start, end),
                None => (Piece::Match(entry), end),
            },
            Longest::Unfinished(entry, end) if !self.is_inside_word(start, end) => {
                self.partial_match(mode, entry, (start..end).into(), can_shift)
            }
            _ => self.unknown_text(state),
        }
    }

    /// Whether a partial match ends in the middle of a word. The word `name` begins as `null` does,
    /// but it is not an unfinished `null`.
    fn is_inside_word(&self, start: usize, end: usize) -> bool {
        let mut characters = self.text[start..end].chars();
        characters.all(char::is_alphabetic)
            && self.text[end..].starts_with_char(char::is_alphabetic)
    }

    /// Passes over characters that begin no token.
    fn unknown_text(&mut self, state: &LexerState) -> (Piece, usize) {
        let (mode, start) = (state.mode, state.offset);
        let mut end = start;
        while let Some(next) = self.text[end..].characters().next() {
            if end - start > self.length_limit {
                return (Piece::TooLong, end);
            }
            end = match self.longest(state, end, &mut |_| true) {
                Ok(Longest::Nothing) if !self.is_ignored_return(mode, end) => {
                    end + next.bytes.len()
                }
                Ok(Longest::Rejected(past)) => past,
                Ok(Longest::Unfinished(_, past))
                    if self.text[end..past].chars().all(char::is_alphabetic) =>
                {
                    past
                }
                // The first character is always taken, even if a guard has changed its mind.
                _ if end == start => end + next.bytes.len(),
                _ => break,
            };
        }
        (Piece::Unknown, end)
    }

    /// Lets a `%scan` function find the end of a token. If it finds none, the token is unfinished,
    /// and takes the rest of the text so that the function is not given that text again.
    fn scan(&mut self, scan: Scan, entry: EntryId, start: usize, end: usize) -> (Piece, usize) {
        let all = &self.text[end..];
        let length = all.character_start(self.length_limit);
        let [matched, rest] = [start..end, end..end + length].map(|it| self.typed_text.slice(it));
        let (piece, more) = match (self.scan_function)(Callback::Scan(scan), matched, rest) {
            Some(more) if rest.get(0..more).is_some() => (Piece::Match(entry), more),
            Some(_) => (Piece::Bad(BadToken::ScanLength(entry)), 0),
            None => {
                let begun = Begun::new(entry, end - start);
                (
                    Piece::Bad(BadToken::Unfinished {
                        begun,
                        at_end: true,
                    }),
                    length,
                )
            }
        };
        self.matcher.work += more;
        lr_tables::count_steps(more);
        let is_complete = matches!(piece, Piece::Match(_)) && more < length;
        match is_complete || length == all.len() {
            true => (piece, end + more),
            false => (Piece::TooLong, end + more),
        }
    }

    /// Whether this is the first half of a CRLF, in a mode that can read the second half. It is asked
    /// only where no entry has matched the first.
    fn is_ignored_return(&self, mode: Mode, at: usize) -> bool {
        self.text[at..].starts_with(b"\r\n")
            && self.tables.lexer.sizes.binary_entries == 0
            && self.matcher.begins(mode, at + 1)
    }

    /// Applies what an entry does to the modes and to the count of brackets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state_after_entry(&mut self, mut state: LexerState, entry: &LexEntry) -> LexerState {
        if entry.pops {
            self.pop_mode(&mut state);
        }
        if let Some(mode) = entry.pushes {
            state.outer_modes = self.stacks.push(state.outer_modes, state.mode.0);
            state.mode = mode;
        }
        state.brackets = match entry.bracket {
            Bracket::None => state.brackets,
            Bracket::Open => state.brackets + 1,
            Bracket::Close => state.brackets.saturating_sub(1),
        };
        state
    }

    /// The state after a token that is not in the text, unless the mode has no such token, or
    /// a guard would need its text.
    pub(crate) fn after_insertion(
        &mut self,
        state: LexerState,
        terminal: Terminal,
    ) -> Option<LexerState> {
        let mut entries = self.tables.lexer.entries.iter();
        match entries.find(|it| it.terminal == Some(terminal) && it.mode == state.mode) {
            // What a guard would accept is not known, so a here-document can be closed only at the end.
            Some(entry)
                if entry.guard.is_some()
                    && entry.pops
                    && state.offset < self.text.trim_ascii_end().len() =>
            {
                None
            }
            Some(entry) => {
                let mut after = self.state_after_entry(state, &entry);
                if self.is_opener(&entry) {
                    // A guard may rely on the form of its opener, so it must never get one that is made up.
                    let opener = Text::Str(self.tables.token_text(terminal)?);
                    after.outer_modes = self.with_opener(after.outer_modes, opener);
                }
                Some(after)
            }
            None => self.after_inserted_indent(state, terminal),
        }
    }
}
