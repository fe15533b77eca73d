//! A newtype for each kind of index. Those that the tables hold come from `lr-tables`.

pub use lr_tables::{EntryId, Mode, Nonterminal, Production, Scan, State, Terminal, TypeId};

lr_tables::indices! {
    /// A place in the source. Only the reader that made it can look it up.
    Loc;
    /// A piece of the user's code, an action or a type. Only the reader that made it can look it
    /// up.
    Code;
    /// A production with a dot in it. Those of one production are consecutive.
    Item;
    /// A precedence level. Later ones bind tighter.
    LevelId;
    /// An action, once for each set of arguments that its rule is used with.
    ActionId;
}

impl Item {
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline(always)]
    pub fn back(self, symbols: usize) -> Self {
        Self(self.0 - symbols as u32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

impl Symbol {
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            Self::Terminal(_) => None,
        }
    }
}
