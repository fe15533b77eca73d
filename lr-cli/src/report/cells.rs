//! What a cell does, and why, in words.

use super::model::Decision;
use lr_core::grammar::Grammar;
use lr_core::index::{Production, State, Terminal};
use lr_core::table::{Action, Cell, Verdict};
use lr_core::{Built, Compiled};

pub fn verb(grammar: &Grammar, action: Action) -> String {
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

/// How each of the state's cells that had several actions came by its winner.
pub fn decisions(compiled: &Compiled, built: &Built, id: State) -> Vec<Decision> {
    let grammar = &compiled.grammar;
    let state = &built.automaton.states[built.table.origins[id]];
    let mut decisions = Vec::new();
    let mut add = |text, is_conflict| decisions.push(Decision { text, is_conflict });
    for terminal in state.contested(grammar).terminals() {
        let reductions: Vec<_> = state.reductions_on(terminal).collect();
        let observe =
            |production, verdict| add(by_precedence(grammar, terminal, production, verdict), false);
        let cell = Cell::settle(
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
        let actions: Vec<_> = cell.actions().map(|action| verb(grammar, action)).collect();
        let choice = format!("on {name}, {}", actions.join(" or "));
        if built.table.deferred(id, terminal).is_some() {
            let tokens = compiled.algorithm.lookahead();
            add(
                format!("{choice}: settled by looking up to {tokens} tokens ahead"),
                false,
            );
            continue;
        }
        let kind = match (cell.shift, cell.reductions.len()) {
            (None, _) => "reduce/reduce",
            (Some(_), 1) => "shift/reduce",
            (Some(_), _) => "shift/reduce and reduce/reduce",
        };
        let winner = verb(grammar, cell.winner());
        add(
            format!("{kind} conflict {choice}: settled by default as {winner}"),
            true,
        );
    }
    decisions
}

fn by_precedence(
    grammar: &Grammar,
    terminal: Terminal,
    production: Production,
    verdict: Verdict,
) -> String {
    let name = &grammar.terminals[terminal].written;
    let (outcome, tighter) = match verdict {
        Verdict::Shift => ("shift", "the token binds tighter"),
        Verdict::Reduce => ("reduce", "the rule binds tighter"),
        Verdict::Error => ("an error", ""),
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
