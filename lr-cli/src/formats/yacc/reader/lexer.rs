//! Splits a yacc file into tokens. A block of C code is a single token, whose end is found by
//! matching the braces that are outside strings and comments.

use crate::source::unit::ReadError;
use std::collections::HashMap;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name(String),
    /// A character literal in canonical form, so that `'A'`, `'\101'` and `'\x41'` are equal.
    Character(String),
    Text(String),
    Number(u64),
    /// The name of a directive, without its `%` and with each `_` replaced by `-`.
    Directive(String),
    /// `<type>`
    Tag,
    /// `[name]`
    Label,
    Block,
    Prologue,
    /// `%%`
    Section,
    Punct(char),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub range: Range<usize>,
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// For the value of each string, the way in which it was first spelled.
    spellings: HashMap<String, &'a str>,
    /// Set once something that looked like a C++ raw string had no end. No more are looked for
    /// after that, since each search would scan the rest of the file.
    lacks_raw_strings: bool,
}

/// Returns the tokens before the second `%%`, and the error that stopped the lexer, if any.
pub fn lex(text: &str) -> (Vec<Token>, Option<ReadError>) {
    let mut lexer = Lexer {
        text,
        at: 0,
        spellings: HashMap::new(),
        lacks_raw_strings: false,
    };
    let mut tokens = Vec::new();
    let mut sections = 0;
    loop {
        match lexer.token() {
            Ok(Some(token)) => {
                sections += usize::from(token.kind == TokenKind::Section);
                if sections == 2 {
                    return (tokens, None);
                }
                tokens.push(token);
            }
            other => return (tokens, other.err()),
        }
    }
}

