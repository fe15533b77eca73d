//! Checks on the BNF grammar that lowering has produced.
//!
//! They remove useless productions, and report rules that derive no sentence or that could make the
//! parser reduce forever. Each builds a graph over the nonterminals and looks for cycles in it.

use crate::ast::{Algorithm, Ast, Dialect};
use crate::bitset::BitSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Origin, ProductionInfo, Symbol};
use crate::graph::{reachable, transitive_closure};
use crate::index::{Nonterminal, Production};

fn nonterminals(symbols: &[Symbol]) -> impl Iterator<Item = Nonterminal> {
    symbols.iter().filter_map(|symbol| symbol.nonterminal())
}

/// Builds a graph with edges from the left side of each production to the nonterminals that
/// `targets` selects from it.
fn graph(
    grammar: &Grammar,
    targets: impl Fn(&ProductionInfo) -> Vec<Nonterminal>,
) -> Vec<Vec<u32>> {
    let mut edges = vec![Vec::new(); grammar.nonterminals.len()];
    for production in &grammar.productions {
        edges[production.lhs].extend(targets(production).iter().map(|target| target.0));
    }
    edges
}

/// Removes the unproductive and the unreachable productions, and analyses what is left. Returns
/// false if it reported an error, and the grammar is then not analysed.
pub fn drop_useless(grammar: &mut Grammar, ast: &Ast, out: &mut Vec<Diagnostic>) -> bool {
    let derivations = grammar.derivations(true);
    let is_unproductive = |nonterminal: &Nonterminal| derivations[*nonterminal].is_none();
    let mut usable = !grammar.starts.iter().any(is_unproductive);
    if derivations.contains(&None) {
        // Only a rule that depends on itself is reported, since the rules that use it are not at
        // fault.
        let depends_on = transitive_closure(&graph(grammar, |production| {
            nonterminals(&production.rhs)
                .filter(is_unproductive)
                .collect()
        }));
        for (nonterminal, info) in Nonterminal::up_to(depends_on.len()).zip(&grammar.nonterminals) {
            let fatal = ast.dialect == Dialect::Rust || grammar.starts.contains(&nonterminal);
            let blamed = ast.dialect == Dialect::Yacc
                || depends_on[nonterminal].contains(nonterminal.index());
            if is_unproductive(&nonterminal) && blamed && matches!(info.origin, Origin::Rule(_)) {
                let message = format!(
                    "`{}` derives no sentence: none of its alternatives ever ends",
                    info.name
                );
                let diagnostic = if fatal {
                    Diagnostic::error
                } else {
                    Diagnostic::warning
                };
                out.push(
                    diagnostic(info.loc, message)
                        .help("add an alternative that does not lead back to it"),
                );
                usable &= !fatal;
            }
        }
    }
    if !usable && !out.iter().any(Diagnostic::is_error) {
        let message =
            "this grammar has no sentence: `%if` or `#[cfg]` leaves a rule with no alternative";
        out.push(Diagnostic::error(ast.name.loc, message));
    }
    if usable {
        grammar
            .productions
            .retain(|production| !nonterminals(&production.rhs).any(|used| is_unproductive(&used)));
        let uses = graph(grammar, |production| {
            nonterminals(&production.rhs).collect()
        });
        let used = reachable(&uses, [Grammar::ACCEPT.index()]);
        grammar
            .productions
            .retain(|production| used.contains(production.lhs.index()));
        grammar.analyse();
    }
    usable
}

