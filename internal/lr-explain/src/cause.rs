//! Finds the likely cause of each conflict, and groups the conflicts by cause.
//!
//! A conflict that a stronger algorithm does not have is blamed on the algorithm. Any other is
//! classified by the form of its productions. Each group is reported as one error.

use super::explainer::Explainer;
use lr_automata::Built;
use lr_automata::table::{Conflict, ConflictKind};
use lr_grammar::ast::Algorithm;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Origin, Symbol};
use lr_grammar::index::{Item, Loc, Nonterminal, Production};
use lr_grammar::intern::Interner;
use lr_grammar::limits::SharedBudgets;
use lr_grammar::sort;
use std::collections::HashMap;

/// The cause of a conflict. The fields distinguish separate occurrences of the same kind of cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// LR(0) or SLR(1) reduces on a token that is not in the LALR(1) lookahead set.
    WeakAlgorithm,
    /// LALR(1) merged two states that IELR(1) keeps apart, so these two alternatives conflict.
    Merged(Loc, Loc),
    /// Two operators compete for an operand, which is this nonterminal.
    Operators(Nonterminal),
    /// This alternative ends in a nested construct of its own kind and can also be continued, as in
    /// the dangling `else`.
    Dangling(Loc),
    /// These two alternatives have the same right side.
    SameBody(Loc, Loc),
    /// This mid-rule action must run before the parser knows which alternative it is in.
    MidRule(Loc),
    /// This nonterminal must be reduced from nothing before the parser has seen enough to decide.
    Empty(Nonterminal),
    /// In this production, the list at this position is followed by another list that can begin
    /// with the same token.
    Lists(Production, usize),
    /// An optional or a group became a helper nonterminal, because its alternative had too many
    /// expansions.
    Overflow,
    /// No known pattern applies. The locations are those of the reduced alternatives.
    Other(Loc, Option<Loc>),
}

/// The conflicts that have one cause.
pub struct ConflictGroup {
    pub cause: Cause,
    pub conflicts: Vec<Conflict>,
}

impl ConflictGroup {
    pub fn terminals(&self, grammar: &Grammar) -> BitSet {
        BitSet::of(
            grammar.terminals.len(),
            self.conflicts
                .iter()
                .map(|conflict| conflict.terminal.index()),
        )
    }
}

/// The conflicts that remain under a stronger algorithm, as a set of terminals for each state and
/// kind of conflict. States are identified by their kernels, since their numbers differ between
/// tables.
struct Remaining(HashMap<(Vec<Item>, ConflictKind), BitSet>);

impl Remaining {
    fn under(grammar: &Grammar, algorithm: Algorithm) -> Option<Self> {
        let mut budget = SharedBudgets::new(grammar.written_alternatives()).table;
        let table = Built::within(grammar, algorithm, &mut budget).ok()?.table;
        let mut sets = HashMap::new();
        for kind in ConflictKind::ALL {
            for (state, terminals) in table.conflict_sets(&[kind]) {
                let key = (table.resolved.states[state].kernel.clone(), kind);
                sets.entry(key)
                    .or_insert_with(|| grammar.no_terminals())
                    .union(&terminals);
            }
        }
        Some(Self(sets))
    }

    fn lacks(&self, built: &Built, conflict: &Conflict) -> bool {
        let kernel = built.table.resolved.states[conflict.state].kernel.clone();
        let terminals = self.0.get(&(kernel, conflict.kind()));
        terminals.is_none_or(|terminals| !terminals.has(conflict.terminal))
    }
}

/// Groups conflicts by their cause. `algorithm` is the one that built the table.
pub fn group(
    explainer: &Explainer,
    algorithm: Algorithm,
    conflicts: &[Conflict],
) -> Vec<ConflictGroup> {
    let grammar = explainer.grammar;
    let under = |stronger, wanted: bool| {
        if wanted && algorithm < stronger {
            Remaining::under(grammar, stronger)
        } else {
            None
        }
    };
    let lalr = under(Algorithm::Lalr, true);
    // Merging states never causes a shift/reduce conflict, so IELR is tried only if there is a
    // reduce/reduce conflict.
    let ielr = under(
        Algorithm::Ielr,
        conflicts
            .iter()
            .any(|conflict| conflict.second_reduce.is_some()),
    );

    let corners = grammar.left_corners();
    let neighbours = neighbouring_lists(grammar);
    let mut causes = Interner::default();
    let mut groups = Vec::new();
    for conflict in conflicts {
        let gone = |remaining: &Option<Remaining>| {
            remaining
                .as_ref()
                .is_some_and(|left| left.lacks(explainer.built, conflict))
        };
        let loc = |production: Production| grammar.productions[production].loc;
        let cause = match conflict.second_reduce {
            _ if gone(&lalr) => Cause::WeakAlgorithm,
            Some(other_action) if gone(&ielr) => {
                Cause::Merged(loc(conflict.reduce), loc(other_action))
            }
            _ => (neighbours.iter().copied())
                .find(|&(production, at)| is_between(explainer, conflict, production, at))
                .map_or_else(
                    || classify(explainer, &corners, conflict),
                    |(it, at)| Cause::Lists(it, at),
                ),
        };
        match groups.get_mut(causes.intern(cause)) {
            Some(ConflictGroup { conflicts, .. }) => conflicts.push(*conflict),
            None => groups.push(ConflictGroup {
                cause,
                conflicts: vec![*conflict],
            }),
        }
    }
    // The conflict with the earliest production represents its group, and the groups are in source
    // order.
    for group in &mut groups {
        sort::by_key(&mut group.conflicts, |conflict| conflict.reduce);
    }
    sort::by_key(&mut groups, |group| group.conflicts[0].reduce);
    groups
}

