//! `%indent`: the tokens that Python makes of line breaks and indentation.

use super::lexer::{Lexer, Read};
use super::place::{Line, Pile, Place};
use super::problem::Problem;
use lr_tables::Terminal;

const TAB_STOPS: u32 = 8;

/// An open block.
#[derive(Clone, Copy)]
struct Level {
    column: u32,
    /// Repair has deleted its `Indent`, so it gets no `Dedent`.
    is_silent: bool,
}

impl Level {
    /// Leaves a bit for `is_silent`.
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
        .min(Level::MAX_COLUMN);
    }
    (line.len(), column)
}

/// The offsets of the line breaks in some text, less those after a backslash.
fn breaks(skipped: &str) -> impl Iterator<Item = (usize, usize)> {
    let marks = skipped.match_indices(['\n', '\r']);
    marks.filter_map(|(at, _)| {
        let (before, rest) = skipped.split_at(at);
        let is_second = before.ends_with('\r') && rest.starts_with('\n');
        let length = 1 + usize::from(rest.starts_with("\r\n"));
        (!is_second && !before.ends_with('\\')).then_some((at, at + length))
    })
}

impl Lexer<'_> {
    pub(super) fn has_layout(&self) -> bool {
        !self.tables.lexer.layout.is_empty()
    }

    fn terminals(&self) -> [Terminal; 3] {
        [0, 1, 2].map(|at| self.tables.lexer.layout.get(at))
    }

    fn opened(&mut self, place: Place, column: u32, is_silent: bool) -> Place {
        let levels = self
            .piles
            .pushed(place.levels, column << 1 | u32::from(is_silent));
        Place { levels, ..place }
    }

    fn innermost(&self, levels: Pile) -> Option<(Level, Pile)> {
        let (top, rest) = self.piles.popped(levels)?;
        let level = Level {
            column: top >> 1,
            is_silent: top & 1 == 1,
        };
        Some((level, rest))
    }

    fn column(&self, levels: Pile) -> u32 {
        self.innermost(levels).map_or(0, |(level, _)| level.column)
    }

    /// Looks into the skip from `start` up to the place, and gives the `Newline` that it may have.
    pub(super) fn end_line(&self, place: &mut Place, start: usize) -> Option<Read> {
        if !self.has_layout() || place.brackets > 0 || self.in_comment(*place) {
            return None;
        }
        let mut breaks = breaks(&self.text[start..place.offset]);
        let first = breaks.next()?;
        let (_, next_line) = breaks.last().unwrap_or(first);
        let line = core::mem::replace(&mut place.line, Line::Blank(start + next_line));
        let [newline, ..] = self.terminals();
        (line == Line::Begun).then(|| Read::new(newline, start + first.0..start + first.1, *place))
    }

    /// Gives what comes before the token at the place, if that is the first of its line.
    pub(super) fn begin_line(&mut self, place: &mut Place) -> Option<Read> {
        let Line::Blank(start) = place.line else {
            return None;
        };
        let (length, column) = indentation(&self.text[start..place.offset]);
        if column <= self.column(place.levels) {
            place.line = Line::Opening(column);
            return self.close_block(place);
        }
        place.line = Line::Begun;
        let [_, indent, _] = self.terminals();
        Some(Read {
            deleted: self.opened(*place, column, true),
            ..Read::new(
                indent,
                start..start + length,
                self.opened(*place, column, false),
            )
        })
    }

    /// Gives the next `Dedent`, if the line that is opening has one.
    pub(super) fn close_block(&mut self, place: &mut Place) -> Option<Read> {
        let Line::Opening(column) = place.line else {
            return None;
        };
        let [.., dedent] = self.terminals();
        let here = place.offset..place.offset;
        while let Some((level, outer)) = self.innermost(place.levels)
            && level.column > column
        {
            place.levels = outer;
            if self.column(outer) < column {
                // The block goes on in this column, so that its further lines are no errors.
                place.line = Line::Begun;
                return Some(Read {
                    problem: Some(Problem::NoLevel),
                    ..Read::new(dedent, here, self.opened(*place, column, level.is_silent))
                });
            }
            if !level.is_silent {
                return Some(Read::new(dedent, here, *place));
            }
        }
        place.line = Line::Begun;
        None
    }

    /// Ends the last line, and then each block. Within brackets the text has just ended too early.
    pub(super) fn end_text(&self, mut place: Place) -> Option<Read> {
        if !self.has_layout() || place.brackets > 0 {
            return None;
        }
        let [newline, _, dedent] = self.terminals();
        let here = place.offset..place.offset;
        if core::mem::replace(&mut place.line, Line::Blank(place.offset)) == Line::Begun {
            return Some(Read::new(newline, here, place));
        }
        loop {
            let (level, outer) = self.innermost(place.levels)?;
            place.levels = outer;
            if !level.is_silent {
                return Some(Read::new(dedent, here, place));
            }
        }
    }

    /// An `Indent` that is put in opens a block of its own, which the next line closes.
    pub(super) fn inserted_layout(&mut self, place: Place, terminal: Terminal) -> Option<Place> {
        match self
            .tables
            .lexer
            .layout
            .iter()
            .position(|it| it == terminal)?
        {
            1 => {
                let column = (self.column(place.levels) + 1).min(Level::MAX_COLUMN);
                Some(self.opened(
                    Place {
                        line: Line::Begun,
                        ..place
                    },
                    column,
                    false,
                ))
            }
            _ => Some(place),
        }
    }
}
