//! A newtype for each kind of index.

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        // Inlined by force, because Cargo builds macros unoptimised and these are in every hot loop.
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

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, at: $name) -> &T {
                &self.as_slice()[at.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, at: $name) -> &mut T {
                &mut self.as_mut_slice()[at.0 as usize]
            }
        }
    )*};
}
pub(crate) use indices;

indices! {
    /// A place in the source. Only the reader that made it can look it up.
    Loc;
    /// A piece of the user's code, an action or a type. Only the reader that made it can look it up.
    Code;
    /// The user's tokens in order of declaration, then the end of input, then `error`.
    Terminal;
    /// A rule of the plain grammar. The first is the one that augmentation adds.
    Nonterminal;
    /// An alternative of the plain grammar. The first ones accept, one for each start symbol.
    ProductionId;
    /// A production with a dot in it. Those of one production are consecutive.
    Item;
    /// A state of an automaton or a table. The first ones are the start states.
    StateId;
    /// A precedence level. Later ones bind tighter.
    LevelId;
    /// A type of semantic value.
    TypeId;
    /// An action, once for each set of arguments that its rule is used with.
    ActionId;
}
