//! The tokens of Lua 5.4, after section 3.1 of its reference manual.

use logos::{FilterResult, Lexer, Logos};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    StrayCharacter,
    MalformedNumber,
    InvalidEscape,
    UnfinishedString,
    UnfinishedComment,
}

#[derive(Clone, Copy, Debug, Logos)]
#[logos(error = LexError, skip r"[ \t\r\n\x0b\x0c]+")]
#[rustfmt::skip]
pub enum Token<'s> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'s str),
    #[regex(r"\.?[0-9]", numeral)] Numeral(&'s str),
    #[regex("[\"']", short_string)] #[regex(r"\[=*\[", long_string)] Text(&'s str),
    #[token("--", comment)] Comment,

    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("false")] False, #[token("for")] For,
    #[token("function")] Function, #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not, #[token("or")] Or,
    #[token("repeat")] Repeat, #[token("return")] Return, #[token("then")] Then, #[token("true")] True,
    #[token("until")] Until, #[token("while")] While,

    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("//")] Slashes,
    #[token("%")] Percent, #[token("^")] Caret, #[token("#")] Hash, #[token("&")] Ampersand, #[token("~")] Tilde,
    #[token("|")] Pipe, #[token("<<")] ShiftLeft, #[token(">>")] ShiftRight, #[token("==")] Equal,
    #[token("~=")] NotEqual, #[token("<=")] LessOrEqual, #[token(">=")] GreaterOrEqual, #[token("<")] Less,
    #[token(">")] Greater, #[token("=")] Assign, #[token("(")] Open, #[token(")")] Close, #[token("{")] OpenBrace,
    #[token("}")] CloseBrace, #[token("[")] OpenBracket, #[token("]")] CloseBracket, #[token("::")] Colons,
    #[token(";")] Semicolon, #[token(":")] Colon, #[token(",")] Comma, #[token(".")] Dot, #[token("..")] Concat,
    #[token("...")] Dots,
}

/// The tokens of a file, which may begin with a byte-order mark and a `#!` line.
pub fn tokens(text: &str) -> impl Iterator<Item = (Result<Token<'_>, LexError>, Range<usize>)> {
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let body = if body.starts_with('#') {
        body.trim_start_matches(|c| c != '\n')
    } else {
        body
    };
    let mut lexer = Token::lexer(text);
    lexer.bump(text.len() - body.len());
    lexer.spanned()
}

type Scanned<'s> = Result<&'s str, LexError>;

/// Like Lua, this takes all that could belong to a numeral, and then sees whether it is one.
fn numeral<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Scanned<'s> {
    let hex = lexer.slice() == "0" && lexer.remainder().starts_with(['x', 'X']);
    let (radix, marks) = if hex {
        (16, ['p', 'P'])
    } else {
        (10, ['e', 'E'])
    };
    while let Some(c) = lexer.remainder().chars().next()
        && (c.is_ascii_alphanumeric()
            || "._".contains(c)
            || ("+-".contains(c) && lexer.slice().ends_with(marks)))
    {
        lexer.bump(1);
    }
    let text = &lexer.slice()[if hex { 2 } else { 0 }..];
    let (mantissa, exponent) = text.split_once(marks).unwrap_or((text, "0"));
    let digits = |text: &str, radix| !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
    let valid = digits(&mantissa.replacen('.', "", 1), radix)
        && digits(exponent.trim_start_matches(['+', '-']), 10);
    valid
        .then(|| lexer.slice())
        .ok_or(LexError::MalformedNumber)
}

fn short_string<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Scanned<'s> {
    let quote = char::from(lexer.slice().as_bytes()[0]);
    let mut valid = true;
    loop {
        let rest = lexer.remainder();
        lexer.bump(rest.find([quote, '\\', '\n', '\r']).unwrap_or(rest.len()));
        if lexer.remainder().starts_with(quote) {
            lexer.bump(1);
            return valid.then(|| lexer.slice()).ok_or(LexError::InvalidEscape);
        }
        let length = escape(
            lexer
                .remainder()
                .strip_prefix('\\')
                .ok_or(LexError::UnfinishedString)?,
        );
        valid &= length.is_some();
        lexer.bump(1 + length.unwrap_or(0));
    }
}

/// The length of the escape that follows a backslash, if it is valid.
fn escape(rest: &str) -> Option<usize> {
    let run = |from: usize, radix| {
        rest[from..]
            .chars()
            .take_while(|c| c.is_digit(radix))
            .count()
    };
    match rest.as_bytes() {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => Some(2),
        [
            b'a' | b'b' | b'f' | b'n' | b'r' | b't' | b'v' | b'\\' | b'"' | b'\'' | b'\n' | b'\r',
            ..,
        ] => Some(1),
        [b'z', after @ ..] => Some(rest.len() - after.trim_ascii_start().len()),
        [b'x', ..] => (run(1, 16) >= 2).then_some(3),
        [b'u', b'{', ..] => {
            let end = 2 + run(2, 16);
            (rest[end..].starts_with('}') && i32::from_str_radix(&rest[2..end], 16).is_ok())
                .then_some(end + 1)
        }
        _ => Some(run(0, 10).min(3)).filter(|&digits| rest[..digits].parse::<u8>().is_ok()),
    }
}

/// Skips to the end of a long bracket with so many `=`, or else to the end of the file.
fn close_bracket<'s>(lexer: &mut Lexer<'s, Token<'s>>, level: usize) -> bool {
    let found = lexer.remainder().find(&format!("]{}]", "=".repeat(level)));
    lexer.bump(found.map_or(lexer.remainder().len(), |start| start + level + 2));
    found.is_some()
}

fn long_string<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Scanned<'s> {
    close_bracket(lexer, lexer.slice().len() - 2)
        .then(|| lexer.slice())
        .ok_or(LexError::UnfinishedString)
}

fn comment<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> FilterResult<(), LexError> {
    let rest = lexer.remainder();
    match rest
        .strip_prefix('[')
        .map(|after| after.trim_start_matches('='))
        .filter(|after| after.starts_with('['))
    {
        Some(after) if !close_bracket(lexer, rest.len() - after.len() - 1) => {
            return FilterResult::Error(LexError::UnfinishedComment);
        }
        Some(_) => {}
        None => lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len())),
    }
    FilterResult::Skip
}