fn in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-')
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn bump(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let seen = self.rest().starts_with(prefix);
        if seen {
            self.at += prefix.len();
        }
        seen
    }

    fn take_while(&mut self, mut keep: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !keep(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn skip_past(&mut self, end: &str) -> bool {
        let Some(found) = self.rest().find(end) else {
            return false;
        };
        self.at += found + end.len();
        true
    }

    fn unclosed(&self, start: usize, what: &str) -> ReadError {
        ReadError(start..start + 1, format!("this {what} is never closed"))
    }

    /// Skips a comment, if one is next. A backslash at the end of a `//` comment continues it, but
    /// only inside C code.
    fn comment(&mut self, in_code: bool) -> Result<bool, ReadError> {
        let start = self.at;
        if self.eat("//") {
            while self.take_while(|c| c != '\n').trim_end().ends_with('\\')
                && in_code
                && self.eat("\n")
            {}
        } else if self.eat("/*") && !self.skip_past("*/") {
            return Err(self.unclosed(start, "comment"));
        }
        Ok(self.at > start)
    }

    fn token(&mut self) -> Result<Option<Token>, ReadError> {
        loop {
            // Old editors end a file with NUL or Ctrl-Z.
            self.take_while(|c| c.is_whitespace() || matches!(c, '\0' | '\u{1a}' | '\u{feff}'));
            if self.eat("#line") {
                self.take_while(|c| c != '\n');
            } else if !self.comment(false)? {
                break;
            }
        }
        let start = self.at;
        let Some(first) = self.bump() else {
            return Ok(None);
        };
        let kind = match first {
            '%' if self.eat("%") => TokenKind::Section,
            '%' if self.eat("{") => self.code_block(start, true).map(|()| TokenKind::Prologue)?,
            '%' if self.eat("?") => TokenKind::Directive("?".into()),
            '%' if self.rest().starts_with(|c: char| c.is_ascii_alphabetic()) => {
                TokenKind::Directive(self.take_while(in_name).replace('_', "-"))
            }
            '{' => self.code_block(start, false).map(|()| TokenKind::Block)?,
            '<' => self.tag(start)?,
            '[' => {
                self.take_while(|c| in_name(c) || c == ' ');
                self.eat("]")
                    .then_some(TokenKind::Label)
                    .ok_or_else(|| self.unclosed(start, "`[`"))?
            }
            '"' => TokenKind::Text(self.string(start)?),
            '_' if self.eat("(\"") => {
                let text = self.string(start)?;
                self.eat(")")
                    .then_some(TokenKind::Text(text))
                    .ok_or_else(|| self.unclosed(start, "`_(`"))?
            }
            '\'' => match self.quoted(start, '\'')?.chars().collect::<Vec<_>>()[..] {
                [only] => TokenKind::Character(format!("{only:?}")),
                _ => {
                    return Err(ReadError(
                        start..self.at,
                        "a character token holds one character".into(),
                    ));
                }
            },
            '0'..='9' => {
                self.take_while(|c| c.is_ascii_alphanumeric());
                let digits = self.text[start..self.at].to_lowercase();
                let number = digits
                    .strip_prefix("0x")
                    .map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
                TokenKind::Number(number.map_err(|_| {
                    ReadError(
                        start..self.at,
                        "this is neither a name nor a number that fits".into(),
                    )
                })?)
            }
            ':' | ';' | '|' | '=' | ',' => TokenKind::Punct(first),
            _ if in_name(first) && first != '-' => {
                TokenKind::Name(format!("{first}{}", self.take_while(in_name)))
            }
            _ => {
                return Err(ReadError(
                    start..self.at,
                    format!("unexpected character {first:?}"),
                ));
            }
        };
        Ok(Some(Token {
            kind,
            range: start..self.at,
        }))
    }

    /// Reads the rest of a type tag, which may be nested as in `<std::vector<T*>>`.
    fn tag(&mut self, start: usize) -> Result<TokenKind, ReadError> {
        let mut depth = 1;
        while depth > 0 {
            if !self.eat("->") {
                match self.bump().ok_or_else(|| self.unclosed(start, "`<`"))? {
                    '<' => depth += 1,
                    '>' => depth -= 1,
                    _ => {}
                }
            }
        }
        Ok(TokenKind::Tag)
    }

    /// Reads the rest of a string. To Bison, `"A"` and `"\x41"` are different tokens, so a second
    /// spelling of the same value keeps its escapes to stay distinct.
    fn string(&mut self, start: usize) -> Result<String, ReadError> {
        let first = self.at;
        let mut text = self.quoted(start, '"')?;
        let spelling = &self.text[first..self.at - 1];
        while *self.spellings.entry(text.clone()).or_insert(spelling) != spelling {
            text = if text.starts_with(spelling) {
                text + "'"
            } else {
                spelling.into()
            };
        }
        Ok(text)
    }

    /// Reads the rest of a quoted symbol, and decodes its escapes.
    fn quoted(&mut self, start: usize, quote: char) -> Result<String, ReadError> {
        let mut text = String::new();
        loop {
            match self.bump() {
                None | Some('\n') => return Err(self.unclosed(start, "quote")),
                Some(c) if c == quote => return Ok(text),
                Some('\\') => {
                    let escape = self.at - 1;
                    text.push(self.escape().ok_or_else(|| {
                        ReadError(escape..self.at, "this escape is not valid".into())
                    })?);
                }
                Some(c) => text.push(c),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let (radix, mut most) = match self.bump()? {
            '0'..='7' => {
                self.at -= 1;
                (8, 3)
            }
            'x' => (16, 8),
            'u' => (16, 4),
            'U' => (16, 8),
            c @ ('\\' | '\'' | '"' | '?') => return Some(c),
            letter => {
                return "\x07\x08\x0c\n\r\t\x0b"
                    .chars()
                    .nth("abfnrtv".find(letter)?);
            }
        };
        let digits = self.take_while(|c| {
            most -= 1;
            most >= 0 && c.is_digit(radix)
        });
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }

    /// Skips the rest of a `{ .. }` block, or of a `%{ .. %}` prologue.
    fn code_block(&mut self, start: usize, prologue: bool) -> Result<(), ReadError> {
        let mut depth = 1;
        while depth > 0 {
            if self.comment(true)? {
                continue;
            }
            if prologue && self.eat("%}") {
                break;
            }
            if !prologue && (self.eat("<%") || self.eat("%>")) {
                depth += if self.text[..self.at].ends_with('>') {
                    -1
                } else {
                    1
                };
                continue;
            }
            // `<%` is C's digraph for `{`, but `<<%` is a shift followed by `%`.
            if self.eat("<<") {
                continue;
            }
            // A number is consumed whole, so that the `'` in `1'000` does not start a character
            // literal.
            let numeric = self.rest().starts_with(|c: char| c.is_ascii_digit());
            let word = self
                .take_while(|c| c.is_ascii_alphanumeric() || c == '_' || (numeric && c == '\''));
            if matches!(word, "R" | "LR" | "uR" | "UR" | "u8R") {
                self.raw_string();
            }
            if word.is_empty() {
                match self
                    .bump()
                    .ok_or_else(|| self.unclosed(start, if prologue { "`%{`" } else { "`{`" }))?
                {
                    '{' if !prologue => depth += 1,
                    '}' if !prologue => depth -= 1,
                    quote @ ('"' | '\'' | '`') => self.literal(quote),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Skips the rest of a C++ raw string, if this is one. In C, an `R` before a string may just be
    /// a macro.
    fn raw_string(&mut self) {
        let Some(rest) = self.rest().strip_prefix('"') else {
            return;
        };
        let is_odd = |c: char| !c.is_ascii_graphic() || "()\\\"".contains(c);
        let length = rest
            .find(is_odd)
            .filter(|&it| it <= 16 && rest[it..].starts_with('('));
        if let Some(length) = length.filter(|_| !self.lacks_raw_strings) {
            self.lacks_raw_strings = !self.skip_past(&format!("){}\"", &rest[..length]));
        }
    }

    /// Skips the rest of a C string or character literal. A quote that is not closed on its line,
    /// as in `#error don't`, does not start a literal.
    fn literal(&mut self, quote: char) {
        let start = self.at;
        while let Some(c) = self.bump().filter(|&c| c != '\n') {
            if c == quote {
                return;
            }
            // Go's raw strings have no escapes.
            if c == '\\' && quote != '`' {
                self.bump();
            }
        }
        // The quote was not closed, so go back to just after it. That is not done for a string or
        // after a long scan, because each quote on a long line would then scan the rest of it.
        if quote != '"' && self.at - start < 1_000 {
            self.at = start;
        }
    }
}
