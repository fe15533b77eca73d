//! Names for a yacc file's symbols that are legal in Rust.

use lr_core::ast::{Ast, Token, quoted};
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

/// Gives out names that are legal in Rust and differ from each other.
#[derive(Default)]
struct Namer(HashSet<String>);

impl Namer {
    fn name(&mut self, wish: &str) -> String {
        let mut name = wish.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            name.insert(0, 'T');
        }
        if RESERVED.split(' ').any(|word| word == name) {
            name.push('_');
        }
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let free = std::iter::once(name.clone())
            .chain(numbered)
            .find(|name| !self.0.contains(name))
            .unwrap_or_default();
        self.0.insert(free.clone());
        free
    }
}

/// `<=` as `LessEquals`, and `end of line` as `EndOfLine`.
fn camel_case(text: &str) -> String {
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

/// The character that a token such as `'\n'` stands for.
fn character(token: &Token) -> Option<String> {
    let name = token
        .name
        .as_ref()
        .map(|name| &name.text)
        .filter(|name| name.starts_with('\''))?;
    let escaped = ('\0'..='\u{ff}').find(|c| format!("{c:?}") == *name);
    Some(escaped.map_or_else(|| name.trim_matches('\'').into(), String::from))
}

/// The name of the parser's struct.
pub fn parser(ast: &Ast) -> String {
    Namer(["Token".into()].into()).name(&camel_case(&ast.name.text))
}

/// An entry of `%token`.
pub struct Entry {
    pub variant: String,
    /// With its quotes.
    pub alias: Option<String>,
}

pub struct Names {
    /// How each symbol is to be written, by how it was.
    pub symbols: HashMap<String, String>,
    pub entries: Vec<Entry>,
}

impl Names {
    pub fn new(ast: &Ast) -> Self {
        let mut namer = Namer::default();
        let mut symbols = HashMap::from([("error".to_string(), "error".to_string())]);
        // Names come first, so that those made up for characters give way to them.
        let named = ast.tokens.iter().filter(|token| character(token).is_none());
        let rules = ast.rules.iter().map(|rule| &rule.name);
        for name in named.flat_map(|token| &token.name).chain(rules) {
            symbols
                .entry(name.text.clone())
                .or_insert_with(|| namer.name(&name.text));
        }

        let only_levels = only_levels(ast);
        let aliases = ast.tokens.iter().flat_map(|token| &token.alias);
        let mut aliases: HashSet<_> = aliases.map(|alias| alias.text.clone()).collect();
        let mut entries = Vec::new();
        for token in &ast.tokens {
            let name = token.name.as_ref().map(|name| &name.text);
            let given = token.alias.as_ref().map(|alias| alias.text.clone());
            let legal = name.and_then(|name| symbols.get(name).cloned());
            if given.is_none()
                && legal.is_some()
                && name.is_some_and(|name| only_levels.contains(name))
            {
                continue;
            }
            let variant = legal.unwrap_or_else(|| {
                let text = character(token).or(given.clone()).unwrap_or_default();
                namer.name(&camel_case(&text))
            });
            let alias = given
                .clone()
                .or_else(|| character(token).filter(|text| aliases.insert(text.clone())))
                .map(|alias| quoted(&alias));
            // A name that was made legal reads worse than the alias.
            if let Some(name) = name {
                symbols
                    .entry(name.clone())
                    .or_insert(alias.clone().unwrap_or(variant.clone()));
            }
            if let Some(given) = given {
                symbols.insert(quoted(&given), quoted(&given));
            }
            entries.push(Entry { variant, alias });
        }
        Self { symbols, entries }
    }
}

/// The symbols that have a precedence and stand in no rule.
fn only_levels(ast: &Ast) -> HashSet<&String> {
    let members = ast.levels.iter().flat_map(|level| &level.members);
    let mut names: HashSet<_> = members.map(|member| &member.text).collect();
    for rule in &ast.rules {
        rule.each_symbol(|symbol, _| {
            names.remove(&symbol.text);
        });
    }
    names
}
