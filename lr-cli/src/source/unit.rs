//! What the readers give.

use lr_generator::Diagnostic;
use lr_generator::ast::Ast;
use lr_generator::index::Loc;
use std::ops::Range;

/// One grammar of a file.
#[derive(Default)]
pub struct Unit {
    pub ast: Ast,
    /// The bytes of the source at each [`Loc`].
    pub ranges: Vec<Range<usize>>,
    pub diagnostics: Vec<Diagnostic>,
    /// The directives of a yacc file that mean nothing here, each once.
    pub ignored: Vec<String>,
    /// The `%?{ .. }` of a yacc file, which no import can do justice to.
    pub predicates: Vec<Loc>,
}

/// What stopped a reader, and at which bytes.
#[derive(Debug)]
pub struct ReadError(pub Range<usize>, pub String);

pub type ReadResult<T> = Result<T, ReadError>;

impl Unit {
    /// That of a file which could not be read.
    pub fn failed(name: &str, ReadError(range, message): ReadError) -> Self {
        let mut unit = Self::default();
        let loc = unit.loc(range);
        unit.ast.name.text = name.into();
        unit.ast.incomplete = true;
        unit.diagnostics.push(Diagnostic::error(loc, message));
        unit
    }

    pub fn loc(&mut self, range: Range<usize>) -> Loc {
        self.ranges.push(range);
        Loc::new(self.ranges.len() - 1)
    }
}
