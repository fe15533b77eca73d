//! Splits Rust-like text into a flat list of tokens, using `rustc_lexer`. Unlike a `TokenStream`,
//! this keeps comments and accepts text that is not quite Rust, such as a whole LALRPOP file.

use rustc_lexer::{LiteralKind, TokenKind};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RustTokenKind {
    Word,
    Lifetime,
    String,
    /// A number or a character.
    Literal,
    /// A name in backticks, which LALRPOP has.
    Escaped,
    Comment,
    /// A single punctuation character. An operator such as `=>` is two tokens.
    Punct,
    /// A string or a comment that is never closed.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct RustToken<'a> {
    pub kind: RustTokenKind,
    pub text: &'a str,
    pub start: usize,
}

impl RustToken<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

/// Returns the kind and the length of the first token of `text`. The kind is `None` for white
/// space.
fn first(text: &str) -> (Option<RustTokenKind>, usize) {
    let token = rustc_lexer::first_token(text);
    let kind = match token.kind {
        TokenKind::Whitespace => return (None, token.len),
        TokenKind::Ident | TokenKind::RawIdent => RustTokenKind::Word,
        TokenKind::Lifetime { .. } => RustTokenKind::Lifetime,
        TokenKind::BlockComment { terminated: false } => RustTokenKind::Unclosed,
        TokenKind::LineComment | TokenKind::BlockComment { .. } => RustTokenKind::Comment,
        TokenKind::Literal { kind, suffix_start } => match kind {
            LiteralKind::Str { terminated }
            | LiteralKind::ByteStr { terminated }
            | LiteralKind::RawStr { terminated, .. }
            | LiteralKind::RawByteStr { terminated, .. } => {
                // Rust would read a word directly after a string as its suffix, but in a grammar it
                // is the next symbol.
                let kind =
                    [RustTokenKind::Unclosed, RustTokenKind::String][usize::from(terminated)];
                return (Some(kind), suffix_start);
            }
            _ => RustTokenKind::Literal,
        },
        _ => match text.strip_prefix('`').and_then(|it| it.find(['`', '\n'])) {
            Some(at) if text[at + 1..].starts_with('`') => {
                return (Some(RustTokenKind::Escaped), at + 2);
            }
            _ => RustTokenKind::Punct,
        },
    };
    (Some(kind), token.len)
}

/// Returns the tokens of the text, including comments but not white space.
pub fn tokenize(text: &str) -> impl Iterator<Item = RustToken<'_>> {
    let mut at = 0;
    let all = std::iter::from_fn(move || {
        let start = at;
        let (kind, length) = first(text.get(at..).filter(|rest| !rest.is_empty())?);
        at += length;
        let text = &text[start..at];
        Some(kind.map(|kind| RustToken { kind, text, start }))
    });
    all.flatten()
}

/// Returns the tokens of the text, without comments or white space.
pub fn tokenize_without_comments(text: &str) -> Vec<RustToken<'_>> {
    tokenize(text)
        .filter(|it| it.kind != RustTokenKind::Comment)
        .collect()
}

/// Returns, for each token that is a bracket, the index of the matching bracket.
pub fn matching_brackets(tokens: &[RustToken]) -> Vec<Option<usize>> {
    let mut partners = vec![None; tokens.len()];
    let mut open = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if token.opens() {
            open.push(at);
        } else if let Some(opener) = open.pop_if(|_| token.closes()) {
            partners[opener] = Some(at);
            partners[at] = Some(opener);
        }
    }
    partners
}

/// Whether this identifier or lifetime occurs in the text, outside strings and comments.
pub fn mentions(text: &str, word: &str) -> bool {
    tokenize(text).any(|token| token.text == word)
}

/// Replaces ranges of the text. The ranges must be sorted, and must not overlap.
pub fn replaced(text: &str, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for (range, new) in edits {
        result += &text[copied..range.start];
        result += &new;
        copied = range.end;
    }
    result + &text[copied..]
}

/// Puts a type, a pattern or an attribute on one line, and removes its comments.
pub fn one_line(text: &str) -> String {
    let mut line = String::new();
    let mut end = None;
    for token in tokenize_without_comments(text) {
        let is_apart = end.is_some_and(|end| end < token.start);
        if is_apart && !line.ends_with(['(', '[', '<']) && !matches!(token.text, ")" | "]" | ">") {
            line.push(' ');
        }
        line += token.text;
        end = Some(token.end());
    }
    line
}

/// Returns how many brackets are open after each token of a type. Angle brackets count, but the `>`
/// of `->` does not.
pub fn type_depths(tokens: &[RustToken]) -> impl Iterator<Item = isize> {
    let step = |(depth, previous): &mut (isize, bool), token: &RustToken| {
        *depth += isize::from(token.opens() || token.text == "<");
        *depth -= isize::from(token.closes() || (token.text == ">" && !*previous));
        *previous = token.text == "-";
        Some(*depth)
    };
    tokens.iter().scan((0, false), step)
}

/// Splits a comma-separated list of types, parameters or bounds, and puts each item on one line.
pub fn list_items(text: &str) -> Vec<String> {
    let tokens = tokenize_without_comments(text);
    let outer = tokens.iter().zip(type_depths(&tokens));
    let commas = outer.filter(|(token, depth)| token.text == "," && *depth == 0);
    let mut start = 0;
    let items = (commas.map(|(token, _)| token.start).chain([text.len()]))
        .map(|end| one_line(&text[std::mem::replace(&mut start, end + 1)..end]));
    items.filter(|item| !item.is_empty()).collect()
}
