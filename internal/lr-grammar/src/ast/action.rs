//! Semantic actions. The AST does not hold their code, but only an index to it and a summary of
//! the values and spans that it uses.

use crate::index::{Code, Loc};

/// A block of Rust code, with what later stages need to know about it.
#[derive(Clone, Debug, Default)]
pub struct Action {
    pub code: Code,
    pub loc: Loc,
    /// The values and spans that the code uses, each with the location of its first use.
    pub uses: Vec<(Use, Loc)>,
    /// The positions of the named elements whose names the code certainly reads.
    pub reads: Vec<usize>,
    /// Whether the code mentions the `%context` variable. This is set only for the final action of
    /// an alternative.
    pub uses_context: bool,
    /// Whether the action has an error that has been reported, such as a `$n` that is out of range.
    pub broken: bool,
}

impl Action {
    /// Returns the location of the first such use, if the code has one.
    pub fn find(&self, wanted: Use) -> Option<Loc> {
        let (_, loc) = self.uses.iter().find(|&&(used, _)| used == wanted)?;
        Some(*loc)
    }
}

/// A value or a span that an action refers to. Positions count from 0, so `$1` is `Value(0)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// `$n`
    Value(usize),
    /// `@n`
    Span(usize),
    /// `$$`
    Result,
    /// `@$`
    WholeSpan,
}
