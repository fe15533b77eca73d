//! The lexer's tables: a DFA over bytes, and records of what to do when it has matched.
//!
//! A step of the DFA either leads to a state or ends the match with an [`Outcome`]. A state without
//! outgoing transitions is not stored. The step that would lead to it ends the match, so a token
//! such as `(` takes a single lookup.
//!
//! The transition matrix has a column for each class of bytes, and is stored column by column. No
//! state reads both bytes that begin a character and bytes that continue one, so a class of each
//! kind shares a column.

use crate::array::{Array, Lists, NONE, Record, Section, Words, narrow};
use crate::index::{ContextId, EntryId, Guard, LexStart, LexState, Mode, Outcome, Scan, Terminal};
use crate::look_around::{Anchor, TrailingContext};
use alloc::vec::Vec;

/// What the DFA does on a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexStep {
    /// Consumes the byte, and continues in this state.
    Go(LexState),
    /// Ends the match. The byte is its last if `takes` is set, and is otherwise not part of it.
    Stop { outcome: Outcome, takes: bool },
}

/// The dimensions of the lexer's tables. States and outcomes are each numbered in consecutive
/// ranges, and each field is the end of one range, so it includes the ranges before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct LexSizes {
    /// The end of the states that have a set of bytes on which they loop.
    pub looping_states: usize,
    /// The end of the states that lie between characters.
    pub boundary_states: usize,
    /// The end of the states that lie within a multi-byte character, and so of all states.
    pub states: usize,
    /// The end of the outcomes that are a token and need no further work. Each has the number of
    /// its terminal.
    pub plain_tokens: usize,
    /// The number of entries that show the input to be binary data. If there are any, a CRLF is just
    /// two bytes.
    pub binary_entries: usize,
    /// The end of the outcomes that are a skip without any effect.
    pub plain_outcomes: usize,
    /// The end of all the other matches. It is also the outcome that means that nothing matched.
    pub matches: usize,
    /// The distance between the start states of one mode for consecutive [`Anchor`]s. It is the
    /// number of modes, or 0 if no pattern has an anchor.
    pub anchor_stride: usize,
}

impl LexSizes {
    /// Returns the start state of a mode, for an offset at which `anchor` holds.
    #[inline(always)]
    pub const fn start(&self, mode: Mode, anchor: Anchor) -> LexStart {
        LexStart::new(anchor as usize * self.anchor_stride + mode.index())
    }

    #[inline(always)]
    pub const fn no_match(&self) -> Outcome {
        Outcome::new(self.matches)
    }

    /// Returns whether every step can be encoded in a word.
    pub const fn fit(&self) -> bool {
        self.states + 2 * (self.matches + 1) <= NONE as usize
    }

    /// Encodes a step as a word.
    pub const fn cell(&self, step: LexStep) -> u16 {
        (match step {
            LexStep::Go(state) => state.index(),
            LexStep::Stop { outcome, takes } => self.states + 2 * outcome.index() + takes as usize,
        }) as u16
    }

    #[inline(always)]
    const fn step(&self, cell: u16) -> LexStep {
        match (cell as usize).checked_sub(self.states) {
            None => LexStep::Go(LexState(cell as u32)),
            Some(stop) => LexStep::Stop {
                outcome: Outcome::new(stop / 2),
                takes: stop % 2 == 1,
            },
        }
    }
}

/// Whether an entry opens or closes a pair of brackets, within which `%indent` ignores line breaks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Bracket {
    #[default]
    None,
    Open,
    Close,
}

/// What the lexer does when an entry of `%lexer` has matched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LexEntry {
    pub mode: Mode,
    /// The terminal of the token, or `None` for a skip.
    pub terminal: Option<Terminal>,
    /// Several entries can produce one terminal, each with its own code for the value, and this
    /// says which code to run. For a skip, it is the argument of
    /// [`Tables::skip_name`](crate::Tables::skip_name).
    pub variant: usize,
    /// The user's function that finds the end of the token.
    pub scan: Option<Scan>,
    /// Whether the lexer returns to the previous mode.
    pub pops: bool,
    /// The mode that the lexer enters.
    pub pushes: Option<Mode>,
    pub bracket: Bracket,
    /// Whether its terminal is declared `%contextual`.
    pub is_contextual: bool,
    /// What must follow its match.
    pub context: Option<ContextId>,
    /// The user's function that decides whether a match counts.
    pub guard: Option<Guard>,
}