/// Returns each production and position where a list is followed by another list that can begin
/// with the same token.
fn neighbouring_lists(grammar: &Grammar) -> Vec<(Production, usize)> {
    let list = |symbol: Symbol| {
        symbol
            .nonterminal()
            .filter(|&it| grammar.list_elements(it).is_some())
    };
    let mut found = Vec::new();
    for (id, info) in Production::up_to(grammar.productions.len()).zip(&grammar.productions) {
        for (at, pair) in info.rhs.windows(2).enumerate() {
            if let Some((first, second)) = list(pair[0]).zip(list(pair[1]))
                && grammar.first[first].intersects(&grammar.first[second])
            {
                found.push((id, at));
            }
        }
    }
    found
}

/// Returns whether a conflict is about where the list at position `at` of `production` ends and the
/// next list begins.
fn is_between(
    explainer: &Explainer,
    conflict: &Conflict,
    production: Production,
    at: usize,
) -> bool {
    let grammar = explainer.grammar;
    let lists = &grammar.productions[production];
    let is_ours = |it: Production| grammar.productions[it].loc == lists.loc;
    // The expansions with only the first list and with only the second can be the same, and then
    // conflict with each other.
    if conflict.second_reduce.is_some_and(is_ours) && is_ours(conflict.reduce) {
        return true;
    }
    let is_list = |lhs| lists.rhs[at..at + 2].contains(&Symbol::Nonterminal(lhs));
    let states = &explainer.built.automaton.states;
    let state = explainer.built.table.origins[conflict.state];
    let mut near = explainer.predecessors[state].iter().chain([&state]);
    let within = |item: &Item| is_ours(grammar.items[*item].production);
    is_list(grammar.productions[conflict.reduce].lhs)
        && explainer
            .competing_items(conflict)
            .iter()
            .any(|&it| is_list(grammar.items[it].lhs))
        && near.any(|&it| states[it].kernel.iter().any(within) || it.index() < grammar.starts.len())
}

/// Classifies a conflict by the form of its productions. `corners` has the left corners of each
/// nonterminal.
fn classify(explainer: &Explainer, corners: &[BitSet], conflict: &Conflict) -> Cause {
    let grammar = explainer.grammar;
    let reduce = &grammar.productions[conflict.reduce];
    let other_action = conflict
        .second_reduce
        .map(|other_action| &grammar.productions[other_action]);
    let both = || std::iter::once(reduce).chain(other_action);
    if let Some(action) =
        both().find(|production| grammar.nonterminals[production.lhs].origin == Origin::MidRule)
    {
        return Cause::MidRule(action.loc);
    }
    if both().any(|production| grammar.overflows.contains(&production.lhs)) {
        return Cause::Overflow;
    }
    if let Some(empty) = both().find(|production| production.rhs.is_empty()) {
        return Cause::Empty(empty.lhs);
    }
    match (other_action, reduce.rhs.last()) {
        (Some(other_action), _) if other_action.rhs == reduce.rhs => {
            return Cause::SameBody(reduce.loc, other_action.loc);
        }
        (None, Some(&Symbol::Nonterminal(operand))) if reduce.rhs.len() > 1 => {
            let state = &explainer.built.table.resolved.states[conflict.state];
            // The operator may be the lookahead itself, or a nonterminal that begins with it.
            let infix = |&item: &Item| {
                let info = &grammar.items[item];
                info.dot == 1
                    && corners[operand.index()].contains(info.lhs.index())
                    && grammar.rest[item].terminals.has(conflict.terminal)
            };
            let nests = corners[operand.index()].contains(reduce.lhs.index());
            if nests && state.kernel.iter().any(infix) {
                return Cause::Operators(operand);
            }
            let goes_on = |&item: &Item| {
                grammar.split(item).0 == reduce.rhs
                    && grammar.rest[item].terminals.has(conflict.terminal)
            };
            if nests && state.kernel.iter().any(goes_on) {
                return Cause::Dangling(reduce.loc);
            }
        }
        _ => {}
    }
    Cause::Other(
        reduce.loc,
        other_action.map(|other_action| other_action.loc),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::compile;

    fn causes(rules: &str) -> Vec<Cause> {
        let (_, compiled) = compile(rules);
        let built = compiled.built.as_ref().unwrap();
        let conflicts = Vec::from_iter(built.table.conflicts());
        let groups = group(
            &Explainer::new(&compiled.grammar, built),
            compiled.algorithm,
            &conflicts,
        );
        groups.iter().map(|it| it.cause).collect()
    }

    #[test]
    fn the_conflicts_between_operators_are_one_group() {
        let found = causes(r#"e : e "+" e | e "*" e | "n" ;"#);
        assert!(matches!(found[..], [Cause::Operators(_)]), "{found:?}");
    }

    #[test]
    fn a_dangling_else_is_recognised() {
        let found = causes(r#"s : "if" s | "if" s "else" s | "x" ;"#);
        assert!(matches!(found[..], [Cause::Dangling(_)]), "{found:?}");
    }

    #[test]
    fn the_algorithm_is_blamed_if_a_stronger_one_has_no_conflict() {
        let slr = r#"%algorithm slr; s : l "=" r | r ; l : "*" r | "id" ; r : l ;"#;
        assert_eq!(causes(slr), [Cause::WeakAlgorithm]);
        let lalr = r#"s : "a" x "d" | "b" y "d" | "a" y "e" | "b" x "e" ; x : "c" ; y : "c" ;"#;
        assert!(matches!(causes(lalr)[..], [Cause::Merged(..)]));
    }
}
