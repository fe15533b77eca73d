//! Makes one everyday mistake in a real file, many times over, and counts how often lr reports and
//! repairs it well. `docs/performance.md` states the method.
//!
//! This library knows no language. A program describes each of its languages as a [`Language`], and
//! passes it to [`measure`].

mod corpus;
mod explain;
mod language;
mod mistake;
mod options;
mod outline;
#[cfg(feature = "peer")]
mod peer;
mod places;
mod table;
mod trial;
mod verdict;

pub use language::{Language, NodeKind};
pub use options::Options;

use corpus::Corpus;
use table::Tally;
use trial::Trials;

/// Runs the trials that the options ask for on one language, and prints its table.
pub fn measure<K: NodeKind>(language: &Language<K>, options: &Options) {
    if !options.includes_language(language.name) {
        return;
    }
    let corpus = Corpus::read(language);
    let mut rows = Vec::new();
    for kind in options.kinds() {
        let mut tally = Tally::default();
        let trials = Trials::new(language, &corpus, kind, options.seed);
        for trial in trials.take(options.trials) {
            if options.show_bad && !trial.verdict.is_good() {
                explain::print(kind, &trial);
            }
            tally.add(&trial);
        }
        rows.push((kind, tally));
    }
    table::print(language.name, &corpus, &rows);
}
