//! The conflicts that precedence does not resolve, and their counts, which `%expect` is compared
//! with.

use lr_grammar::ast::Ast;
use lr_grammar::index::{Loc, Production, State, Terminal};
use std::fmt;

/// An unresolved conflict between two actions of one cell.
///
/// Conflicts are counted as Bison counts them. A cell has one shift/reduce conflict if it has a
/// shift and any reduction, and one reduce/reduce conflict for each reduction after its first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: State,
    pub terminal: Terminal,
    /// The first reduction of the cell.
    pub reduce: Production,
    /// The reduction that conflicts with `reduce`, or `None` if it is the shift that does.
    pub second_reduce: Option<Production>,
}

impl Conflict {
    pub fn kind(&self) -> ConflictKind {
        match self.second_reduce {
            None => ConflictKind::ShiftReduce,
            Some(_) => ConflictKind::ReduceReduce,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

impl ConflictKind {
    pub const ALL: [Self; 2] = [Self::ShiftReduce, Self::ReduceReduce];

    /// Returns the number of conflicts of this kind that the grammar declares, and the location of
    /// that declaration.
    pub fn expected(self, ast: &Ast) -> Option<(usize, Loc)> {
        [ast.expect, ast.expect_rr][self as usize]
    }

    /// Returns the keyword that declares how many conflicts of this kind are expected.
    pub fn declaration(self) -> &'static str {
        ["%expect", "%expect-rr"][self as usize]
    }
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["shift/reduce", "reduce/reduce"][*self as usize])
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    /// Returns the counts that `%expect` and `%expect-rr` declare. A missing declaration means 0.
    pub fn expected(ast: &Ast) -> Self {
        let [shift_reduce, reduce_reduce] =
            ConflictKind::ALL.map(|kind| kind.expected(ast).map_or(0, |(count, _)| count));
        Self {
            shift_reduce,
            reduce_reduce,
        }
    }

    pub fn of(self, kind: ConflictKind) -> usize {
        match kind {
            ConflictKind::ShiftReduce => self.shift_reduce,
            ConflictKind::ReduceReduce => self.reduce_reduce,
        }
    }

    pub fn is_empty(self) -> bool {
        self.total() == 0
    }

    pub fn total(self) -> usize {
        self.shift_reduce + self.reduce_reduce
    }
}
