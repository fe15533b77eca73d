//! [`LineIndex`], which converts many offsets of one text to lines and columns, and back.

use super::as_text::AsText;
use super::location::Location;
use crate::core::text::{Character, Characters};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::count_steps;

/// The lines of a text, for finding many places in it. Making it reads the text once, and each
/// call is then a binary search, however long the lines are. It does not borrow the text.
///
/// In every method, an offset past the end of the text is treated as the end, and an offset inside
/// a character as the start of that character.
///
/// ```
/// let text = "one\ntwo three";
/// let lines = lr_runtime::LineIndex::new(text);
/// let places = [0, 4, 8].map(|offset| lines.locate(offset).to_string());
/// assert_eq!(places, ["1:1", "2:1", "2:5"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    length: usize,
    /// Where each line begins. The first begins after a byte-order mark, which is not a column.
    line_starts: Vec<usize>,
    /// The lines without their endings, as LSP counts them. There, a lone `\r` also ends a line.
    lsp_lines: Vec<Range<usize>>,
    /// The whole text, divided into runs. An ASCII text has only one.
    runs: Vec<Run>,
}

/// Consecutive characters that all take the same number of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    start: Prefix,
    bytes_per_character: usize,
}

/// The length of the text up to some character, in each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Prefix {
    bytes: usize,
    characters: usize,
    utf16_units: usize,
}

impl Run {
    fn utf16_units_per_character(self) -> usize {
        if self.bytes_per_character == 4 { 2 } else { 1 }
    }

    /// The text up to the point that lies this many characters into the run.
    fn prefix(self, characters: usize) -> Prefix {
        Prefix {
            bytes: self.start.bytes + characters * self.bytes_per_character,
            characters: self.start.characters + characters,
            utf16_units: self.start.utf16_units + characters * self.utf16_units_per_character(),
        }
    }

    /// The text up to the start of the character that contains an offset.
    fn prefix_at(self, offset: usize) -> Prefix {
        self.prefix((offset - self.start.bytes) / self.bytes_per_character)
    }
}

/// The index of the last item that `is_reached` holds for, or 0 if there is none.
fn last_reached<T>(items: &[T], is_reached: impl Fn(&T) -> bool) -> usize {
    let counted = |item: &T| {
        count_steps(1);
        is_reached(item)
    };
    items.partition_point(counted).saturating_sub(1)
}

impl LineIndex {
    /// Reads a text, which is a `str` or bytes. A byte that is not UTF-8 counts as one character.
    ///
    /// ```
    /// let lines = lr_runtime::LineIndex::new("a\nb");
    /// assert_eq!(lines.locate(2).line, 2);
    /// assert_eq!(lr_runtime::LineIndex::new(b"\xff\xfea").locate(2).column, 3);
    /// ```
    #[must_use]
    pub fn new<Steps>(text: &(impl AsText<Steps> + ?Sized)) -> Self {
        Self::of_bytes(text.text_bytes())
    }

    fn of_bytes(text: &[u8]) -> Self {
        let mut line_starts = vec![text.byte_order_mark_length()];
        let (mut lsp_lines, mut lsp_line_start) = (Vec::new(), 0);
        let mut runs = Vec::new();
        let mut run = Run {
            start: Prefix::default(),
            bytes_per_character: 1,
        };
        for (offset, Character { value, bytes }) in text.character_indices() {
            if bytes.len() != run.bytes_per_character {
                runs.push(run);
                run = Run {
                    start: run.prefix_at(offset),
                    bytes_per_character: bytes.len(),
                };
            }
            if value == '\n' {
                line_starts.push(offset + 1);
            }
            // The `\n` of a `\r\n` comes before the start of the next line.
            if matches!(value, '\n' | '\r') && offset >= lsp_line_start {
                lsp_lines.push(lsp_line_start..offset);
                lsp_line_start = offset + 1 + usize::from(text[offset..].starts_with(b"\r\n"));
            }
        }
        runs.push(run);
        lsp_lines.push(lsp_line_start..text.len());
        Self {
            length: text.len(),
            line_starts,
            lsp_lines,
            runs,
        }
    }

    fn prefix_at(&self, offset: usize) -> Prefix {
        let offset = offset.min(self.length);
        self.runs[last_reached(&self.runs, |run| run.start.bytes <= offset)].prefix_at(offset)
    }