impl LexEntry {
    /// Returns whether the entry can be rejected after the DFA has matched it, whatever the parser
    /// can shift.
    pub fn has_condition(&self) -> bool {
        self.context.is_some() || self.guard.is_some()
    }
}

impl Record for LexEntry {
    const WORDS: usize = 10;

    #[inline(always)]
    fn read(words: Words, at: usize) -> Self {
        Self {
            mode: Record::read(words, at),
            terminal: Record::read(words, at + 1),
            variant: words.get(at + 2) as usize,
            scan: Record::read(words, at + 3),
            pops: words.get(at + 4) == 1,
            pushes: Record::read(words, at + 5),
            bracket: match words.get(at + 6) {
                0 => Bracket::None,
                1 => Bracket::Open,
                _ => Bracket::Close,
            },
            is_contextual: words.get(at + 7) == 1,
            context: Record::read(words, at + 8),
            guard: Record::read(words, at + 9),
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        self.mode.write(out);
        self.terminal.write(out);
        out.push(narrow(self.variant));
        self.scan.write(out);
        out.push(self.pops.into());
        self.pushes.write(out);
        out.push(self.bracket as u16);
        out.push(self.is_contextual.into());
        self.context.write(out);
        self.guard.write(out);
    }
}

/// One of the entries that match a text, which may be chosen as the winner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    pub entry: EntryId,
    /// Whether the entry wins only if the parser can shift its token, as with `%contextual` and
    /// `%fallback`.
    pub must_fit: bool,
    /// A copy of [`LexEntry::has_condition`].
    pub has_condition: bool,
}

impl Candidate {
    /// Returns whether it wins whenever it is tried.
    #[inline]
    pub fn is_unconditional(self) -> bool {
        !self.must_fit && !self.has_condition
    }
}

impl Record for Candidate {
    const WORDS: usize = 2;

