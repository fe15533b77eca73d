//! Fixes for conflicts. Each is applied to a copy of the grammar, and is offered only if that removed them.

use super::cause::{Cause, Group};
use super::warnings::never_reduced;
use crate::ast::{Algorithm, Associativity, Ast, Dialect, Level, Ref};
use crate::bitset::BitSet;
use crate::diagnostic::list;
use crate::grammar::{Grammar, Origin, Symbol};
use crate::index::{Loc, Nonterminal, Terminal};
use crate::intern::{Map, Set};
use crate::limits::Budget;
use crate::table::{Conflict, count_conflicts};
use crate::{Built, Compiled};
use std::rc::Rc;

/// Transitions that all the trial tables together may have, once the first has been built.
const TRIAL_SIZE: usize = 1_000_000;

/// Well-known operators, loosest first, so that pasted levels are likely to be the ones that were meant.
const CONVENTION: [(Associativity, &[&str]); 12] = [
    (
        Associativity::Right,
        &["=", ":=", "+=", "-=", "*=", "/=", "%=", "|=", "&="],
    ),
    (Associativity::Right, &["?", ":"]),
    (Associativity::Left, &["||", "or"]),
    (Associativity::Left, &["&&", "and"]),
    (
        Associativity::Left,
        &["==", "!=", "~=", "<", ">", "<=", ">="],
    ),
    (Associativity::Left, &["|"]),
    (Associativity::Left, &["&"]),
    (Associativity::Left, &["<<", ">>"]),
    (Associativity::Left, &["+", "-", "plus", "minus"]),
    (
        Associativity::Left,
        &["*", "/", "%", "times", "star", "slash"],
    ),
    (Associativity::Right, &["!", "~", "not"]),
    (Associativity::Right, &["^", "**"]),
];

#[derive(Clone, Default)]
struct Fix {
    /// Rules to inline, by their index in the AST.
    inline: Vec<usize>,
    levels: Vec<Level>,
    /// The levels go before those that the grammar has.
    loosest: bool,
    /// Alternatives to give a `%prec`, each with its text and its level.
    precs: Vec<(Loc, String, String)>,
    algorithm: Option<Algorithm>,
}

/// What identifies a conflict after its grammar has been edited and lowered again.
type Signature = (Terminal, Loc, bool);

/// The conflicts of an edited grammar, and how many of its productions are never reduced.
type Outcome = Option<(Rc<[Signature]>, usize)>;

fn signature(grammar: &Grammar, conflict: &Conflict) -> Signature {
    (
        conflict.token,
        grammar.productions[conflict.reduce].loc,
        conflict.rival.is_some(),
    )
}

fn level(associativity: Associativity, mut members: Vec<String>) -> Level {
    let members = members
        .drain(..)
        .map(|text| Ref {
            text,
            loc: Loc::default(),
        })
        .collect::<Vec<_>>();
    Level {
        associativity,
        members,
        loc: Loc::default(),
    }
}

pub struct Trials<'a> {
    ast: &'a Ast,
    grammar: &'a Grammar,
    algorithm: Algorithm,
    built: &'a Built,
    /// By the text of the fix, since many groups try the same one.
    outcomes: Map<String, Outcome>,
    budget: Budget,
}

impl<'a> Trials<'a> {
    pub fn new(ast: &'a Ast, compiled: &'a Compiled, built: &'a Built) -> Self {
        let (grammar, algorithm) = (&compiled.grammar, compiled.algorithm);
        Self {
            ast,
            grammar,
            algorithm,
            built,
            outcomes: Map::default(),
            budget: Budget(TRIAL_SIZE),
        }
    }

    /// The `help:` for a group.
    pub fn help(&mut self, group: &Group, ambiguous: bool) -> String {
        let them = if group.conflicts.len() == 1 {
            "this conflict"
        } else {
            "these conflicts"
        };
        match self
            .candidates(group, ambiguous)
            .into_iter()
            .find(|fix| self.works(fix, group))
        {
            Some(fix) => format!("help: to remove {them}, {}", self.describe(&fix)),
            None => self.advice(group, ambiguous),
        }
    }

