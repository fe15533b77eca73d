//! The conflicts that precedence leaves, and their numbers.

use lr_grammar::ast::Ast;
use lr_grammar::index::{Loc, Production, State, Terminal};
use std::fmt;

/// Two actions of one cell. A cell has one for its shift, and one for each reduction after its
/// first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: State,
    pub terminal: Terminal,
    pub reduce: Production,
    /// The later reduction, or `None` for the shift.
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

    /// The grammar's declaration for this kind.
    pub fn expected(self, ast: &Ast) -> Option<(usize, Loc)> {
        [ast.expect, ast.expect_rr][self as usize]
    }

    /// The declaration that accepts these conflicts.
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
    /// What `%expect` and `%expect-rr` say.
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
