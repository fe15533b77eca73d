//! The report as plain text.

use super::grid;
use super::model::{Entry, Model};

pub const GRID_KEY: &str = "sN shifts and goes to state N, rN reduces by rule N, and acc accepts. \
    In a/b, a conflict, the first is taken. In a?b, further tokens choose.";

pub fn write(model: &Model) -> String {
    let mut text = format!(
        "{}: {}\n\nRules\n{}\nSets\n{}",
        model.name,
        model.summary,
        grid(&model.rules),
        grid(&model.sets)
    );
    let states = || model.states.iter().enumerate();
    let conflicts = states().flat_map(|(number, state)| {
        state
            .decisions
            .iter()
            .filter(|d| d.1)
            .map(move |d| format!("  state {number}: {}\n", d.0))
    });
    if model.states.iter().any(|state| state.has_conflict()) {
        text += &format!("\nConflicts\n{}", conflicts.collect::<String>());
    }
    for (number, state) in states() {
        let kernel = state
            .kernel
            .iter()
            .map(|(item, ahead)| vec![item.clone(), ahead.clone()]);
        let closure = state
            .closure
            .iter()
            .map(|(item, ahead)| vec![format!("+ {item}"), ahead.clone()]);
        let entry = |Entry {
                         symbols,
                         verb,
                         target,
                     }: &Entry| {
            vec![
                symbols.clone(),
                target.map_or(verb.clone(), |target| format!("{verb} state {target}")),
            ]
        };
        let (items, entries): (Vec<_>, Vec<_>) = (
            kernel.chain(closure).collect(),
            state.entries.iter().map(entry).collect(),
        );
        text += &format!("\nState {number}\n{}\n{}", grid(&items), grid(&entries));
        if !state.decisions.is_empty() {
            text += "\n";
            text.extend(
                state
                    .decisions
                    .iter()
                    .map(|decision| format!("  {}\n", decision.0)),
            );
        }
    }
    if let Some((rows, _)) = &model.grid {
        text += &format!("\nACTION and GOTO\n  {GRID_KEY}\n\n{}", grid(rows));
    }
    if !model.token_sets.is_empty() {
        text += "\nToken sets\n";
        text.extend(
            model
                .token_sets
                .iter()
                .enumerate()
                .map(|(number, set)| format!("  set #{number}: {set}\n")),
        );
    }
    text
}
