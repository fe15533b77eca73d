//! Generates helper rules for groups such as `(<A> ",")`, which select some of their symbols'
//! values.
//!
//! Such a group becomes a use of a parameterized rule, such as `Keep1Of2<A, ",">`. A group with an
//! action would be simpler, but two lists of equal groups would then be different rules, which
//! could conflict.

use super::types::tuple;
use crate::formats::import::module::{Line, Origin, OutputAlternative, OutputRule};

/// How many symbols a group has, and the indices of those whose values it keeps.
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
