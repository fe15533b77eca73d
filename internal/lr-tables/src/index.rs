//! A newtype for each kind of index that the tables hold, so that one cannot be used for another.

/// Declares newtypes over `u32` that can index a `Vec`.
#[macro_export]
macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        // These are in every hot loop, and Cargo builds macros without optimisation, where only
        // `inline(always)` takes effect.
        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// Returns the first `count` indices.
            pub fn up_to(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count as u32).map(Self)
            }
        }

        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<T> ::core::ops::Index<$name> for $crate::alloc::vec::Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, at: $name) -> &T {
                &self.as_slice()[at.0 as usize]
            }
        }

        impl<T> ::core::ops::IndexMut<$name> for $crate::alloc::vec::Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, at: $name) -> &mut T {
                &mut self.as_mut_slice()[at.0 as usize]
            }
        }
    )*};
}

indices! {
    /// A terminal. The grammar's tokens come first, in order of declaration, and are followed by
    /// the end of input and by `error`.
    Terminal;
    /// A nonterminal of the BNF grammar. The first is the start symbol of the augmented grammar.
    Nonterminal;
    /// A production of the BNF grammar. The first ones augment the grammar, one for each start
    /// symbol, and reducing by one of them means accepting.
    Production;
    /// A state of an automaton, or of the tables that are made from it.
    State;
    /// A type of semantic value. The parser has a separate value stack for each.
    TypeId;
    /// A mode of the lexer, which is one `%lexer` block. The first is `Main`.
    Mode;
    /// An entry of a `%lexer` block.
    EntryId;
    /// A function that `%scan` names.
    Scan;
    /// A function that `%guard` names.
    Guard;
    /// A trailing context of the lexer's patterns.
    ContextId;
    /// A start state of the lexer's DFA. Each mode has one, or three if there are anchors, and each
    /// trailing context has one.
    LexStart;
    /// A state of the lexer's DFA.
    LexState;
    /// The result of a match of the lexer's DFA: a list of the entries that may win.
    Outcome;
    /// A `%message`. One in a rule with parameters counts once for each list of tokens after `on`.
    MessageId;
    /// The kind of a node of a syntax tree.
    KindId;
    /// The name of a field, which labels some children of a node of a syntax tree.
    FieldId;
}
