//! `%indent`: the tokens `Newline`, `Indent` and `Dedent`, which are made of line breaks and
//! indentation as in Python.
//!
//! The tokenizer calls in here at three points: after each skip, before the first token of a line,
//! and at the end of the text. All that is remembered in between is part of the [`LexerState`].

use super::bad_token::BadToken;
use super::state::{LexerState, Line, StackId};
use super::tokenizer::{Scanned, Tokenizer};
use core::ops::Range;
use lr_tables::{LexStep, Mode, Terminal};

const TAB_STOPS: u32 = 8;

/// An open block.
#[derive(Clone, Copy)]
struct OpenBlock {
    column: u32,
    /// Repair has deleted its `Indent`, so it gets no `Dedent`.
    is_silent: bool,
}

impl OpenBlock {
    /// A block is stored in 32 bits. One of them is `is_silent`, and another keeps the arithmetic on
    /// columns from overflowing.
    const MAX_COLUMN: u32 = u32::MAX >> 2;
}

/// The length of the line break at the start of `text`, if there is one.
fn line_break(text: &[u8]) -> Option<usize> {
    match text {
        [b'\r', b'\n', ..] => Some(2),
        [b'\r' | b'\n', ..] => Some(1),
        _ => None,
    }
}

/// Which bytes of the skipped text that begins a line are its indentation, and the column after them.
///
/// As in CPython, a backslash in column 0 leaves the indentation to the line that continues this one.
pub(crate) fn indentation(line: &[u8]) -> (Range<usize>, u32) {
    let (mut start, mut at, mut column) = (0, 0, 0u32);
    while let Some(&byte) = line.get(at) {
        if let (b'\\', 0, Some(length)) = (byte, column, line_break(&line[at + 1..])) {
            at += 1 + length;
            start = at;
            continue;
        }
        column = match byte {
            b' ' => column + 1,
            b'\t' => (column + 1).next_multiple_of(TAB_STOPS),
            b'\x0c' => 0,
            _ => break,
        }
        .min(OpenBlock::MAX_COLUMN);
        at += 1;
    }
    (start..at, column)
}

