//! An automaton with its table.

use crate::automaton::Automaton;
use crate::lookahead;
use crate::table::{Conflict, ConflictCounts, ConflictKind, Table};
use lr_grammar::ast::Algorithm;
use lr_grammar::grammar::Grammar;
use lr_grammar::limits::{self, Budget, TooLarge};

pub struct Built {
    pub automaton: Automaton,
    pub table: Table,
    pub counts: ConflictCounts,
    /// The steps that it took to split states for IELR, and to look further ahead.
    pub search_steps: usize,
}

impl Built {
    pub fn new(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        Self::within(grammar, algorithm, &mut Budget::unlimited())
    }

    /// The same, but it also fails once the searches of `ielr`, `lr2` and `lr3` have used up
    /// `budget`. This is for tables that are built only to give advice.
    pub fn within(
        grammar: &Grammar,
        algorithm: Algorithm,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        let before = budget.0;
        let automaton = budget.lend(limits::SPLIT_STEPS, |part| {
            Automaton::build_within(grammar, algorithm, part)
        })?;
        let mut table = Table::new(grammar, &automaton);
        if matches!(algorithm, Algorithm::Lr2 | Algorithm::Lr3) {
            budget.lend(limits::LOOKAHEAD_STEPS, |part| {
                lookahead::defer(grammar, &mut table, algorithm.lookahead(), part)
            })?;
        }
        Ok(Self {
            counts: table.count_conflicts(),
            automaton,
            table,
            search_steps: before - budget.0,
        })
    }

    /// Whether there are too many conflicts to look at each.
    pub fn has_too_many_conflicts(&self) -> bool {
        self.counts.total() > limits::CONFLICTS
    }

    /// The conflicts of these kinds, or only the first of them if the table is swamped.
    pub fn listed_conflicts(&self, kinds: &[ConflictKind]) -> impl Iterator<Item = Conflict> {
        let limit = if self.has_too_many_conflicts() {
            limits::EXAMPLES
        } else {
            limits::CONFLICTS
        };
        self.table.conflicts_of(kinds).take(limit)
    }
}
