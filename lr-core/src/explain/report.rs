//! Which conflicts get a diagnostic, and how many.

use super::cause::{self, Group};
use super::explainer::Explainer;
use super::trials::Trials;
use super::{message, warnings};
use crate::ast::{Algorithm, Ast};
use crate::compile::{Built, Compiled};
use crate::diagnostic::{Diagnostic, Severity, count};
use crate::limits;
use crate::table::ConflictKind;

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
    let before = out.len();
    let unexpected = check_counts(ast, built, detail, out);
    if out.len() == before && unexpected.is_empty() {
        warnings::check(&compiled.grammar, &built.table, out);
    }
    let reporter = || Reporter {
        ast,
        built,
        algorithm: compiled.algorithm,
        unexpected: &unexpected,
        explainer: Explainer::new(&compiled.grammar, built),
        trials: Trials::new(ast, compiled, built),
    };
    match detail {
        Detail::Causes if !unexpected.is_empty() => {
            let room = limits::CONFLICT_ERRORS - (out.len() - before);
            reporter().causes(room, out);
        }
        Detail::Each if !built.counts.is_empty() => reporter().each(out),
        _ => {}
    }
}

/// Holds the counts against `%expect` and `%expect-rr`. Returns the kinds that there are too many
/// of.
fn check_counts(
    ast: &Ast,
    built: &Built,
    detail: Detail,
    out: &mut Vec<Diagnostic>,
) -> Vec<ConflictKind> {
    let mut unexpected = Vec::new();
    for (kind, expected) in ConflictKind::ALL
        .into_iter()
        .zip([ast.expect, ast.expect_rr])
    {
        let found = built.counts.of(kind);
        let conflicts = count(found, &format!("{kind} conflict"));
        let declaration = kind.declaration();
        match expected {
            Some((number, loc)) if number != found => {
                let message =
                    format!("`{declaration} {number}` is wrong: the grammar has {conflicts}");
                let help = match found {
                    0 => "remove it".into(),
                    _ => format!("to accept them all, write `{declaration} {found};`"),
                };
                out.push(Diagnostic::error(loc, message).help(help));
            }
            None if found > 0 && detail == Detail::Count => {
                out.push(Diagnostic::error(ast.name.loc, conflicts))
            }
            _ => {}
        }
        if found > expected.map_or(0, |(number, _)| number) {
            unexpected.push(kind);
        }
    }
    unexpected
}

struct Reporter<'a> {
    ast: &'a Ast,
    built: &'a Built,
    algorithm: Algorithm,
    unexpected: &'a [ConflictKind],
    explainer: Explainer<'a>,
    trials: Trials<'a>,
}

impl Reporter<'_> {
    fn each(&mut self, out: &mut Vec<Diagnostic>) {
        let shown: Vec<_> = self
            .built
            .table
            .conflicts()
            .take(limits::EXAMPLES)
            .collect();
        for group in cause::group(&self.explainer, self.algorithm, &shown) {
            let ambiguous = self.explainer.example(&group.conflicts[0]).ambiguous;
            let help = self.trials.help(&group, ambiguous);
            for conflict in &group.conflicts {
                let example = self.explainer.example(conflict);
                let mut error =
                    message::conflict(&self.explainer, self.algorithm, &group, conflict, &example);
                error.details.push(help.clone());
                if !self.unexpected.contains(&conflict.kind()) {
                    error.severity = Severity::Warning;
                }
                out.push(error);
            }
        }
        if let left @ 1.. = self.built.counts.total() - shown.len() {
            let message = format!("{} not shown", count(left, "more conflict"));
            let mut error = Diagnostic::error(self.ast.name.loc, message);
            if self.unexpected.is_empty() {
                error.severity = Severity::Warning;
            }
            out.push(error);
        }
    }

    /// Gives `room` errors at most.
    fn causes(&mut self, room: usize, out: &mut Vec<Diagnostic>) {
        let kinds = self.unexpected.chunks(1);
        let listed: Vec<_> = kinds
            .flat_map(|kind| self.built.listed_conflicts(kind))
            .collect();
        let total: usize = self
            .unexpected
            .iter()
            .map(|&kind| self.built.counts.of(kind))
            .sum();
        let partial = listed.len() < total;
        let groups = cause::group(&self.explainer, self.algorithm, &listed);

        // One error is kept for the count of the rest.
        let has_rest = partial || groups.len() > room;
        let (told, untold) = groups.split_at(groups.len().min(room - usize::from(has_rest)));
        // The compiler shows a second place as an error of its own, so those count towards the
        // limit too.
        let mut spare = room - usize::from(has_rest) - told.len();
        for group in told {
            let mut error = self.cause(group, partial);
            match error.related {
                Some(_) if spare > 0 => spare -= 1,
                _ => error.related = None,
            }
            out.push(error);
        }

        let left = total
            - told
                .iter()
                .map(|group| group.conflicts.len())
                .sum::<usize>();
        let left = count(left, "more conflict");
        if partial {
            let error = Diagnostic::error(self.ast.name.loc, format!("{left} not shown"));
            out.push(error.help(format!(
                "of more than {} conflicts only the first {} are looked at: remove those first",
                limits::CONFLICTS,
                limits::EXAMPLES
            )));
        } else if let [next, ..] = untold {
            let message = format!("{left}, of {}, not shown", count(untold.len(), "cause"));
            let loc = self.explainer.grammar.productions[next.conflicts[0].reduce].loc;
            out.push(Diagnostic::error(loc, message).help("`lr check --all` explains every one"));
        }
    }

    fn cause(&mut self, group: &Group, partial: bool) -> Diagnostic {
        let first = &group.conflicts[0];
        let example = self.explainer.example(first);
        let mut error = message::conflict(&self.explainer, self.algorithm, group, first, &example);
        if group.conflicts.len() > 1 {
            error
                .details
                .push(message::others(self.explainer.grammar, group, partial));
        }
        error
            .details
            .push(self.trials.help(group, example.ambiguous));
        error
    }
}
