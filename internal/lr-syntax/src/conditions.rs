//! Parses `%if` conditions, and finds the arguments that exist only to be compared in them.
//!
//! Such an argument, like the `all` in `expr<all>`, need not be a symbol. To find these, the module
//! follows each parameter through the rules that it is passed to, and checks that it is compared
//! somewhere and never used as a symbol.

use super::cursor::Cursor;
use super::parsed::{ParseResult, Parsed};
use lr_grammar::ast::{Comparison, ElementKind, Expr, Rule};
use lr_grammar::diagnostic::Diagnostic;
use std::collections::{HashMap, HashSet};

/// Identifies a parameter by the name of its rule and its index.
type ParameterId = (String, usize);

/// Records how the rules use their parameters.
#[derive(Default)]
struct ParameterFlow {
    /// The parameters that occur in a `%if`.
    compared: HashSet<ParameterId>,
    /// The parameters that are used as symbols.
    matched: HashSet<ParameterId>,
    /// For each parameter, the parameters of other rules that are passed to it as arguments.
    sources: HashMap<ParameterId, Vec<ParameterId>>,
}

fn parameter_id(rule: &Rule, name: &str) -> Option<ParameterId> {
    let number = rule.parameters.iter().position(|it| it.text == name)?;
    Some((rule.name.text.clone(), number))
}

impl ParameterFlow {
    /// Records the uses of parameters in `expr`. If `expr` is an argument, `target` is the
    /// parameter that it is passed to.
    fn visit(&mut self, rule: &Rule, expr: &Expr, target: Option<ParameterId>) {
        match expr {
            Expr::Symbol(symbol, arguments) => {
                match (parameter_id(rule, &symbol.text), target) {
                    (Some(own), Some(target)) => self.sources.entry(target).or_default().push(own),
                    (own, _) => self.matched.extend(own),
                }
                for (number, argument) in arguments.iter().enumerate() {
                    self.visit(rule, argument, Some((symbol.text.clone(), number)));
                }
            }
            Expr::Repeat(inner, ..) => self.visit(rule, inner, None),
            Expr::Group(choices, _) => choices
                .iter()
                .flatten()
                .for_each(|it| self.visit(rule, it, None)),
            Expr::Word(_) => {}
        }
    }

    /// Returns the parameters in `pending`, and all that are passed to them directly or indirectly.
    fn closure(&self, mut pending: Vec<ParameterId>) -> HashSet<ParameterId> {
        let mut found = HashSet::new();
        while let Some(parameter_id) = pending.pop() {
            if found.insert(parameter_id.clone()) {
                pending.extend(
                    self.sources
                        .get(&parameter_id)
                        .into_iter()
                        .flatten()
                        .cloned(),
                );
            }
        }
        found
    }

    /// Returns the parameters whose arguments are compared and never used as symbols.
    fn only_compared(rules: &[Rule]) -> HashSet<ParameterId> {
        let mut flow = Self::default();
        for rule in rules {
            for alternative in &rule.alternatives {
                for test in alternative.condition.iter().flatten() {
                    let names = [&test.parameter.text, &test.argument.text];
                    flow.compared
                        .extend(names.into_iter().flat_map(|it| parameter_id(rule, it)));
                }
                for element in &alternative.elements {
                    if let ElementKind::Expr(expr) = &element.kind {
                        flow.visit(rule, expr, None);
                    }
                }
            }
        }
        let defined: HashSet<_> = rules.iter().map(|rule| &rule.name.text).collect();
        let built_in = flow
            .sources
            .keys()
            .filter(|(name, _)| !defined.contains(name));
        let matched = flow.closure(flow.matched.iter().chain(built_in).cloned().collect());
        &flow.closure(flow.compared.iter().cloned().collect()) - &matched
    }
}

/// Turns each plain name that is passed to one of `slots` into an [`Expr::Word`]. It also adds
/// every plain name that is passed to any parameter to `given`.
fn mark_words(expr: &mut Expr, slots: &HashSet<ParameterId>, given: &mut HashSet<String>) {
    if let Expr::Symbol(symbol, arguments) = expr {
        for (number, argument) in arguments.iter_mut().enumerate() {
            if let Expr::Symbol(word, inner) = argument
                && inner.is_empty()
            {
                given.insert(word.text.clone());
                if slots.contains(&(symbol.text.clone(), number)) {
                    *argument = Expr::Word(word.clone());
                }
            }
        }
    }
    for part in expr.parts_mut() {
        mark_words(part, slots, given);
    }
}

impl Parsed {
    /// Parses a condition of the form `A == a && B != b || ..`.
    pub(super) fn condition(&mut self, cursor: &mut Cursor) -> ParseResult<Vec<Vec<Comparison>>> {
        let (mut any, mut all) = (Vec::new(), Vec::new());
        loop {
            let name = cursor
                .ident()
                .filter(|name| self.parameters.iter().any(|it| *name == it.text));
            let Some(name) = name else {
                let message = "`%if` compares a parameter of the rule, as in `%if Goal == all`";
                return Err(self.fail(cursor.previous(), message));
            };
            let is_equal = cursor.eat("==");
            if !is_equal && !cursor.eat("!=") {
                return Err(self.expected(cursor, "`==` or `!=`"));
            }
            all.push(Comparison {
                parameter: self.name(&name),
                is_equal,
                argument: self.symbol(cursor)?,
            });
            if !cursor.eat("&&") {
                any.push(std::mem::take(&mut all));
                if !cursor.eat("||") {
                    return Ok(any);
                }
            }
        }
    }

    /// Marks the arguments that are only compared, and warns of comparisons with an argument that
    /// no rule is ever given.
    pub(super) fn finish_conditions(&mut self) {
        if self
            .ast
            .alternatives()
            .all(|(_, it)| it.condition.is_empty())
        {
            return;
        }
        let slots = ParameterFlow::only_compared(&self.ast.rules);
        let mut given = HashSet::new();
        for element in self.ast.alternatives_mut().flat_map(|it| &mut it.elements) {
            if let ElementKind::Expr(expr) = &mut element.kind {
                mark_words(expr, &slots, &mut given);
            }
        }
        for (rule, alternative) in self.ast.alternatives() {
            for Comparison { argument, .. } in alternative.condition.iter().flatten() {
                let is_known = given.contains(&argument.text)
                    || argument.text.starts_with('"')
                    || parameter_id(rule, &argument.text).is_some()
                    || self
                        .ast
                        .tokens
                        .iter()
                        .any(|it| it.is_called(&argument.text));
                if !is_known && !self.ast.incomplete {
                    let message = format!("no rule is given the argument `{}`", argument.text);
                    self.diagnostics
                        .push(Diagnostic::warning(argument.loc, message));
                }
            }
        }
    }
}
