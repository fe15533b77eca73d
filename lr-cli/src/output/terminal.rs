//! Escapes control characters, so that none from a grammar, an input or a file name reaches a
//! terminal, which would interpret it as a command.
//!
//! Everything that `lr` prints passes through this module. JSON and Rust are escaped in their own
//! syntax, so that their meaning does not change.

use rustc_lexer::TokenKind;
use std::borrow::Cow;
use std::io::Write;

/// The language of an output, which decides how a character is escaped in it.
#[derive(Clone, Copy, Default)]
pub enum Language {
    #[default]
    Text,
    Json,
    Rust,
}

/// Whether this is a C0 or C1 control character, or a mark that changes the direction of text.
pub fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Line feeds and tabs are the only control characters that are safe to print.
fn is_unsafe(character: char) -> bool {
    is_control(character) && !matches!(character, '\n' | '\t')
}

fn replace(
    text: &str,
    is_escaped: fn(char) -> bool,
    escaped: impl Fn(char) -> String,
) -> Cow<'_, str> {
    if !text.contains(is_escaped) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match is_escaped(character) {
            true => safe += &escaped(character),
            false => safe.push(character),
        }
    }
    safe.into()
}

fn rust_escape(character: char) -> String {
    character.escape_default().to_string()
}

/// Writes each control character except line feeds and tabs as a Rust escape, such as `\u{1b}`.
pub fn escape(text: &str) -> Cow<'_, str> {
    replace(text, is_unsafe, rust_escape)
}

/// Like [`escape`], but also escapes line feeds and tabs, because a name must stay on its line and
/// in its column.
pub fn escape_name(name: &str) -> Cow<'_, str> {
    replace(name, is_control, rust_escape)
}

/// Replaces each control character by one visible character, so that the carets under a line of
/// source stay aligned.
pub fn mask(text: &str) -> Cow<'_, str> {
    // Unicode has a picture of each C0 control.
    let picture = |it: char| char::from_u32(0x2400 + u32::from(it)).filter(|_| it < ' ');
    replace(text, is_unsafe, |it| {
        picture(it).unwrap_or(char::REPLACEMENT_CHARACTER).into()
    })
}

/// Escapes one Rust token without changing its meaning.
fn escape_token(kind: TokenKind, token: &str) -> Cow<'_, str> {
    if !token.contains(is_unsafe) {
        return token.into();
    }
    // Raw strings have no escapes, and byte literals have different ones, so literals are written
    // again from their values.
    match (kind, syn::parse_str(token)) {
        (TokenKind::Whitespace, _) => token.replace(is_unsafe, " ").into(),
        (_, Ok(syn::Lit::Str(text))) => format!("{:?}", text.value()).into(),
        (_, Ok(syn::Lit::ByteStr(bytes))) => {
            format!("b\"{}\"", bytes.value().escape_ascii()).into()
        }
        (_, Ok(syn::Lit::Byte(byte))) => format!("b'{}'", byte.value().escape_ascii()).into(),
        _ => escape(token),
    }
}

impl Language {
    pub(super) fn escape(self, text: &str) -> Cow<'_, str> {
        match self {
            // In JSON, control characters can only occur inside strings, and each fits in one `\u`
            // escape.
            Self::Json => replace(text, is_unsafe, |it| format!("\\u{:04x}", u32::from(it))),
            Self::Rust if text.contains(is_unsafe) => {
                let mut rest = text;
                let tokens = rustc_lexer::tokenize(text).map(|token| {
                    let written;
                    (written, rest) = rest.split_at(token.len);
                    escape_token(token.kind, written)
                });
                tokens.collect::<String>().into()
            }
            Self::Text | Self::Rust => escape(text),
        }
    }
}

/// Prints to standard error. The messages are not escaped here, because that would destroy their
/// colours. [`render`](crate::output::render) has already escaped their text.
pub fn print_messages(messages: &str) {
    // If standard error is closed, there is nowhere to report that.
    let _ = anstream::stderr().write_all(messages.as_bytes());
}
