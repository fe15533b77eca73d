//! Suggests changes to the rules themselves, such as moving a mid-rule action or merging two rules.
//!
//! The cause of the conflicts selects the candidates, and each is tried on a copy of the grammar. A
//! rewrite may change the language, and the actions must be adapted to it, so it is only described
//! and never applied for the user.

use super::edit::Edit;
use super::fix::{mention, quote_alternative};
use super::trial::Trials;
use crate::cause::{Cause, ConflictGroup};
use crate::explainer::Explainer;
use lr_automata::table::Conflict;
use lr_grammar::ast::{Ast, Dialect, ElementKind, Expr, GroupTyping, Name, Repeat, Token};
use lr_grammar::diagnostic::{count, list};
use lr_grammar::grammar::{Grammar, Origin};
use lr_grammar::index::{Loc, Nonterminal};
use lr_grammar::sort;
use std::collections::HashSet;

/// A mid-rule action is moved by up to this many symbols, and after that to the end of its
/// alternative.
const MOVES: usize = 3;
/// The most pairs of rules that one rewrite merges.
const MERGES: usize = 4;

pub struct Rewriter<'t, 'a> {
    pub trials: &'t mut Trials<'a>,
    pub explainer: &'t Explainer<'a>,
    pub group: &'t ConflictGroup,
}

/// Copies a grammar without its types and final actions, which would not match the rewritten rules.
fn without_actions(ast: &Ast) -> Ast {
    let mut ast = ast.clone();
    ast.recovers.clear();
    ast.merges.clear();
    ast.tree = None;
    for rule in &mut ast.rules {
        rule.ty = None;
        rule.group = rule.group.and(Some(GroupTyping::Written));
    }
    for alternative in ast.alternatives_mut() {
        alternative.action = None;
        alternative.node = None;
        for element in &mut alternative.elements {
            element.binding = None;
            if let ElementKind::MidRule(_, action) = &mut element.kind {
                action.uses.clear();
            }
        }
    }
    ast
}

/// Replaces each expression that is spelled like one of `old` by `new`.
fn replace(ast: &mut Ast, old: &[String], new: &Expr) {
    fn within(expr: &mut Expr, old: &[String], new: &Expr) {
        if old.contains(&expr.to_string()) {
            return expr.clone_from(new);
        }
        let parts = expr.parts_mut();
        parts.into_iter().for_each(|part| within(part, old, new));
    }
    for element in ast.alternatives_mut().flat_map(|it| &mut it.elements) {
        if let ElementKind::Expr(expr) = &mut element.kind {
            within(expr, old, new);
        }
    }
}

fn symbol(text: &str) -> Expr {
    Expr::Symbol(mention(text), Vec::new())
}

fn quoted(names: &[String]) -> String {
    list(&Vec::from_iter(
        names.iter().map(|name| format!("`{name}`")),
    ))
}

impl Rewriter<'_, '_> {
    /// Returns the description of the first rewrite that removes the group's conflicts.
    pub fn first(&mut self) -> Option<String> {
        match self.group.cause {
            Cause::MidRule(_) => self.move_actions(),
            Cause::Lists(production, at) => {
                let info = &self.explainer.grammar.productions[production];
                let lists = [at, at + 1].map(|at| info.rhs[at].nonterminal());
                let lists = Vec::from_iter(lists.into_iter().flatten());
                (self.join_lists(info.loc, &lists))
                    .or_else(|| self.separate_lists(info.loc, &lists))
            }
            _ => (self.share_list().or_else(|| self.delete_duplicate()))
                .or_else(|| self.merge_rules()),
        }
    }

    /// Tries an edit, and returns its description `words` if it removes the group's conflicts.
    fn attempt(
        &mut self,
        edit: Edit,
        words: String,
        apply: impl FnOnce(&mut Ast),
    ) -> Option<String> {
        let trial = self.trials.of_edit(edit, |ast| {
            let mut ast = without_actions(ast);
            apply(&mut ast);
            ast
        })?;
        self.trials
            .removes(&trial, &self.group.conflicts)
            .then_some(words)
    }

    /// Returns the left sides of all items that take part in the group's conflicts.
    fn conflicting_rules(&self) -> Vec<Nonterminal> {
        let grammar = self.explainer.grammar;
        let sides = |conflict: &Conflict| {
            let items = self.explainer.competing_items(conflict).into_iter();
            let others = items.map(|item| grammar.items[item].lhs);
            others.chain([grammar.productions[conflict.reduce].lhs])
        };
        sort::distinct(self.group.conflicts.iter().flat_map(sides))
    }

