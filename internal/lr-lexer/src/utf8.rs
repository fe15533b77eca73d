//! Spells a state's steps on characters outside ASCII as steps on their bytes.
//!
//! The states within a character form no cycle, so sharing those with equal rows makes them
//! minimal.

use super::alphabet::Alphabet;
use super::dfa::Row;
use lr_grammar::intern::{Interner, QuickMap};
use lr_tables::LexState;
use std::ops::Range;

/// Where a byte leads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Dead,
    /// The character is complete. The state is the DFA's over letters.
    Boundary(LexState),
    /// By its number in [`Speller::within`].
    Within(usize),
}

/// For each length of character: its first bytes, its code points, and the bits that its other
/// bytes have.
const LENGTHS: [(Range<u32>, Range<u32>, u32); 3] = [
    (0xc0..0xe0, 0x80..0x800, 6),
    (0xe0..0xf0, 0x800..0x1_0000, 12),
    (0xf0..0xf8, 0x1_0000..0x11_0000, 18),
];

pub struct Speller<'a> {
    alphabet: &'a Alphabet,
    /// The letters that have a character outside ASCII.
    pub wide: Vec<usize>,
    /// For each state within a character, its steps on the bytes from 0x80.
    pub within: Interner<Vec<Target>>,
    /// By a row's steps on the wide letters, its steps on the bytes from 0xC0.
    known: QuickMap<Row, Vec<Target>>,
}

/// Where each run of code points begins, and where it leads.
type Runs = [(u32, Option<LexState>)];

impl<'a> Speller<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let runs = alphabet.runs.iter().filter(|&&(start, _)| start >= 0x80);
        let mut wide: Vec<_> = runs
            .filter_map(|&(_, letter)| Some(letter?.index()))
            .collect();
        wide.sort_unstable();
        wide.dedup();
        Self {
            alphabet,
            wide,
            within: Interner::default(),
            known: QuickMap::default(),
        }
    }

    /// A state's steps on the bytes from 0xC0.
    pub fn leads(&mut self, row: &Row) -> Vec<Target> {
        let key: Row = self.wide.iter().map(|&letter| row[letter]).collect();
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let runs = self.alphabet.runs.iter();
        let mut runs: Vec<_> = runs
            .map(|&(start, it)| (start, it.and_then(|it| row[it])))
            .collect();
        runs.dedup_by_key(|&mut (_, target)| target);
        let mut leads = Vec::new();
        for (bytes, valid, bits) in LENGTHS {
            for high in 0..bytes.len() as u32 {
                leads.push(self.block(&runs, &valid, high << bits, bits));
            }
        }
        leads.resize(64, Target::Dead);
        self.known.insert(key, leads.clone());
        leads
    }

    /// Where the code points lead that differ from `first` only in their last `bits`.
    fn block(&mut self, runs: &Runs, valid: &Range<u32>, first: u32, bits: u32) -> Target {
        let end = first + (1 << bits);
        if end <= valid.start || first >= valid.end {
            return Target::Dead;
        }
        let from = runs.partition_point(|&(start, _)| start <= first) - 1;
        let runs = &runs[from..runs.partition_point(|&(start, _)| start < end)];
        let row = match runs {
            [(_, None)] => return Target::Dead,
            [(_, Some(state))] if bits == 0 => return Target::Boundary(*state),
            [_] if first >= valid.start && end <= valid.end => {
                vec![self.block(runs, valid, first, bits - 6); 64]
            }
            _ => (0..64)
                .map(|next| self.block(runs, valid, first + (next << (bits - 6)), bits - 6))
                .collect(),
        };
        if row.iter().all(|&it| it == Target::Dead) {
            return Target::Dead;
        }
        Target::Within(self.within.intern(row))
    }
}
