//! Partitions the characters into equivalence classes, which are called *letters*. Two characters
//! are the same letter if every set of characters in every pattern has either both or neither.
//!
//! The automata are built over letters, of which there are usually a few dozen even if patterns use
//! large Unicode classes. Only the finished DFA is expanded to bytes.

use super::regex::Sets;
use lr_grammar::ast::lexer::quoted_bytes;
use lr_grammar::limits::Budget;
use lr_grammar::sort;

lr_tables::indices! {
    /// A class of characters that no pattern distinguishes.
    Letter;
}

const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;
const BYTES_END: u32 = 0x100;
const END: u32 = char::MAX as u32 + 1;

/// The letters of one lexer.
pub struct Alphabet {
    /// Divides the code points into consecutive runs. Each entry has the first code point of a run
    /// and the letter of the run, which is `None` for code points that are not characters.
    pub runs: Vec<(u32, Option<Letter>)>,
    /// For each letter, the character that represents it in messages. Letters are numbered by how
    /// readable this is, so that the first text that a search finds is a readable one.
    pub samples: Vec<char>,
    /// For each set of characters, the letters that it consists of.
    pub of_sets: Vec<Vec<Letter>>,
    /// Whether the characters stand for bytes, as [`Sets::are_bytes`] describes.
    pub is_bytes: bool,
}

/// Returns a key that sorts the characters that are easiest to read in a message first.
fn readability_rank(character: char) -> (u8, char) {
    let kind = match character {
        'a'..='z' => 0,
        '0'..='9' | 'A'..='Z' => 1,
        '!'..='~' => 2,
        ' ' => 3,
        _ if character.is_alphanumeric() => 4,
        _ => 5,
    };
    (kind, character)
}

impl Alphabet {
    /// Computes the letters for `sets`, or returns `None` if the budget runs out.
    pub fn new(sets: &Sets, budget: &mut Budget) -> Option<Self> {
        // Each ASCII character gets a run of its own, so that any of them can be chosen as a
        // sample.
        let mut starts: Vec<u32> = (0..=128)
            .chain([SURROGATES.start, SURROGATES.end, END])
            .chain(sets.are_bytes.then_some(BYTES_END))
            .collect();
        for &(first, last) in sets.values.iter().flatten() {
            starts.extend([first, last + 1]);
        }
        sort::ascending(&mut starts);
        starts.dedup();

        // This is partition refinement. All runs begin in one group, and each set moves its runs to
        // new groups. For each group, `splits` has the last set that split it and the group that
        // its runs moved to.
        let mut groups = vec![0; starts.len()];
        let mut splits = vec![(usize::MAX, 0)];
        let mut members = Vec::new();
        for (set, ranges) in sets.values.iter().enumerate() {
            let mut runs = Vec::new();
            for &(first, last) in ranges {
                let run = starts.partition_point(|&it| it < first);
                runs.extend((run..).take_while(|&it| starts[it] <= last));
            }
            budget.spend(runs.len())?;
            for &run in &runs {
                if splits[groups[run]].0 != set {
                    splits[groups[run]] = (set, splits.len());
                    splits.push((usize::MAX, 0));
                }
                groups[run] = splits[groups[run]].1;
            }
            members.push(runs);
        }

        // Each group that has a character becomes a letter, with its most readable one as the
        // sample.
        let character = |code| char::from_u32(code).filter(|_| !sets.are_bytes || code < BYTES_END);
        let mut best = vec![None; splits.len()];
        for (&start, &group) in starts.iter().zip(&groups) {
            if let Some(new) = character(start).map(readability_rank) {
                best[group] = Some(best[group].map_or(new, |old| new.min(old)));
            }
        }
        let mut samples: Vec<_> = best.iter().flatten().copied().collect();
        sort::ascending(&mut samples);
        let letter = |best: &Option<_>| samples.binary_search(best.as_ref()?).ok().map(Letter::new);
        let letters: Vec<_> = best.iter().map(letter).collect();
        let letter = |run: usize| character(starts[run]).and(letters[groups[run]]);
        let of_set = |runs: Vec<usize>| {
            let mut letters: Vec<_> = runs.into_iter().filter_map(letter).collect();
            sort::ascending(&mut letters);
            letters.dedup();
            letters
        };
        Some(Self {
            is_bytes: sets.are_bytes,
            runs: (0..starts.len())
                .map(|run| (starts[run], letter(run)))
                .collect(),
            of_sets: members.into_iter().map(of_set).collect(),
            samples: samples.into_iter().map(|(_, sample)| sample).collect(),
        })
    }

    pub fn len(&self) -> usize {
        self.samples.len()
    }

    /// Quotes a text of this alphabet for a message.
    pub fn quote(&self, text: &str) -> String {
        match self.is_bytes {
            true => quoted_bytes(&Vec::from_iter(text.chars().map(|it| it as u8))),
            false => format!("{text:?}"),
        }
    }

    pub fn letter(&self, character: char) -> Letter {
        let after = self
            .runs
            .partition_point(|&(start, _)| start <= character.into());
        self.runs[after - 1].1.expect("a character is no surrogate")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::translate;

    #[test]
    fn characters_share_a_letter_unless_a_pattern_distinguishes_them() {
        let (_, sets) = translate(&["[a-zα-ω]+", "if", "[0-9]"]);
        let alphabet = Alphabet::new(&sets, &mut Budget::unlimited()).unwrap();
        assert_eq!(alphabet.samples, ['a', 'f', 'i', '0', 'A']);
        let letters = "zλf9\n€"
            .chars()
            .map(|it| alphabet.samples[alphabet.letter(it)]);
        assert_eq!(String::from_iter(letters), "aaf0AA");
    }
}
