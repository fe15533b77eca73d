//! Builds the automaton and the parse table of a grammar together, and counts the conflicts.

use crate::automaton::Automaton;
use crate::lookahead;
use crate::table::{Conflict, ConflictCounts, ConflictKind, Table};
use lr_grammar::ast::Algorithm;
use lr_grammar::grammar::Grammar;
use lr_grammar::limits::{self, Budget, TooLarge};

/// A grammar's automaton, and the parse table that was made from it.
pub struct Built {
    /// The automaton before any conflict was resolved.
    pub automaton: Automaton,
    pub table: Table,
    /// The numbers of conflicts that neither precedence nor further lookahead resolves.
    pub counts: ConflictCounts,
    /// The number of steps that were spent on splitting states for IELR and on the LR(k) test.
    pub search_steps: usize,
}

impl Built {
    /// Builds the automaton and the table by `algorithm`, or returns the limit that the grammar
    /// exceeds.
    pub fn new(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, TooLarge> {
        Self::within(grammar, algorithm, &mut Budget::unlimited())
    }

    /// Does what [`Self::new`] does, but also fails once the searches of `ielr`, `lr2` and `lr3`
    /// have used up `budget`. This keeps a table that is built only to give advice cheap.
    pub fn within(
        grammar: &Grammar,
        algorithm: Algorithm,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        Self::with_split_limit(grammar, algorithm, limits::SPLIT_STEPS, budget)
    }

    /// Does what [`Self::within`] does, with at most `split_steps` for IELR's splitting of states.
    pub(crate) fn with_split_limit(
        grammar: &Grammar,
        algorithm: Algorithm,
        split_steps: usize,
        budget: &mut Budget,
    ) -> Result<Self, TooLarge> {
        let before = budget.0;
        let automaton = budget.lend(split_steps, |part| {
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

    /// Returns whether there are so many conflicts that they can be counted but not examined one by
    /// one.
    pub fn has_too_many_conflicts(&self) -> bool {
        self.counts.total() > limits::CONFLICTS
    }

    /// Returns the conflicts of the given kinds that are to be reported. If the table has too many
    /// conflicts, these are only the first [`limits::EXAMPLES`].
    pub fn listed_conflicts(&self, kinds: &[ConflictKind]) -> impl Iterator<Item = Conflict> {
        let limit = if self.has_too_many_conflicts() {
            limits::EXAMPLES
        } else {
            limits::CONFLICTS
        };
        self.table.conflicts_of(kinds).take(limit)
    }
}
