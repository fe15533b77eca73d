//! Explains conflicts: an example of each, its cause, and a fix that has been tried.

mod cause;
mod derivation;
mod fix;
mod message;
mod prefix;
mod unify;
mod warnings;

pub use derivation::{Derivation, Tree};

use crate::ast::Ast;
use crate::automaton::Flows;
use crate::bitset::BitSet;
use crate::diagnostic::{Diagnostic, count};
use crate::grammar::{Grammar, Symbol};
use crate::index::{Item, Production, State};
use crate::limits;
use crate::table::{Conflict, count_conflicts};
use crate::{Built, Compiled};

/// Two derivations, one for each action of a conflict: the reduction first.
#[derive(Clone, Debug)]
pub struct Example {
    pub derivations: [Derivation; 2],
    /// They have one root and one form, which proves the grammar ambiguous.
    pub ambiguous: bool,
    /// The shortest symbols that lead to the conflict's state.
    pub prefix: Vec<Symbol>,
}

/// What the searches for one table's examples share.
pub struct Explainer<'a> {
    grammar: &'a Grammar,
    built: &'a Built,
    flows: Flows<'a>,
    predecessors: Vec<Vec<State>>,
    paths: Vec<Option<(usize, State)>>,
    follow: Vec<BitSet>,
    /// For each nullable nonterminal, a production that makes it empty.
    empty: Vec<Option<Production>>,
    /// How many steps its proofs have taken.
    proof_steps: std::cell::Cell<usize>,
}

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, built: &'a Built) -> Self {
        let automaton = &built.automaton;
        Self {
            grammar,
            built,
            flows: Flows::new(grammar, automaton),
            predecessors: automaton.predecessors(),
            paths: automaton.shortest_paths(grammar.starts.len()),
            follow: grammar.follow_sets(),
            empty: grammar.derivations(false),
            proof_steps: 0.into(),
        }
    }

    /// The items behind the conflict's second action: its other reduction, or those that shift or accept.
    pub fn rival_items(&self, conflict: &Conflict) -> Vec<Item> {
        let grammar = self.grammar;
        if let Some(rival) = conflict.rival {
            return vec![grammar.last_item(rival)];
        }
        let state = &self.built.automaton.states[self.built.table.origins[conflict.state]];
        match state.shift(conflict.token) {
            Some(next) => self.built.automaton.states[next]
                .kernel
                .iter()
                .map(|item| item.back(1))
                .collect::<Vec<_>>(),
            // The accepting item is the first of its kernel.
            None => vec![state.kernel[0]],
        }
    }

    pub fn example(&self, conflict: &Conflict) -> Example {
        let state = self.built.table.origins[conflict.state];
        let (reduce, rivals) = (
            self.grammar.last_item(conflict.reduce),
            self.rival_items(conflict),
        );
        let unified = unify::search(self, state, conflict.token, reduce, &rivals);
        let ambiguous = unified.is_some();
        let derivations =
            unified.unwrap_or_else(|| self.separate(state, conflict.token, [reduce, rivals[0]]));
        Example {
            derivations,
            ambiguous,
            prefix: self.symbols_along(&self.shortest_path(state)),
        }
    }
}

/// How much [`report`] says of conflicts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only their number.
    Count,
    /// One error for each cause, up to the limit.
    Causes,
    /// One error for each conflict, and one warning for each that `%expect` accepts.
    Each,
}

/// Reports the conflicts that `%expect` does not accept, or else what settling them left useless.
pub fn report(ast: &Ast, compiled: &Compiled, detail: Detail, out: &mut Vec<Diagnostic>) {
    let Some(built) = compiled.built.as_ref().filter(|_| !compiled.loops) else {
        return;
    };
    let (shift_reduce, reduce_reduce) = count_conflicts(&built.conflicts);
    let kinds = [
        ("shift/reduce", "expect", shift_reduce, ast.expect),
        ("reduce/reduce", "expect-rr", reduce_reduce, ast.expect_rr),
    ];
    let mut unexpected = Vec::new();
    let before = out.len();
    for (kind, declaration, found, expected) in kinds {
        let conflicts = count(found, &format!("{kind} conflict"));
        match expected {
            Some((number, loc)) if number != found => {
                let error = Diagnostic::error(
                    loc,
                    format!("`%{declaration} {number}` is wrong: the grammar has {conflicts}"),
                );
                out.push(if found == 0 {
                    error.help("remove it")
                } else {
                    error.help(format!(
                        "to accept them all, write `%{declaration} {found};`"
                    ))
                });
            }
            None if found > 0 && detail == Detail::Count => {
                out.push(Diagnostic::error(ast.name.loc, conflicts))
            }
            _ => {}
        }
        if found > expected.map_or(0, |expected| expected.0) {
            unexpected.extend(
                built
                    .conflicts
                    .iter()
                    .filter(|conflict| conflict.kind() == kind),
            );
        }
    }
    if out.len() == before && unexpected.is_empty() {
        warnings::check(&compiled.grammar, &built.table, out);
    }
    let shown = if detail == Detail::Each {
        &built.conflicts
    } else {
        &unexpected
    };
    if detail == Detail::Count || shown.is_empty() {
        return;
    }

    let explainer = Explainer::new(&compiled.grammar, built);
    let shown = if detail == Detail::Each {
        &shown[..shown.len().min(limits::EXAMPLES)]
    } else {
        shown
    };
    let groups = cause::group(&explainer, compiled.algorithm, shown);
    let mut trials = fix::Trials::new(ast, compiled, built);
    if detail == Detail::Each {
        for group in &groups {
            let help = trials.help(group, explainer.example(&group.conflicts[0]).ambiguous);
            for conflict in &group.conflicts {
                let mut error = message::conflict(
                    &explainer,
                    compiled.algorithm,
                    group,
                    conflict,
                    &explainer.example(conflict),
                );
                error.details.push(help.clone());
                if unexpected
                    .iter()
                    .all(|other| other.kind() != conflict.kind())
                {
                    error.severity = crate::diagnostic::Severity::Warning;
                }
                out.push(error);
            }
        }
        if let left @ 1.. = built.conflicts.len() - shown.len() {
            let diagnostic = if unexpected.is_empty() {
                Diagnostic::warning
            } else {
                Diagnostic::error
            };
            out.push(diagnostic(
                ast.name.loc,
                format!("{} not shown", count(left, "more conflict")),
            ));
        }
        return;
    }

    // The compiler shows a second place as an error of its own, so those count towards the limit too.
    let room = limits::CONFLICT_ERRORS - (out.len() - before);
    let told = if groups.len() > room {
        room - 1
    } else {
        groups.len()
    };
    let mut spare = room - groups.len().min(room);
    for group in &groups[..told] {
        let example = explainer.example(&group.conflicts[0]);
        let mut error = message::conflict(
            &explainer,
            compiled.algorithm,
            group,
            &group.conflicts[0],
            &example,
        );
        error
            .details
            .extend(message::others(&compiled.grammar, group));
        error.details.push(trials.help(group, example.ambiguous));
        error.related = error.related.filter(|_| spare > 0);
        spare -= usize::from(error.related.is_some());
        out.push(error);
    }
    if let [next, ..] = &groups[told..] {
        let left = groups[told..]
            .iter()
            .map(|group| group.conflicts.len())
            .sum();
        let message = format!(
            "{}, of {}, not shown",
            count(left, "more conflict"),
            count(groups.len() - told, "cause")
        );
        let loc = compiled.grammar.productions[next.conflicts[0].reduce].loc;
        out.push(Diagnostic::error(loc, message).help("`lr check --all` explains every one"));
    }
}
