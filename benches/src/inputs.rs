//! Ready tokens: seeded random JSON and expressions, and real Lua files.

#[allow(dead_code, reason = "only the kinds of the tokens are used")]
#[allow(
    clippy::duplicated_attributes,
    reason = "each of logos's skips has its own"
)]
mod lexer {
    include!(concat!(env!("OUT_DIR"), "/lua_logos.rs"));
}

use fastrand::Rng;
use logos::Logos;

/// The kind of a token, as an index into its language's `NAMES`, and its value.
pub type Raw = (u32, u32);

/// A token, with or without its span.
pub trait Item<T> {
    fn token(&self) -> T;

    fn span(&self) -> (usize, usize) {
        (0, 0)
    }
}

impl<T: Copy> Item<T> for T {
    #[inline(always)]
    fn token(&self) -> T {
        *self
    }
}

impl<T: Copy> Item<T> for (usize, T, usize) {
    #[inline(always)]
    fn token(&self) -> T {
        self.1
    }

    #[inline(always)]
    fn span(&self) -> (usize, usize) {
        (self.0, self.2)
    }
}

fn kind(names: &[&str], name: &str) -> u32 {
    names
        .iter()
        .position(|known| *known == name)
        .expect("the language has this token") as u32
}

/// The tokens with these names.
pub fn named(names: &[&str], text: &str) -> Vec<Raw> {
    text.split(' ').map(|name| (kind(names, name), 1)).collect()
}

struct Writer {
    names: &'static [&'static str],
    rng: Rng,
    tokens: Vec<Raw>,
}

impl Writer {
    fn new(names: &'static [&'static str], seed: u64) -> Self {
        Self {
            names,
            rng: Rng::with_seed(seed),
            tokens: Vec::new(),
        }
    }

    /// Writes one of the tokens named.
    fn put(&mut self, choices: &str) {
        let name = self
            .rng
            .choice(choices.split(' ').collect::<Vec<_>>())
            .expect("there is a choice");
        self.tokens
            .push((kind(self.names, name), self.rng.u32(..1000)));
    }

    fn json(&mut self, depth: usize) {
        let object = match self.rng.u32(..10) {
            0..2 if depth < 6 => true,
            2 if depth < 6 => false,
            _ => return self.put("Text Text Text Number Number Number True False Null"),
        };
        self.put(if object { "OpenBrace" } else { "OpenBracket" });
        for index in 0..self.rng.u32(..8) {
            if index > 0 {
                self.put("Comma");
            }
            if object {
                self.put("Text");
                self.put("Colon");
            }
            self.json(depth + 1);
        }
        self.put(if object { "CloseBrace" } else { "CloseBracket" });
    }

    fn expression(&mut self, depth: usize) {
        for index in 0..self.rng.u32(1..5) {
            if index > 0 {
                self.put("Or And Pipe Ampersand Equal NotEqual Less Greater ShiftLeft ShiftRight Plus Plus Plus Minus Minus Star Star Slash");
            }
            if self.rng.u32(..12) == 0 {
                self.put("Minus Not");
            }
            if depth < 5 && self.rng.u32(..6) == 0 {
                self.put("Open");
                self.expression(depth + 1);
                self.put("Close");
            } else {
                self.put("Name Number");
            }
        }
    }

    /// Writes each token, and for a word in lower case a phrase of the language `script`.
    fn script(&mut self, template: &str, depth: usize) {
        for word in template.split_whitespace() {
            let choices = match word {
                "statement" => {
                    "Let Name Assign exp Semicolon | Let Name Assign exp Semicolon | Name postfix Semicolon \
                    | Name Assign exp Semicolon | Return exp Semicolon | While exp body | If exp body | If exp body Else body"
                }
                "body" => {
                    "OpenBrace CloseBrace | OpenBrace statement CloseBrace | OpenBrace statement statement CloseBrace"
                }
                "exp" => "operand | operand | operand operator exp",
                "operand" => {
                    "Name | Name | Name | Name | Number | Number | Text | Name postfix | Name postfix \
                    | Name postfix postfix | Minus operand | Not operand | Open exp Close | OpenBracket exp Comma exp CloseBracket"
                }
                "postfix" => {
                    "Dot Name | Dot Name | Open Close | Open exp Close | Open exp Comma exp Close | OpenBracket exp CloseBracket"
                }
                "operator" => {
                    "Or | And | Equal | NotEqual | Less | Greater | Plus | Plus | Minus | Star | Slash | Percent"
                }
                token => {
                    self.put(token);
                    continue;
                }
            };
            let choices: Vec<_> = choices.split('|').collect();
            let count = if depth < 12 { choices.len() } else { 1 };
            let chosen = choices[self.rng.usize(..count)];
            self.script(chosen, depth + 1);
        }
    }
}

