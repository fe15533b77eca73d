//! Warns of what is useless once the conflicts are resolved: productions that are never reduced,
//! and `%shift` directives and precedence levels that resolve no conflict.

use lr_automata::table::Table;
use lr_grammar::ast::Ast;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use std::collections::HashSet;

pub fn check(ast: &Ast, grammar: &Grammar, table: &Table, out: &mut Vec<Diagnostic>) {
    let mut seen = HashSet::new();
    for production in table.never_reduced(grammar) {
        let loc = grammar.productions[production].loc;
        if seen.insert(loc) {
            let text = grammar.show_production(production);
            let message =
                format!("`{text}` is never reduced: its conflicts are all settled against it");
            out.push(Diagnostic::warning(loc, message));
        }
    }
    let useful: HashSet<_> = table.useful_marks().collect();
    for shift in ast.alternatives().flat_map(|(_, it)| &it.shift) {
        if !useful.contains(&shift.loc) {
            let message = "this `%shift` settles nothing: no conflict depends on it";
            out.push(Diagnostic::warning(shift.loc, message));
        }
    }
    for (level, useful) in grammar.levels.iter().zip(table.useful_levels(grammar)) {
        if !useful {
            let message = format!(
                "the precedence level `{}` settles nothing: no conflict depends on it",
                level.text()
            );
            out.push(Diagnostic::warning(level.loc, message));
        }
    }
}
