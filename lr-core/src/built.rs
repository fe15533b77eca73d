//! An automaton with its table.

use crate::ast::Algorithm;
use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::limits::{self, Budget, TooLarge};
use crate::lookahead;
use crate::table::{Conflict, ConflictCounts, ConflictKind, Table};

pub struct Built {
    pub automaton: Automaton,
    pub table: Table,
    pub counts: ConflictCounts,
    /// The steps that it took to split states for IELR, and to look further ahead.
    pub search_steps: usize,
}

impl Built {
    pub fn new(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        let mut split_budget = Budget(limits::SPLIT_STEPS);
        let automaton = Automaton::build_within(grammar, algorithm, &mut split_budget)?;
        let mut table = Table::new(grammar, &automaton);
        let lookahead_steps = match algorithm {
            Algorithm::Lr2 | Algorithm::Lr3 => {
                lookahead::defer(grammar, &mut table, algorithm.lookahead())?
            }
            _ => 0,
        };
        Ok(Self {
            counts: table.count_conflicts(),
            automaton,
            table,
            search_steps: limits::SPLIT_STEPS - split_budget.0 + lookahead_steps,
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
