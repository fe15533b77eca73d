//! Builds the ACTION and GOTO tables as textbooks print them, with a row for each state and a
//! column for each symbol.

use super::model::{Grid, GridCell};
use lr_generator::grammar::Grammar;
use lr_generator::index::{State, Terminal};
use lr_generator::table::{Action, Table};

/// Tables with more cells than this are left out of the report.
const MAX_CELLS: usize = 12_000;

pub fn of(grammar: &Grammar, table: &Table) -> Option<Grid> {
    let terminals: Vec<_> = grammar.columns().collect();
    let nonterminals: Vec<_> = grammar.rules().collect();
    if table.resolved.states.len() * (terminals.len() + nonterminals.len()) > MAX_CELLS {
        return None;
    }
    let mut heading = vec!["state".to_string()];
    for &terminal in &terminals {
        heading.push(grammar.terminals[terminal].written.clone());
    }
    for &nonterminal in &nonterminals {
        heading.push(grammar.nonterminals[nonterminal].name.clone());
    }
    let mut rows = Vec::new();
    for state in table.resolved.ids() {
        let mut row = vec![link(state)];
        for &terminal in &terminals {
            row.push(cell(grammar, table, state, terminal));
        }
        for &nonterminal in &nonterminals {
            let next = table.resolved.states[state].goto(nonterminal);
            row.push(next.map(link).unwrap_or_default());
        }
        rows.push(row);
    }
    Some(Grid {
        heading,
        rows,
        action_columns: terminals.len(),
    })
}

fn link(state: State) -> GridCell {
    GridCell {
        text: state.to_string(),
        target: Some(state),
        is_conflict: false,
    }
}

fn cell(grammar: &Grammar, table: &Table, state: State, terminal: Terminal) -> GridCell {
    let short = |action| match action {
        Action::Shift(next) => format!("s{next}"),
        Action::Reduce(production) => format!("r{production}"),
        Action::Accept => "acc".into(),
        Action::Error => "err".into(),
    };
    match table.cell(state, terminal) {
        Some(cell) if cell.deferred || (cell.is_conflict() && !cell.error) => {
            let actions: Vec<_> = cell.actions().map(short).collect();
            GridCell {
                text: actions.join(if cell.deferred { "?" } else { "/" }),
                target: None,
                is_conflict: !cell.deferred,
            }
        }
        _ => {
            let action = table.action(grammar, state, terminal);
            GridCell {
                text: action.map(short).unwrap_or_default(),
                target: match action {
                    Some(Action::Shift(next)) => Some(next),
                    _ => None,
                },
                is_conflict: false,
            }
        }
    }
}
