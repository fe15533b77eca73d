//! The result of reading a grammar, in any format: its syntax tree, the location of each part in
//! the file, and the errors that were found while reading.

use lr_generator::Diagnostic;
use lr_generator::ast::Ast;
use lr_generator::index::Loc;
use std::ops::Range;

/// One grammar of a file.
#[derive(Default)]
pub struct Unit {
    pub ast: Ast,
    /// The range in the source text of each [`Loc`] in the syntax tree.
    pub ranges: Vec<Range<usize>>,
    pub diagnostics: Vec<Diagnostic>,
    /// The directives of a yacc or grmtools file that lr ignores, without duplicates.
    pub ignored: Vec<String>,
    /// The semantic predicates (`%?{ .. }`) of a Bison file. lr has no equivalent, so they make an
    /// import fail.
    pub predicates: Vec<Loc>,
}

/// A syntax error that stops a reader: its range in the text, and its message.
#[derive(Debug)]
pub struct ReadError(pub Range<usize>, pub String);

pub type ReadResult<T> = Result<T, ReadError>;

impl Unit {
    /// Returns an empty grammar that holds only the error that stopped its reader.
    pub fn failed(name: &str, ReadError(range, message): ReadError) -> Self {
        let mut unit = Self::default();
        let loc = unit.loc(range);
        unit.ast.name.text = name.into();
        unit.ast.incomplete = true;
        unit.diagnostics.push(Diagnostic::error(loc, message));
        unit
    }

    /// Registers a range of the source text, and returns the [`Loc`] that stands for it.
    pub fn loc(&mut self, range: Range<usize>) -> Loc {
        self.ranges.push(range);
        Loc::new(self.ranges.len() - 1)
    }
}