    /// Returns the line and column of a byte offset, as [`Span::locate`](crate::Span::locate) does.
    ///
    /// ```
    /// // The `é` takes two bytes, but one column.
    /// let location = lr_runtime::LineIndex::new("a\né = 1").locate(5);
    /// assert_eq!((location.line, location.column), (2, 3));
    /// ```
    #[must_use]
    pub fn locate(&self, offset: usize) -> Location {
        let line = last_reached(&self.line_starts, |&start| start <= offset);
        let [start, at] = [self.line_starts[line], offset].map(|it| self.prefix_at(it).characters);
        Location {
            line: 1 + line,
            column: 1 + at.saturating_sub(start),
        }
    }

    /// Returns the `(line, character)` of a byte offset, as the Language Server Protocol counts:
    /// from 0, and in UTF-16 code units. A line ends in `\n`, `\r\n` or `\r`, and a byte-order mark
    /// counts as any other character does.
    ///
    /// ```
    /// // The clef takes four bytes, and two code units.
    /// assert_eq!(lr_runtime::LineIndex::new("a\r\n𝄞b").to_utf16(7), (1, 2));
    /// ```
    #[must_use]
    pub fn to_utf16(&self, offset: usize) -> (usize, usize) {
        let line = last_reached(&self.lsp_lines, |line| line.start <= offset);
        let Range { start, end } = self.lsp_lines[line];
        let [start, at] = [start, offset.min(end)].map(|it| self.prefix_at(it).utf16_units);
        (line, at - start)
    }

    /// Returns the byte offset of a position that [`to_utf16`](Self::to_utf16) would give.
    ///
    /// A character past the end of its line gives the offset of the line's ending, and a line past
    /// the last gives the end of the text. The middle of a surrogate pair gives its start.
    ///
    /// ```
    /// let lines = lr_runtime::LineIndex::new("a\r\n𝄞b");
    /// assert_eq!(lines.from_utf16(1, 2), 7);
    /// assert_eq!((lines.from_utf16(0, 99), lines.from_utf16(99, 0)), (1, 8));
    /// ```
    #[must_use]
    pub fn from_utf16(&self, line: usize, character: usize) -> usize {
        let Some(line) = self.lsp_lines.get(line) else {
            return self.length;
        };
        let [start, end] = [line.start, line.end].map(|it| self.prefix_at(it).utf16_units);
        let units = start + character.min(end - start);
        let run = self.runs[last_reached(&self.runs, |run| run.start.utf16_units <= units)];
        let characters = (units - run.start.utf16_units) / run.utf16_units_per_character();
        run.prefix(characters).bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::span::Span;
    use alloc::string::String;

    /// Walks through a text, and lists each position of LSP with its offset.
    fn lsp_positions(text: &str) -> Vec<((usize, usize), usize)> {
        let (mut all, mut position) = (Vec::new(), (0, 0));
        for (offset, character) in text.char_indices() {
            if character == '\n' && text[..offset].ends_with('\r') {
                continue;
            }
            all.push((position, offset));
            position = match character {
                '\n' | '\r' => (position.0 + 1, 0),
                _ => (position.0, position.1 + character.len_utf16()),
            };
        }
        all.push((position, text.len()));
        all
    }

    #[test]
    fn it_agrees_with_a_walk_through_random_texts() {
        let random = &mut fastrand::Rng::with_seed(1);
        let characters = ['a', 'a', '\n', '\r', 'é', '€', '𝄞', '\u{feff}'];
        for _ in 0..3_000 {
            let length = random.usize(..12);
            let text = String::from_iter((0..length).map(|_| characters[random.usize(..8)]));
            let (lines, positions) = (LineIndex::new(&text), lsp_positions(&text));
            for offset in (0..text.len() + 2).chain([usize::MAX]) {
                assert_eq!(
                    lines.locate(offset),
                    Span::empty(offset).locate(&text),
                    "{text:?}"
                );
                let (position, _) = positions.iter().rfind(|it| it.1 <= offset).unwrap();
                assert_eq!(lines.to_utf16(offset), *position, "{text:?} {offset}");
            }
            for line in [0, 1, 2, 3, usize::MAX] {
                for character in (0..8).chain([usize::MAX]) {
                    let (_, offset) = positions
                        .iter()
                        .rfind(|it| it.0 <= (line, character))
                        .unwrap();
                    assert_eq!(lines.from_utf16(line, character), *offset, "{text:?}");
                }
            }
        }
    }

    #[test]
    fn a_place_in_a_long_line_takes_few_steps() {
        let text = "aé".repeat(50_000);
        let lines = LineIndex::new(&text);
        let before = lr_tables::steps_taken();
        assert_eq!(lines.locate(text.len()).column, 100_001);
        assert_eq!(lines.to_utf16(text.len()), (0, 100_000));
        assert_eq!(lines.from_utf16(0, 100_000), text.len());
        assert!(lr_tables::steps_taken() - before < 200);
    }
}
