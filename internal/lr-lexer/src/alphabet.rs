//! Sorts all characters into letters: those that no pattern tells apart are one letter.
//!
//! The automata are built over letters, of which there are a few dozen however large the classes
//! are. Only the finished DFA is spelt out in bytes.

use super::regex::Sets;
use lr_grammar::limits::Budget;

lr_tables::indices! {
    Letter;
}

const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;
const END: u32 = char::MAX as u32 + 1;

pub struct Alphabet {
    /// Where each run of code points begins, and its letter if they are characters.
    pub runs: Vec<(u32, Option<Letter>)>,
    /// For each letter, the character that examples use. The more readable come first.
    pub samples: Vec<char>,
    /// The letters of each set.
    pub of_sets: Vec<Vec<Letter>>,
}

/// Less is better to read.
fn obscurity(character: char) -> (u8, char) {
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
    pub fn new(sets: &Sets, budget: &mut Budget) -> Option<Self> {
        // Each character of ASCII is a run, so that the best of them can be a sample.
        let mut starts: Vec<u32> = (0..=128)
            .chain([SURROGATES.start, SURROGATES.end, END])
            .collect();
        for &(first, last) in sets.values.iter().flatten() {
            starts.extend([first, last + 1]);
        }
        starts.sort_unstable();
        starts.dedup();

        // Each set splits every group of runs into those that are in it and those that are not.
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

        let mut best = vec![None; splits.len()];
        for (&start, &group) in starts.iter().zip(&groups) {
            if let Some(new) = char::from_u32(start).map(obscurity) {
                best[group] = Some(best[group].map_or(new, |old| new.min(old)));
            }
        }
        let mut samples: Vec<_> = best.iter().flatten().copied().collect();
        samples.sort_unstable();
        let letter = |best: &Option<_>| samples.binary_search(best.as_ref()?).ok().map(Letter::new);
        let letters: Vec<_> = best.iter().map(letter).collect();
        let letter = |run: usize| char::from_u32(starts[run]).and(letters[groups[run]]);
        let of_set = |runs: Vec<usize>| {
            let mut letters: Vec<_> = runs.into_iter().filter_map(letter).collect();
            letters.sort_unstable();
            letters.dedup();
            letters
        };
        Some(Self {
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

    pub fn letter(&self, character: char) -> Letter {
        let after = self
            .runs
            .partition_point(|&(start, _)| start <= character.into());
        self.runs[after - 1].1.expect("a character is no surrogate")
    }
}
