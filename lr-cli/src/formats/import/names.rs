//! Turns the names of another generator's symbols into Rust identifiers that are legal and
//! distinct. Punctuation is spelled out, a keyword gets an underscore, and a name that is taken
//! gets a number.

use crate::formats::import::rust_tokens::{RustTokenKind, tokenize, tokenize_without_comments};
use std::collections::{HashMap, HashSet};

const RESERVED: &str = "_ Self abstract as async await become box break const continue crate do \
    dyn else enum error extern false final fn for gen if impl in let loop macro match mod move \
    mut override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

const PUNCTUATION: [(char, &str); 35] = [
    ('\t', "Tab"),
    ('\n', "Newline"),
    (' ', "Space"),
    ('!', "Bang"),
    ('"', "Quote"),
    ('#', "Hash"),
    ('$', "Dollar"),
    ('%', "Percent"),
    ('&', "Ampersand"),
    ('\'', "Apostrophe"),
    ('(', "OpenParen"),
    (')', "CloseParen"),
    ('*', "Star"),
    ('+', "Plus"),
    (',', "Comma"),
    ('-', "Minus"),
    ('.', "Dot"),
    ('/', "Slash"),
    (':', "Colon"),
    (';', "Semicolon"),
    ('<', "Less"),
    ('=', "Equals"),
    ('>', "Greater"),
    ('?', "Question"),
    ('@', "At"),
    ('[', "OpenBracket"),
    ('\\', "Backslash"),
    (']', "CloseBracket"),
    ('^', "Caret"),
    ('_', "Underscore"),
    ('`', "Backtick"),
    ('{', "OpenBrace"),
    ('|', "Pipe"),
    ('}', "CloseBrace"),
    ('~', "Tilde"),
];

pub fn is_legal(name: &str) -> bool {
    let is_word = matches!(tokenize_without_comments(name)[..], [only] if only.kind == RustTokenKind::Word && only.text == name);
    is_word && !name.contains('#') && RESERVED.split(' ').all(|word| word != name)
}

/// Gives out names that are legal in Rust and differ from each other.
#[derive(Default)]
pub struct Namer {
    taken: HashSet<String>,
    /// The last numeric suffix that was tried for each name, so that the search need not start
    /// over.
    tried: HashMap<String, usize>,
}

impl Namer {
    pub fn avoiding<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            taken: names.into_iter().map(String::from).collect(),
            tried: HashMap::new(),
        }
    }

    /// Creates a namer whose names cannot shadow any identifier or lifetime in `code`.
    pub fn avoiding_names_in(code: &str) -> Self {
        let names = tokenize(code)
            .filter(|it| matches!(it.kind, RustTokenKind::Word | RustTokenKind::Lifetime));
        Self::avoiding(names.map(|token| token.text))
    }

    pub fn name(&mut self, preferred: &str) -> String {
        let mut name = preferred.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            name.insert(0, 'T');
        }
        if RESERVED.split(' ').any(|word| word == name) {
            name.push('_');
        }
        self.free(name)
    }

    /// Returns `preferred` if it is free, and otherwise a name based on `other`.
    pub fn either(&mut self, preferred: &str, other: &str) -> String {
        self.name(if self.taken.contains(preferred) {
            other
        } else {
            preferred
        })
    }

    pub fn lifetime(&mut self, preferred: &str) -> String {
        self.free(format!("'{}", preferred.trim_start_matches("r#")))
    }

    fn free(&mut self, name: String) -> String {
        let tried = self.tried.entry(name.clone()).or_insert(1);
        let mut free = name.clone();
        while !self.taken.insert(free.clone()) {
            *tried += 1;
            free = format!("{name}_{tried}");
        }
        free
    }
}

/// Converts text to an identifier: `<=` becomes `LessEquals`, and `end of line` becomes
/// `EndOfLine`.
pub fn camel_case(text: &str) -> String {
    let wordy = text.contains(|c: char| c.is_ascii_alphanumeric());
    let mut name = String::new();
    let mut inside = false;
    for c in text.chars() {
        match PUNCTUATION.iter().find(|&&(known, _)| known == c) {
            _ if c.is_ascii_alphanumeric() => {
                name.push(if inside { c } else { c.to_ascii_uppercase() })
            }
            _ if wordy && " _-.".contains(c) => {}
            Some((_, word)) => name += word,
            None => name += &format!("U{:04x}", u32::from(c)),
        }
        inside = c.is_ascii_alphanumeric();
    }
    name
}
