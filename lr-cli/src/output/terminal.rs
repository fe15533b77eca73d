//! Everything that the command prints goes out through here, so that no control character of a
//! grammar, an input or a file's name reaches a terminal, which would take it for a command.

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

/// The C0 and C1 controls, and the marks that change the direction of text.
pub fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Line feeds and tabs only lay a text out.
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

/// With each control character but line feeds and tabs written as in Rust, such as `\u{1b}`.
pub fn escape(text: &str) -> Cow<'_, str> {
    replace(text, is_unsafe, rust_escape)
}

/// The same for a name, which must stay on its line and in its column.
pub fn escape_name(name: &str) -> Cow<'_, str> {
    replace(name, is_control, rust_escape)
}

/// With one sign for each control character, for a line of source whose columns are counted.
pub fn mask(text: &str) -> Cow<'_, str> {
    // Unicode has a picture of each C0 control.
    let picture = |it: char| char::from_u32(0x2400 + u32::from(it)).filter(|_| it < ' ');
    replace(text, is_unsafe, |it| {
        picture(it).unwrap_or(char::REPLACEMENT_CHARACTER).into()
    })
}

/// Escapes one token of Rust, and keeps its meaning.
fn escape_token(kind: TokenKind, token: &str) -> Cow<'_, str> {
    if !token.contains(is_unsafe) {
        return token.into();
    }
    // A raw string has no escapes, and a byte has others, so those are written anew.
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
            // In JSON they can only be within strings, and each is one UTF-16 unit.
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

/// The colours of these are control characters too, so [`render`](crate::output::render) has passed
/// their text through this module before it added them.
pub fn print_messages(messages: &str) {
    // With standard error closed there is nowhere to complain.
    let _ = anstream::stderr().write_all(messages.as_bytes());
}
