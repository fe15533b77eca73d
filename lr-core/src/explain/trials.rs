//! Chooses fixes for conflicts. Each is applied to a copy of the grammar, and is offered only if
//! that removed them.

use super::advice::advice;
use super::cause::{Cause, Group};
use super::fix::Fix;
use super::levels;
use crate::ast::{Algorithm, Ast, Dialect};
use crate::compile::{Built, Compiled, compile};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Origin, Symbol};
use crate::index::{Loc, Nonterminal, Terminal};
use crate::intern::{QuickMap, QuickSet};
use crate::limits::Budget;
use crate::table::{Conflict, ConflictKind};
use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

/// Transitions that all the trial tables together may have, once the first has been built.
const TRIAL_SIZE: usize = 1_000_000;

/// What identifies a conflict after its grammar has been edited and lowered again.
type Signature = (Terminal, Loc, ConflictKind);

fn signature(grammar: &Grammar, conflict: &Conflict) -> Signature {
    let loc = grammar.productions[conflict.reduce].loc;
    (conflict.terminal, loc, conflict.kind())
}

/// What is wrong with a table.
struct Outcome {
    conflicts: usize,
    by_signature: QuickMap<Signature, usize>,
    never_reduced: usize,
}

impl Outcome {
    fn of(grammar: &Grammar, built: &Built) -> Self {
        let mut by_signature = QuickMap::default();
        for conflict in built.table.conflicts() {
            *by_signature
                .entry(signature(grammar, &conflict))
                .or_default() += 1;
        }
        Self {
            conflicts: built.counts.total(),
            by_signature,
            never_reduced: built.table.never_reduced(grammar).len(),
        }
    }

    fn conflicts_like(&self, signatures: &QuickSet<Signature>) -> usize {
        signatures
            .iter()
            .filter_map(|signature| self.by_signature.get(signature))
            .sum()
    }
}

pub struct Trials<'a> {
    ast: &'a Ast,
    grammar: &'a Grammar,
    algorithm: Algorithm,
    built: &'a Built,
    unedited: OnceCell<Outcome>,
    /// By the text of the fix, since many groups try the same one.
    outcomes: HashMap<String, Option<Outcome>>,
    budget: Budget,
}

impl<'a> Trials<'a> {
    pub fn new(ast: &'a Ast, compiled: &'a Compiled, built: &'a Built) -> Self {
        Self {
            ast,
            grammar: &compiled.grammar,
            algorithm: compiled.algorithm,
            built,
            unedited: OnceCell::new(),
            outcomes: HashMap::new(),
            budget: Budget(TRIAL_SIZE),
        }
    }

    /// The `help:` for a group.
    pub fn help(&mut self, group: &Group, ambiguous: bool) -> String {
        // To judge a fix takes a look at every conflict.
        let candidates = if self.built.is_swamped() {
            Vec::new()
        } else {
            self.candidates(group, ambiguous)
        };
        let Some(fix) = candidates.into_iter().find(|fix| self.works(fix, group)) else {
            return advice(self.grammar, self.built.counts, group, ambiguous);
        };
        let them = match group.conflicts.len() {
            1 => "this conflict",
            _ => "these conflicts",
        };
        format!("help: to remove {them}, {}", fix.describe(self.ast))
    }

    fn candidates(&self, group: &Group, ambiguous: bool) -> Vec<Fix> {
        let first = &group.conflicts[0];
        match group.cause {
            Cause::WeakAlgorithm | Cause::Merged(..) => self.stronger(Algorithm::Lalr),
            // Where there is no ambiguity to settle, precedence would only throw sentences away.
            _ if !ambiguous => self.later_decisions(first),
            Cause::Operators(operand) => self.operator_fixes(group, operand),
            Cause::Dangling(_) | Cause::Empty(_) if first.rival.is_none() => {
                vec![levels::prefer_shift(self.ast, self.grammar, group)]
            }
            _ => Vec::new(),
        }
    }

    /// The algorithms that are stronger than the grammar's, from `least` on.
    fn stronger(&self, least: Algorithm) -> Vec<Fix> {
        [
            Algorithm::Lalr,
            Algorithm::Ielr,
            Algorithm::Lr2,
            Algorithm::Lr3,
        ]
        .into_iter()
        .filter(|&algorithm| algorithm > self.algorithm && algorithm >= least)
        .map(|algorithm| Fix {
            algorithm: Some(algorithm),
            ..Fix::default()
        })
        .collect()
    }

