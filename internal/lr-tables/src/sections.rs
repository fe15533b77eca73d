//! The list of the tables' sections. A macro generates both the writer, [`Draft`], and the reader,
//! [`Tables`], from that one list, so that they cannot disagree.
//!
//! All the sections go into a single byte string, because every token that a procedural macro emits
//! costs compile time. Only the names are separate, since the runtime needs them as `&str`.

use crate::action::{Cell, Sizes};
use crate::array::{Array, Lists, Section, Words};
use crate::index::{KindId, MessageId, Nonterminal, Production, State, Terminal, TypeId};
use crate::lexer::{LexDraft, LexTables};
use crate::records::{KernelItem, MessageStep, Reduction};
use crate::roles::{Alignment, BracketPair, TokenUsage};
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
            /// The name of each terminal, up to and including `error`.
            pub terminal_names: Vec<String>,
            /// The text of each token in `named_apart_from_text`.
            pub token_texts: Vec<String>,
            /// The display name of each rule in `displayed`.
            pub display_names: Vec<String>,
            /// The text of each `%message`.
            pub message_texts: Vec<String>,
            /// The text of each production, if the grammar has `%trace`.
            pub production_texts: Vec<String>,
            /// The name of each nonterminal, for traces and for reports of ambiguity.
            pub nonterminal_names: Vec<String>,
            /// The name that messages use for each skip, indexed by its `variant`.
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
            /// Serialises the sections. The result is the first argument of [`Tables::new`].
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
            /// Locates the sections in `bytes`. Generated code calls this at compile time.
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
    // These hold ACTION and GOTO, as the module `layout` describes. The first two are the dense
    // layout and the others the compressed one. Only one layout is filled in.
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

    /// For each stored state that needs no lookahead, the production that it reduces by.
    pub default_reductions: Array<Production>,
    /// For each production, its length and its left side.
    pub reductions: Array<Reduction>,
    /// For each start symbol, its start state.
    pub starts: Array<State>,
    /// For each terminal, its `%fallback`. The section is empty if no terminal has one.
    pub fallbacks: Array<Option<Terminal>>,
    /// For each conflict that the running parser decides, its actions.
    pub conflicts: Lists<Cell>,
    /// For each stored state, its number in `lr report`, if the grammar has `%trace`.
    pub reported_states: Array<State>,

    /// The terminals that have a display name such as `a number`, which messages do not put in
    /// backticks. The array is sorted.
    pub with_display_name: Array<Terminal>,

    /// The tokens whose fixed text is not their name, as in `Semi = ";"`.
    pub named_apart_from_text: Array<Terminal>,
    /// For each token, how the grammar uses it.
    pub token_usages: Array<TokenUsage>,
    pub bracket_pairs: Array<BracketPair>,
    /// For each production, how its symbols are usually indented.
    pub alignments: Array<Alignment>,

    /// The productions that have `%errok`, sorted.
    pub errok_productions: Array<Production>,
    /// Holds the terminal `error` if the grammar has `%resync`, and is otherwise empty.
    pub resyncs: Array<Terminal>,
    /// The terminals that a repair may insert, in the order in which they win ties.
    pub insertable: Array<Terminal>,
    /// The same for a parse that makes no values, and so may insert any token.
    pub all_insertable: Array<Terminal>,
    /// For each stored state, the type of the value of its accessing symbol, which must be dropped
    /// when the state is discarded. The section is empty if the parser never discards states.
    pub state_types: Array<Option<TypeId>>,
    /// The nonterminals that have a `%recover`. One that can begin another comes before it.
    pub recoverable: Array<Nonterminal>,
    /// For each stored state, its kernel items, if the grammar has a `%recover`.
    pub kernels: Lists<KernelItem>,
    /// For each nonterminal, the sorted list of those that it can begin with, itself included, if
    /// the grammar has a `%recover`.
    pub left_corners: Lists<Nonterminal>,
    /// For each rule that has a display name, its nonterminal, or `None` if the rule is inlined.
    pub displayed: Array<Option<Nonterminal>>,
    /// For each rule in `displayed`, the terminals that it can begin with.
    pub displayed_firsts: Lists<Terminal>,
    /// For each stored state, the nonterminals of `recoverable` and `displayed` that it has a goto
    /// on.
    pub begins: Lists<Nonterminal>,
    /// For each stored state, how the search for a `%message` goes on, if the grammar has any.
    pub message_steps: Lists<MessageStep>,
    /// For each `%message`, the sorted terminals after its `on`. Of two messages whose alternatives
    /// begin at the same place, the one that wins comes first.
    pub message_terminals: Lists<Terminal>,

    /// For each production, its `%dprec` or 0. The section is empty if no production has one.
    pub dprecs: Array<u16>,
    /// The nonterminals that have a `%merge`, sorted.
    pub merged: Array<Nonterminal>,
    /// For each terminal, the type of its value, if the grammar has a `%merge`.
    pub terminal_types: Array<Option<TypeId>>,
    /// For each nonterminal, the type of its value, if the grammar has a `%merge`.
    pub nonterminal_types: Array<Option<TypeId>>,

    /// For each production, the nodes and fields that it builds, if the grammar has `%tree`.
    pub marks: Lists<Mark>,
    /// For each start symbol, the kind of the tree's root.
    pub root_kinds: Array<KindId>,
    /// For each entry that the user wrote in `%lexer`, the kind of its leaves, if it is a skip with
    /// a name.
    pub skip_kinds: Array<Option<KindId>>,
}

