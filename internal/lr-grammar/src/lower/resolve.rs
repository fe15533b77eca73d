//! Resolves the expressions of the AST to terms.
//!
//! Terms are interned, so equal expressions anywhere in the grammar share one helper nonterminal. A
//! term's name and type are computed when it is first seen. It gets a nonterminal only if one is
//! asked for.

use super::lowering::Lowering;
use super::names::{Meaning, Names};
use super::term::{Scope, Term, TermId, TermInfo, ValueKind};
use crate::ast::{Alternative, Comparison, Expr, GroupTyping, Ref, Repeat, Rule};
use crate::grammar::Origin;
use crate::index::{Loc, Nonterminal};
use crate::limits;
use crate::semantics::{Bound, DeferredValue, ValueType};

impl<'a> Lowering<'a> {
    pub(super) fn resolve(&mut self, expr: &Expr, scope: &Scope) -> TermId {
        let mut all = |exprs: &[Expr]| {
            exprs
                .iter()
                .map(|expr| self.resolve(expr, scope))
                .collect::<Vec<_>>()
        };
        let term = match expr {
            Expr::Symbol(symbol, arguments) => {
                if let Some(argument) = scope.find(&symbol.text) {
                    return argument;
                }
                let arguments = all(arguments);
                match self
                    .names
                    .find(symbol)
                    .filter(|&found| Names::arity(self.ast, found) == arguments.len())
                {
                    Some(Meaning::Token(terminal)) => Term::Token(terminal),
                    Some(Meaning::Rule(rule)) => Term::Rule(rule, arguments),
                    Some(Meaning::List(list)) => Term::List(list, arguments[0], arguments[1]),
                    Some(Meaning::Bound(bound)) => Term::Bound(bound),
                    None => Term::Unknown,
                }
            }
            Expr::Word(word) => return self.argument(word, scope),
            Expr::Group(choices, _) => {
                Term::Group(choices.iter().map(|choice| all(choice)).collect())
            }
            Expr::Repeat(inner, repeat, _) => Term::Repeat(self.resolve(inner, scope), *repeat),
        };
        let id = self.term(term, expr.loc());
        self.term_infos[id].written_as = Some(id);
        id
    }

    /// Resolves an argument that is only compared. If a token or a rule has its name, it resolves
    /// to that symbol, so that the two compare equal.
    fn argument(&mut self, word: &Ref, scope: &Scope) -> TermId {
        let term = match self.names.find(word) {
            Some(Meaning::Token(terminal)) => Term::Token(terminal),
            Some(Meaning::Rule(rule)) if self.ast.rules[rule].parameters.is_empty() => {
                Term::Rule(rule, Vec::new())
            }
            _ => Term::Word(word.text.clone()),
        };
        scope
            .find(&word.text)
            .unwrap_or_else(|| self.term(term, word.loc))
    }

    /// Returns whether the alternative's `%if` condition holds for the arguments in `scope`.
    pub(super) fn exists(&mut self, alternative: &Alternative, scope: &Scope) -> bool {
        let mut holds = |test: &Comparison| {
            (scope.find(&test.parameter.text) == Some(self.argument(&test.argument, scope)))
                == test.is_equal
        };
        alternative.condition.is_empty()
            || (alternative.condition.iter()).any(|all| all.iter().all(&mut holds))
    }

