//! The two types that a text may have, `str` and `[u8]`, and how its characters are read.
//!
//! The lexer, recovery and diagnostics work on the bytes of a text, whichever type it has. Where they
//! need a character, they decode just that one with [`Characters`]. The type matters only where a
//! piece of the text is handed to the user's code, and [`Text`] keeps it until then.

use core::ops::Range;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A text of either type, for code that is not generic.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    Str(&'a str),
    Bytes(&'a [u8]),
}

impl<'a> Text<'a> {
    #[inline]
    pub fn as_bytes(self) -> &'a [u8] {
        match self {
            Self::Str(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// Returns `None` if the range is out of bounds, or if it would split a character of a `str`.
    #[inline]
    pub fn get(self, range: Range<usize>) -> Option<Self> {
        match self {
            Self::Str(text) => text.get(range).map(Self::Str),
            Self::Bytes(bytes) => bytes.get(range).map(Self::Bytes),
        }
    }

    /// Returns a piece whose ends the lexer has found, so that they are known to be valid.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Self {
        match self {
            Self::Str(text) => Self::Str(&text[range]),
            Self::Bytes(bytes) => Self::Bytes(&bytes[range]),
        }
    }
}

/// The type of a grammar's input.
pub trait TextType:
    core::ops::Index<Range<usize>, Output = Self> + core::fmt::Debug + 'static
{
    fn to_text(&self) -> Text<'_>;

    /// Undoes [`to_text`](Self::to_text). Any text can also be taken as bytes.
    fn from_text(text: Text<'_>) -> &Self;
}

impl TextType for str {
    #[inline]
    fn to_text(&self) -> Text<'_> {
        Text::Str(self)
    }

    #[inline]
    fn from_text(text: Text<'_>) -> &Self {
        match text {
            Text::Str(text) => text,
            Text::Bytes(_) => unreachable!("only a grammar with `%bytes` is given bytes"),
        }
    }
}

impl TextType for [u8] {
    #[inline]
    fn to_text(&self) -> Text<'_> {
        Text::Bytes(self)
    }

    #[inline]
    fn from_text(text: Text<'_>) -> &Self {
        text.as_bytes()
    }
}

/// A character in UTF-8, or a single byte that is not a part of one.
#[derive(Clone, Copy)]
pub struct Character<'a> {
    /// This is U+FFFD for such a byte.
    pub value: char,
    pub bytes: &'a [u8],
}

impl Character<'_> {
    pub fn is_valid(self) -> bool {
        self.value.len_utf8() == self.bytes.len()
    }
}

/// The iterator of [`Characters::characters`].
#[derive(Clone)]
pub struct Decoder<'a>(&'a [u8]);

impl<'a> Iterator for Decoder<'a> {
    type Item = Character<'a>;

    fn next(&mut self) -> Option<Character<'a>> {
        let first = *self.0.first()?;
        let decoded = match first.is_ascii() {
            true => Some(first.into()),
            false => (self.0.get(..first.leading_ones() as usize))
                .and_then(|bytes| core::str::from_utf8(bytes).ok()?.chars().next()),
        };
        let bytes;
        (bytes, self.0) = self.0.split_at(decoded.map_or(1, char::len_utf8));
        let value = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
        Some(Character { value, bytes })
    }
}

impl DoubleEndedIterator for Decoder<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let last;
        (self.0, last) = (self.0).split_at(self.0.character_start(self.0.len().checked_sub(1)?));
        Self(last).next()
    }
}

/// Reads bytes as UTF-8, in which each invalid byte counts as a character of its own. Every method
/// looks only at the characters that it is asked for.
pub trait Characters {
    fn characters(&self) -> Decoder<'_>;

    /// The start of the character that contains an offset. An offset past the end gives the end.
    fn character_start(&self, offset: usize) -> usize;

    /// The text up to its first `\n` or `\r\n`.
    fn first_line(&self) -> &Self;

    /// The text without the spaces and tabs at its end.
    fn trim_blanks_end(&self) -> &Self;

    /// The length of the byte-order mark at the start of the text, or 0 if it has none.
    fn byte_order_mark_length(&self) -> usize;

    fn chars(&self) -> impl DoubleEndedIterator<Item = char> {
        self.characters().map(|it| it.value)
    }

    /// Each character with its offset.
    fn character_indices(&self) -> impl Iterator<Item = (usize, Character<'_>)> {
        self.characters().scan(0, |end, it| {
            Some((core::mem::replace(end, *end + it.bytes.len()), it))
        })
    }

    fn starts_with_char(&self, test: impl FnOnce(char) -> bool) -> bool {
        self.chars().next().is_some_and(test)
    }

    fn ends_with_char(&self, test: impl FnOnce(char) -> bool) -> bool {
        self.chars().next_back().is_some_and(test)
    }
}

impl Characters for [u8] {
    fn characters(&self) -> Decoder<'_> {
        Decoder(self)
    }

    fn character_start(&self, offset: usize) -> usize {
        let Some(0x80..0xc0) = self.get(offset) else {
            return offset.min(self.len());
        };
        let covers_offset = |&start: &usize| {
            (self[start..].characters().next()).is_some_and(|it| start + it.bytes.len() > offset)
        };
        (offset.saturating_sub(3)..offset)
            .find(covers_offset)
            .unwrap_or(offset)
    }

    fn first_line(&self) -> &Self {
        match self.iter().position(|&it| it == b'\n') {
            Some(end) => self[..end].strip_suffix(b"\r").unwrap_or(&self[..end]),
            None => self,
        }
    }

    fn trim_blanks_end(&self) -> &Self {
        let last = self.iter().rposition(|it| !b" \t".contains(it));
        &self[..last.map_or(0, |at| at + 1)]
    }

    fn byte_order_mark_length(&self) -> usize {
        BYTE_ORDER_MARK.len() * usize::from(self.starts_with(BYTE_ORDER_MARK))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn characters_are_those_of_the_standard_library_from_either_end() {
        let alphabet = b"a\x80\x90\xa0\xbf\xc0\xc3\xe0\xed\xf0\xf4\xff";
        for number in 0..alphabet.len().pow(4) {
            let digit = |place| alphabet[number / alphabet.len().pow(place) % alphabet.len()];
            let bytes = [digit(0), digit(1), digit(2), digit(3), 0x80];
            let wanted = Vec::from_iter(bytes.utf8_chunks().flat_map(|chunk| {
                let invalid = chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER);
                chunk.valid().chars().chain(invalid)
            }));
            assert!(bytes.chars().eq(wanted.iter().copied()), "{bytes:x?}");
            assert!(bytes.chars().rev().eq(wanted.into_iter().rev()));
        }
    }
}
