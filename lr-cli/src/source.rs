//! Reads a file, in whatever encoding, and finds the grammars in it.

use crate::unit::Unit;
use crate::{rust, yacc};
use lr_core::ast::Dialect;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

const MAX_BYTES: u64 = 16 << 20;

pub struct Source {
    pub path: String,
    /// With `\n` for every line ending.
    pub text: String,
    pub dialect: Dialect,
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
        let text = decode(bytes)
            .trim_start_matches('\u{feff}')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let is_rust = match Path::new(path)
            .extension()
            .and_then(|extension| extension.to_str())
        {
            Some("rs") => true,
            Some("y" | "yy" | "ypp" | "yxx" | "yacc") => false,
            _ => text.contains("grammar!") && !text.lines().any(|line| line.starts_with("%%")),
        };
        let line_starts = std::iter::once(0)
            .chain(text.match_indices('\n').map(|(at, _)| at + 1))
            .collect();
        Self {
            path: path.into(),
            text,
            dialect: if is_rust {
                Dialect::Rust
            } else {
                Dialect::Yacc
            },
            line_starts,
        }
    }

    pub fn units(&self) -> Vec<Unit> {
        match self.dialect {
            Dialect::Rust => rust::read(&self.text),
            Dialect::Yacc => {
                let stem = Path::new(&self.path)
                    .file_stem()
                    .filter(|stem| *stem != "-");
                let name = stem.map_or("grammar".into(), |stem| stem.to_string_lossy());
                vec![yacc::read(&self.text, &name)]
            }
        }
    }

    /// The number, from 1, and the bytes of the line that has this offset.
    pub fn line(&self, offset: usize) -> (usize, Range<usize>) {
        let number = self.line_starts.partition_point(|&start| start <= offset);
        let start = self.line_starts[number - 1];
        let next = self.line_starts.get(number).copied();
        (number, start..next.unwrap_or(self.text.len()))
    }
}

/// UTF-16 or UTF-32 if it looks like it, and otherwise UTF-8, with Latin-1 for the bytes that are
/// not.
fn decode(bytes: &[u8]) -> String {
    let units = |width: usize, big: bool| {
        let value = move |unit: &[u8]| {
            (0..width).fold(0, |n, at| {
                n << 8 | u32::from(unit[if big { at } else { width - 1 - at }])
            })
        };
        bytes.chunks_exact(width).map(value)
    };
    let utf32 = |big| {
        units(4, big)
            .map(|unit| char::from_u32(unit).unwrap_or('\u{fffd}'))
            .collect()
    };
    let utf16 =
        |big| String::from_utf16_lossy(&units(2, big).map(|unit| unit as u16).collect::<Vec<_>>());
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf32(true),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(false),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(true),
        _ => bytes
            .utf8_chunks()
            .flat_map(|chunk| {
                chunk
                    .valid()
                    .chars()
                    .chain(chunk.invalid().iter().map(|&byte| byte.into()))
            })
            .collect(),
    }
}
