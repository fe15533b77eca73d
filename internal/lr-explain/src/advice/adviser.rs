//! Chooses the advice for each group of conflicts, and puts it into words.
//!
//! The adviser first looks for a fix that removes the conflicts and keeps the language: precedence
//! declarations, inlining, or a stronger algorithm. If there is none, it lists the other options,
//! which are rewriting the rules, GLR, `%shift` and `%expect`, each with what it costs.

use super::fix::Fix;
use super::precedence::{self, PrecedenceAdvice};
use super::rewrite::Rewriter;
use super::trial::{BuiltGrammar, Trials};
use crate::cause::{Cause, ConflictGroup};
use crate::explainer::Explainer;
use crate::loss::{self, SearchEffort};
use lr_automata::table::{Conflict, ConflictKind};
use lr_grammar::ast::{Algorithm, Ast, Dialect, Rule};
use lr_grammar::bitset::BitSet;
use lr_grammar::diagnostic::{Paragraph, count};
use lr_grammar::grammar::{Origin, Symbol};
use lr_grammar::index::{Nonterminal, Terminal};
use lr_grammar::sort;

/// An edit that resolves or accepts conflicts, but makes the parser reject a sentence of the
/// grammar. `sentence` is the shortest such sentence that was found.
pub struct LossyFix {
    pub edit: Fix,
    pub sentence: Vec<Terminal>,
}

pub struct Adviser<'e, 'a> {
    ast: &'a Ast,
    explainer: &'e Explainer<'a>,
    algorithm: Algorithm,
    trials: Trials<'a>,
    /// The cached result of [`Self::cost_of_accepting`].
    cost_of_accepting: Option<String>,
    pub fixes: Vec<Fix>,
    pub losses: Vec<LossyFix>,
}

/// A group of conflicts, and whether its counterexample proves the grammar ambiguous.
pub type Case<'g> = (&'g ConflictGroup, bool);

/// Makes a `help:` paragraph of each option that is present. All but the first begin with "or".
fn helps(ways: impl IntoIterator<Item = Option<String>>) -> impl Iterator<Item = Paragraph> {
    let ways = ways.into_iter().flatten().enumerate();
    ways.map(|(before, way)| {
        Paragraph::Help(format!("{}{way}", if before > 0 { "or " } else { "" }))
    })
}

impl<'e, 'a> Adviser<'e, 'a> {
    pub fn new(ast: &'a Ast, algorithm: Algorithm, explainer: &'e Explainer<'a>) -> Self {
        let Explainer { grammar, built, .. } = *explainer;
        Self {
            ast,
            explainer,
            algorithm,
            trials: Trials::new(ast, BuiltGrammar { grammar, built }),
            cost_of_accepting: None,
            fixes: Vec::new(),
            losses: Vec::new(),
        }
    }

    /// Returns the paragraphs of advice for each group.
    pub fn advise(&mut self, cases: &[Case]) -> Vec<Vec<Paragraph>> {
        let suits: Vec<_> = cases
            .iter()
            .map(|&case| self.suits_precedence(case))
            .collect();
        // A grammar has a single order of precedence levels, so one fix should cover all the groups
        // that need precedence.
        let mut joint = Vec::new();
        let mut inline = Vec::new();
        for (&(group, _), _) in cases.iter().zip(&suits).filter(|(_, suits)| **suits) {
            let rules = self.operator_rules(group);
            if rules.is_empty() || self.ast.dialect == Dialect::Rust {
                inline.extend(rules);
                joint.extend(&group.conflicts);
            }
        }
        let is_shared = cases
            .iter()
            .zip(&suits)
            .filter(|(_, suits)| **suits)
            .count()
            > 1;
        let levels = (is_shared && !joint.is_empty())
            .then(|| precedence::search(&mut self.trials, &joint, sort::distinct(inline)));
        let mut advice = Vec::new();
        for (&(group, ambiguous), suits) in cases.iter().zip(suits) {
            advice.push(match &levels {
                Some(PrecedenceAdvice::Found(fix)) if joint.contains(&group.conflicts[0]) => {
                    self.record_fix(group, fix.clone(), joint.len() - group.conflicts.len())
                }
                _ => self.advise_group(group, ambiguous, suits),
            });
        }
        advice
    }

    /// Returns whether precedence is worth trying for a group. It is not if the grammar is
    /// unambiguous there, because resolving the conflict would then only lose sentences.
    fn suits_precedence(&mut self, (group, ambiguous): Case) -> bool {
        match group.cause {
            Cause::Operators(_) => ambiguous,
            Cause::Dangling(_) | Cause::Empty(_) | Cause::Other(..) => {
                ambiguous
                    && group.conflicts.iter().all(|it| it.second_reduce.is_none())
                    && self.trials.can_search()
                    && (self.trials)
                        .loss_by_default(&group.conflicts[..1], SearchEffort::Obvious)
                        .is_none()
            }
            _ => false,
        }
    }