impl Draft {
    /// Returns the names, which are the second argument of [`Tables::new`]. The names of skips come
    /// last and in reverse, so that they can be indexed from the end.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        let lists = [
            &self.terminal_names,
            &self.token_texts,
            &self.display_names,
            &self.message_texts,
            &self.production_texts,
            &self.nonterminal_names,
        ];
        let backwards = self.skip_names.iter().rev();
        lists.into_iter().flatten().chain(backwards)
    }

    /// Asserts the invariants that the reader relies on.
    fn check(&self) {
        let sizes = &self.sizes;
        assert!(sizes.fit(self.conflicts.len()));
        assert_eq!(self.conflicts.is_empty(), sizes.lookahead == 1);
        assert_eq!(self.terminal_names.len(), sizes.unknown().index());
        assert_eq!(self.display_names.len(), self.displayed.len());
        assert_eq!(self.message_texts.len(), self.message_terminals.len());
        assert_eq!(self.reductions.len(), sizes.productions);
        assert_eq!(
            sizes.lookahead_states + self.default_reductions.len(),
            sizes.stored_states
        );
        assert!(self.errok_productions.is_sorted() && self.with_display_name.is_sorted());
        assert!(self.left_corners.iter().all(|list| list.is_sorted()));
        for length in [
            self.reported_states.len(),
            self.state_types.len(),
            self.kernels.len(),
            self.message_steps.len(),
        ] {
            assert!(length == 0 || length == sizes.stored_states);
        }
    }
}

impl Tables {
    /// Returns the production that `state` reduces by without a lookahead, if it has a default
    /// reduction.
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

    /// The state in which a parse begins. `number` counts in the order of `%start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start(&self, number: usize) -> State {
        self.starts.get(number)
    }

    /// Whether some cell of ACTION has several actions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_conflicts(&self) -> bool {
        self.sizes.lookahead > 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fallback(&self, terminal: Terminal) -> Option<Terminal> {
        if terminal.index() < self.fallbacks.len() {
            self.fallbacks.get(terminal.index())
        } else {
            None
        }
    }

    /// Returns whether `state` has a goto on `nonterminal`, which must be in `recoverable` or
    /// `displayed`.
    pub fn begins(&self, state: State, nonterminal: Nonterminal) -> bool {
        state.index() < self.sizes.stored_states
            && (self.begins.get(state.index()).iter()).any(|begun| begun == nonterminal)
    }

    /// Returns the `%dprec` of a production, if it has one.
    pub fn dprec(&self, production: Production) -> Option<u16> {
        (!self.dprecs.is_empty())
            .then(|| self.dprecs.get(production.index()))
            .filter(|&rank| rank > 0)
    }

    /// Returns the number that `lr report` gives to a state. The grammar must have `%trace`.
    pub fn reported_state(&self, state: State) -> State {
        self.reported_states.get(state.index())
    }

    pub fn terminal_name(&self, terminal: Terminal) -> &'static str {
        debug_assert!(terminal < self.sizes.unknown());
        self.names[terminal.index()]
    }

    /// How the grammar uses a terminal, if it is one of the user's tokens.
    #[inline]
    pub fn usage(&self, terminal: Terminal) -> Option<TokenUsage> {
        (terminal < self.sizes.end()).then(|| self.token_usages.get(terminal.index()))
    }

    /// The text of a token, if that is always the same.
    pub fn token_text(&self, terminal: Terminal) -> Option<&'static str> {
        self.usage(terminal).filter(|it| it.has_fixed_text)?;
        let number = self
            .named_apart_from_text
            .iter()
            .position(|it| it == terminal);
        let first_text = self.sizes.unknown().index();
        Some(self.names[number.map_or(terminal.index(), |number| first_text + number)])
    }

    /// Returns the names that follow those of the terminals and their texts.
    fn rule_names(&self) -> &'static [&'static str] {
        &self.names[self.sizes.unknown().index() + self.named_apart_from_text.len()..]
    }

    pub fn display_name(&self, number: usize) -> &'static str {
        self.rule_names()[number]
    }

    pub fn message_text(&self, message: MessageId) -> &'static str {
        self.display_name(self.displayed.len() + message.index())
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

    /// Returns the names that follow the display names and the messages.
    fn trace_names(&self) -> &'static [&'static str] {
        &self.rule_names()[self.displayed.len() + self.message_terminals.len()..]
    }
}
