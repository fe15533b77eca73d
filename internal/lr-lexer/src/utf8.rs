//! Expands the transitions of a DFA on non-ASCII characters into transitions on their UTF-8 bytes.
//!
//! This adds states that lie within a character. They form no cycles, so sharing those that have
//! equal transitions is enough to make them minimal.

use super::alphabet::Alphabet;
use super::dfa::Row;
use lr_grammar::intern::{Interner, QuickMap};
use lr_grammar::sort;
use lr_tables::LexState;
use std::ops::Range;

/// The target of a transition on a byte.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    /// There is no transition.
    Dead,
    /// The byte completes a character, which leads to this state of the DFA over letters.
    Boundary(LexState),
    /// More bytes of the character follow. This is an index into [`Utf8Expander::within`].
    Within(usize),
}

/// For characters of two, three and four bytes: the range of their first byte, the range of their
/// code points, and the number of bits of the code point that their continuation bytes hold.
const LENGTHS: [(Range<u32>, Range<u32>, u32); 3] = [
    (0xc0..0xe0, 0x80..0x800, 6),
    (0xe0..0xf0, 0x800..0x1_0000, 12),
    (0xf0..0xf8, 0x1_0000..0x11_0000, 18),
];

/// Expands one state after another, and collects the states within characters that they need.
pub struct Utf8Expander<'a> {
    alphabet: &'a Alphabet,
    /// The indices of the letters that contain a non-ASCII character.
    pub non_ascii_letters: Vec<usize>,
    /// For each state within a character, its transitions on the 64 continuation bytes, 0x80 to
    /// 0xBF.
    pub within: Interner<Vec<Target>>,
    /// The results of [`Self::leads`], keyed by a state's transitions on `non_ascii_letters`.
    known: QuickMap<Row, Vec<Target>>,
}

/// The transitions of a state on consecutive runs of code points. Each entry has the first code
/// point of a run and its target.
type Runs = [(u32, Option<LexState>)];

impl<'a> Utf8Expander<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let runs = alphabet.runs.iter().filter(|&&(start, _)| start >= 0x80);
        let mut non_ascii_letters: Vec<_> = runs
            .filter_map(|&(_, letter)| Some(letter?.index()))
            .collect();
        sort::ascending(&mut non_ascii_letters);
        non_ascii_letters.dedup();
        Self {
            alphabet,
            non_ascii_letters,
            within: Interner::default(),
            known: QuickMap::default(),
        }
    }

    /// Returns the transitions of a state on the 64 bytes from 0xC0 to 0xFF, which include all that
    /// begin a multi-byte character. `row` has its transitions on letters.
    pub fn leads(&mut self, row: &Row) -> Vec<Target> {
        let key: Row = self
            .non_ascii_letters
            .iter()
            .map(|&letter| row[letter])
            .collect();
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

    /// Returns the target for a prefix of a character's bytes. The prefix stands for the code
    /// points that differ from `first` only in their lowest `bits` bits. Those outside `valid`
    /// cannot be encoded with this number of bytes.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::translate;
    use lr_grammar::limits::Budget;

    #[test]
    fn the_bytes_of_a_character_lead_where_its_letter_does() {
        let (_, sets) = translate(&[r"\p{Greek}", r"[\u{7ff}-\u{801}\u{ffff}-\u{10001}]"]);
        let alphabet = Alphabet::new(&sets, &mut Budget::unlimited()).unwrap();
        let row: Row = LexState::up_to(alphabet.len()).map(Some).collect();
        let mut expander = Utf8Expander::new(&alphabet);
        let leads = expander.leads(&row);
        let follow = |bytes: &[u8]| {
            let step = |target, &byte: &u8| match target {
                Target::Within(state) => expander.within.values[state][byte as usize - 0x80],
                _ => Target::Dead,
            };
            bytes[1..]
                .iter()
                .fold(leads[bytes[0] as usize - 0xc0], step)
        };
        for character in ('\u{80}'..'\u{11000}').chain([char::MAX]) {
            let wanted = Target::Boundary(LexState(alphabet.letter(character).0));
            assert!(
                follow(character.to_string().as_bytes()) == wanted,
                "{character:?}"
            );
        }
        // An overlong encoding, a surrogate, and a code point past the last.
        for invalid in [&b"\xe0\x80\x80"[..], b"\xed\xa0\x80", b"\xf4\x90\x80\x80"] {
            assert!(follow(invalid) == Target::Dead);
        }
    }
}