    /// Tries moving the conflicting mid-rule actions further to the right.
    fn move_actions(&mut self) -> Option<String> {
        let ast = self.trials.ast;
        let conflicting_rules = self.conflicting_rules().into_iter();
        let infos = conflicting_rules.map(|it| &self.explainer.grammar.nonterminals[it]);
        let mid_rules = infos.filter(|it| it.origin == Origin::MidRule);
        let actions = sort::distinct(mid_rules.map(|it| it.loc));
        let is_ours = |kind: &ElementKind| match kind {
            ElementKind::MidRule(_, it) => actions.binary_search(&it.loc).is_ok(),
            _ => false,
        };
        let holders = ast
            .alternatives()
            .filter(|(_, it)| it.elements.iter().any(|it| is_ours(&it.kind)));
        let holders: Vec<_> = holders
            .map(|(_, it)| quote_alternative(ast, it.loc))
            .collect();
        (1..=MOVES).map(Some).chain([None]).find_map(|steps| {
            let place = steps.map_or("to the end".into(), |it| {
                format!("{} later", count(it, "symbol"))
            });
            let words = format!(
                "move the action in {} {place}, so that it runs later",
                list(&holders)
            );
            let edit = Edit::MoveActions(actions.clone(), steps);
            self.attempt(edit, words, |ast| {
                for elements in ast.alternatives_mut().map(|it| &mut it.elements) {
                    if let Some(at) = elements.iter().position(|it| is_ours(&it.kind)) {
                        let action = elements.remove(at);
                        if let Some(to) = steps.map(|it| at + it).filter(|&to| to < elements.len())
                        {
                            elements.insert(to, action);
                        }
                    }
                }
            })
        })
    }

    /// Returns a single list of all the elements of these lists, and its description for a message.
    fn union(&self, lists: &[Nonterminal]) -> Option<(Expr, String)> {
        let grammar = self.explainer.grammar;
        let elements: Option<Vec<_>> = lists.iter().map(|&it| grammar.list_elements(it)).collect();
        let elements = sort::distinct(elements?.concat());
        let words: Vec<_> = elements
            .iter()
            .map(|&it| grammar.written(it).to_string())
            .collect();
        let element = match &words[..] {
            [only] => symbol(only),
            _ => Expr::Group(
                words.iter().map(|it| vec![symbol(it)]).collect(),
                Loc::default(),
            ),
        };
        let union = Expr::Repeat(Box::new(element), Repeat::Star, Loc::default());
        let name = match self.trials.ast.dialect {
            Dialect::Rust => format!("`{union}`"),
            Dialect::Yacc => format!("one rule for any number of {}", quoted(&words)),
        };
        Some((union, name))
    }

    /// Returns the spellings with which the grammar refers to these lists.
    fn spellings(&self, lists: &[Nonterminal]) -> Vec<String> {
        let mut names = Vec::new();
        for info in lists
            .iter()
            .map(|&it| &self.explainer.grammar.nonterminals[it])
        {
            names.push(info.name.clone());
            // `x*` uses the same helper nonterminal as `x+`.
            names.extend(info.name.strip_suffix('+').map(|it| format!("{it}*")));
        }
        let written = self.trials.ast.alternatives().map(|(_, it)| it.to_string());
        let written = Vec::from_iter(written).join(" ");
        names.retain(|name| written.contains(name));
        names.dedup();
        names
    }

    /// Tries replacing the conflicting lists by one list that all alternatives share.
    fn share_list(&mut self) -> Option<String> {
        let grammar = self.explainer.grammar;
        let mut lists = self.conflicting_rules();
        lists.retain(|&it| grammar.list_elements(it).is_some());
        let (union, name) = self.union(&lists).filter(|_| lists.len() > 1)?;
        let mut old = self.spellings(&lists);
        old.retain(|it| *it != union.to_string());
        let words = format!(
            "let the alternatives share one list: write {name} in place of {}, \
             and check in an action whatever more that accepts",
            quoted(&old)
        );
        let edit = Edit::ShareList {
            old: old.clone(),
            new: union.to_string(),
        };
        self.attempt(edit, words, |ast| {
            ast.rules.retain(|rule| !old.contains(&rule.name.text));
            replace(ast, &old, &union);
        })
    }

    /// Finds two adjacent elements of the alternative at `loc` that are both among `lists`. Returns
    /// the position of the first, and the text of both.
    fn neighbours(&self, loc: Loc, lists: &[Nonterminal]) -> Option<(usize, String)> {
        let names = self.spellings(lists);
        let (_, alternative) = self.trials.ast.alternative_at(loc)?;
        let words: Vec<_> = alternative
            .elements
            .iter()
            .map(|it| it.to_string())
            .collect();
        let at = words
            .windows(2)
            .position(|pair| pair.iter().all(|it| names.contains(it)))?;
        Some((at, words[at..at + 2].join(" ")))
    }

    fn join_lists(&mut self, loc: Loc, lists: &[Nonterminal]) -> Option<String> {
        let (at, old) = self.neighbours(loc, lists)?;
        let (union, name) = self.union(lists)?;
        let words = format!(
            "write one list, {name}, in place of `{old}` in {}, and divide it in an action",
            quote_alternative(self.trials.ast, loc)
        );
        let edit = Edit::JoinLists {
            loc,
            at,
            new: union.to_string(),
        };
        self.attempt(edit, words, |ast| {
            for alternative in ast.alternatives_mut().filter(|it| it.loc == loc) {
                alternative.elements.remove(at);
                alternative.elements[at].kind = ElementKind::Expr(union.clone());
            }
        })
    }

