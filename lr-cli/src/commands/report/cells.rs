//! Explains how each conflict in the ACTION table was resolved.
//!
//! The finished table only records the winners, so the resolution is run again on the automaton's
//! state, and each decision is put into words.

use super::model::Decision;
use lr_generator::ast::Ast;
use lr_generator::grammar::Grammar;
use lr_generator::index::{Production, State, Terminal};
use lr_generator::table::{Action, Cell, ConflictCounts, ConflictKind, Resolution};
use lr_generator::{Built, Compiled};

pub fn action_text(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(_) => "shift".into(),
        Action::Reduce(production) => {
            format!(
                "reduce by rule {production} ({})",
                grammar.rule_name(production)
            )
        }
        Action::Accept => "accept".into(),
        Action::Error => "error (%nonassoc)".into(),
    }
}

/// Describes how the action was chosen in each cell of state `id` that had several candidates.
pub fn decisions(ast: &Ast, compiled: &Compiled, built: &Built, id: State) -> Vec<Decision> {
    let grammar = &compiled.grammar;
    let state = &built.automaton.states[built.table.origins[id]];
    let mut decisions = Vec::new();
    let expected = ConflictCounts::expected(ast);
    for terminal in state.conflicting_terminals(grammar).terminals() {
        let mut add = |text, is_conflict| {
            decisions.push(Decision {
                text,
                terminal,
                is_conflict,
            })
        };
        let reductions: Vec<_> = state.reductions_on(terminal).collect();
        let observe =
            |production, verdict| add(by_precedence(grammar, terminal, production, verdict), false);
        let cell = Cell::resolve(
            grammar,
            terminal,
            state.shift(terminal),
            &reductions,
            observe,
        );
        if !cell.is_conflict() {
            continue;
        }
        let name = &grammar.terminals[terminal].written;
        let actions: Vec<_> = cell
            .actions()
            .map(|action| action_text(grammar, action))
            .collect();
        let choice = format!("on {name}, {}", actions.join(" or "));
        if built.table.deferred_conflict(id, terminal).is_some() {
            let tokens = compiled.algorithm.lookahead();
            add(
                format!("{choice}: settled by looking up to {tokens} tokens ahead"),
                false,
            );
            continue;
        }
        if compiled.algorithm == lr_generator::ast::Algorithm::Glr {
            add(
                format!("{choice}: each is followed, on a branch of its own"),
                false,
            );
            continue;
        }
        let kinds = match (cell.shift, cell.reductions.len()) {
            (None, _) => &[ConflictKind::ReduceReduce][..],
            (Some(_), 1) => &[ConflictKind::ShiftReduce],
            (Some(_), _) => &ConflictKind::ALL,
        };
        let is_expected = |&kind: &ConflictKind| built.counts.of(kind) == expected.of(kind);
        let outcome = match kinds.iter().all(is_expected) {
            true => format!(
                "expected, and settled by default as {}",
                action_text(grammar, cell.winner())
            ),
            false => "not settled, so the build fails".into(),
        };
        let kinds = Vec::from_iter(kinds.iter().map(ToString::to_string)).join(" and ");
        add(format!("{kinds} conflict {choice}: {outcome}"), true);
    }
    decisions
}

fn by_precedence(
    grammar: &Grammar,
    terminal: Terminal,
    production: Production,
    verdict: Resolution,
) -> String {
    let name = &grammar.terminals[terminal].written;
    let (outcome, tighter) = match verdict {
        Resolution::Shift => ("shift", "the token binds tighter"),
        Resolution::Reduce => ("reduce", "the rule binds tighter"),
        Resolution::Error => ("an error", ""),
        Resolution::DeclaredShift => {
            return format!("on {name}, shift or rule {production}: settled by its %shift");
        }
    };
    let reason = match grammar.terminals[terminal].level {
        Some(level) if grammar.productions[production].level == Some(level) => {
            let associativity = grammar.levels[level].associativity;
            format!("one level, %{}", associativity.keyword())
        }
        _ => tighter.into(),
    };
    format!("on {name}, shift or rule {production}: settled by precedence as {outcome} ({reason})")
}
