//! Decides which conflicts are reported, and assembles their diagnostics.
//!
//! The numbers of conflicts are first compared with `%expect` and `%expect-rr`. The conflicts that
//! those do not accept are grouped by cause, and each group gets a counterexample and advice, up to
//! a limit on the number of errors.

use super::advice::{Adviser, Fix, LossyFix};
use super::cause::{self, ConflictGroup};
use super::detail::Detail;
use super::example::Example;
use super::explainer::Explainer;
use super::{custom_messages, glr, message, warnings};
use lr_automata::Built;
use lr_automata::Compiled;
use lr_automata::table::{Conflict, ConflictKind};
use lr_grammar::ast::{Algorithm, Ast};
use lr_grammar::diagnostic::{Diagnostic, Paragraph, Severity, count};
use lr_grammar::grammar::Grammar;
use lr_grammar::index::Loc;
use lr_grammar::limits;

/// The advice in the diagnostics as data, for `lr fix` and for JSON output.
#[derive(Default)]
pub struct Findings {
    /// The suggested fixes. Each was tried on its own, and was not found to lose a sentence.
    pub fixes: Vec<Fix>,
    /// The suggested edits that were found to lose a sentence.
    pub losses: Vec<LossyFix>,
    /// Each conflict that was explained, with the index of its diagnostic.
    pub explained: Vec<(Conflict, usize)>,
}

/// Reports the conflicts that `%expect` does not accept. If there are none, it warns of productions
/// and declarations that are useless once the conflicts are resolved.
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
    let is_glr = compiled.algorithm == Algorithm::Glr;
    let mismatches = count_mismatches(ast, built, detail == Detail::Count && !is_glr);
    let is_unexpected = |&kind: &ConflictKind| {
        built.counts.of(kind) > kind.expected(ast).map_or(0, |(number, _)| number)
    };
    let unexpected = Vec::from_iter(ConflictKind::ALL.into_iter().filter(is_unexpected));
    let is_as_expected = mismatches.is_empty() && unexpected.is_empty();
    let is_wanted = match detail {
        Detail::Count => false,
        Detail::Causes | Detail::AllCauses => !is_as_expected,
        Detail::Each => true,
    };
    let explains = is_wanted && !is_glr && !built.counts.is_empty();
    let explainer = explains.then(|| Explainer::new(&compiled.grammar, built));
    // Checking advice means looking at every conflict, so there is none if there are too many.
    let mut adviser = (explainer.as_ref())
        .filter(|_| !built.has_too_many_conflicts())
        .map(|explainer| Adviser::new(ast, compiled.algorithm, explainer));
    out.extend(mismatches.iter().map(|it| it.diagnostic(adviser.as_mut())));
    if is_glr {
        glr::report(ast, compiled, built, detail, out);
    } else if is_as_expected {
        warnings::check(ast, &compiled.grammar, &built.table, out);
    }
    if (is_glr || is_as_expected) && !built.has_too_many_conflicts() {
        custom_messages::check(compiled, &built.table, out);
    }
    let Some(explainer) = &explainer else {
        return Findings::default();
    };
    let mut reporter = Reporter {
        ast,
        built,
        algorithm: compiled.algorithm,
        unexpected: &unexpected,
        explainer,
        adviser,
        explained: Vec::new(),
    };
    match detail {
        Detail::Each => reporter.each(out),
        Detail::AllCauses => reporter.causes(limits::EXAMPLES, out),
        _ => reporter.causes(limits::CONFLICT_ERRORS - mismatches.len(), out),
    }
    let (fixes, losses) =
        (reporter.adviser).map_or_else(Default::default, |it| (it.fixes, it.losses));
    Findings {
        fixes,
        losses,
        explained: reporter.explained,
    }
}

/// A number of conflicts that differs from what `%expect` or `%expect-rr` declares.
struct CountMismatch {
    kind: ConflictKind,
    /// The declared number, or `None` if the grammar has no such declaration.
    declared: Option<usize>,
    found: usize,
    loc: Loc,
}

impl CountMismatch {
    /// With an `adviser`, the suggestion to accept the conflicts also says what that would cost.
    fn diagnostic(&self, adviser: Option<&mut Adviser>) -> Diagnostic {
        let Self { kind, found, .. } = *self;
        let conflicts = count(found, &format!("{kind} conflict"));
        let Some(declared) = self.declared else {
            return Diagnostic::error(self.loc, conflicts);
        };
        let declaration = kind.declaration();
        let message = format!("`{declaration} {declared}` is wrong: the grammar has {conflicts}");
        let help = if found == 0 {
            "remove it".into()
        } else {
            let cost = adviser.map_or(String::new(), Adviser::cost_of_accepting);
            format!("to accept them all, write `{declaration} {found};`{cost}")
        };
        Diagnostic::error(self.loc, message).help(help)
    }
}

