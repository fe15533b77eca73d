//! The characters that a message must show by their codes, because a reader would not see them or
//! would take them for others. The tables are small, since they are a part of each parser that
//! displays an error in a text.

/// The ranges of white space, of format characters and of fillers, above ASCII and below U+10000.
const INVISIBLE: [(u16, u16); 16] = [
    (0x007f, 0x00a0),
    (0x00ad, 0x00ad),
    (0x034f, 0x034f),
    (0x061c, 0x061c),
    (0x115f, 0x1160),
    (0x1680, 0x1680),
    (0x17b4, 0x17b5),
    (0x180b, 0x180f),
    (0x2000, 0x200f),
    (0x2028, 0x202f),
    (0x205f, 0x206f),
    (0x3000, 0x3000),
    (0x3164, 0x3164),
    (0xfe00, 0xfe0f),
    (0xfeff, 0xfeff),
    (0xffa0, 0xffa0),
];

/// The first character of a range, the length of that, and the ASCII character that they all look
/// like, in order. The letters are Cyrillic and Greek.
const CONFUSABLE: [(u16, u8, u8); 33] = [
    (0x00b4, 1, b'\''),
    (0x00d7, 1, b'*'),
    (0x01c3, 1, b'!'),
    (0x02b9, 1, b'\''),
    (0x02bb, 3, b'\''),
    (0x02c6, 1, b'^'),
    (0x02dc, 1, b'~'),
    (0x037e, 1, b';'),
    (0x03bf, 1, b'o'),
    (0x0430, 1, b'a'),
    (0x0435, 1, b'e'),
    (0x043e, 1, b'o'),
    (0x0440, 1, b'p'),
    (0x0441, 1, b'c'),
    (0x0445, 1, b'x'),
    (0x0456, 1, b'i'),
    (0x2010, 6, b'-'),
    (0x2018, 4, b'\''),
    (0x201c, 4, b'"'),
    (0x2024, 1, b'.'),
    (0x2032, 1, b'\''),
    (0x2033, 1, b'"'),
    (0x2039, 1, b'<'),
    (0x203a, 1, b'>'),
    (0x2044, 1, b'/'),
    (0x2212, 1, b'-'),
    (0x2215, 1, b'/'),
    (0x2217, 1, b'*'),
    (0x2223, 1, b'|'),
    (0x2236, 1, b':'),
    (0x223c, 1, b'~'),
    (0x3001, 1, b','),
    (0x3002, 1, b'.'),
];

/// Whether a character is a control character, has no shape, or is white space other than the plain
/// space.
pub fn is_invisible(character: char) -> bool {
    match u16::try_from(character) {
        Ok(code) => code < 0x20 || INVISIBLE.iter().any(|it| it.0 <= code && code <= it.1),
        // The tags, and further variation selectors.
        Err(_) => u32::from(character) >> 12 == 0xe0,
    }
}

/// If the first character of a text that is not ASCII looks like one that is, returns the two.
pub fn confusable(text: &str) -> Option<(char, char)> {
    let mut characters = text.chars();
    let character = characters.find(|it| !it.is_ascii())?;
    let ascii = match u16::try_from(character).ok()? {
        // The full-width forms are in the order of ASCII.
        code @ 0xff01..=0xff5e => (code - 0xfee0) as u8,
        code => {
            // The optimizer would unroll a linear search into a kilobyte of code.
            let (first, length, ascii) = *CONFUSABLE.get(
                CONFUSABLE
                    .partition_point(|it| it.0 <= code)
                    .wrapping_sub(1),
            )?;
            (code - first < length.into()).then_some(ascii)?
        }
    };
    // A letter that begins a word of another script is not meant as a Latin one.
    let is_foreign_word = ascii.is_ascii_lowercase()
        && characters
            .as_str()
            .bytes()
            .next()
            .is_some_and(|it| !it.is_ascii());
    (!is_foreign_word).then_some((character, ascii.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_control_character_and_all_white_space_but_the_space_is_invisible() {
        for it in '\0'..='\u{3100}' {
            if it.is_control() || it.is_whitespace() {
                assert_eq!(is_invisible(it), it != ' ', "{it:?}");
            } else if it.is_ascii() {
                assert!(!is_invisible(it), "{it:?}");
            }
        }
    }

    #[test]
    fn a_letter_is_confusable_only_among_ascii() {
        assert_eq!(confusable("wh\u{456}le"), Some(('\u{456}', 'i')));
        assert_eq!(confusable("\u{441}лово"), None);
        assert_eq!(confusable("（）"), Some(('（', '(')));
    }
}
