//! The `%lexer` blocks of a grammar, and the declarations that go with them.
//!
//! The entries of all blocks are kept in one list, with their modes and tokens resolved to indices.
//! `lr-lexer` builds its DFA from that list.

use super::name::{Name, Ref};
use crate::index::{Guard, Loc, Mode, Scan, Terminal};

#[derive(Clone, Debug, Default)]
pub struct Lexer {
    /// The names of the modes, one for each `%lexer` block. The first is always `Main`.
    pub modes: Vec<Name>,
    /// The entries of all modes, followed by one for each literal that appears only in rules.
    pub entries: Vec<Entry>,
    /// The tokens of `%contextual`, which match only where the parser can accept them.
    pub contextual: Vec<Ref>,
    /// Whether the grammar has `%bytes`, so that its input need not be UTF-8.
    pub reads_bytes: bool,
    pub ignores_case: bool,
    pub indent: Option<Indent>,
}

/// One line of a `%lexer` block: what it matches, and what happens then.
#[derive(Clone, Debug)]
pub struct Entry {
    pub mode: Mode,
    pub kind: EntryKind,
    pub matcher: Matcher,
    /// The function that `%scan` names, if there is one.
    pub scan: Option<Scan>,
    /// The function that `%guard` names, if there is one.
    pub guard: Option<Guard>,
    /// When two entries match the same text, the one with the higher priority wins.
    pub priority: u16,
    pub pops: bool,
    pub pushes: Option<Mode>,
    /// The location of the entry's pattern or literal.
    pub loc: Loc,
}

/// Says whether an entry produces a token, or skips the text that it matches.
#[derive(Clone, Debug)]
pub enum EntryKind {
    /// A token. Several entries may compute the value of one token in different ways, and the
    /// number says which of those ways this entry uses.
    Token(Terminal, usize),
    /// Skipped text, with its optional name and its optional display name.
    Skip(Option<String>, Option<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Matcher {
    Literal(String),
    Pattern(String),
}

impl Matcher {
    /// Whether it looks as if it matches line breaks, perhaps with other white space or semicolons.
    pub fn is_for_line_breaks(&self) -> bool {
        let (Self::Literal(text) | Self::Pattern(text)) = self;
        let text = text.replace(r"\n", "\n");
        let rest = [r"\r", r"\t", r"\s"]
            .iter()
            .fold(text, |text, it| text.replace(it, ""));
        rest.contains('\n')
            && rest
                .chars()
                .all(|it| it.is_whitespace() || ";?+*|()[]".contains(it))
    }

    /// The one text that it matches, if it is a literal or a pattern of plain and escaped characters.
    pub fn only_text(&self) -> Option<String> {
        let mut pattern = match self {
            Self::Literal(text) => return Some(text.clone()),
            Self::Pattern(pattern) => pattern.chars(),
        };
        let mut text = String::new();
        while let Some(character) = pattern.next() {
            text.push(match character {
                '\\' => pattern.next().filter(char::is_ascii_punctuation)?,
                _ if "^$.|?*+([{".contains(character) => return None,
                _ => character,
            });
        }
        Some(text)
    }
}

/// An `%indent` declaration.
#[derive(Clone, Debug)]
pub struct Indent {
    /// The newline, indent and dedent tokens, in that order.
    pub terminals: [Terminal; 3],
    /// The brackets within which indentation is ignored. Each opening token is followed by its
    /// closing token.
    pub brackets: Vec<Ref>,
}

impl Entry {
    pub fn terminal(&self) -> Option<Terminal> {
        match self.kind {
            EntryKind::Token(terminal, _) => Some(terminal),
            EntryKind::Skip(..) => None,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.matcher, Matcher::Literal(_))
    }
}

/// Writes a text as `{:?}` writes a `str`, with `\xe9` for a byte that is not UTF-8.
pub fn quoted_bytes(text: &[u8]) -> String {
    let chunks = text.utf8_chunks().map(|chunk| {
        let valid = format!("{:?}", chunk.valid());
        format!(
            "{}{}",
            &valid[1..valid.len() - 1],
            chunk.invalid().escape_ascii()
        )
    });
    format!("\"{}\"", String::from_iter(chunks))
}

/// Guesses whether the user meant `text` as a regular expression, and not as a literal.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_are_not_mistaken_for_patterns() {
        for pattern in ["[a-z]", r"\d+", "[ab]*"] {
            assert!(looks_like_pattern(pattern), "{pattern}");
        }
        for literal in ["[]", "]*", "++", "[-]"] {
            assert!(!looks_like_pattern(literal), "{literal}");
        }
    }
}