/// Compares the numbers of conflicts with `%expect` and `%expect-rr`. Conflicts of a kind that has
/// no declaration are a mismatch only if `include_undeclared` is set.
fn count_mismatches(ast: &Ast, built: &Built, include_undeclared: bool) -> Vec<CountMismatch> {
    let mismatch = |kind: ConflictKind| {
        let found = built.counts.of(kind);
        let (declared, loc) = match kind.expected(ast) {
            Some((number, loc)) if number != found => (Some(number), loc),
            None if found > 0 && include_undeclared => (None, ast.name.loc),
            _ => return None,
        };
        Some(CountMismatch {
            kind,
            declared,
            found,
            loc,
        })
    };
    ConflictKind::ALL.into_iter().filter_map(mismatch).collect()
}

/// Checks the alternatives that have their own `%expect` or `%expect-rr`. As in Bison, each other
/// reduction in a cell counts as one reduce/reduce conflict.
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
    /// Returns, for each group, the counterexample of its first conflict and its advice.
    fn study(&mut self, groups: &[ConflictGroup]) -> Vec<(Example, Vec<Paragraph>)> {
        let example = |group: &ConflictGroup| self.explainer.example(&group.conflicts[0]);
        let examples: Vec<_> = groups.iter().map(example).collect();
        let cases = Vec::from_iter(groups.iter().zip(examples.iter().map(|it| it.ambiguous)));
        let advice = match &mut self.adviser {
            Some(adviser) => adviser.advise(&cases),
            None => vec![Vec::new(); groups.len()],
        };
        examples.into_iter().zip(advice).collect()
    }

    /// Reports every conflict separately.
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

    /// Reports one error for each cause, but no more than `room` errors in all.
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

        // If some conflicts will not be shown, one error is reserved for saying how many.
        let has_rest = partial || groups.len() > room;
        let (reported, unreported) =
            groups.split_at(groups.len().min(room - usize::from(has_rest)));
        // The compiler shows a related location as an error of its own, so those count towards the
        // limit too.
        let mut spare = room - usize::from(has_rest) - reported.len();
        for (group, (example, advice)) in reported.iter().zip(self.study(reported)) {
            let first = &group.conflicts[0];
            let mut error =
                message::conflict(self.explainer, self.algorithm, group, first, &example);
            if group.conflicts.len() > 1 {
                let grammar = self.explainer.grammar;
                error = error.note(message::others(grammar, group, partial));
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
            - reported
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
        } else if let [next, ..] = unreported {
            let message = format!("{left}, of {}, not shown", count(unreported.len(), "cause"));
            let loc = self.explainer.grammar.productions[next.conflicts[0].reduce].loc;
            let help = match self.built.counts.total() > limits::EXAMPLES {
                true => format!("`lr check --all` explains the first {}", limits::EXAMPLES),
                false => "`lr check --all` explains every one".into(),
            };
            out.push(Diagnostic::error(loc, message).help(help));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::compile;

    fn reported(rules: &str, detail: Detail) -> (Vec<Diagnostic>, Findings) {
        let (ast, compiled) = compile(rules);
        let mut diagnostics = Vec::new();
        let findings = report(&ast, &compiled, detail, &mut diagnostics);
        (diagnostics, findings)
    }

    #[test]
    fn operators_get_one_fix_in_the_conventional_order() {
        let (diagnostics, findings) = reported(r#"e : e "*" e | e "+" e | "n" ;"#, Detail::Causes);
        assert_eq!((diagnostics.len(), findings.fixes.len()), (1, 1));
        let levels = findings.fixes[0].levels.iter().map(|(it, _)| it.text());
        assert_eq!(Vec::from_iter(levels), [r#"%left "+""#, r#"%left "*""#]);
    }

    #[test]
    fn a_wrong_expect_says_what_accepting_costs_only_if_conflicts_are_explained() {
        let rules = r#"%expect 2; s : t "b" "c" | "a" "b" "d" | t "e" ; t : "a" ;"#;
        let advice = "to accept them all, write `%expect 1;`";
        let cost = "\n  but it then refuses `a b c`, which the rules allow";
        for (detail, help) in [
            (Detail::Count, advice.into()),
            (Detail::Causes, format!("{advice}{cost}")),
        ] {
            assert_eq!(
                reported(rules, detail).0[0].details,
                [Paragraph::Help(help)]
            );
        }
    }
}
