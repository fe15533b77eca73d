//! `%indent`: the tokens `Newline`, `Indent` and `Dedent`, which are made of line breaks and
//! indentation as in Python.
//!
//! The tokenizer calls in here at three points: after each skip, before the first token of a line,
//! and at the end of the text. All that is remembered in between is part of the [`LexerState`].

use super::bad_token::BadToken;
use super::state::{LexerState, Line, StackId};
use super::tokenizer::{Scanned, Tokenizer};
use lr_tables::Terminal;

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

/// How many bytes of a line are indentation, and the column after them.
fn indentation(line: &str) -> (usize, u32) {
    let mut column: u32 = 0;
    for (at, byte) in line.bytes().enumerate() {
        column = match byte {
            b' ' => column + 1,
            b'\t' => (column + 1).next_multiple_of(TAB_STOPS),
            b'\x0c' => 0,
            _ => return (at, column),
        }
        .min(OpenBlock::MAX_COLUMN);
    }
    (line.len(), column)
}

/// The start and end of each line break in some text, except those that follow a backslash.
fn breaks(skipped: &str) -> impl Iterator<Item = (usize, usize)> {
    let marks = skipped.match_indices(['\n', '\r']);
    marks.filter_map(|(at, _)| {
        let (before, rest) = skipped.split_at(at);
        let is_second = before.ends_with('\r') && rest.starts_with('\n');
        let length = 1 + usize::from(rest.starts_with("\r\n"));
        (!is_second && !before.ends_with('\\')).then_some((at, at + length))
    })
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

    /// Looks for line breaks in the skip that began at `start`, and returns the `Newline` if it ends
    /// a line that has tokens.
    pub(super) fn end_line(&self, state: &mut LexerState, start: usize) -> Option<Scanned> {
        if !self.has_indent() || state.brackets > 0 || self.in_comment(*state) {
            return None;
        }
        let mut breaks = breaks(&self.text[start..state.offset]);
        let first = breaks.next()?;
        let (_, next_line) = breaks.last().unwrap_or(first);
        let line = core::mem::replace(&mut state.line, Line::Blank(start + next_line));
        let [newline, ..] = self.terminals();
        (line == Line::Begun)
            .then(|| Scanned::new(newline, start + first.0..start + first.1, *state))
    }

    /// Returns the `Indent` or `Dedent` that comes before the next token, if that begins a line.
    pub(super) fn begin_line(&mut self, state: &mut LexerState) -> Option<Scanned> {
        let Line::Blank(start) = state.line else {
            return None;
        };
        let (length, column) = indentation(&self.text[start..state.offset]);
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
                start..start + length,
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