    fn candidates(&self, group: &Group, ambiguous: bool) -> Vec<Fix> {
        let stronger = |from: Algorithm| {
            let later = [
                Algorithm::Lalr,
                Algorithm::Ielr,
                Algorithm::Lr2,
                Algorithm::Lr3,
            ]
            .into_iter();
            let later =
                later.filter(move |&algorithm| algorithm > self.algorithm && algorithm >= from);
            later.map(|algorithm| Fix {
                algorithm: Some(algorithm),
                ..Fix::default()
            })
        };
        let first = &group.conflicts[0];
        let mut fixes = Vec::new();
        match group.cause {
            Cause::WeakAlgorithm | Cause::Merged(..) => {
                return stronger(Algorithm::Lalr).collect::<Vec<_>>();
            }
            // Where there is no ambiguity to settle, precedence would only throw sentences away.
            Cause::Operators(operand) if ambiguous => {
                // An operator that is a rule hides its tokens' precedence until it is inlined.
                let symbols = group
                    .conflicts
                    .iter()
                    .flat_map(|conflict| &self.grammar.productions[conflict.reduce].rhs);
                let operators = symbols.filter_map(|symbol| match *symbol {
                    Symbol::Nonterminal(rule) if rule != operand && self.is_operator(rule) => {
                        Some(rule)
                    }
                    _ => None,
                });
                let inline = self.inlinable(operators);
                if !inline.is_empty() {
                    fixes.push(Fix {
                        inline,
                        ..self.operator_levels(group, false)
                    });
                }
                fixes.push(self.operator_levels(group, true));
            }
            Cause::Dangling(_) | Cause::Empty(_) if ambiguous && first.rival.is_none() => {
                fixes.push(self.prefer_shift(group))
            }
            _ => {}
        }
        if !ambiguous {
            let reduced = [Some(first.reduce), first.rival].into_iter().flatten();
            let inline =
                self.inlinable(reduced.map(|production| self.grammar.productions[production].lhs));
            fixes.extend(inline.iter().map(|&rule| Fix {
                inline: vec![rule],
                ..Fix::default()
            }));
            fixes.extend((inline.len() > 1).then(|| Fix {
                inline,
                ..Fix::default()
            }));
            fixes.extend(stronger(Algorithm::Lr2));
        }
        fixes
    }

    fn is_operator(&self, rule: Nonterminal) -> bool {
        let mut alternatives = self.grammar.alternatives[rule].iter();
        alternatives.all(|&production| {
            matches!(
                self.grammar.productions[production].rhs.last(),
                Some(Symbol::Terminal(_))
            )
        })
    }

    fn inlinable(&self, rules: impl Iterator<Item = Nonterminal>) -> Vec<usize> {
        let written = rules.filter_map(|rule| match self.grammar.nonterminals[rule].origin {
            Origin::Rule(rule)
                if self.ast.dialect == Dialect::Rust && !self.ast.rules[rule].inline =>
            {
                Some(rule)
            }
            _ => None,
        });
        BitSet::of(self.ast.rules.len(), written)
            .iter()
            .collect::<Vec<_>>()
    }

    /// A name for a level that no symbol has.
    fn fresh(&self, mut name: String) -> String {
        let taken = |name: &String| {
            self.ast.rules.iter().any(|rule| rule.name.text == *name)
                || self
                    .grammar
                    .terminals
                    .iter()
                    .any(|terminal| terminal.name.as_ref() == Some(name))
                || self
                    .ast
                    .levels
                    .iter()
                    .any(|level| level.members.iter().any(|member| member.text == *name))
        };
        while taken(&name) {
            name.push('_');
        }
        name
    }

