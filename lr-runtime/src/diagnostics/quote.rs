//! Shows a piece of the user's text in a diagnostic.

use crate::core::error::Excerpt;
use crate::core::text::{Character, Characters};
use crate::core::unicode::{confusable, is_invisible};
use alloc::format;
use alloc::string::{String, ToString};

/// Returns a text in backticks, shortened, and with the codes of its invisible and confusable
/// characters.
pub(crate) fn quote(text: impl AsRef<[u8]>) -> String {
    /// Nearly every name is shorter than this.
    const MOST_CHARACTERS: usize = 32;
    Excerpt::at_most(text.as_ref(), MOST_CHARACTERS).to_string()
}

/// Returns the help for a text that has a character which is not what it seems, if it has one.
pub(crate) fn character_hint(text: &[u8]) -> Option<String> {
    if let Some((character, ascii)) = confusable(&String::from_utf8_lossy(text)) {
        let code = u32::from(character);
        return Some(format!(
            "`{character}` (U+{code:04X}) looks like `{ascii}`, but it is another character"
        ));
    }
    let character = text
        .chars()
        .find(|&it| is_invisible(it) && !matches!(it, '\t' | '\r' | '\n'))?;
    let code = u32::from(character);
    Some(match character.is_whitespace() {
        true => format!("U+{code:04X} looks like a space, but it is another character"),
        false => format!("U+{code:04X} is an invisible character"),
    })
}

/// Returns the help for the last character in a text that looks like a quote and is not one.
pub(crate) fn hint_for_false_quote(text: &[u8]) -> Option<String> {
    let looks_like_quote = |it: &Character| {
        confusable(it.value.encode_utf8(&mut [0; 4])).is_some_and(|it| matches!(it.1, '"' | '\''))
    };
    character_hint(text.characters().rfind(looks_like_quote)?.bytes)
}
