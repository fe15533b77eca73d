//! Why a conflict is there, told from the shape of its rules. Conflicts of one cause make one error.

use super::Explainer;
use crate::Built;
use crate::ast::Algorithm;
use crate::bitset::BitSet;
use crate::grammar::{Grammar, Origin, Symbol};
use crate::index::{Item, Loc, Nonterminal, Production, Terminal};
use crate::intern::{Interner, Set};
use crate::table::Conflict;

/// Each holds what tells one instance of the cause from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// LR(0) or SLR reduces on a token that LALR knows cannot follow.
    WeakAlgorithm,
    /// Two states were merged that IELR keeps apart.
    Merged(Loc, Loc),
    /// An operand stands between two operators of this rule.
    Operators(Nonterminal),
    /// An alternative ends in a rule, and can also go on, as `if` can with `else`.
    Dangling(Loc),
    SameBody(Loc, Loc),
    MidRule(Loc),
    /// This rule must be found empty before what follows is known.
    Empty(Nonterminal),
    Other(Loc, Option<Loc>),
}

pub struct Group {
    pub cause: Cause,
    pub conflicts: Vec<Conflict>,
}

impl Group {
    pub fn tokens(&self, grammar: &Grammar) -> BitSet {
        BitSet::of(
            grammar.terminals.len(),
            self.conflicts.iter().map(|conflict| conflict.token.index()),
        )
    }
}

/// What identifies a conflict among the tables that different algorithms give one grammar.
fn identity<'a>(built: &'a Built, conflict: &Conflict) -> (&'a [Item], Terminal, bool) {
    (
        &built.table.settled.states[conflict.state].kernel,
        conflict.token,
        conflict.rival.is_some(),
    )
}

pub fn group(explainer: &Explainer, algorithm: Algorithm, conflicts: &[Conflict]) -> Vec<Group> {
    let grammar = explainer.grammar;
    let merging =
        algorithm < Algorithm::Ielr && conflicts.iter().any(|conflict| conflict.rival.is_some());
    let stronger = [
        (algorithm < Algorithm::Lalr, Algorithm::Lalr),
        (merging, Algorithm::Ielr),
    ];
    let stronger = stronger.map(|(wanted, algorithm)| {
        wanted
            .then(|| Built::new(grammar, algorithm).ok())
            .flatten()
    });
    let [lalr, ielr] = stronger.each_ref().map(|built| {
        built.as_ref().map(|built| {
            built
                .conflicts
                .iter()
                .map(|conflict| identity(built, conflict))
                .collect::<Set<_>>()
        })
    });

    let corners = grammar.left_corners();
    let (mut causes, mut groups) = (Interner::default(), Vec::new());
    for conflict in conflicts {
        let gone = |left: &Option<Set<_>>| {
            left.as_ref()
                .is_some_and(|left| !left.contains(&identity(explainer.built, conflict)))
        };
        let loc = |production: Production| grammar.productions[production].loc;
        let cause = match conflict.rival {
            _ if gone(&lalr) => Cause::WeakAlgorithm,
            Some(rival) if gone(&ielr) => Cause::Merged(loc(conflict.reduce), loc(rival)),
            _ => shape(explainer, &corners, conflict),
        };
        match groups.get_mut(causes.intern(cause)) {
            Some(Group { conflicts, .. }) => conflicts.push(*conflict),
            None => groups.push(Group {
                cause,
                conflicts: vec![*conflict],
            }),
        }
    }
    // The first rule's conflict speaks for its group, and the groups come in the order of the source.
    groups.iter_mut().for_each(|group| {
        group
            .conflicts
            .sort_by_key(|conflict| conflict.reduce.index())
    });
    groups.sort_by_key(|group| group.conflicts[0].reduce.index());
    groups
}

fn shape(explainer: &Explainer, corners: &[BitSet], conflict: &Conflict) -> Cause {
    let grammar = explainer.grammar;
    let reduce = &grammar.productions[conflict.reduce];
    let rival = conflict.rival.map(|rival| &grammar.productions[rival]);
    let both = || std::iter::once(reduce).chain(rival);
    if let Some(action) =
        both().find(|production| grammar.nonterminals[production.lhs].origin == Origin::MidRule)
    {
        return Cause::MidRule(action.loc);
    }
    if let Some(empty) = both().find(|production| production.rhs.is_empty()) {
        return Cause::Empty(empty.lhs);
    }
    match (rival, reduce.rhs.last()) {
        (Some(rival), _) if rival.rhs == reduce.rhs => {
            return Cause::SameBody(reduce.loc, rival.loc);
        }
        (None, Some(&Symbol::Nonterminal(operand))) if reduce.rhs.len() > 1 => {
            let state = &explainer.built.table.settled.states[conflict.state];
            // The operator may be the token itself, or a rule that begins with it.
            let infix = |&item: &Item| {
                let info = &grammar.items[item];
                info.dot == 1 && info.lhs == operand && grammar.rest[item].0.has(conflict.token)
            };
            if corners[operand.index()].contains(reduce.lhs.index())
                && state.kernel.iter().any(infix)
            {
                return Cause::Operators(operand);
            }
            if explainer
                .rival_items(conflict)
                .iter()
                .any(|&item| grammar.split(item).0 == reduce.rhs)
            {
                return Cause::Dangling(reduce.loc);
            }
        }
        _ => {}
    }
    Cause::Other(reduce.loc, rival.map(|rival| rival.loc))
}
