//! What settling conflicts left without a use.

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::index::Production;
use crate::intern::Set;
use crate::table::{Action, Table};

pub fn never_reduced(grammar: &Grammar, table: &Table) -> Vec<Production> {
    let mut reduced = vec![false; grammar.productions.len()];
    for (production, lookaheads) in table
        .settled
        .states
        .iter()
        .flat_map(|state| &state.reductions)
    {
        reduced[*production] |= !lookaheads.is_empty();
    }
    for action in table
        .all_cells()
        .filter(|(.., cell)| cell.deferred)
        .flat_map(|(.., cell)| cell.actions())
    {
        if let Action::Reduce(production) = action {
            reduced[production] = true;
        }
    }
    Production::up_to(reduced.len())
        .filter(|&production| !reduced[production] && !grammar.accepts(production))
        .collect::<Vec<_>>()
}

pub fn check(grammar: &Grammar, table: &Table, out: &mut Vec<Diagnostic>) {
    let mut seen = Set::default();
    for production in never_reduced(grammar, table) {
        let (loc, text) = (
            grammar.productions[production].loc,
            grammar.show_production(production),
        );
        if seen.insert(loc) {
            out.push(Diagnostic::warning(
                loc,
                format!("`{text}` is never reduced: its conflicts are all settled against it"),
            ));
        }
    }
    let mut useful = vec![false; grammar.levels.len()];
    for (_, token, cell) in table.all_cells() {
        let levels = |&(production, _): &(Production, _)| {
            [
                grammar.productions[production].level,
                grammar.terminals[token].level,
            ]
        };
        cell.verdicts
            .iter()
            .flat_map(levels)
            .flatten()
            .for_each(|level| useful[level] = true);
    }
    for (level, _) in grammar
        .levels
        .iter()
        .zip(useful)
        .filter(|(_, useful)| !useful)
    {
        let message = format!(
            "the precedence level `{}` settles nothing: no conflict depends on it",
            level.text()
        );
        out.push(Diagnostic::warning(level.loc, message));
    }
}
