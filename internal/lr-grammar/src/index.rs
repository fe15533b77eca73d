//! A newtype for each kind of index, so that one kind cannot be used for another. The indices that
//! are stored in the encoded tables are defined in `lr-tables` and re-exported here.

pub use lr_tables::{
    EntryId, Guard, MessageId, Mode, Nonterminal, Production, Scan, State, Terminal, TypeId,
};

lr_tables::indices! {
    /// A location in the source. Only the reader that produced the AST can map it to a span.
    Loc;
    /// A piece of the user's code, such as an action or a type. Only the reader that produced the
    /// AST can map it to that code.
    Code;
    /// An LR(0) item. The items of a production have consecutive numbers, so moving the dot is an
    /// addition.
    Item;
    /// A precedence level. A higher number binds tighter.
    LevelId;
    /// An instance of an action. An action in a rule with parameters has one instance for each list
    /// of arguments that the rule is used with.
    ActionId;
}

impl Item {
    /// Returns the item with the dot one symbol further right.
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    /// Returns the item with the dot moved left over this many symbols.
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
