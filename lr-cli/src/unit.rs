//! What the readers give.

use lr_core::Diagnostic;
use lr_core::ast::Ast;
use lr_core::index::Loc;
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
}

impl Unit {
    pub fn loc(&mut self, range: Range<usize>) -> Loc {
        self.ranges.push(range);
        Loc::new(self.ranges.len() - 1)
    }
}
