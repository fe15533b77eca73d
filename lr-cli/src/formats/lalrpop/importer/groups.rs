//! G.

use super::types::tuple;
use crate::formats::import::module::{Line, Origin, OutputAlternative, OutputRule};

/// A group that keeps other values than lr would. It becomes a rule with parameters, and not a
/// group with an action: lists of equal groups must be one rule, or they could conflict.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct GroupShape {
    pub length: usize,
    pub kept: Vec<usize>,
}

impl GroupShape {
    pub fn name(&self) -> String {
        let numbers = Vec::from_iter(self.kept.iter().map(|at| (at + 1).to_string()));
        format!("Keep{}Of{}", numbers.join("And"), self.length)
    }

    pub fn rule(&self, origin: Origin) -> OutputRule {
        let names: Vec<_> = (1..=self.length)
            .map(|number| format!("S{number}"))
            .collect();
        let each = |sign| {
            tuple(&Vec::from_iter(
                self.kept.iter().map(|at| format!("{sign}{}", at + 1)),
            ))
        };
        let head = format!(
            "%inline {}<{}> -> {}",
            self.name(),
            names.join(", "),
            each('S')
        );
        OutputRule {
            head: Line {
                origin: origin.clone(),
                ..Line::new(head)
            },
            alternatives: vec![OutputAlternative {
                words: names,
                action: Some(each('$')),
                origin,
                ..OutputAlternative::default()
            }],
        }
    }
}
