//! The algorithms that `%algorithm` can choose for building the parse table.

use lr_tables::Sizes;

/// A table construction. The variants are ordered from the weakest to the strongest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Algorithm {
    Lr0,
    Slr,
    #[default]
    Lalr,
    Ielr,
    Lr1,
    Lr2,
    Lr3,
    Glr,
}

impl Algorithm {
    pub const ALL: [Self; 8] = [
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Ielr,
        Self::Lr1,
        Self::Lr2,
        Self::Lr3,
        Self::Glr,
    ];

    /// Returns the word that follows `%algorithm`.
    pub fn keyword(self) -> &'static str {
        ["lr0", "slr", "lalr", "ielr", "lr1", "lr2", "lr3", "glr"][self as usize]
    }

    /// Returns the name that messages use.
    pub fn title(self) -> &'static str {
        [
            "LR(0)", "SLR(1)", "LALR(1)", "IELR(1)", "LR(1)", "LR(2)", "LR(3)", "GLR",
        ][self as usize]
    }

    pub fn from_keyword(word: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|algorithm| algorithm.keyword() == word)
    }

    /// Returns how many tokens of lookahead the parser may use.
    pub fn lookahead(self) -> usize {
        match self {
            Self::Lr2 => 2,
            Self::Lr3 => 3,
            Self::Glr => Sizes::UNBOUNDED,
            _ => 1,
        }
    }
}
