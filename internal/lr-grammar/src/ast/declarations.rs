//! The declarations of tokens, of types and of precedence levels.

use super::name::{Name, Ref, quoted};
use crate::index::{Code, Loc};

/// A declared token. It has a name, an alias, or both.
#[derive(Clone, Debug, Default)]
pub struct Token {
    pub name: Option<Name>,
    /// The string by which rules may refer to the token. It is stored without its quotes.
    pub alias: Option<Name>,
    /// What syntax errors call a `%lexer` token that has a pattern, such as `a number`. Unlike an
    /// alias, rules cannot use it, because a string in such a rule is a literal.
    pub display_name: Option<String>,
    pub ty: Option<Type>,
    pub loc: Loc,
}

impl Token {
    /// Returns whether `text`, spelled as in a rule, is the name or the alias of this token.
    pub fn is_called(&self, text: &str) -> bool {
        self.name.as_ref().is_some_and(|name| name.text == text)
            || (self.alias.as_ref()).is_some_and(|alias| quoted(&alias.text) == text)
    }
}

/// A Rust type that the user wrote for a token, a rule or a mid-rule action.
#[derive(Clone, Debug)]
pub struct Type {
    pub code: Code,
    /// The text of each Rust token in the type. Values whose types are spelled alike share a stack.
    pub tokens: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    Precedence,
}

impl Associativity {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Precedence => "precedence",
        }
    }

    pub fn from_keyword(word: &str) -> Option<Self> {
        [Self::Left, Self::Right, Self::Nonassoc, Self::Precedence]
            .into_iter()
            .find(|a| a.keyword() == word)
    }
}

/// A precedence declaration, such as `%left "+" "-";`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    pub associativity: Associativity,
    pub members: Vec<Ref>,
    pub loc: Loc,
}

impl Level {
    /// Returns the source text of the declaration, without its semicolon.
    pub fn text(&self) -> String {
        let head = format!("%{}", self.associativity.keyword());
        self.members
            .iter()
            .fold(head, |text, member| text + " " + &member.text)
    }
}