    /// Returns the advice for a group that no shared precedence fix covers.
    fn advise_group(
        &mut self,
        group: &ConflictGroup,
        ambiguous: bool,
        suits_precedence: bool,
    ) -> Vec<Paragraph> {
        let levels = match suits_precedence {
            true => {
                let inline = self.operator_rules(group);
                precedence::search(&mut self.trials, &group.conflicts, inline)
            }
            false => PrecedenceAdvice::None,
        };
        if let PrecedenceAdvice::Found(fix) = levels {
            return self.record_fix(group, fix, 0);
        }
        let mut candidates = self.lookahead_fixes(group, ambiguous).into_iter();
        if let Some(fix) = candidates.find_map(|fix| self.try_fix(fix, group)) {
            return self.record_fix(group, fix, 0);
        }
        let mut rewriter = Rewriter {
            trials: &mut self.trials,
            explainer: self.explainer,
            group,
        };
        let rewrite = rewriter.first();
        let note = rewrite.is_none().then(|| {
            let aim = match ambiguous {
                true => "leaves only one of the two readings",
                false => "puts the choice after the token that decides it",
            };
            Paragraph::Note(format!(
                "no fix was found that keeps every sentence, short of a rewrite that {aim}"
            ))
        });
        let edit = match levels {
            PrecedenceAdvice::Lossy(edit, sentence) => Some(self.record_lossy(edit, sentence)),
            _ => self.by_shifting(group),
        };
        let grammar = self.explainer.grammar;
        let by_glr = (!ambiguous && grammar.first_production_with(grammar.end()).is_none()).then(|| {
            let declaration = match self.ast.dialect {
                Dialect::Rust => "%algorithm glr;",
                Dialect::Yacc => "%glr-parser",
            };
            format!(
                "declare `{declaration}`, which keeps every sentence by following both choices\n  \
                 but actions then wait until one is left, and any ambiguity is found only at run time"
            )
        });
        let ways = [rewrite, by_glr, edit, Some(self.by_accepting(group))];
        note.into_iter().chain(helps(ways)).collect()
    }

    /// Records a fix for a group, and returns its advice. `others` is the number of conflicts in
    /// other groups that the fix also removes.
    fn record_fix(&mut self, group: &ConflictGroup, fix: Fix, others: usize) -> Vec<Paragraph> {
        let them = match group.conflicts.len() {
            1 => "this conflict",
            _ => "these conflicts",
        };
        let others = match others {
            0 => String::new(),
            _ => format!(" and {}", count(others, "other")),
        };
        let words = fix.describe(self.ast);
        let shifts = !fix.levels.is_empty() && !matches!(group.cause, Cause::Operators(_));
        let local = shifts.then(|| self.by_shifting(group)).flatten();
        let advice = helps([Some(format!("to remove {them}{others}, {words}")), local]).collect();
        if fix.can_be_written(self.ast) && !self.fixes.contains(&fix) {
            self.fixes.push(fix);
        }
        advice
    }

    /// Records an edit that loses `sentence`, and returns a description that says so.
    fn record_lossy(&mut self, edit: Fix, sentence: Vec<Terminal>) -> String {
        let words = edit.describe(self.ast);
        let lost = loss::quote(self.explainer.grammar, &sentence);
        if edit.can_be_written(self.ast) {
            self.losses.push(LossyFix { edit, sentence });
        }
        format!("{words}\n  but the parser then refuses {lost}, which the rules allow")
    }

    /// Tries a fix, and returns it if it removes the group's conflicts and loses no sentence.
    fn try_fix(&mut self, mut fix: Fix, group: &ConflictGroup) -> Option<Fix> {
        let trial = self.trials.of_fix(&fix)?;
        let works = match fix.algorithm {
            // A stronger algorithm splits states, which can duplicate other conflicts. So only this
            // group's conflicts are checked here, and not the totals.
            Some(_) => self.trials.lacks(&trial, &group.conflicts),
            None => self.trials.removes(&trial, &group.conflicts),
        };
        let is_accepted = |kind: ConflictKind| {
            let count = self.explainer.built.counts.of(kind);
            kind.expected(self.ast)
                .is_some_and(|(expected, _)| expected == count)
        };
        let grows = |kind| trial.built.counts.of(kind) > self.explainer.built.counts.of(kind);
        if !works
            || ConflictKind::ALL
                .into_iter()
                .any(|it| is_accepted(it) && grows(it))
        {
            return None;
        }
        // Inlining exposes tokens to the existing precedence declarations, which may then resolve
        // more conflicts and so lose sentences.
        let keeps_sentences = fix.inline.is_empty()
            || self.trials.can_search()
                && self.trials.losses(&trial, SearchEffort::Several).is_empty();
        if !keeps_sentences {
            return None;
        }
        fix.expects = self.trials.expects(&trial);
        Some(fix)
    }

