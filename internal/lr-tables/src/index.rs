//! A newtype for each kind of index.

/// Declares newtypes that index a `Vec`.
#[macro_export]
macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        // Inlined by force, because Cargo builds macros unoptimised and these are in every hot
        // loop.
        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` indices.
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
    /// The user's tokens in order of declaration, then the end of input, then `error`.
    Terminal;
    /// A rule of the plain grammar. The first is the one that augmentation adds.
    Nonterminal;
    /// An alternative of the plain grammar. The first ones accept, one for each start symbol.
    Production;
    /// A state of an automaton, or of the tables that are made from it.
    State;
    /// A type of value. Each has a stack of its own.
    TypeId;
    /// A `%lexer` block. The first is `Main`.
    Mode;
    /// An entry of a `%lexer` block.
    EntryId;
    /// A function that `%scan` names.
    Scan;
    /// A state of the lexer's DFA.
    LexState;
    /// The entries that some text matches, as far as they can win.
    Outcome;
    /// What a node of a tree is.
    KindId;
    /// The name of some of a node's children.
    FieldId;
}
