//! Lays the report out as plain text in aligned columns, much like Bison's `.output` file.

use super::model::{ActionLine, Field, Grid, Model, StateReport};
use crate::output::layout::grid;

pub const GRID_KEY: &str = "sN shifts and goes to state N, rN reduces by rule N, and acc accepts. \
    In a/b, a conflict, the first is taken if the grammar expects it. \
    In a?b, further tokens choose.";

pub fn write(model: &Model) -> String {
    let mut text = format!("{}: {}\n", model.name, model.summary);
    text += &format!("\nRules\n{}", fields(&model.productions));
    text += &format!("\nSets\n{}", fields(&model.sets));
    if model.states.iter().any(StateReport::has_conflict) {
        text += "\nConflicts\n";
    }
    for (number, state) in model.states.iter().enumerate() {
        for conflict in state.conflicts() {
            text += &format!("  state {number}: {}\n", conflict.text);
        }
    }
    for (number, state) in model.states.iter().enumerate() {
        text += &format!("\nState {number}\n{}", self::state(state));
    }
    if let Some(tables) = &model.grid {
        text += &format!(
            "\nACTION and GOTO\n  {GRID_KEY}\n\n{}",
            action_and_goto(tables)
        );
    }
    if !model.token_sets.is_empty() {
        text += "\nToken sets\n";
    }
    for (number, set) in model.token_sets.iter().enumerate() {
        text += &format!("  set #{number}: {set}\n");
    }
    text
}

fn fields(rows: &[Vec<Field>]) -> String {
    let texts = |row: &Vec<Field>| row.iter().map(|field| field.text.clone()).collect();
    grid(&Vec::from_iter(rows.iter().map(texts)))
}

fn action_and_goto(tables: &Grid) -> String {
    let mut rows = vec![tables.heading.clone()];
    for row in &tables.rows {
        rows.push(row.iter().map(|cell| cell.text.clone()).collect());
    }
    grid(&rows)
}

fn state(state: &StateReport) -> String {
    let mut items = Vec::new();
    for line in &state.kernel {
        items.push(vec![line.item.clone(), line.lookaheads.text.clone()]);
    }
    for line in &state.closure {
        items.push(vec![
            format!("+ {}", line.item),
            line.lookaheads.text.clone(),
        ]);
    }
    let entries: Vec<_> = state.entries.iter().map(entry).collect();
    let mut text = format!("{}\n{}", grid(&items), grid(&entries));
    if !state.decisions.is_empty() {
        text += "\n";
    }
    for decision in &state.decisions {
        text += &format!("  {}\n", decision.text);
    }
    text
}

fn entry(entry: &ActionLine) -> Vec<String> {
    let action = match entry.target {
        Some(target) => format!("{} state {target}", entry.action_text),
        None => entry.action_text.clone(),
    };
    vec![entry.symbols.text.clone(), action]
}
