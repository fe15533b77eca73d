//! A newtype for each kind of index. Those that the tables hold come from `lr-tables`.

pub use lr_tables::{Nonterminal, Production, State, Terminal, TypeId};

lr_tables::indices! {
    /// A place in the source. Only the reader that made it can look it up.
    Loc;
    /// A piece of the user's code, an action or a type. Only the reader that made it can look it up.
    Code;
    /// A production with a dot in it. Those of one production are consecutive.
    Item;
    /// A precedence level. Later ones bind tighter.
    LevelId;
    /// An action, once for each set of arguments that its rule is used with.
    ActionId;
}