    fn separate_lists(&mut self, loc: Loc, lists: &[Nonterminal]) -> Option<String> {
        let (at, old) = self.neighbours(loc, lists)?;
        let words = format!(
            "put a new token between the lists `{old}` in {}, which changes the language",
            quote_alternative(self.trials.ast, loc)
        );
        let edit = Edit::SeparateLists { loc, at };
        self.attempt(edit, words, |ast| {
            // The name has a space, so it cannot clash with a name of the user's.
            let text = "new token";
            let name = Some(Name {
                text: text.into(),
                loc,
            });
            ast.tokens.push(Token {
                name,
                ..Token::default()
            });
            for alternative in ast.alternatives_mut().filter(|it| it.loc == loc) {
                let mut element = alternative.elements[at].clone();
                element.kind = ElementKind::Expr(symbol(text));
                alternative.elements.insert(at + 1, element);
            }
        })
    }

    /// Tries deleting an alternative whose only production is also an expansion of another
    /// alternative of the same rule.
    fn delete_duplicate(&mut self) -> Option<String> {
        let productions = &self.explainer.grammar.productions;
        let conflict = &self.group.conflicts[0];
        let counterparts = [
            &productions[conflict.second_reduce?],
            &productions[conflict.reduce],
        ];
        let is_alone = |loc| productions.iter().filter(|it| it.loc == loc).count() == 1;
        let loc = counterparts
            .iter()
            .map(|it| it.loc)
            .find(|&loc| is_alone(loc))?;
        if counterparts[0].lhs != counterparts[1].lhs || counterparts[0].rhs != counterparts[1].rhs
        {
            return None;
        }
        let alternative = quote_alternative(self.trials.ast, loc);
        let words = format!("delete {alternative} once, since another alternative has it too");
        let edit = Edit::DeleteAlternative(loc);
        self.attempt(edit, words, |ast| {
            for rule in &mut ast.rules {
                rule.alternatives.retain(|it| it.loc != loc);
            }
        })
    }

    /// Tries merging the two rules of a reduce/reduce conflict. That often moves the conflict to
    /// the rules that use them, which are then merged too.
    fn merge_rules(&mut self) -> Option<String> {
        let grammar = self.explainer.grammar;
        let terminal = self.group.conflicts[0].terminal;
        let mut pairs = vec![rule_pair(grammar, &self.group.conflicts[0])?];
        let old: Vec<_> = self
            .explainer
            .built
            .table
            .conflicts()
            .filter_map(|it| rule_pair(grammar, &it))
            .collect();
        while pairs.len() <= MERGES {
            let named: Vec<_> = pairs
                .iter()
                .map(|pair| format!("one rule for {}", quoted(pair)))
                .collect();
            let words = format!(
                "use {}, with each of their alternatives once, and tell them apart in an action",
                list(&named)
            );
            let trial = self
                .trials
                .of_edit(Edit::MergeRules(pairs.clone()), |ast| {
                    merged(without_actions(ast), &pairs)
                })?;
            if self.trials.removes(&trial, &self.group.conflicts) {
                return Some(words);
            }
            let mut conflicts: Vec<_> = trial.built.table.conflicts().collect();
            sort::by_key(&mut conflicts, |it| it.terminal != terminal);
            let mut new = conflicts
                .iter()
                .filter_map(|it| rule_pair(&trial.grammar, it));
            pairs.push(new.find(|pair| !old.contains(pair))?);
        }
        None
    }
}

/// Returns the names of the two rules in a reduce/reduce conflict, if they are different rules.
fn rule_pair(grammar: &Grammar, conflict: &Conflict) -> Option<[String; 2]> {
    let sides = [conflict.reduce, conflict.second_reduce?].map(|it| grammar.productions[it].lhs);
    let infos = sides.map(|it| &grammar.nonterminals[it]);
    let are_rules = infos.iter().all(|it| matches!(it.origin, Origin::Rule(_)));
    (are_rules && sides[0] != sides[1]).then(|| infos.map(|it| it.name.clone()))
}

fn merged(mut ast: Ast, pairs: &[[String; 2]]) -> Ast {
    for [kept, gone] in pairs {
        let rules = ast.rules.extract_if(.., |rule| rule.name.text == *gone);
        let alternatives: Vec<_> = rules.flat_map(|rule| rule.alternatives).collect();
        if let Some(rule) = ast.rules.iter_mut().find(|rule| rule.name.text == *kept) {
            rule.alternatives.extend(alternatives);
        }
        replace(&mut ast, std::slice::from_ref(gone), &symbol(kept));
    }
    for rule in &mut ast.rules {
        let mut seen = HashSet::new();
        rule.alternatives.retain(|it| seen.insert(it.to_string()));
    }
    ast
}