    #[inline]
    fn read(words: Words, at: usize) -> Self {
        Self {
            entry: Record::read(words, at),
            must_fit: words.get(at + 1) & 1 != 0,
            has_condition: words.get(at + 1) & 2 != 0,
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        self.entry.write(out);
        out.push(u16::from(self.must_fit) | u16::from(self.has_condition) << 1);
    }
}

/// A row of 256 words, indexed by byte without a bounds check.
#[derive(Clone, Copy)]
pub struct ByteRow(&'static [[u8; 2]; 256]);

impl ByteRow {
    #[inline(always)]
    fn of(rows: Array<u16>, number: usize) -> Self {
        Self(&rows.words.0.as_chunks().0[number])
    }

    #[inline(always)]
    fn get(self, byte: u8) -> u16 {
        u16::from_le_bytes(self.0[byte as usize])
    }

    /// Returns whether a row that represents a set of bytes contains `byte`.
    #[inline(always)]
    pub fn has(self, byte: u8) -> bool {
        self.0[byte as usize][0] != 0
    }
}

macro_rules! lexer_sections {
    ($($size:ident)*; $($(#[$doc:meta])* $visibility:vis $name:ident: $kind:ident<$record:ty>,)*) => {
        /// The lexer's tables while they are being written. They stay empty for a grammar with
        /// `%token`.
        #[derive(Clone, Default)]
        pub struct LexDraft {
            pub sizes: LexSizes,
            $($(#[$doc])* pub $name: <$kind<$record> as Section>::Draft,)*
        }

        /// The lexer's tables, read in place.
        pub struct LexTables {
            pub sizes: LexSizes,
            $($(#[$doc])* $visibility $name: $kind<$record>,)*
        }

        impl LexDraft {
            pub(crate) fn write(&self, out: &mut Vec<u16>) {
                self.check();
                $(out.push(narrow(self.sizes.$size));)*
                $(<$kind<$record>>::write(&self.$name, out);)*
            }
        }

        impl LexTables {
            pub(crate) const fn take(rest: &mut Words) -> Self {
                Self {
                    sizes: LexSizes { $($size: rest.take(1).get(0) as usize,)* },
                    $($name: $kind::take(rest),)*
                }
            }
        }
    };
}

lexer_sections! {
    looping_states boundary_states states plain_tokens plain_outcomes matches anchor_stride binary_entries;

    /// For each byte, its column in `cells`.
    classes: Array<u16>,
    /// The transition matrix, which holds encoded steps.
    cells: Array<u16>,
    /// For each start state, the 256 steps on the first byte.
    firsts: Array<u16>,
    /// For each mode, the set of bytes that can be skipped without running the DFA.
    blanks: Array<u16>,
    /// For each looping state, the set of bytes on which it loops.
    stays: Array<u16>,
    /// For each state between characters, what has matched when it is reached.
    pub accepts: Array<Outcome>,
    /// For each state between characters, the entry that is nearest to matching. It names the token
    /// in the error for one that is unfinished.
    pub begun: Array<EntryId>,
    /// For each state between characters at which the content of a string, a comment or another
    /// delimited token can come, the state after a character of that content.
    pub bodies: Array<Option<LexState>>,
    /// The terminals that a missing or misplaced quote can produce: strings that may have several
    /// lines, and tokens such as the lifetime `'a` that begin as a quoted one does.
    pub suspect_terminals: Array<Terminal>,
    /// For each outcome, its candidates in the order in which they are tried. Only the last can be
    /// unconditional.
    pub candidates: Lists<Candidate>,
    /// For each entry, what to do when it wins.
    pub entries: Array<LexEntry>,
    /// The distinct trailing contexts of the entries.
    pub contexts: Array<TrailingContext>,
    /// The modes in which the text must not end, such as the inside of a block comment. They have
    /// no tokens, so the parser would not notice. The array is sorted.
    pub comment_modes: Array<Mode>,
    /// The modes that have an entry with a `%guard`. The array is sorted.
    pub guarded_modes: Array<Mode>,
    /// The three terminals that `%indent` names, if the lexer has it.
    pub layout: Array<Terminal>,
}

impl LexDraft {
    /// Asserts the invariants that the reader relies on.
    fn check(&self) {
        let sizes = &self.sizes;
        assert!(sizes.fit() && self.comment_modes.is_sorted() && self.guarded_modes.is_sorted());
        assert_eq!(self.stays.len(), 256 * sizes.looping_states);
        let starts = self.blanks.len() / 256 + 2 * sizes.anchor_stride + self.contexts.len();
        assert_eq!(self.firsts.len(), 256 * starts);
        assert_eq!(
            [self.accepts.len(), self.begun.len(), self.bodies.len()],
            [sizes.boundary_states; 3]
        );
    }
}

impl LexTables {
    /// Returns the step on the first byte of a token, which is at an offset of `text`.
    #[inline(always)]
    pub fn first(&self, mode: Mode, text: &[u8], offset: usize) -> LexStep {
        let anchor = match self.sizes.anchor_stride {
            0 => Anchor::None,
            _ => Anchor::at(text, offset),
        };
        self.first_from(self.sizes.start(mode, anchor), text[offset])
    }

    /// Returns the step of a start state on `byte`.
    #[inline(always)]
    pub fn first_from(&self, start: LexStart, byte: u8) -> LexStep {
        (self.sizes).step(ByteRow::of(self.firsts, start.index()).get(byte))
    }

    /// Returns the step of `state` on `byte`.
    #[inline(always)]
    pub fn next(&self, state: LexState, byte: u8) -> LexStep {
        let column = ByteRow::of(self.classes, 0).get(byte) as usize;
        (self.sizes).step(self.cells.get(column * self.sizes.states + state.index()))
    }

    /// Returns the set of bytes that can be skipped in `mode` without running the DFA.
    #[inline(always)]
    pub fn blanks(&self, mode: Mode) -> ByteRow {
        ByteRow::of(self.blanks, mode.index())
    }

    /// Returns the set of bytes on which `state` loops, if it is a looping state.
    #[inline(always)]
    pub fn stays(&self, state: LexState) -> Option<ByteRow> {
        if state.index() < self.sizes.looping_states {
            Some(ByteRow::of(self.stays, state.index()))
        } else {
            None
        }
    }
}
