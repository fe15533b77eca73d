//! Which conflicts get a diagnostic, and how many.

use super::advice::{Adviser, Fix, Lossy};
use super::cause::{self, Group};
use super::example::Example;
use super::explainer::Explainer;
use super::{generalised, message, warnings};
use lr_automata::Built;
use lr_automata::Compiled;
use lr_automata::table::{Conflict, ConflictKind};
use lr_grammar::ast::{Algorithm, Ast};
use lr_grammar::diagnostic::{Diagnostic, Severity, count};
use lr_grammar::grammar::Grammar;
use lr_grammar::limits;

/// How much [`report`] says of conflicts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only their number.
    Count,
    /// One error for each cause, up to the limit.
    Causes,
    /// One error for each cause, however many there are.
    AllCauses,
    /// One error for each conflict, and one warning for each that `%expect` accepts.
    Each,
}

/// What the diagnostics about conflicts say, as data.
#[derive(Default)]
pub struct Findings {
    /// Each was tried alone, and lost no sentence.
    pub fixes: Vec<Fix>,
    pub losses: Vec<Lossy>,
    /// The conflict that each diagnostic with an example is about, and the index of that.
    pub explained: Vec<(Conflict, usize)>,
}

/// Reports the conflicts that `%expect` does not accept, or else what settling them left useless.
pub fn report(
    ast: &Ast,
    compiled: &Compiled,
    detail: Detail,
    out: &mut Vec<Diagnostic>,
) -> Findings {
    let Some(built) = compiled.built.as_ref().filter(|_| !compiled.loops) else {
        return Findings::default();
    };
    check_alternatives(ast, &compiled.grammar, built, out);
    let before = out.len();
    let unexpected = check_counts(
        ast,
        built,
        detail == Detail::Count && compiled.algorithm != Algorithm::Glr,
        out,
    );
    if compiled.algorithm == Algorithm::Glr {
        generalised::report(ast, compiled, built, detail, out);
        return Findings::default();
    }
    let miscounts = before..out.len();
    if miscounts.is_empty() && unexpected.is_empty() {
        warnings::check(ast, &compiled.grammar, &built.table, out);
    }
    let is_wanted = match detail {
        Detail::Count => false,
        Detail::Causes | Detail::AllCauses => !miscounts.is_empty() || !unexpected.is_empty(),
        Detail::Each => true,
    };
    if !is_wanted || built.counts.is_empty() {
        return Findings::default();
    }
    let explainer = &Explainer::new(&compiled.grammar, built);
    let mut reporter = Reporter {
        ast,
        built,
        algorithm: compiled.algorithm,
        unexpected: &unexpected,
        explainer,
        // To judge advice takes a look at every conflict.
        adviser: (!built.has_too_many_conflicts())
            .then(|| Adviser::new(ast, compiled.algorithm, explainer)),
        explained: Vec::new(),
    };
    if let Some(adviser) = &mut reporter.adviser {
        let helps = out[miscounts.clone()]
            .iter_mut()
            .flat_map(|it| &mut it.details);
        for help in helps.filter(|help| help.contains(ACCEPT_ALL)) {
            *help += &adviser.cost_of_accepting();
        }
    }
    match detail {
        Detail::Each => reporter.each(out),
        Detail::AllCauses => reporter.causes(limits::EXAMPLES, out),
        _ => reporter.causes(limits::CONFLICT_ERRORS - miscounts.len(), out),
    }
    let (fixes, losses) =
        (reporter.adviser).map_or_else(Default::default, |it| (it.fixes, it.losses));
    Findings {
        fixes,
        losses,
        explained: reporter.explained,
    }
}

const ACCEPT_ALL: &str = "to accept them all";

