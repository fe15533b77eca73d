//! Adds up the trials, and prints a language's table in Markdown.

use crate::corpus::Corpus;
use crate::language::NodeKind;
use crate::mistake::MistakeKind;
use crate::trial::Trial;
use std::time::Duration;

/// The headings of the columns that are shares of the trials, in the order of `Tally::add`.
const SHARES: &[&str] = &[
    "good",
    "one error",
    "on the line",
    "intact",
    #[cfg(feature = "peer")]
    "intact, tree-sitter",
];

/// The sums over the trials of one kind of mistake.
#[derive(Default)]
pub struct Tally {
    trials: u32,
    passed: [u32; SHARES.len()],
    time: Duration,
}

impl Tally {
    pub fn add<K: NodeKind>(&mut self, trial: &Trial<K>) {
        let verdict = &trial.verdict;
        let outcomes: [bool; SHARES.len()] = [
            verdict.is_good(),
            verdict.has_one_error,
            verdict.is_on_line,
            verdict.is_intact(),
            #[cfg(feature = "peer")]
            trial.is_peer_intact,
        ];
        for (passed, outcome) in self.passed.iter_mut().zip(outcomes) {
            *passed += u32::from(outcome);
        }
        self.trials += 1;
        self.time += trial.time;
    }

    fn merge(mut self, other: &Self) -> Self {
        for (passed, more) in self.passed.iter_mut().zip(other.passed) {
            *passed += more;
        }
        self.trials += other.trials;
        self.time += other.time;
        self
    }

    fn cells(&self) -> Vec<String> {
        if self.trials == 0 {
            return vec!["n/a".to_owned(); SHARES.len() + 1];
        }
        let mean = |sum: f64| sum / f64::from(self.trials);
        let shares = self
            .passed
            .map(|passed| format!("{:.1}%", 100.0 * mean(passed.into())));
        let milliseconds = format!("{:.2}", 1e3 * mean(self.time.as_secs_f64()));
        shares.into_iter().chain([milliseconds]).collect()
    }
}

pub fn print<K: NodeKind>(language: &str, corpus: &Corpus<K>, rows: &[(MistakeKind, Tally)]) {
    let used = corpus.files.len();
    let found = used + corpus.rejected;
    let megabytes = corpus
        .files
        .iter()
        .map(|file| file.text.len())
        .sum::<usize>() as f64
        / 1e6;
    let shares = SHARES.join(" | ");
    println!("| {language}: {used} of {found} files, {megabytes:.1} MB | {shares} | ms a tree |");
    println!("|{}", " --- |".repeat(SHARES.len() + 2));
    for (kind, tally) in rows {
        println!("| {} | {} |", kind.description(), tally.cells().join(" | "));
    }
    // Each kind that can occur has as many trials, so this is also the mean of the rows.
    let total = rows
        .iter()
        .fold(Tally::default(), |total, (_, tally)| total.merge(tally));
    println!("| Mean | {} |\n", total.cells().join(" | "));
}