    /// Returns the fixes that give the parser more information before it must choose: inlining a
    /// rule, and using a stronger algorithm.
    fn lookahead_fixes(&self, group: &ConflictGroup, ambiguous: bool) -> Vec<Fix> {
        let grammar = self.explainer.grammar;
        let mut fixes = Vec::new();
        let least = match group.cause {
            Cause::WeakAlgorithm | Cause::Merged(..) => Algorithm::Lalr,
            _ if ambiguous => return fixes,
            _ => {
                let first = &group.conflicts[0];
                let reduced = std::iter::once(first.reduce).chain(first.second_reduce);
                let rules = self.inlinable(reduced.map(|it| grammar.productions[it].lhs));
                fixes.extend(rules.iter().map(|&rule| Fix::inlining(vec![rule])));
                fixes.extend((rules.len() > 1).then(|| Fix::inlining(rules)));
                Algorithm::Lr2
            }
        };
        let stronger = [
            Algorithm::Lalr,
            Algorithm::Ielr,
            Algorithm::Lr2,
            Algorithm::Lr3,
        ];
        let shifts_end = grammar.first_production_with(grammar.end()).is_some();
        for algorithm in stronger {
            if algorithm > self.algorithm
                && algorithm >= least
                && !(shifts_end && algorithm.lookahead() > 1)
            {
                fixes.push(Fix {
                    algorithm: Some(algorithm),
                    ..Fix::default()
                });
            }
        }
        fixes
    }

    /// Returns the rules that act as operators in the group's productions, such as `op` in
    /// `e : e op e`. They must be inlined before precedence can apply.
    fn operator_rules(&self, group: &ConflictGroup) -> Vec<usize> {
        let grammar = self.explainer.grammar;
        let Cause::Operators(operand) = group.cause else {
            return Vec::new();
        };
        let mut found = BitSet::new(grammar.nonterminals.len());
        let reduced = sort::distinct(group.conflicts.iter().map(|it| it.reduce));
        let mut pending: Vec<_> = reduced
            .iter()
            .flat_map(|&it| &grammar.productions[it].rhs)
            .collect();
        // A rule counts as an operator if it derives only a few sequences of tokens, none of them
        // empty.
        let is_operator = |rule: Nonterminal| grammar.is_finite(rule) && !grammar.nullable[rule];
        while let Some(symbol) = pending.pop() {
            if let Symbol::Nonterminal(rule) = *symbol
                && rule != operand
                && is_operator(rule)
                && found.insert(rule.index())
            {
                let productions = grammar.productions_of[rule].iter();
                pending.extend(productions.flat_map(|&it| &grammar.productions[it].rhs));
            }
        }
        self.inlinable(found.iter().map(Nonterminal::new))
    }

    /// Returns the AST indices of those of these nonterminals that can be made `%inline`, in order.
    fn inlinable(&self, nonterminals: impl Iterator<Item = Nonterminal>) -> Vec<usize> {
        let rules = &self.ast.rules;
        let mut found = Vec::new();
        for nonterminal in nonterminals {
            if let Origin::Rule(rule) = self.explainer.grammar.nonterminals[nonterminal].origin
                && !rules[rule].inline
                && !self.inlining_reorders_actions(nonterminal, &rules[rule])
                && rules
                    .iter()
                    .filter(|it| it.name.text == rules[rule].name.text)
                    .count()
                    == 1
            {
                found.push(rule);
            }
        }
        sort::distinct(found)
    }

    /// Returns whether a rule seems to have an action for its side effect, and is followed by
    /// another nonterminal somewhere. Inlining it would make its action run after that
    /// nonterminal's, and no longer before.
    fn inlining_reorders_actions(&self, nonterminal: Nonterminal, rule: &Rule) -> bool {
        let alternatives = &rule.alternatives;
        let is_marker = rule.ty.is_none() || alternatives.iter().all(|it| it.elements.is_empty());
        let mut actions = alternatives.iter().flat_map(|it| &it.action);
        let is_followed = |rhs: &[Symbol]| {
            let rest = rhs
                .iter()
                .skip_while(|it| it.nonterminal() != Some(nonterminal));
            rest.skip(1).any(|it| it.nonterminal().is_some())
        };
        actions.any(|it| is_marker || it.uses_context)
            && (self.explainer.grammar.productions.iter()).any(|it| is_followed(&it.rhs))
    }

