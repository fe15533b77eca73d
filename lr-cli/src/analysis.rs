//! Analysis.

use lr_generator::ast::Ast;
use lr_generator::explain::{self, Detail, Findings};
use lr_generator::{Compiled, Diagnostic};

/// A grammar, with what was found out about its conflicts.
pub struct Checked {
    pub compiled: Compiled,
    pub findings: Findings,
}

impl Checked {
    pub fn new(ast: &Ast, detail: Detail, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let compiled = lr_generator::compile(ast, diagnostics);
        let findings = explain::report(ast, &compiled, detail, diagnostics);
        compiled.check_tables(ast, diagnostics);
        Self { compiled, findings }
    }
}