/// Reports cyclic rules, which derive themselves, and hidden left recursion, which is left
/// recursion behind a nullable symbol. Returns whether it found either.
pub fn loops(grammar: &Grammar, ast: &Ast, out: &mut Vec<Diagnostic>) -> bool {
    // Hidden left recursion always causes a conflict. A GLR parser handles it safely, unless
    // precedence resolves the conflict in favour of the empty production.
    let is_resolved = |it: &ProductionInfo| {
        it.level.is_some() && it.rhs.iter().all(|&it| grammar.is_nullable(it))
    };
    let may_hide = matches!(ast.algorithm, Some((Algorithm::Glr, _)))
        && !grammar.productions.iter().any(is_resolved);
    let derived_alone = |production: &ProductionInfo| {
        let non_nullable = production
            .rhs
            .iter()
            .copied()
            .filter(|&symbol| !grammar.is_nullable(symbol))
            .collect::<Vec<_>>();
        match non_nullable.len() {
            0 => nonterminals(&production.rhs).collect(),
            1 => nonterminals(&non_nullable).collect(),
            _ => Vec::new(),
        }
    };
    let derives_alone = transitive_closure(&graph(grammar, derived_alone));
    let begins = transitive_closure(&graph(grammar, |production| {
        nonterminals(grammar.leading(&production.rhs)).collect()
    }));
    let mut reported = BitSet::new(grammar.nonterminals.len());
    for (id, production) in Production::up_to(grammar.productions.len()).zip(&grammar.productions) {
        let lhs = production.lhs.index();
        let name = &grammar.nonterminals[lhs].name;
        let hidden = grammar
            .leading(&production.rhs)
            .get(1..)
            .unwrap_or_default();
        let (sets, message, help) = if reported.contains(lhs) {
            continue;
        } else if derived_alone(production)
            .iter()
            .any(|&inner| derives_alone[inner].contains(lhs))
        {
            let help = "with everything else empty, this leads back to the same rule: \
                make it take a token";
            (
                &derives_alone,
                format!("`{name}` can derive itself, so its parser could loop"),
                help.into(),
            )
        } else if !may_hide && nonterminals(hidden).any(|inner| begins[inner].contains(lhs)) {
            let empty = grammar.written(production.rhs[0]);
            let message = format!(
                "`{name}` recurses on the left behind `{empty}`, which can be empty, \
                 so its parser could loop"
            );
            let first = production.rhs[0].nonterminal();
            let help = match first.is_some_and(|it| grammar.first[it].is_empty()) {
                true => format!("remove `{empty}`, which takes no token, from the front"),
                false => format!(
                    "write the alternative once with a non-empty `{empty}` and once without it; \
                     an ambiguity between those two then shows as a conflict"
                ),
            };
            (&begins, message, help)
        } else {
            continue;
        };
        let note = format!("through `{}`", grammar.show_production(id));
        out.push(
            Diagnostic::error(production.loc, message)
                .note(note)
                .help(help),
        );
        // The other rules on the same cycle get no error of their own.
        for other in sets[lhs].iter() {
            if sets[other].contains(lhs) {
                reported.insert(other);
            }
        }
    }
    !reported.is_empty()
}

/// Reports features that do not work with the chosen algorithm. `%dprec` and `%merge` need `glr`,
/// and `%end` in a rule needs a single token of lookahead.
pub fn lookahead_features(grammar: &Grammar, ast: &Ast, out: &mut Vec<Diagnostic>) {
    let algorithm = ast.algorithm.map_or(Algorithm::Lalr, |(chosen, _)| chosen);
    if let Some(production) = grammar
        .first_production_with(grammar.end())
        .filter(|_| algorithm.lookahead() > 1)
    {
        let name = algorithm.keyword();
        let message =
            format!("the end of input in a rule cannot be combined with `%algorithm {name}`");
        out.push(Diagnostic::error(production.loc, message));
    }
    let dprec = ast
        .alternatives()
        .find_map(|(_, it)| it.dprec)
        .map(|(_, loc)| ("%dprec", loc));
    let merge = ast.merges.first().map(|(rule, ..)| ("%merge", rule.loc));
    if let Some((name, loc)) = dprec.or(merge)
        && algorithm != Algorithm::Glr
        && ast.dialect == Dialect::Rust
    {
        out.push(Diagnostic::warning(
            loc,
            format!("`{name}` does nothing without `%algorithm glr;`"),
        ));
    }
}