pub fn script(length: usize) -> Vec<Raw> {
    let mut writer = Writer::new(crate::script::NAMES, 7);
    while writer.tokens.len() < length {
        writer.script("statement", 0);
    }
    writer.tokens
}

pub fn json(length: usize) -> Vec<Raw> {
    let mut writer = Writer::new(crate::json::NAMES, 1);
    while writer.tokens.len() < length {
        writer.put(if writer.tokens.is_empty() {
            "OpenBracket"
        } else {
            "Comma"
        });
        writer.json(1);
    }
    writer.put("CloseBracket");
    writer.tokens
}

pub fn ladder(length: usize) -> Vec<Raw> {
    let mut writer = Writer::new(crate::ladder::NAMES, 2);
    while writer.tokens.len() < length {
        writer.put("Name");
        writer.put("Assign");
        writer.expression(0);
        writer.put("Semicolon");
    }
    writer.tokens
}

/// The files of Debian's `nmap-common` and `lua-penlight`.
pub fn lua_texts() -> impl Iterator<Item = String> {
    let entries = ["/usr/share/nmap", "/usr/share/lua"]
        .into_iter()
        .flat_map(|root| walkdir::WalkDir::new(root).sort_by_file_name());
    let is_lua = |entry: &walkdir::DirEntry| {
        entry.file_type().is_file()
            && entry
                .path()
                .extension()
                .is_some_and(|e| e == "lua" || e == "nse")
    };
    let read = |entry: walkdir::DirEntry| {
        Some(String::from_utf8_lossy(&std::fs::read(entry.path()).ok()?).into_owned())
    };
    entries.flatten().filter(is_lua).filter_map(read)
}

/// Their tokens, less those of the few with a `#!` line or a statement that begins with `(`.
pub fn lua_files() -> Vec<Vec<Raw>> {
    let read = |text: String| {
        let raw = |(token, range): (Result<lexer::Token, _>, std::ops::Range<usize>)| {
            Some((
                kind(
                    crate::lua::NAMES,
                    format!("{:?}", token.ok()?).split('(').next()?,
                ),
                range.len() as u32,
            ))
        };
        let tokens: Vec<_> = lexer::Token::lexer(&text)
            .spanned()
            .map(raw)
            .collect::<Option<_>>()?;
        let valid = crate::lua::sum::Lr::parse(
            tokens
                .iter()
                .map(|&(kind, value)| crate::lua::Token::new(kind, value)),
        )
        .is_ok();
        (valid && !tokens.is_empty()).then_some(tokens)
    };
    let files: Vec<_> = lua_texts().filter_map(read).collect();
    assert!(
        files.len() > 500,
        "install the Debian packages nmap-common and lua-penlight"
    );
    files
}

/// All the files as one, each in a `do` block.
pub fn lua() -> Vec<Raw> {
    let [open, close] = ["Do", "End"].map(|name| (kind(crate::lua::NAMES, name), 0));
    lua_files()
        .into_iter()
        .flat_map(|file| [open].into_iter().chain(file).chain([close]))
        .collect()
}
