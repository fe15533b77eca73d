//! Detects, decodes and encodes the text encodings that `lr` accepts.
//!
//! UTF-16 and UTF-32 are recognised by a byte-order mark, or by the zero bytes in the first
//! character. Any other file is UTF-8, with Latin-1 for bytes that are not valid. Decoding never
//! fails.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// UTF-8 where it is valid, and Latin-1 for the bytes that are not.
    Latin1,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

/// Splits `bytes` into code units of `width` bytes each.
fn units(bytes: &[u8], width: usize, big_endian: bool) -> impl Iterator<Item = u32> {
    bytes.chunks_exact(width).map(move |unit| {
        let byte = |at| unit[if big_endian { at } else { width - 1 - at }];
        (0..width).fold(0, |number, at| number << 8 | u32::from(byte(at)))
    })
}

impl Encoding {
    pub fn of(bytes: &[u8]) -> Self {
        let (wide, is_marked) = match bytes {
            [0xff, 0xfe, 0, 0, ..] => (Self::Utf32 { big_endian: false }, true),
            [0, 0, 0xfe, 0xff, ..] => (Self::Utf32 { big_endian: true }, true),
            [0xff, 0xfe, ..] => (Self::Utf16 { big_endian: false }, true),
            [0xfe, 0xff, ..] => (Self::Utf16 { big_endian: true }, true),
            [1..=255, 0, 0, 0, ..] => (Self::Utf32 { big_endian: false }, false),
            [0, 0, 0, 1..=255, ..] => (Self::Utf32 { big_endian: true }, false),
            [1..=255, 0, ..] => (Self::Utf16 { big_endian: false }, false),
            [0, 1..=255, ..] => (Self::Utf16 { big_endian: true }, false),
            _ if str::from_utf8(bytes).is_ok() => return Self::Utf8,
            _ => return Self::Latin1,
        };
        // A UTF-8 file can also have a NUL near its start, so without a byte-order mark, NULs must
        // be frequent throughout.
        let nuls = bytes.iter().filter(|&&byte| byte == 0).count();
        let looks_wide = bytes.len().is_multiple_of(2) && 4 * nuls > bytes.len();
        match is_marked || looks_wide || str::from_utf8(bytes).is_err() {
            true => wide,
            false => Self::Utf8,
        }
    }

    /// Returns each character with the number of bytes that encode it.
    pub fn decode(self, bytes: &[u8]) -> Box<dyn Iterator<Item = (char, usize)> + '_> {
        let or_unknown = |it: Option<char>| it.unwrap_or(char::REPLACEMENT_CHARACTER);
        match self {
            Self::Utf8 | Self::Latin1 => Box::new(bytes.utf8_chunks().flat_map(|chunk| {
                let valid = chunk.valid().chars().map(|it| (it, it.len_utf8()));
                valid.chain(chunk.invalid().iter().map(|&byte| (byte.into(), 1)))
            })),
            Self::Utf16 { big_endian } => {
                let chars = char::decode_utf16(units(bytes, 2, big_endian).map(|it| it as u16));
                let chars = chars.map(move |it| or_unknown(it.ok()));
                Box::new(chars.map(|it| (it, 2 * it.len_utf16())))
            }
            Self::Utf32 { big_endian } => Box::new(
                units(bytes, 4, big_endian).map(move |it| (or_unknown(char::from_u32(it)), 4)),
            ),
        }
    }

    /// Appends the encoded text to `out`. New text in a Latin-1 file is written as UTF-8, which can
    /// represent every character.
    pub fn encode(self, text: &str, out: &mut Vec<u8>) {
        match self {
            Self::Utf8 | Self::Latin1 => out.extend(text.bytes()),
            Self::Utf16 { big_endian } => {
                let bytes = if big_endian {
                    u16::to_be_bytes
                } else {
                    u16::to_le_bytes
                };
                out.extend(text.encode_utf16().flat_map(bytes));
            }
            Self::Utf32 { big_endian } => {
                let bytes = if big_endian {
                    u32::to_be_bytes
                } else {
                    u32::to_le_bytes
                };
                out.extend(text.chars().map(u32::from).flat_map(bytes));
            }
        }
    }
}