    /// Tries resolving the group's conflicts with `%shift`, and describes that if it works.
    fn by_shifting(&mut self, group: &ConflictGroup) -> Option<String> {
        let grammar = self.explainer.grammar;
        let is_shift = |conflict: &Conflict| conflict.second_reduce.is_none();
        if self.ast.dialect == Dialect::Yacc || !group.conflicts.iter().all(is_shift) {
            return None;
        }
        let mut tokens = Vec::new();
        for conflict in &group.conflicts {
            let loc = grammar.productions[conflict.reduce].loc;
            self.ast.alternative_at(loc)?;
            tokens.push((loc, conflict.terminal));
        }
        let tokens = sort::distinct(tokens);
        let written = |&(_, it): &(_, Terminal)| grammar.terminals[it].written.clone();
        let shifts = tokens
            .chunk_by(|a, b| a.0 == b.0)
            .map(|tokens| (tokens[0].0, tokens.iter().map(written).collect()));
        let mut edit = Fix {
            shifts: shifts.collect(),
            ..Fix::default()
        };
        let trial = self
            .trials
            .of_fix(&edit)
            .filter(|_| self.trials.can_search())?;
        if !self.trials.removes(&trial, &group.conflicts) || !self.trials.adds_no_warning(&trial) {
            return None;
        }
        edit.expects = self.trials.expects(&trial);
        Some(
            match self
                .trials
                .losses(&trial, SearchEffort::Shortest)
                .into_iter()
                .next()
            {
                Some(loss) => self.record_lossy(edit, loss.sentence),
                None => format!("{}, so that the shift wins there", edit.describe(self.ast)),
            },
        )
    }

    /// Describes accepting the conflicts with `%expect`.
    fn by_accepting(&mut self, group: &ConflictGroup) -> String {
        let first = &group.conflicts[0];
        let default = match first.second_reduce {
            None => "shift".into(),
            Some(_) => {
                let earlier = self.explainer.grammar.show_production(first.reduce);
                format!("reduce by the earlier rule, `{earlier}`")
            }
        };
        let lines = self.accepting().expects.into_iter();
        let lines = lines.map(|(kind, count)| format!("`{} {count};`", kind.declaration()));
        let them = match self.explainer.built.counts.total() {
            1 => "it",
            _ => "every conflict",
        };
        format!(
            "accept {them} with {}: as in yacc, the parser will then always {default}{}",
            Vec::from_iter(lines).join(" and "),
            self.cost_of_accepting()
        )
    }

    /// Returns the edit of `%expect` and `%expect-rr` that accepts every conflict.
    fn accepting(&self) -> Fix {
        let counts = ConflictKind::ALL.map(|kind| (kind, self.explainer.built.counts.of(kind)));
        let is_needed = |&(kind, count): &(ConflictKind, usize)| {
            count > 0 && kind.expected(self.ast).is_none_or(|(old, _)| old != count)
        };
        let needed: Vec<_> = counts.into_iter().filter(is_needed).collect();
        let all = || counts.into_iter().filter(|&(_, count)| count > 0).collect();
        Fix {
            expects: if needed.is_empty() { all() } else { needed },
            ..Fix::default()
        }
    }

    /// Returns lines to append to a suggestion of `%expect`. They name a sentence that the parser
    /// would then reject and a production that it would never reduce, if there are any.
    pub fn cost_of_accepting(&mut self) -> String {
        if let Some(known) = &self.cost_of_accepting {
            return known.clone();
        }
        let Explainer { grammar, built, .. } = *self.explainer;
        let conflicts: Vec<_> = built.table.conflicts().collect();
        let mut cost = String::new();
        if let Some(loss) = self
            .trials
            .loss_by_default(&conflicts, SearchEffort::Shortest)
        {
            let lost = loss::quote(grammar, &loss.sentence);
            cost += &format!("\n  but it then refuses {lost}, which the rules allow");
            self.losses.push(LossyFix {
                edit: self.accepting(),
                sentence: loss.sentence,
            });
        }
        if let Some(&production) = built.table.never_reduced(grammar).first() {
            let text = grammar.show_production(production);
            cost += &format!("\n  and it never reduces `{text}`, which is a warning");
        }
        self.cost_of_accepting.insert(cost).clone()
    }
}
