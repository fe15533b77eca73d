//! The warnings for a grammar with `%algorithm glr`, in which conflicts are not errors.
//!
//! It warns of each proved ambiguity that neither `%dprec` nor `%merge` resolves, because such
//! input is an error at run time. It also warns if a deterministic algorithm would be enough.

use super::derivation::{Derivation, Tree};
use super::detail::Detail;
use super::explainer::Explainer;
use super::{cause, message, warnings};
use lr_automata::Built;
use lr_automata::Compiled;
use lr_automata::table::ConflictKind;
use lr_grammar::ast::{Algorithm, Ast};
use lr_grammar::diagnostic::{Diagnostic, Severity};
use lr_grammar::grammar::{Origin, ProductionInfo};
use lr_grammar::limits::{self, SharedBudgets};
use std::collections::HashSet;

/// If a grammar has more conflicts than this, no deterministic algorithm is tried in place of GLR.
const FEW: usize = 20;

pub fn report(
    ast: &Ast,
    compiled: &Compiled,
    built: &Built,
    detail: Detail,
    out: &mut Vec<Diagnostic>,
) {
    let grammar = &compiled.grammar;
    warnings::check(
        ast,
        grammar,
        &built.table.with_all_conflicts_deferred(),
        out,
    );
    if detail == Detail::Count || ambiguities(compiled, built, detail, out) {
        return;
    }
    let suffices = |algorithm: &Algorithm| {
        let mut budget = SharedBudgets::new(grammar.written_alternatives()).table;
        Built::within(grammar, *algorithm, &mut budget).is_ok_and(|it| it.counts.is_empty())
    };
    let help = match built.counts.total() {
        0 => Some("remove this line: the grammar has no conflict under LALR(1)".into()),
        1..=FEW => [Algorithm::Ielr, Algorithm::Lr2, Algorithm::Lr3].into_iter().find(suffices).map(|it| {
            format!("write `%algorithm {};`, which leaves no conflict, and so proves it unambiguous", it.keyword())
        }),
        _ => None,
    };
    let loc = ast.algorithm.map_or(ast.name.loc, |(_, loc)| loc);
    out.extend(help.map(|help| Diagnostic::warning(loc, "this grammar needs no GLR").help(help)));
}

/// Warns of the ambiguities that no `%dprec` or `%merge` resolves. Returns whether any ambiguity
/// was proved, whether it is resolved or not.
fn ambiguities(
    compiled: &Compiled,
    built: &Built,
    detail: Detail,
    out: &mut Vec<Diagnostic>,
) -> bool {
    if built.counts.is_empty() {
        return false;
    }
    let grammar = &compiled.grammar;
    let explainer = &Explainer::new(grammar, built);
    let conflicts: Vec<_> = built
        .listed_conflicts(&ConflictKind::ALL)
        .take(limits::EXAMPLES)
        .collect();
    let most = if detail == Detail::Causes {
        limits::CONFLICT_ERRORS
    } else {
        limits::EXAMPLES
    };
    let mut is_proved = false;
    let mut reported = HashSet::new();
    for group in cause::group(explainer, Algorithm::Lalr, &conflicts) {
        if reported.len() == most {
            break;
        }
        let example = explainer.example(&group.conflicts[0]);
        is_proved |= example.ambiguous;
        let Some([first, second]) =
            root_productions(compiled, &example.derivations).filter(|_| example.ambiguous)
        else {
            continue;
        };
        let is_ranked = first.dprec.zip(second.dprec).is_some_and(|(a, b)| a != b);
        let is_merged = compiled
            .semantics
            .merges
            .iter()
            .any(|&(lhs, _)| lhs == first.lhs);
        if is_ranked || is_merged || !reported.insert((first.loc, second.loc)) {
            continue;
        }
        let rule = &grammar.nonterminals[first.lhs];
        let name = &rule.name;
        let mut warning = message::conflict(
            explainer,
            Algorithm::Lalr,
            &group,
            &group.conflicts[0],
            &example,
        );
        warning.severity = Severity::Warning;
        warning.message =
            format!("`{name}` is ambiguous, and such input is an `ErrorKind::Ambiguous`");
        warning.related = None;
        let merge = format!("`%merge {name} |a, b| {{ .. }}`, for which its values need `Clone`");
        out.push(match rule.origin {
            Origin::Rule(_) if first.loc != second.loc => warning.help(format!(
                "rank the two alternatives with `%dprec`, or keep both with {merge}"
            )),
            Origin::Rule(_) => warning.help(format!("keep both readings with {merge}")),
            _ => warning,
        });
    }
    is_proved
}

/// Returns the productions at the roots of two unifying derivations. The search finds the innermost
/// ambiguous nonterminal, so these are the productions that `%dprec` would compare.
fn root_productions<'a>(
    compiled: &'a Compiled,
    [a, b]: &[Derivation; 2],
) -> Option<[&'a ProductionInfo; 2]> {
    let (Tree::Node(ours, _), Tree::Node(theirs, _)) = (&a.nodes[a.root], &b.nodes[b.root]) else {
        return None;
    };
    Some([*ours, *theirs].map(|it| &compiled.grammar.productions[it]))
}
