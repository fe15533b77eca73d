//! Helpers for the unit tests of this crate.

use crate::pattern::Pattern;
use crate::regex::{Regex, Sets};
use lr_grammar::index::Loc;

/// Translates valid patterns, and returns their regexes with the sets of characters that they use.
pub fn translate(patterns: &[&str]) -> (Vec<Regex>, Sets) {
    let mut sets = Sets::default();
    let regexes = patterns.iter().map(|text| {
        let pattern = Pattern {
            text,
            loc: Loc::default(),
            reads_bytes: false,
        };
        pattern
            .translate(&pattern.parse().unwrap(), &mut sets)
            .unwrap()
            .unwrap()
    });
    (regexes.collect(), sets)
}
