//! Runs the same checks on a grammar as the macro does, so that the command reports exactly what
//! the compiler would. It builds the tables, explains their conflicts, and checks their size.

use lr_generator::ast::Ast;
use lr_generator::explain::{self, Detail, Findings};
use lr_generator::{Compiled, Diagnostic};

/// A compiled grammar, with the explanations and fixes that were found for its conflicts.
pub struct Checked {
    pub compiled: Compiled,
    pub findings: Findings,
}

impl Checked {
    /// Adds all errors and warnings to `diagnostics`. `detail` says how thoroughly conflicts are
    /// explained.
    pub fn new(ast: &Ast, detail: Detail, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let compiled = lr_generator::compile(ast, diagnostics);
        let findings = explain::report(ast, &compiled, detail, diagnostics);
        compiled.check_tables(ast, diagnostics);
        Self { compiled, findings }
    }
}