/// Holds the counts against `%expect` and `%expect-rr`. Returns the kinds that there are too many
/// of.
fn check_counts(
    ast: &Ast,
    built: &Built,
    reports_counts: bool,
    out: &mut Vec<Diagnostic>,
) -> Vec<ConflictKind> {
    let mut unexpected = Vec::new();
    for kind in ConflictKind::ALL {
        let expected = kind.expected(ast);
        let found = built.counts.of(kind);
        let conflicts = count(found, &format!("{kind} conflict"));
        let declaration = kind.declaration();
        match expected {
            Some((number, loc)) if number != found => {
                let message =
                    format!("`{declaration} {number}` is wrong: the grammar has {conflicts}");
                let help = match found {
                    0 => "remove it".into(),
                    _ => format!("{ACCEPT_ALL}, write `{declaration} {found};`"),
                };
                out.push(Diagnostic::error(loc, message).help(help));
            }
            None if found > 0 && reports_counts => {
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

/// Those with a `%expect` of their own. As in Bison, each rival in a cell counts.
fn check_alternatives(ast: &Ast, grammar: &Grammar, built: &Built, out: &mut Vec<Diagnostic>) {
    for (_, alternative) in ast
        .alternatives()
        .filter(|_| !built.has_too_many_conflicts())
    {
        if alternative.expects == [None; 2] {
            continue;
        }
        let mut found = [0; 2];
        for (.., cell) in built.table.conflict_cells(&ConflictKind::ALL) {
            if (cell.reductions.iter()).any(|&it| grammar.productions[it].loc == alternative.loc) {
                found[0] += usize::from(cell.shift.is_some());
                found[1] += cell.reductions.len() - 1;
            }
        }
        for kind in ConflictKind::ALL {
            if let Some((number, loc)) = alternative.expects[kind as usize]
                && number != found[kind as usize]
            {
                let conflicts = count(found[kind as usize], &format!("{kind} conflict"));
                let declaration = kind.declaration();
                let message =
                    format!("`{declaration} {number}` is wrong: this alternative has {conflicts}");
                out.push(Diagnostic::error(loc, message));
            }
        }
    }
}

struct Reporter<'e, 'a> {
    ast: &'a Ast,
    built: &'a Built,
    algorithm: Algorithm,
    unexpected: &'e [ConflictKind],
    explainer: &'e Explainer<'a>,
    adviser: Option<Adviser<'e, 'a>>,
    explained: Vec<(Conflict, usize)>,
}

impl Reporter<'_, '_> {
    /// For each group, the example of its first conflict, and its advice.
    fn study(&mut self, groups: &[Group]) -> Vec<(Example, Vec<String>)> {
        let example = |group: &Group| self.explainer.example(&group.conflicts[0]);
        let examples: Vec<_> = groups.iter().map(example).collect();
        let cases = Vec::from_iter(groups.iter().zip(examples.iter().map(|it| it.ambiguous)));
        let advice = match &mut self.adviser {
            Some(adviser) => adviser.advise(&cases),
            None => vec![Vec::new(); groups.len()],
        };
        examples.into_iter().zip(advice).collect()
    }

    fn each(&mut self, out: &mut Vec<Diagnostic>) {
        let shown: Vec<_> = self
            .built
            .table
            .conflicts()
            .take(limits::EXAMPLES)
            .collect();
        let groups = cause::group(self.explainer, self.algorithm, &shown);
        for (group, (first, advice)) in groups.iter().zip(self.study(&groups)) {
            let others = group.conflicts[1..]
                .iter()
                .map(|it| self.explainer.example(it));
            for (conflict, example) in group
                .conflicts
                .iter()
                .zip([first].into_iter().chain(others))
            {
                let mut error =
                    message::conflict(self.explainer, self.algorithm, group, conflict, &example);
                error.details.extend_from_slice(&advice);
                if !self.unexpected.contains(&conflict.kind()) {
                    error.severity = Severity::Warning;
                }
                self.explained.push((*conflict, out.len()));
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
        let groups = cause::group(self.explainer, self.algorithm, &listed);

        // One error is kept for the count of the rest.
        let has_rest = partial || groups.len() > room;
        let (told, untold) = groups.split_at(groups.len().min(room - usize::from(has_rest)));
        // The compiler shows a second place as an error of its own, so those count towards the
        // limit too.
        let mut spare = room - usize::from(has_rest) - told.len();
        for (group, (example, advice)) in told.iter().zip(self.study(told)) {
            let first = &group.conflicts[0];
            let mut error =
                message::conflict(self.explainer, self.algorithm, group, first, &example);
            if group.conflicts.len() > 1 {
                let grammar = self.explainer.grammar;
                error.details.push(message::others(grammar, group, partial));
            }
            error.details.extend(advice);
            self.explained.push((*first, out.len()));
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
            let help = match self.built.counts.total() > limits::EXAMPLES {
                true => format!("`lr check --all` explains the first {}", limits::EXAMPLES),
                false => "`lr check --all` explains every one".into(),
            };
            out.push(Diagnostic::error(loc, message).help(help));
        }
    }
}
