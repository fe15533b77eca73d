//! An automaton with its table.

use crate::ast::Algorithm;
use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::limits::{self, TooLarge};
use crate::lookahead;
use crate::table::{Conflict, ConflictCounts, ConflictKind, Table};

pub struct Built {
    pub automaton: Automaton,
    pub table: Table,
    pub counts: ConflictCounts,
}

impl Built {
    pub fn new(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        let automaton = Automaton::build(grammar, algorithm)?;
        let mut table = Table::new(grammar, &automaton);
        if matches!(algorithm, Algorithm::Lr2 | Algorithm::Lr3) {
            lookahead::defer(grammar, &mut table, algorithm.lookahead())?;
        }
        Ok(Self {
            counts: table.count_conflicts(),
            automaton,
            table,
        })
    }

    /// Whether there are too many conflicts to look at each.
    pub fn is_swamped(&self) -> bool {
        self.counts.total() > limits::CONFLICTS
    }

    /// The conflicts of these kinds, or only the first of them if the table is swamped.
    pub fn listed_conflicts(&self, kinds: &[ConflictKind]) -> impl Iterator<Item = Conflict> {
        let limit = if self.is_swamped() {
            limits::EXAMPLES
        } else {
            limits::CONFLICTS
        };
        self.table.conflicts_of(kinds).take(limit)
    }
}