    /// Ways to let the parser see more before it decides.
    fn later_decisions(&self, conflict: &Conflict) -> Vec<Fix> {
        let reduced = std::iter::once(conflict.reduce).chain(conflict.rival);
        let rules =
            self.inlinable(reduced.map(|production| self.grammar.productions[production].lhs));
        let mut fixes: Vec<_> = rules
            .iter()
            .map(|&rule| Fix::inlining(vec![rule]))
            .collect();
        if rules.len() > 1 {
            fixes.push(Fix::inlining(rules));
        }
        fixes.extend(self.stronger(Algorithm::Lr2));
        fixes
    }

    fn operator_fixes(&self, group: &Group, operand: Nonterminal) -> Vec<Fix> {
        // An operator that is a rule hides its tokens' precedence until it is inlined.
        let symbols = group
            .conflicts
            .iter()
            .flat_map(|conflict| &self.grammar.productions[conflict.reduce].rhs);
        let inline = self.inlinable(symbols.filter_map(|symbol| match *symbol {
            Symbol::Nonterminal(other) if other != operand && self.is_operator(other) => {
                Some(other)
            }
            _ => None,
        }));
        let levels = |precs| levels::for_operators(self.ast, self.grammar, group, precs);
        let mut fixes = Vec::new();
        if !inline.is_empty() {
            fixes.push(Fix {
                inline,
                ..levels(false)
            });
        }
        fixes.push(levels(true));
        fixes
    }

    fn is_operator(&self, nonterminal: Nonterminal) -> bool {
        self.grammar.productions_of[nonterminal]
            .iter()
            .all(|&production| {
                let last = self.grammar.productions[production].rhs.last();
                matches!(last, Some(Symbol::Terminal(_)))
            })
    }

    /// The rules behind these nonterminals that could be `%inline`, in order.
    fn inlinable(&self, nonterminals: impl Iterator<Item = Nonterminal>) -> Vec<usize> {
        let mut rules = BTreeSet::new();
        for nonterminal in nonterminals {
            if let Origin::Rule(rule) = self.grammar.nonterminals[nonterminal].origin
                && self.ast.dialect == Dialect::Rust
                && !self.ast.rules[rule].inline
            {
                rules.insert(rule);
            }
        }
        rules.into_iter().collect()
    }

    fn outcome(&mut self, fix: &Fix) -> Option<Outcome> {
        if !self.outcomes.is_empty() {
            let states = self.built.automaton.states.iter();
            let sizes = states.map(|state| state.shifts.len() + state.gotos.len() + 20);
            self.budget.spend(sizes.sum())?;
        }
        let mut diagnostics = Vec::new();
        let Compiled { grammar, built, .. } = compile(&fix.apply(self.ast), &mut diagnostics);
        let built = built?;
        let start = |grammar: &Grammar| grammar.show_symbols(&grammar.productions[0].rhs);
        let usable = start(&grammar) == start(self.grammar)
            && !diagnostics.iter().any(Diagnostic::is_error)
            && !built.is_swamped();
        usable.then(|| Outcome::of(&grammar, &built))
    }

    fn works(&mut self, fix: &Fix, group: &Group) -> bool {
        let key = fix.describe(self.ast);
        if !self.outcomes.contains_key(&key) {
            let outcome = self.outcome(fix);
            self.outcomes.insert(key.clone(), outcome);
        }
        let Some(after) = &self.outcomes[&key] else {
            return false;
        };
        let before = self
            .unedited
            .get_or_init(|| Outcome::of(self.grammar, self.built));
        let ours = group
            .conflicts
            .iter()
            .map(|conflict| signature(self.grammar, conflict))
            .collect();
        let removed = group.conflicts.len();
        // Splitting states may multiply other conflicts, but an edit must not just move these
        // elsewhere.
        after.conflicts_like(&ours) + removed <= before.conflicts_like(&ours)
            && (fix.algorithm.is_some() || after.conflicts + removed <= before.conflicts)
            && (fix.levels.is_empty() || after.never_reduced <= before.never_reduced)
    }
}
