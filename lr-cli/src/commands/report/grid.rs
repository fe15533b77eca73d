//! ACTION and GOTO as the textbook prints them.

use super::model::Grid;
use lr_generator::grammar::Grammar;
use lr_generator::index::{State, Terminal};
use lr_generator::table::{Action, Table};

/// A larger grid is left out.
const ENTRIES: usize = 12_000;

pub fn of(grammar: &Grammar, table: &Table) -> Option<Grid> {
    let terminals: Vec<_> = grammar.columns().collect();
    let nonterminals: Vec<_> = grammar.rules().collect();
    if table.resolved.states.len() * (terminals.len() + nonterminals.len()) > ENTRIES {
        return None;
    }
    let mut heading = vec!["state".to_string()];
    for &terminal in &terminals {
        heading.push(grammar.terminals[terminal].written.clone());
    }
    for &nonterminal in &nonterminals {
        heading.push(grammar.nonterminals[nonterminal].name.clone());
    }
    let mut rows = vec![heading];
    for state in table.resolved.ids() {
        let mut row = vec![state.to_string()];
        for &terminal in &terminals {
            row.push(cell(grammar, table, state, terminal));
        }
        for &nonterminal in &nonterminals {
            let next = table.resolved.states[state].goto(nonterminal);
            row.push(next.map(|next| next.to_string()).unwrap_or_default());
        }
        rows.push(row);
    }
    Some(Grid {
        rows,
        action_columns: terminals.len(),
    })
}

fn cell(grammar: &Grammar, table: &Table, state: State, terminal: Terminal) -> String {
    let short = |action| match action {
        Action::Shift(next) => format!("s{next}"),
        Action::Reduce(production) => format!("r{production}"),
        Action::Accept => "acc".into(),
        Action::Error => "err".into(),
    };
    match table.cell(state, terminal) {
        Some(cell) if cell.deferred || (cell.is_conflict() && !cell.error) => {
            let actions: Vec<_> = cell.actions().map(short).collect();
            actions.join(if cell.deferred { "?" } else { "/" })
        }
        _ => table
            .action(grammar, state, terminal)
            .map(short)
            .unwrap_or_default(),
    }
}
