//! The lexer's tables: a DFA over bytes, and what its matches mean.
//!
//! A step of the DFA leads to a state, or stops with an outcome. A state that has no step to another
//! is not stored, so a token such as `(` takes one lookup. Cells go column by column, as those of
//! ACTION do. Bytes that continue a character and bytes that begin one are never read in the same
//! state, so their classes share columns.

use crate::array::{Array, Lists, NONE, Record, Section, Words, narrow};
use crate::index::{EntryId, LexState, Mode, Outcome, Scan, Terminal};
use alloc::vec::Vec;

/// What the DFA does on a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LexStep {
    Go(LexState),
    /// The match ends before the byte, or if it `takes` it, after.
    Stop {
        outcome: Outcome,
        takes: bool,
    },
}

/// The counts that give a number its meaning. Each counts those before it too.
///
/// States come in three runs: those with a loop, the others between characters, and those within a
/// character. Outcomes come in four: each terminal with nothing more to do, plain skips, the
/// others, and last no match.
#[derive(Clone, Copy, Debug, Default)]
pub struct LexSizes {
    pub looping_states: usize,
    pub boundary_states: usize,
    pub states: usize,
    pub plain_tokens: usize,
    pub plain_outcomes: usize,
    pub matches: usize,
}

impl LexSizes {
    #[inline(always)]
    pub const fn no_match(&self) -> Outcome {
        Outcome::new(self.matches)
    }

    /// Whether every cell fits in a word.
    pub const fn fit(&self) -> bool {
        self.states + 2 * (self.matches + 1) <= NONE as usize
    }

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

/// What an entry does to the count of brackets that `%indent` keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Bracket {
    #[default]
    None,
    Open,
    Close,
}

/// What it means that an entry has matched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LexEntry {
    pub mode: Mode,
    /// Missing for a skip.
    pub terminal: Option<Terminal>,
    /// Which of its terminal's ways to make a value it has. For a skip, which of the skips' names.
    pub variant: usize,
    pub scan: Option<Scan>,
    pub pops: bool,
    pub pushes: Option<Mode>,
    pub bracket: Bracket,
}

impl Record for LexEntry {
    const WORDS: usize = 7;

    #[inline]
    fn read(words: Words, at: usize) -> Self {
        Self {
            mode: Record::read(words, at),
            terminal: Record::read(words, at + 1),
            variant: words.get(at + 2) as usize,
            scan: Record::read(words, at + 3),
            pops: words.get(at + 4) == 1,
            pushes: Record::read(words, at + 5),
            bracket: [Bracket::None, Bracket::Open, Bracket::Close][words.get(at + 6) as usize],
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
    }
}

/// An entry that an outcome may be taken as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    pub entry: EntryId,
    /// It counts only where the parser could shift it.
    pub must_fit: bool,
}

impl Record for Candidate {
    const WORDS: usize = 2;

    #[inline]
    fn read(words: Words, at: usize) -> Self {
        Self {
            entry: Record::read(words, at),
            must_fit: words.get(at + 1) == 1,
        }
    }

    fn write(self, out: &mut Vec<u16>) {
        self.entry.write(out);
        out.push(self.must_fit.into());
    }
}

/// A word for each byte.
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

    /// For a row that is a set.
    #[inline(always)]
    pub fn has(self, byte: u8) -> bool {
        self.0[byte as usize][0] != 0
    }
}

macro_rules! lexer_sections {
    ($($size:ident)*; $($(#[$doc:meta])* $visibility:vis $name:ident: $kind:ident<$record:ty>,)*) => {
        /// A lexer that is being written. For a grammar with `%token` it stays empty.
        #[derive(Clone, Default)]
        pub struct LexDraft {
            pub sizes: LexSizes,
            $($(#[$doc])* pub $name: <$kind<$record> as Section>::Draft,)*
        }

        /// A lexer, read in place.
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
    looping_states boundary_states states plain_tokens plain_outcomes matches;

    /// For each byte, its column.
    classes: Array<u16>,
    cells: Array<u16>,
    /// For each mode, a row of cells for a token's first byte.
    firsts: Array<u16>,
    /// For each mode, the set of bytes that can be skipped one at a time.
    blanks: Array<u16>,
    /// For each state with a loop, the set of bytes that leave it where it is.
    stays: Array<u16>,
    /// For each state between characters, what has matched.
    pub accepts: Array<Outcome>,
    /// For each of those, the entry that is nearest to matching.
    pub begun: Array<EntryId>,
    /// For each outcome, in the order to try. Only the last may be one that need not fit.
    pub candidates: Lists<Candidate>,
    pub entries: Array<LexEntry>,
    /// The modes that only skips enter and leave, and not at the end of a line. They are sorted.
    pub comment_modes: Array<Mode>,
    /// With `%indent`, its three terminals.
    pub layout: Array<Terminal>,
}

impl LexDraft {
    fn check(&self) {
        let sizes = &self.sizes;
        assert!(sizes.fit() && self.comment_modes.is_sorted());
        assert_eq!(self.stays.len(), 256 * sizes.looping_states);
        assert_eq!(self.firsts.len(), self.blanks.len());
        assert_eq!(
            [self.accepts.len(), self.begun.len()],
            [sizes.boundary_states; 2]
        );
    }
}

impl LexTables {
    #[inline(always)]
    pub fn first(&self, mode: Mode, byte: u8) -> LexStep {
        (self.sizes).step(ByteRow::of(self.firsts, mode.index()).get(byte))
    }

    #[inline(always)]
    pub fn next(&self, state: LexState, byte: u8) -> LexStep {
        let column = ByteRow::of(self.classes, 0).get(byte) as usize;
        (self.sizes).step(self.cells.get(column * self.sizes.states + state.index()))
    }

    #[inline(always)]
    pub fn blanks(&self, mode: Mode) -> ByteRow {
        ByteRow::of(self.blanks, mode.index())
    }

    #[inline(always)]
    pub fn stays(&self, state: LexState) -> Option<ByteRow> {
        if state.index() < self.sizes.looping_states {
            Some(ByteRow::of(self.stays, state.index()))
        } else {
            None
        }
    }
}
