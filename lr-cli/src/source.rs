//! Reads a file, in whatever encoding, and finds the grammars in it.

use crate::edits::Edit;
use crate::encoding::Encoding;
use crate::unit::Unit;
use crate::{rust, yacc};
use lr_core::ast::Dialect;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

const MAX_BYTES: u64 = 16 << 20;

pub struct Source {
    pub path: String,
    /// With `\n` for every line ending, unless it is [`verbatim`](Self::verbatim).
    pub text: String,
    pub dialect: Dialect,
    /// The file as it is stored.
    pub bytes: Vec<u8>,
    /// Those of `#[cfg]` that are set.
    pub options: Vec<String>,
    line_starts: Vec<usize>,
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
        let is_rust = match Path::new(path)
            .extension()
            .and_then(|extension| extension.to_str())
        {
            Some("rs") => true,
            Some("y" | "yy" | "ypp" | "yxx" | "yacc") => false,
            _ => text.contains("grammar!") && !text.lines().any(|line| line.starts_with("%%")),
        };
        Self {
            path: path.into(),
            line_starts: line_starts(&text),
            text,
            dialect: if is_rust {
                Dialect::Rust
            } else {
                Dialect::Yacc
            },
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

    /// With its own line endings, as a parser would be given it.
    pub fn verbatim(self) -> Self {
        let decoded = Encoding::of(&self.bytes).decode(&self.bytes);
        let characters = decoded.map(|(character, _)| character);
        let text: String = characters.skip_while(|&it| it == '\u{feff}').collect();
        Self {
            line_starts: line_starts(&text),
            text,
            ..self
        }
    }

    pub fn units(&self) -> Vec<Unit> {
        match self.dialect {
            Dialect::Rust => rust::read(&self.text, &self.options),
            Dialect::Yacc => {
                let stem = Path::new(&self.path)
                    .file_stem()
                    .filter(|stem| *stem != "-");
                let name = stem.map_or("grammar".into(), |stem| stem.to_string_lossy());
                vec![yacc::read(&self.text, &name)]
            }
        }
    }

    /// The file with these edits, in its own encoding and with its own line endings.
    pub fn edited(&self, edits: &[Edit]) -> Self {
        let encoding = Encoding::of(&self.bytes);
        let mut places = Vec::with_capacity(self.text.len() + 1);
        let mut line_ending = None;
        let mut end = 0;
        for (character, bytes) in characters(&self.bytes) {
            places.extend(std::iter::repeat_n(bytes.start, character.len_utf8()));
            end = bytes.end;
            if character == '\n' {
                line_ending.get_or_insert(&self.bytes[bytes]);
            }
        }
        places.push(end);
        let mut bytes = Vec::new();
        let mut copied = 0;
        for Edit { range, text } in edits {
            bytes.extend(&self.bytes[copied..places[range.start].max(copied)]);
            copied = places[range.end].max(copied);
            for line in text.split_inclusive('\n') {
                match line.strip_suffix('\n').zip(line_ending) {
                    Some((line, ending)) => {
                        encoding.encode(line, &mut bytes);
                        bytes.extend(ending);
                    }
                    None => encoding.encode(line, &mut bytes),
                }
            }
        }
        bytes.extend(&self.bytes[copied..]);
        Self::new(&self.path, &bytes).configured(&self.options)
    }

    /// The line and the column of an offset, from 1, in characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (line, bytes) = self.line(offset);
        (line, self.text[bytes.start..offset].chars().count() + 1)
    }

    /// The number, from 1, and the bytes of the line that has this offset.
    pub fn line(&self, offset: usize) -> (usize, Range<usize>) {
        let number = self.line_starts.partition_point(|&start| start <= offset);
        let start = self.line_starts[number - 1];
        let next = self.line_starts.get(number).copied();
        (number, start..next.unwrap_or(self.text.len()))
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    let later = text.match_indices('\n').map(|(at, _)| at + 1);
    std::iter::once(0).chain(later).collect()
}

/// Each character and its bytes, with `\n` for every line ending, and no byte-order mark.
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