    /// Returns the alternatives, from all parts of the rule, whose `%if` conditions hold in
    /// `scope`.
    pub(super) fn alternatives_of(&mut self, rule: &Rule, scope: &Scope) -> Vec<&'a Alternative> {
        let parts = self
            .names
            .parts(rule)
            .iter()
            .map(|&part| &self.ast.rules[part]);
        let mut alternatives: Vec<_> = parts.flat_map(|part| &part.alternatives).collect();
        alternatives.retain(|it| self.exists(it, scope));
        alternatives
    }

    /// Returns the term for a rule that has no parameters.
    pub(super) fn plain_rule(&mut self, rule: usize) -> TermId {
        self.term(Term::Rule(rule, Vec::new()), self.ast.rules[rule].name.loc)
    }

    /// Interns a term. If it is new, this checks the limits and computes its [`TermInfo`].
    pub(super) fn term(&mut self, term: Term, mut loc: Loc) -> TermId {
        if let Some(known) = self.terms.find(&term) {
            return TermId::new(known);
        }
        let parts = match &term {
            Term::Token(_) | Term::Bound(_) | Term::Word(_) | Term::Unknown => Vec::new(),
            Term::Rule(rule, arguments) => {
                loc = self.ast.rules[*rule].name.loc;
                arguments.clone()
            }
            Term::Repeat(inner, _) => vec![*inner],
            Term::Group(choices) => choices.concat(),
            Term::List(_, element, separator) => vec![*element, *separator],
        };
        let depth = parts
            .iter()
            .map(|&part| self.term_infos[part].depth + 1)
            .max()
            .unwrap_or(0);
        let length: usize = parts
            .iter()
            .map(|&part| self.term_infos[part].name.len())
            .sum();
        if depth > limits::NESTING || length > limits::NAME_LENGTH {
            self.halt(&format!(
                "expands without end, or past the limit: \
                 a symbol may nest {} deep and be {} characters long",
                limits::NESTING,
                limits::NAME_LENGTH
            ));
            return self.term(Term::Unknown, loc);
        }
        let name = self.term_name(&term);
        let (value_kind, deferred) = match &term {
            Term::Rule(rule, arguments)
                if self.ast.rules[*rule]
                    .group
                    .is_some_and(|it| it != GroupTyping::Written) =>
            {
                let rule = &self.ast.rules[*rule];
                self.group_value_kind(rule, &Scope::new(rule, arguments))
            }
            _ => (
                self.term_value_kind(&term),
                self.deferred_value(&term, &parts),
            ),
        };
        self.term_infos.push(TermInfo {
            name,
            loc,
            value_kind,
            deferred,
            depth,
            written_as: None,
            nonterminal: None,
            expansion: None,
        });
        TermId::new(self.terms.intern(term))
    }

    /// If a part of the term has a deferred value, returns how the term's own value is computed.
    fn deferred_value(&mut self, term: &Term, parts: &[TermId]) -> Option<DeferredValue> {
        let infos = parts.iter().map(|&part| &self.term_infos[part]);
        let (at, info) = infos.enumerate().rfind(|(_, it)| it.deferred.is_some())?;
        let inner = Box::new(info.deferred.clone()?);
        match term {
            Term::Repeat(_, Repeat::Optional) => Some(DeferredValue::Optional(inner)),
            Term::Repeat(..) | Term::List(..) if at == 0 => Some(DeferredValue::List(inner)),
            _ => {
                self.report_untyped_group(info.loc, "has an action and is an argument");
                None
            }
        }
    }

    fn term_name(&self, term: &Term) -> String {
        let join = |terms: &[TermId], between| {
            terms
                .iter()
                .map(|&term| self.term_infos[term].name.as_str())
                .collect::<Vec<_>>()
                .join(between)
        };
        match term {
            Term::Token(terminal) => self.grammar.terminals[*terminal].written.clone(),
            Term::Rule(rule, arguments)
                if arguments.is_empty() || self.ast.rules[*rule].group.is_some() =>
            {
                self.ast.rules[*rule].name.text.clone()
            }
            Term::Rule(rule, arguments) => {
                format!(
                    "{}<{}>",
                    self.ast.rules[*rule].name.text,
                    join(arguments, ", ")
                )
            }
            Term::Repeat(inner, repeat) => join(&[*inner], "") + ["?", "*", "+"][*repeat as usize],
            Term::Group(choices) => {
                let choices: Vec<_> = choices.iter().map(|choice| join(choice, " ")).collect();
                format!("({})", choices.join(" | "))
            }
            Term::List(list, element, separator) => {
                format!("{}<{}>", list.name(), join(&[*element, *separator], ", "))
            }
            Term::Bound(Bound::Ahead) => "@L".into(),
            Term::Bound(_) => "@R".into(),
            Term::Word(word) => word.clone(),
            Term::Unknown => "?".into(),
        }
    }

    fn term_value_kind(&mut self, term: &Term) -> ValueKind {
        match term {
            Term::Token(terminal) if *terminal == self.grammar.error() => {
                let ty = self.error_type();
                self.grammar.terminals[*terminal].ty = Some(ty);
                ValueKind::Hidden(ty)
            }
            Term::Token(terminal) => self.grammar.terminals[*terminal]
                .ty
                .map_or(ValueKind::Nothing, ValueKind::Value),
            Term::Rule(rule, arguments) => {
                let rule = &self.ast.rules[*rule];
                self.rule_value_kind(rule, &Scope::new(rule, arguments))
            }
            Term::Repeat(inner, repeat) => self.container(*inner, *repeat == Repeat::Optional),
            Term::List(_, element, _) => self.container(*element, false),
            Term::Group(choices) => {
                let kinds: Vec<_> = choices
                    .iter()
                    .map(|choice| self.sequence_value_kind(choice))
                    .collect();
                ValueKind::common(&kinds)
            }
            Term::Bound(_) => {
                ValueKind::Value(self.intern_type("$position".into(), ValueType::Position))
            }
            Term::Word(_) => ValueKind::Nothing,
            Term::Unknown => ValueKind::Unknown,
        }
    }

    pub(super) fn rule_value_kind(&mut self, rule: &Rule, scope: &Scope) -> ValueKind {
        if rule.broken {
            return ValueKind::Unknown;
        }
        rule.ty
            .as_ref()
            .map_or(ValueKind::Nothing, |ty| self.written_type(ty, scope))
    }

    /// Returns the nonterminal that derives `term`. A new one is queued to get its productions
    /// later.
    pub(super) fn nonterminal(&mut self, term: TermId) -> Nonterminal {
        let info = &self.term_infos[term];
        if let Some(known) = info.nonterminal {
            return known;
        }
        let (origin, rule) = match self.terms.values[term] {
            Term::Rule(rule, _) => (Origin::Rule(rule), rule),
            _ => (Origin::Helper, self.current),
        };
        let nonterminal =
            self.new_nonterminal(info.name.clone(), origin, info.value_kind.ty(), info.loc);
        self.term_infos[term].nonterminal = Some(nonterminal);
        self.pending.push_back((term, rule));
        nonterminal
    }

    /// Renames helper nonterminals after what the user wrote, such as `x*` for the helper `x+`.
    pub(super) fn name_helpers(&mut self) {
        for info in &self.term_infos {
            if let (Some(nonterminal), Some(written)) = (info.nonterminal, info.written_as)
                && self.term_infos[written].nonterminal.is_none()
            {
                self.grammar.nonterminals[nonterminal].name = self.term_infos[written].name.clone();
            }
        }
    }

    /// Records the expansions of each inlined rule that has a display name, for use in syntax
    /// errors.
    pub(super) fn name_inlined(&mut self) {
        for (term, info) in self.terms.values.iter().zip(&self.term_infos) {
            if let (&Term::Rule(rule, _), Some(fragments)) = (term, &info.expansion)
                && self.names.inline[rule]
                && let Some(name) = self.ast.rules[rule].display_name.clone()
            {
                let expansions = fragments.iter().map(|fragment| fragment.symbols.clone());
                self.grammar
                    .inlined_names
                    .push((name, expansions.collect()));
            }
        }
    }
}