    /// Levels for the group's operators. With `precs`, alternatives that they do not suit get a `%prec`.
    fn operator_levels(&self, group: &Group, precs: bool) -> Fix {
        let grammar = self.grammar;
        let mut fix = Fix::default();
        let mut tokens = group
            .conflicts
            .iter()
            .map(|conflict| conflict.token)
            .collect::<Vec<_>>();
        let infix: Set<_> = tokens.iter().copied().collect();
        let mut reduced = group
            .conflicts
            .iter()
            .map(|conflict| conflict.reduce)
            .collect::<Vec<_>>();
        reduced.dedup();
        let mut tight = Vec::new();
        for id in reduced
            .into_iter()
            .filter(|&id| grammar.productions[id].level.is_none())
        {
            let production = &grammar.productions[id];
            let last = production.rhs.iter().rev().find_map(|symbol| match symbol {
                Symbol::Terminal(token) => Some(*token),
                Symbol::Nonterminal(_) => None,
            });
            let (associativity, name) = match last {
                // A sign binds tighter than the same token does between two operands.
                Some(token)
                    if production.rhs[0] == Symbol::Terminal(token) && infix.contains(&token) =>
                {
                    (Associativity::Precedence, self.fresh("Prefix".into()))
                }
                None if precs => (Associativity::Left, self.fresh("Adjacent".into())),
                _ => {
                    tokens.extend(last);
                    continue;
                }
            };
            fix.precs
                .push((production.loc, grammar.show_production(id), name.clone()));
            if !tight.contains(&(associativity, name.clone())) {
                tight.push((associativity, name));
            }
        }
        let rank = |token: &Terminal| {
            let label = grammar.terminals[*token].label.to_lowercase();
            CONVENTION
                .iter()
                .position(|known| known.1.contains(&label.trim_matches('\'')))
        };
        tokens.retain(|&token| grammar.terminals[token].level.is_none() && token < grammar.end());
        // Of the unknown ones, a token that opens an operand is likely a keyword, which binds loosely.
        let place = |token: &Terminal| {
            rank(token).map_or(if infix.contains(token) { 99 } else { 0 }, |rank| rank + 1)
        };
        tokens.sort_by_key(|token| place(token) * grammar.terminals.len() + token.index());
        tokens.dedup();
        for run in
            tokens.chunk_by(|a, b| rank(a) == rank(b) && infix.contains(a) == infix.contains(b))
        {
            let associativity =
                rank(&run[0]).map_or(Associativity::Left, |rank| CONVENTION[rank].0);
            fix.levels.push(level(
                associativity,
                run.iter()
                    .map(|&token| grammar.terminals[token].written.clone())
                    .collect::<Vec<_>>(),
            ));
        }
        fix.levels.extend(
            tight
                .into_iter()
                .map(|(associativity, name)| level(associativity, vec![name])),
        );
        fix
    }

    /// Precedence that makes the group's reductions give way to its tokens.
    fn prefer_shift(&self, group: &Group) -> Fix {
        let (grammar, first) = (self.grammar, &group.conflicts[0]);
        let word = grammar.terminals[first.token].label.to_lowercase();
        let name = self.fresh(
            if word.ends_with("else") {
                "NoElse"
            } else {
                "Shortest"
            }
            .into(),
        );
        let tokens = group.tokens(grammar);
        let bare = tokens
            .terminals()
            .map(|token| &grammar.terminals[token])
            .filter(|token| token.level.is_none());
        let lines = [
            vec![name.clone()],
            bare.map(|token| token.written.clone()).collect::<Vec<_>>(),
        ];
        let levels = lines
            .into_iter()
            .filter(|line| !line.is_empty())
            .map(|line| level(Associativity::Precedence, line));
        let precs = vec![(
            grammar.productions[first.reduce].loc,
            grammar.show_production(first.reduce),
            name,
        )];
        Fix {
            levels: levels.collect::<Vec<_>>(),
            loosest: true,
            precs,
            ..Fix::default()
        }
    }

