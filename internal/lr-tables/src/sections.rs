//! The list of sections, from which both the writer and the reader are made.
//!
//! The tables are one byte string, since every token that a macro emits costs compile time.

use crate::action::{Cell, Sizes};
use crate::array::{Array, Lists, Section, Words};
use crate::index::{KindId, Nonterminal, Production, State, Terminal, TypeId};
use crate::lexer::{LexDraft, LexTables};
use crate::records::{KernelItem, Reduction};
use crate::tree::Mark;
use alloc::string::String;
use alloc::vec::Vec;

macro_rules! sections {
    ($($(#[$doc:meta])* $visibility:vis $name:ident: $kind:ident<$record:ty>,)*) => {
        /// Tables that are being written. A section that the grammar has no use for stays empty.
        #[derive(Default)]
        pub struct Draft {
            pub sizes: Sizes,
            pub lexer: LexDraft,
            /// Of the terminals up to `error`.
            pub terminal_names: Vec<String>,
            /// One for each of `displayed`.
            pub display_names: Vec<String>,
            /// For a trace.
            pub production_texts: Vec<String>,
            /// For a trace, and for ambiguities.
            pub nonterminal_names: Vec<String>,
            /// What messages call each skip, by its `variant`.
            pub skip_names: Vec<String>,
            $($(#[$doc])* $visibility $name: <$kind<$record> as Section>::Draft,)*
        }

        /// The tables of one grammar, read in place.
        pub struct Tables {
            pub sizes: Sizes,
            pub lexer: LexTables,
            names: &'static [&'static str],
            $($(#[$doc])* $visibility $name: $kind<$record>,)*
        }

        impl Draft {
            /// The first argument of [`Tables::new`].
            pub fn bytes(&self) -> Vec<u8> {
                self.check();
                let mut words = Vec::new();
                self.sizes.write(&mut words);
                self.lexer.write(&mut words);
                $(<$kind<$record>>::write(&self.$name, &mut words);)*
                words.into_iter().flat_map(u16::to_le_bytes).collect()
            }
        }

        impl Tables {
            /// Finds the sections. Generated code calls this at compile time.
            pub const fn new(bytes: &'static [u8], names: &'static [&'static str]) -> Self {
                let mut rest = Words(bytes.as_chunks().0);
                let tables = Self {
                    sizes: Sizes::take(&mut rest),
                    lexer: LexTables::take(&mut rest),
                    names,
                    $($name: $kind::take(&mut rest),)*
                };
                assert!(rest.0.is_empty(), "the tables are from another release of lr");
                tables
            }
        }
    };
}

sections! {
    // ACTION and GOTO are whole or else packed: see `layout`.
    pub(crate) dense_actions: Array<Cell>,
    pub(crate) dense_gotos: Array<Option<State>>,
    pub(crate) state_defaults: Array<Cell>,
    pub(crate) terminal_defaults: Array<Cell>,
    pub(crate) goto_defaults: Array<Cell>,
    pub(crate) set_numbers: Array<u16>,
    pub(crate) sets: Array<u16>,
    pub(crate) bases: Array<usize>,
    pub(crate) checks: Array<u16>,
    pub(crate) exceptions: Array<Cell>,

    /// For each stored state that does not read, what it reduces.
    pub default_reductions: Array<Production>,
    /// For each production.
    pub reductions: Array<Reduction>,
    /// For each start symbol.
    pub starts: Array<State>,
    /// For each terminal, if any has a fallback.
    pub fallbacks: Array<Option<Terminal>>,
    /// The actions of each choice.
    pub conflicts: Lists<Cell>,
    /// For a trace, each state's number in the report.
    pub reported_states: Array<State>,

    /// The terminals whose names are words, such as `a number`, and not text. They are sorted.
    pub with_display_name: Array<Terminal>,

    /// The productions with `%errok`, sorted.
    pub errok_productions: Array<Production>,
    /// With `%resync`, the terminal `error`.
    pub resyncs: Array<Terminal>,
    /// The terminals that repair may insert.
    pub insertable: Array<Terminal>,
    /// Those of `insertable` that have a value, sorted.
    pub insertable_with_value: Array<Terminal>,
    /// For each stored state, the type of the symbol that leads to it, if recovery can pop it.
    pub state_types: Array<Option<TypeId>>,
    /// The nonterminals with a `%recover`, innermost first.
    pub recoverable: Array<Nonterminal>,
    /// For each stored state, if there is a `%recover`.
    pub kernels: Lists<KernelItem>,
    /// For each nonterminal, those that it can begin with, itself included. They are sorted.
    pub left_corners: Lists<Nonterminal>,
    /// For each display name, its nonterminal, unless its rule is inlined.
    pub displayed: Array<Option<Nonterminal>>,
    /// For each display name, the terminals that it stands for.
    pub displayed_firsts: Lists<Terminal>,
    /// For each stored state, those of `recoverable` and `displayed` that can begin there.
    pub begins: Lists<Nonterminal>,

    /// For each production, if any has a `%dprec`: its rank, or 0.
    pub dprecs: Array<u16>,
    /// The nonterminals with a `%merge`, sorted.
    pub merged: Array<Nonterminal>,
    /// If there are any, for each terminal and for each nonterminal.
    pub terminal_types: Array<Option<TypeId>>,
    pub nonterminal_types: Array<Option<TypeId>>,

    /// With `%tree`, for each production.
    pub marks: Lists<Mark>,
    /// For each start symbol.
    pub root_kinds: Array<KindId>,
    /// For each written entry of the lexer, if it is a skip with a name.
    pub skip_kinds: Array<Option<KindId>>,
    /// All the tokens, in the order in which a repair of a tree prefers to insert them.
    pub tree_insertable: Array<Terminal>,
}

impl Draft {
    /// The second argument of [`Tables::new`].
    pub fn names(&self) -> impl Iterator<Item = &String> {
        let lists = [
            &self.terminal_names,
            &self.display_names,
            &self.production_texts,
            &self.nonterminal_names,
        ];
        let backwards = self.skip_names.iter().rev();
        lists.into_iter().flatten().chain(backwards)
    }

    /// Asserts what the reader takes for granted.
    fn check(&self) {
        let sizes = &self.sizes;
        assert!(sizes.fit(self.conflicts.len()));
        assert_eq!(self.conflicts.is_empty(), sizes.lookahead == 1);
        assert_eq!(self.terminal_names.len(), sizes.unknown().index());
        assert_eq!(self.display_names.len(), self.displayed.len());
        assert_eq!(self.reductions.len(), sizes.productions);
        assert_eq!(
            sizes.lookahead_states + self.default_reductions.len(),
            sizes.stored_states
        );
        assert!(
            self.errok_productions.is_sorted()
                && self.insertable_with_value.is_sorted()
                && self.with_display_name.is_sorted()
        );
        assert!(self.left_corners.iter().all(|list| list.is_sorted()));
        for length in [
            self.reported_states.len(),
            self.state_types.len(),
            self.kernels.len(),
        ] {
            assert!(length == 0 || length == sizes.stored_states);
        }
    }
}

impl Tables {
    /// The production that a state reduces without reading a token, if it is eager.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn default_reduction(&self, state: State) -> Option<Production> {
        let (sizes, state) = (&self.sizes, state.index());
        if state < sizes.lookahead_states {
            None
        } else if sizes.lookahead_states < sizes.stored_states && state < sizes.stored_states {
            Some(self.default_reductions.get(state - sizes.lookahead_states))
        } else {
            Some(Production::new(state - sizes.stored_states))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduction(&self, production: Production) -> Reduction {
        self.reductions.get(production.index())
    }

    #[inline(always)]
    pub fn fallback(&self, terminal: Terminal) -> Option<Terminal> {
        if terminal.index() < self.fallbacks.len() {
            self.fallbacks.get(terminal.index())
        } else {
            None
        }
    }

    /// Whether one of `recoverable` or `displayed` can begin in a state.
    pub fn begins(&self, state: State, nonterminal: Nonterminal) -> bool {
        state.index() < self.sizes.stored_states
            && (self.begins.get(state.index()).iter()).any(|begun| begun == nonterminal)
    }

    pub fn dprec(&self, production: Production) -> Option<u16> {
        (!self.dprecs.is_empty())
            .then(|| self.dprecs.get(production.index()))
            .filter(|&rank| rank > 0)
    }

    /// A state's number in the report.
    pub fn reported_state(&self, state: State) -> State {
        self.reported_states.get(state.index())
    }

    pub fn terminal_name(&self, terminal: Terminal) -> &'static str {
        debug_assert!(terminal < self.sizes.unknown());
        self.names[terminal.index()]
    }

    pub fn display_name(&self, number: usize) -> &'static str {
        self.names[self.sizes.unknown().index() + number]
    }

    pub fn skip_name(&self, variant: usize) -> &'static str {
        self.names[self.names.len() - 1 - variant]
    }

    pub fn production_text(&self, production: Production) -> &'static str {
        self.trace_names()[production.index()]
    }

    pub fn nonterminal_name(&self, nonterminal: Nonterminal) -> &'static str {
        let texts = if self.reported_states.is_empty() {
            0
        } else {
            self.sizes.productions
        };
        self.trace_names()[texts + nonterminal.index()]
    }

    fn trace_names(&self) -> &'static [&'static str] {
        &self.names[self.sizes.unknown().index() + self.displayed.len()..]
    }
}
