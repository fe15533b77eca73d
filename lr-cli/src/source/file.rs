//! A file in memory, both as its original bytes and as decoded text.
//!
//! Readers and diagnostics work on the text, which is UTF-8 with `\n` line endings. Edits are
//! mapped back to the bytes, so that `lr fix` leaves the encoding and the line endings as they
//! were.

use crate::source::edits::Edit;
use crate::source::encoding::Encoding;
use crate::source::notation::Notation;
use crate::source::unit::Unit;
use lr_runtime::{LineIndex, Location};
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

const MAX_BYTES: u64 = 16 << 20;

#[derive(Clone)]
pub struct Source {
    pub path: String,
    /// The decoded text. Every line ending is `\n`, unless the source was made
    /// [`verbatim`](Self::verbatim).
    pub text: String,
    pub notation: Notation,
    /// The file as it is stored.
    pub bytes: Vec<u8>,
    /// The `#[cfg]` options that are set, such as `feature="full"`.
    pub options: Vec<String>,
    pub lines: LineIndex,
}

impl Source {
    pub fn read(path: &Path) -> io::Result<Self> {
        let reader: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            Box::new(std::fs::File::open(path)?)
        };
        let mut bytes = Vec::new();
        if reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
            return Err(io::Error::other(format!(
                "it is larger than {} MiB",
                MAX_BYTES >> 20
            )));
        }
        Ok(Self::new(&path.to_string_lossy(), &bytes))
    }

    pub fn new(path: &str, bytes: &[u8]) -> Self {
        let text: String = characters(bytes).map(|(character, _)| character).collect();
        Self {
            path: path.into(),
            lines: LineIndex::new(&text),
            notation: Notation::of(path, &text),
            text,
            bytes: bytes.into(),
            options: Vec::new(),
        }
    }

    pub fn configured(self, options: &[String]) -> Self {
        Self {
            options: options.into(),
            ..self
        }
    }

    /// Restores the file's own line endings and byte-order mark in the text, as a compiled parser
    /// would see them.
    pub fn verbatim(self) -> Self {
        let decoded = Encoding::of(&self.bytes).decode(&self.bytes);
        let text: String = decoded.map(|(character, _)| character).collect();
        Self {
            lines: LineIndex::new(&text),
            text,
            ..self
        }
    }

    /// Returns the file's name without its extension, which is the name of a grammar that declares
    /// none.
    pub fn stem(&self) -> String {
        let stem = Path::new(&self.path).file_stem();
        (stem.filter(|stem| *stem != "-"))
            .map_or("grammar".into(), |it| it.to_string_lossy().into())
    }

    /// Applies edits to the grammar `unit`. The result has this file's encoding and line endings.
    pub fn edited(&self, unit: &Unit, edits: &[Edit]) -> Self {
        let encoding = Encoding::of(&self.bytes);
        let mut byte_offsets = Vec::with_capacity(self.text.len() + 1);
        let mut line_ending = None;
        let mut end = 0;
        for (character, bytes) in characters(&self.bytes) {
            byte_offsets.extend(std::iter::repeat_n(bytes.start, character.len_utf8()));
            end = bytes.end;
            if character == '\n' {
                line_ending.get_or_insert(&self.bytes[bytes]);
            }
        }
        byte_offsets.push(end);
        let spellings = self.spellings(unit, edits, &byte_offsets);
        let encode = |mut text: &str, bytes: &mut Vec<u8>| {
            while let Some(character) = text.chars().next() {
                let known = spellings.iter().find(|(name, _)| text.starts_with(name));
                let length = known.map_or(character.len_utf8(), |(name, _)| name.len());
                match known {
                    Some((_, spelling)) => bytes.extend(*spelling),
                    None => encoding.encode(&text[..length], bytes),
                }
                text = &text[length..];
            }
        };
        let mut bytes = Vec::new();
        let mut copied = 0;
        for Edit { range, text } in edits {
            bytes.extend(&self.bytes[copied..byte_offsets[range.start].max(copied)]);
            copied = byte_offsets[range.end].max(copied);
            for line in text.split_inclusive('\n') {
                match line.strip_suffix('\n').zip(line_ending) {
                    Some((line, ending)) => {
                        encode(line, &mut bytes);
                        bytes.extend(ending);
                    }
                    None => encode(line, &mut bytes),
                }
            }
        }
        bytes.extend(&self.bytes[copied..]);
        Self::new(&self.path, &bytes).configured(&self.options)
    }

    /// Finds the original bytes of each non-ASCII name that `edits` mention, longest name first.
    ///
    /// In a file that mixes UTF-8 and Latin-1, one character has two possible encodings. An
    /// inserted name must use the same bytes as the grammar does, or Bison would treat it as a
    /// different token.
    fn spellings(&self, unit: &Unit, edits: &[Edit], byte_offsets: &[usize]) -> Vec<(&str, &[u8])> {
        let is_plain = edits.iter().all(|edit| edit.text.is_ascii());
        if is_plain || Encoding::of(&self.bytes) != Encoding::Latin1 {
            return Vec::new();
        }
        let ranges = unit.ranges.iter().cloned();
        let mut spellings: Vec<_> = ranges
            .map(|Range { start, end }| {
                (
                    &self.text[start..end],
                    &self.bytes[byte_offsets[start]..byte_offsets[end]],
                )
            })
            .filter(|(name, _)| !name.is_ascii() && edits.iter().any(|it| it.text.contains(name)))
            .collect();
        spellings.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        spellings
    }

    /// Returns `None` if the file is UTF-8. Otherwise it returns the range of the first invalid
    /// byte, which only a Latin-1 file has, and a sentence that says how the file was decoded.
    pub fn non_utf8_details(&self) -> Option<(Option<Range<usize>>, String)> {
        Some(match Encoding::of(&self.bytes) {
            Encoding::Utf8 => return None,
            Encoding::Utf16 { .. } => (None, "it is read as UTF-16".into()),
            Encoding::Utf32 { .. } => (None, "it is read as UTF-32".into()),
            Encoding::Latin1 => {
                let chunk = self.bytes.utf8_chunks().next()?;
                let (before, byte) = (chunk.valid(), *chunk.invalid().first()?);
                let start = match self.text.starts_with(before) {
                    true => before.len(),
                    // Decoding removed a byte-order mark or carriage returns, so the offsets
                    // differ.
                    false => characters(before.as_bytes())
                        .map(|(it, _)| it.len_utf8())
                        .sum(),
                };
                let explanation =
                    format!("the byte 0x{byte:02X} and any like it are read as Latin-1");
                (
                    Some(start..start + char::from(byte).len_utf8()),
                    explanation,
                )
            }
        })
    }

    /// Returns the line and the column of an offset. Both start at 1, and columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let Location { line, column } = self.lines.locate(offset);
        (line, column)
    }

    /// Returns the number, starting at 1, and the range of the line that contains this offset. A
    /// byte-order mark is not part of the first line.
    pub fn line(&self, offset: usize) -> (usize, Range<usize>) {
        let (before, after) = self.text.as_bytes().split_at(offset.min(self.text.len()));
        let first_start = self.text.len() - self.text.trim_start_matches('\u{feff}').len();
        let start = before
            .iter()
            .rposition(|&it| it == b'\n')
            .map_or(first_start, |at| at + 1);
        let end = after
            .iter()
            .position(|&it| it == b'\n')
            .map_or(self.text.len(), |at| offset + at + 1);
        (self.lines.locate(offset).line, start..end)
    }
}

/// Decodes each character, with the range of its bytes. Every line ending becomes `\n`, and a
/// byte-order mark is dropped.
fn characters(bytes: &[u8]) -> impl Iterator<Item = (char, Range<usize>)> {
    let mut decoded = Encoding::of(bytes).decode(bytes).peekable();
    let mut end = 0;
    let all = std::iter::from_fn(move || {
        let (character, length) = decoded.next()?;
        let feed = decoded.next_if(|&(next, _)| (character, next) == ('\r', '\n'));
        let start = end;
        end += length + feed.map_or(0, |(_, length)| length);
        Some((if character == '\r' { '\n' } else { character }, start..end))
    });
    all.skip_while(|(character, _)| *character == '\u{feff}')
}
