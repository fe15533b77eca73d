//! Draws mistakes at random, and parses the damaged texts.

use crate::corpus::{Corpus, File};
use crate::language::{Language, NodeKind};
use crate::mistake::{Mistake, MistakeKind};
use crate::outline;
use crate::places::{self, Place};
use crate::verdict::Verdict;
use fastrand::Rng;
use lr_runtime::Tree;
use std::time::{Duration, Instant};

/// If this many mistakes in a row leave the text valid, their kind is no mistake in the language.
const MAX_DRAWS: usize = 1_000;

/// One mistake in one file, and what came of it.
pub struct Trial<'a, K: NodeKind> {
    pub file: &'a File<K>,
    pub mistake: Mistake,
    pub damaged_text: String,
    pub tree: Tree<K>,
    /// The time that `tree` took.
    pub time: Duration,
    pub verdict: Verdict<K>,
    #[cfg(feature = "peer")]
    pub is_peer_intact: bool,
}

/// The endless trials of one kind of mistake, or none if the language does not allow that kind.
///
/// Which mistakes are drawn depends on the files and the seed, and not on how they are repaired.
pub struct Trials<'a, K: NodeKind> {
    language: &'a Language<K>,
    kind: MistakeKind,
    places: Vec<(&'a File<K>, Place)>,
    rng: Rng,
}

impl<'a, K: NodeKind> Trials<'a, K> {
    pub fn new(
        language: &'a Language<K>,
        corpus: &'a Corpus<K>,
        kind: MistakeKind,
        seed: u64,
    ) -> Self {
        let places_in = |file| {
            places::find(kind, language, file)
                .into_iter()
                .map(move |place| (file, place))
        };
        Self {
            language,
            kind,
            places: corpus.files.iter().flat_map(places_in).collect(),
            // The three kinds that damage a closer have the same places, but should not draw the same.
            rng: Rng::with_seed(Rng::with_seed(seed).u64(..) ^ kind as u64),
        }
    }

    /// Makes one mistake. Returns `None` if there is no place for it, or if the text is still valid.
    fn draw(&mut self) -> Option<Trial<'a, K>> {
        let &(file, ref place) = self.rng.choice(&self.places)?;
        let mistake = Mistake::new(self.kind, &file.text, place, &mut self.rng);
        let damaged_text = mistake.apply(&file.text);

        let start = Instant::now();
        let tree = (self.language.tree)(&damaged_text);
        let time = start.elapsed();
        if tree.errors().is_empty() {
            return None;
        }

        let errors = tree.errors().iter();
        let diagnostics: Vec<_> = errors
            .map(|error| error.diagnostic(&damaged_text))
            .collect();
        let [original, damaged] = [&file.tree, &tree].map(|it| outline::of_tree(it, self.language));
        Some(Trial {
            verdict: Verdict::new(&mistake, &damaged_text, &diagnostics, &original, &damaged),
            #[cfg(feature = "peer")]
            is_peer_intact: crate::peer::is_intact(
                &(self.language.peer)(),
                &file.text,
                &damaged_text,
                &mistake,
            ),
            file,
            mistake,
            damaged_text,
            tree,
            time,
        })
    }
}

impl<'a, K: NodeKind> Iterator for Trials<'a, K> {
    type Item = Trial<'a, K>;

    fn next(&mut self) -> Option<Self::Item> {
        (0..MAX_DRAWS).find_map(|_| self.draw())
    }
}
