//! The `%lexer` blocks, and the declarations that go with them.

use super::{Name, Ref};
use crate::index::{Loc, Mode, Scan, Terminal};

#[derive(Clone, Debug, Default)]
pub struct Lexer {
    /// The first is `Main`.
    pub modes: Vec<Name>,
    /// Those of all modes, with one for each literal that only the rules have.
    pub entries: Vec<Entry>,
    pub contextual: Vec<Ref>,
    pub ignores_case: bool,
    pub indent: Option<Indent>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub mode: Mode,
    pub product: Product,
    pub matcher: Matcher,
    pub scan: Option<Scan>,
    /// On a tie, the higher wins.
    pub priority: u16,
    pub pops: bool,
    pub pushes: Option<Mode>,
    /// Of its pattern or its literal.
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub enum Product {
    /// With the number of the way in which its value is made.
    Token(Terminal, usize),
    /// With its name, and what messages call it.
    Skip(Option<String>, Option<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Matcher {
    Literal(String),
    Pattern(String),
}

#[derive(Clone, Debug)]
pub struct Indent {
    /// The line's end, and a block's beginning and end.
    pub terminals: [Terminal; 3],
    /// In pairs.
    pub brackets: Vec<Ref>,
}

impl Entry {
    pub fn terminal(&self) -> Option<Terminal> {
        match self.product {
            Product::Token(terminal, _) => Some(terminal),
            Product::Skip(..) => None,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.matcher, Matcher::Literal(_))
    }
}

/// Whether a string was plainly meant as a regular expression.
pub fn looks_like_pattern(text: &str) -> bool {
    let class = text
        .split_once('[')
        .and_then(|(_, rest)| rest.split_once(']'));
    let has_range = |(inside, _): (&str, _)| {
        let mut triples = inside.as_bytes().windows(3);
        triples.any(|it| it[1] == b'-' && it[0].is_ascii_alphanumeric() && it[0] < it[2])
    };
    class.is_some_and(has_range)
        || [r"\d+", r"\w+", r"\s+", r"\p{", "]+", "]*"]
            .iter()
            .any(|it| text.len() > 2 && text.contains(it))
}