impl Tokenizer<'_> {
    pub(super) fn has_indent(&self) -> bool {
        !self.tables.lexer.layout.is_empty()
    }

    fn terminals(&self) -> [Terminal; 3] {
        [0, 1, 2].map(|at| self.tables.lexer.layout.get(at))
    }

    fn opened(&mut self, state: LexerState, column: u32, is_silent: bool) -> LexerState {
        let blocks = self
            .stacks
            .push(state.blocks, column << 1 | u32::from(is_silent));
        LexerState { blocks, ..state }
    }

    fn innermost(&self, blocks: StackId) -> Option<(OpenBlock, StackId)> {
        let (top, rest) = self.stacks.pop(blocks)?;
        let block = OpenBlock {
            column: top >> 1,
            is_silent: top & 1 == 1,
        };
        Some((block, rest))
    }

    fn column(&self, blocks: StackId) -> u32 {
        self.innermost(blocks).map_or(0, |(block, _)| block.column)
    }

    /// The start and end of each line break in a skip, except those that a backslash escapes.
    ///
    /// A backslash escapes nothing if it is just a character of a comment. The skip's pattern then
    /// treats it as it does a letter, which the DFA shows.
    fn breaks(&self, mode: Mode, skip: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let (tables, bytes) = (&self.tables.lexer, &self.text[..skip.end]);
        let follow = move |step, byte| match step {
            Some(LexStep::Go(state)) => Some(tables.next(state, byte)),
            Some(stop) => Some(stop),
            None => Some(tables.first(mode, bytes, skip.start)),
        };
        // The DFA is run only as far as it is needed, and has taken this step at this offset.
        let (mut step, mut walked) = (None, skip.start);
        let mut is_escape = move |backslash: usize| {
            step = (bytes[walked..backslash].iter()).fold(step, |step, &it| follow(step, it));
            walked = backslash;
            !matches!(step, Some(LexStep::Go(_))) || follow(step, b'\\') != follow(step, b'a')
        };
        skip.clone().filter_map(move |at| {
            let length = line_break(&bytes[at..])?;
            match (bytes[skip.start..at].last(), bytes[at]) {
                (Some(b'\r'), b'\n') => None,
                (Some(b'\\'), _) if is_escape(at - 1) => None,
                _ => Some(at..at + length),
            }
        })
    }

    /// Looks for line breaks in the skip that began in `mode` at `start`, and returns the `Newline` if it ends
    /// a line that has tokens.
    pub(super) fn end_line(
        &self,
        state: &mut LexerState,
        mode: Mode,
        start: usize,
    ) -> Option<Scanned> {
        if !self.has_indent() || state.brackets > 0 || self.in_comment(*state) {
            return None;
        }
        let mut breaks = self.breaks(mode, start..state.offset);
        let first = breaks.next()?;
        let next_line = breaks.last().map_or(first.end, |last| last.end);
        let line = core::mem::replace(&mut state.line, Line::Blank(next_line));
        let [newline, ..] = self.terminals();
        (line == Line::Begun).then(|| Scanned::new(newline, first, *state))
    }

    /// Adds a skip to [`Tokenizer::comments`], without the white space before it. The skips of one
    /// comment's mode are joined. A skip that begins with white space may hold several comments, so each
    /// of its lines counts by itself.
    pub(super) fn note_comments(&mut self, skip: Range<usize>, continues_comment: bool) {
        if continues_comment && let Some(last) = self.comments.last_mut() {
            last.end = skip.end;
            return;
        }
        let bytes = &self.text[skip.clone()];
        let has_several = bytes.first().is_some_and(u8::is_ascii_whitespace);
        let mut start = skip.start;
        for part in bytes.split_inclusive(|&it| has_several && it == b'\n') {
            let end = start + part.len();
            let comment = end - part.trim_ascii_start().len()..end;
            self.comments
                .extend((!comment.is_empty()).then_some(comment));
            start = end;
        }
    }

    /// Returns the `Indent` or `Dedent` that comes before the next token, if that begins a line.
    pub(super) fn begin_line(&mut self, state: &mut LexerState) -> Option<Scanned> {
        let Line::Blank(start) = state.line else {
            return None;
        };
        let (blanks, column) = indentation(&self.text[start..state.offset]);
        if column <= self.column(state.blocks) {
            state.line = Line::Opening(column);
            return self.close_block(state);
        }
        state.line = Line::Begun;
        let [_, indent, _] = self.terminals();
        Some(Scanned {
            after_deletion: self.opened(*state, column, true),
            ..Scanned::new(
                indent,
                start + blanks.start..start + blanks.end,
                self.opened(*state, column, false),
            )
        })
    }

    /// Returns the next `Dedent`, if the line that is beginning closes another block.
    pub(super) fn close_block(&mut self, state: &mut LexerState) -> Option<Scanned> {
        let Line::Opening(column) = state.line else {
            return None;
        };
        let [.., dedent] = self.terminals();
        let here = state.offset..state.offset;
        while let Some((block, outer)) = self.innermost(state.blocks)
            && block.column > column
        {
            state.blocks = outer;
            if self.column(outer) < column {
                // The block goes on in this column, so that its further lines are no errors.
                state.line = Line::Begun;
                return Some(Scanned {
                    bad_token: Some(BadToken::Indentation),
                    ..Scanned::new(dedent, here, self.opened(*state, column, block.is_silent))
                });
            }
            if !block.is_silent {
                return Some(Scanned::new(dedent, here, *state));
            }
        }
        state.line = Line::Begun;
        None
    }

    /// Ends the last line, and then each block. Within brackets the text has just ended too early.
    pub(super) fn end_text(&self, mut state: LexerState) -> Option<Scanned> {
        if !self.has_indent() || state.brackets > 0 {
            return None;
        }
        let [newline, _, dedent] = self.terminals();
        let here = state.offset..state.offset;
        if core::mem::replace(&mut state.line, Line::Blank(state.offset)) == Line::Begun {
            return Some(Scanned::new(newline, here, state));
        }
        loop {
            let (block, outer) = self.innermost(state.blocks)?;
            state.blocks = outer;
            if !block.is_silent {
                return Some(Scanned::new(dedent, here, state));
            }
        }
    }

    /// The state after a repair has inserted one of the three tokens. An inserted `Indent` opens a
    /// block of its own, which the next line closes.
    pub(super) fn after_inserted_indent(
        &mut self,
        state: LexerState,
        terminal: Terminal,
    ) -> Option<LexerState> {
        if !self.tables.lexer.layout.iter().any(|it| it == terminal) {
            return None;
        }
        let [_, indent, _] = self.terminals();
        if terminal != indent {
            return Some(state);
        }
        let column = (self.column(state.blocks) + 1).min(OpenBlock::MAX_COLUMN);
        let line = Line::Begun;
        Some(self.opened(LexerState { line, ..state }, column, false))
    }
}