    fn apply(&self, fix: &Fix) -> Ast {
        let mut ast = self.ast.clone();
        fix.inline
            .iter()
            .for_each(|&rule| ast.rules[rule].inline = true);
        let at = if fix.loosest { 0 } else { ast.levels.len() };
        ast.levels.splice(at..at, fix.levels.iter().cloned());
        for alternative in ast.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if let Some((loc, _, name)) = fix.precs.iter().find(|prec| prec.0 == alternative.loc) {
                alternative.prec = Some(Ref {
                    text: name.clone(),
                    loc: *loc,
                });
            }
        }
        ast.algorithm = fix
            .algorithm
            .map(|algorithm| (algorithm, ast.name.loc))
            .or(ast.algorithm);
        ast
    }

    fn outcome(&mut self, fix: &Fix) -> Outcome {
        let size = self
            .built
            .automaton
            .states
            .iter()
            .map(|state| state.shifts.len() + state.gotos.len() + 20)
            .sum::<usize>();
        if !self.outcomes.keys().is_empty() {
            self.budget.spend(size)?;
        }
        let mut diagnostics = Vec::new();
        let compiled = crate::compile(&self.apply(fix), &mut diagnostics);
        let same_starts = compiled
            .grammar
            .show_symbols(&compiled.grammar.productions.first()?.rhs)
            == self.grammar.show_symbols(&self.grammar.productions[0].rhs);
        let built = compiled
            .built
            .filter(|_| same_starts && !diagnostics.iter().any(crate::Diagnostic::is_error))?;
        let conflicts = built
            .conflicts
            .iter()
            .map(|conflict| signature(&compiled.grammar, conflict))
            .collect();
        Some((
            conflicts,
            never_reduced(&compiled.grammar, &built.table).len(),
        ))
    }

    fn works(&mut self, fix: &Fix, group: &Group) -> bool {
        let key = self.describe(fix);
        if self.outcomes.get(&key).is_none() {
            let outcome = self.outcome(fix);
            self.outcomes.insert(key.clone(), outcome);
        }
        let Some(Some((after, dead))) = self.outcomes.get(&key) else {
            return false;
        };
        let ours: Set<_> = group
            .conflicts
            .iter()
            .map(|conflict| signature(self.grammar, conflict))
            .collect();
        let before = self
            .built
            .conflicts
            .iter()
            .map(|conflict| signature(self.grammar, conflict))
            .collect::<Vec<_>>();
        let alike = |all: &[Signature]| {
            all.iter()
                .filter(|signature| ours.contains(signature))
                .count()
        };
        // Splitting states may multiply other conflicts, but an edit must not just move these elsewhere.
        alike(after) + group.conflicts.len() <= alike(&before)
            && (fix.algorithm.is_some() || after.len() + group.conflicts.len() <= before.len())
            && (fix.levels.is_empty()
                || *dead <= never_reduced(self.grammar, &self.built.table).len())
    }

    fn describe(&self, fix: &Fix) -> String {
        let yacc = self.ast.dialect == Dialect::Yacc;
        let mut steps = Vec::new();
        if let Some(algorithm) = fix.algorithm {
            let (name, title) = (algorithm.keyword(), algorithm.title());
            let bison = if yacc && algorithm <= Algorithm::Ielr {
                format!(" (in Bison, `%define lr.type {name}`)")
            } else {
                String::new()
            };
            let verb = if self.ast.algorithm.is_some() {
                "change the algorithm to"
            } else {
                "declare"
            };
            let effect = match algorithm.lookahead() {
                1 => format!("builds {title} tables"),
                tokens => format!("looks up to {tokens} tokens ahead"),
            };
            steps.push(format!(
                "{verb} `%algorithm {name};`{bison}, which {effect}"
            ));
        }
        if !fix.inline.is_empty() {
            let names = fix
                .inline
                .iter()
                .map(|&rule| format!("`%inline {}`", self.ast.rules[rule].name.text))
                .collect::<Vec<_>>();
            steps.push(format!(
                "write {} where the rule is defined, so that it is expanded where it is used",
                list(&names)
            ));
        }
        steps.extend(
            fix.precs
                .iter()
                .map(|(_, text, name)| format!("add `%prec {name}` to `{text}`")),
        );
        if !fix.levels.is_empty() {
            let place = match (self.ast.levels.is_empty(), fix.loosest) {
                (true, _) => "",
                (false, true) => " before the other levels",
                (false, false) => " after the other levels",
            };
            let lines: String = fix
                .levels
                .iter()
                .map(|level| format!("\n    {};", level.text()))
                .collect();
            steps.push(format!("declare{place} (later lines bind tighter):{lines}"));
        }
        steps.join(",\n  and ")
    }

    /// The known rewrite in words, and how to accept the conflict.
    fn advice(&self, group: &Group, ambiguous: bool) -> String {
        let rewrite = match group.cause {
            Cause::MidRule(_) => {
                "move the action after the token that tells the alternatives apart, or make it a rule that both use"
            }
            Cause::Operators(_) if ambiguous => {
                "give the operators and these alternatives `%left` or `%right` levels, or a rule for each level"
            }
            Cause::SameBody(..) => {
                "use one rule for both, and tell them apart in a later rule or in an action"
            }
            _ if ambiguous => "rewrite the rules so that only one of the two readings is possible",
            Cause::Empty(_) => {
                "write the alternatives out with and without the empty part, so that nothing is decided early"
            }
            _ => {
                "factor the common part out into one rule, so that the choice comes after the token that decides it"
            }
        };
        let first = &group.conflicts[0];
        let (shift_reduce, reduce_reduce) = count_conflicts(&self.built.conflicts);
        let (line, default) = match first.rival {
            None => (format!("%expect {shift_reduce};"), "shift".into()),
            Some(_) => {
                let earlier = self.grammar.show_production(first.reduce);
                (
                    format!("%expect-rr {reduce_reduce};"),
                    format!("reduce by the earlier rule, `{earlier}`"),
                )
            }
        };
        format!(
            "help: {rewrite}\nhelp: or accept it with `{line}`: as in yacc, the parser will then always {default}"
        )
    }
}
