//! Lowers one alternative to fragments, each of which becomes a production or part of one.
//!
//! The elements are expanded from left to right, and each mid-rule action becomes an empty
//! nonterminal. The final action, or the default action if none is written, gets one [`Signature`],
//! and each expansion gets a [`Call`] of it with that expansion's own arguments.

use super::bounds;
use super::fragment::{CartesianProduct, Fragment, PartialFragment};
use super::lowering::Lowering;
use super::term::{Scope, TermId, ValueKind};
use crate::ast::{Action, Alternative, Element, ElementKind, Expr, GroupTyping, Rule, Use};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Origin, Symbol};
use crate::index::{ActionId, Loc};
use crate::semantics::{Call, DeferredValue, Parameter, Signature, Value};

/// What the actions of an alternative need to know about one of its elements.
pub struct ElementInfo<'a> {
    element: &'a Element,
    name: String,
    /// The resolved expression, or `None` for a mid-rule action.
    pub term: Option<TermId>,
    pub value_kind: ValueKind,
    deferred: Option<DeferredValue>,
    loc: Loc,
}

/// Says where an action stands in its alternative.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    MidRule,
    /// The final action of an alternative that also has mid-rule actions, which see the same names.
    Last,
    /// The final action of an alternative that has no mid-rule action.
    Only,
    /// The action of a group whose type is inferred. See [`DeferredValue`].
    Deferred,
}

/// Returns the positions whose values make up the value of a group that has no action.
pub fn valued(positions: &[ElementInfo]) -> Vec<usize> {
    (0..positions.len())
        .filter(|&at| matches!(positions[at].value_kind, ValueKind::Value(_)))
        .collect()
}

fn mid_rule(element: &Element) -> Option<&Action> {
    match &element.kind {
        ElementKind::MidRule(_, action) => Some(action),
        ElementKind::Expr(_) => None,
    }
}

impl Lowering<'_> {
    pub(super) fn position<'a>(
        &mut self,
        element: &'a Element,
        expr: &Expr,
        scope: &Scope,
    ) -> ElementInfo<'a> {
        let term = self.resolve(expr, scope);
        let info = &self.term_infos[term];
        ElementInfo {
            element,
            name: info.name.clone(),
            term: Some(term),
            value_kind: info.value_kind,
            deferred: info.deferred.clone(),
            loc: expr.loc(),
        }
    }

    /// Resolves the elements of an alternative, and returns them with every expansion of their
    /// sequence.
    fn elements<'a>(
        &mut self,
        rule: &Rule,
        alternative: &'a Alternative,
        scope: &Scope,
    ) -> (Vec<ElementInfo<'a>>, Vec<PartialFragment>) {
        let elements = &alternative.elements;
        let has_fields = self.has_fields(rule, alternative);
        let last_mid_rule = elements
            .iter()
            .rposition(|element| mid_rule(element).is_some());
        let mut product = CartesianProduct::new();
        let mut positions = Vec::new();
        for (at, element) in elements.iter().enumerate() {
            positions.push(match &element.kind {
                ElementKind::Expr(expr) => {
                    let position = self.position(element, expr, scope);
                    if position.deferred.is_some() && last_mid_rule > Some(at) {
                        self.report_untyped_group(
                            position.loc,
                            "has an action and comes before a mid-rule action",
                        );
                    }
                    if let Some(term) = position.term {
                        let as_one_symbol =
                            last_mid_rule > Some(at) && self.must_be_reduced(term, elements, at);
                        let label = self.field_label(element).filter(|_| has_fields);
                        self.append(&mut product, term, as_one_symbol, label);
                    }
                    position
                }
                ElementKind::MidRule(ty, action) => {
                    let value_kind = ty
                        .as_ref()
                        .map_or(ValueKind::Nothing, |ty| self.written_type(ty, scope));
                    let id = self.signature(action, &positions, value_kind, scope, Role::MidRule);
                    let name = mid_rule_name(rule, action);
                    for partial in &mut product.partials {
                        self.append_mid_rule(partial, id, &name);
                    }
                    ElementInfo {
                        element,
                        name,
                        term: None,
                        value_kind,
                        deferred: None,
                        loc: action.loc,
                    }
                }
            });
        }
        if self.grammar.has_bounds {
            let names: Vec<_> = positions.iter().map(|it| it.name.as_str()).collect();
            product
                .partials
                .iter_mut()
                .for_each(|it| bounds::resolve(it, &names));
        }
        self.place_messages(alternative, scope, &mut product.partials);
        (positions, product.partials)
    }

    /// Applies the alternative's `%prec`, `%shift`, `%errok`, `%dprec` and `%node` to its
    /// expansions.
    fn apply_directives(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        fragments: Vec<Fragment>,
    ) -> Vec<Fragment> {
        let shift_directive = alternative
            .shift
            .as_ref()
            .map(|it| self.shift_directive(it));
        let prec = alternative.prec.as_ref().map(|prec| self.names.level(prec));
        let prec = prec.or(self.ast.no_default_prec.then_some(None));
        let label = self.node_label(rule, alternative);
        let direct = |mut fragment: Fragment| {
            fragment.shift_directives.extend(shift_directive.clone());
            fragment.prec = prec.or(fragment.prec);
            fragment.errok |= alternative.errok;
            fragment.dprec = alternative.dprec.map(|(rank, _)| rank).or(fragment.dprec);
            fragment.loc = Some(alternative.loc);
            fragment.labelled(label)
        };
        fragments.into_iter().map(direct).collect()
    }

    /// Lowers an alternative of a group whose type is inferred. `actions` has the action of each
    /// alternative of the group, and `number` is the index of this one.
    pub(super) fn deferred_alternative(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        scope: &Scope,
        (actions, number): (&[ActionId], usize),
    ) -> Vec<Fragment> {
        let (_, partials) = self.elements(rule, alternative, scope);
        let finish = |partial: PartialFragment| Fragment {
            value: Some(self.deferred_inputs(actions, number, &partial)),
            ..partial.fragment
        };
        let fragments = partials.into_iter().map(finish).collect();
        self.apply_directives(rule, alternative, fragments)
    }

    /// Returns the expansions of an alternative, each with the computation of its value.
    pub(super) fn alternative(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        scope: &Scope,
    ) -> Vec<Fragment> {
        let (positions, partials) = self.elements(rule, alternative, scope);
        let result = match rule.group {
            // Such a group is lowered by `deferred_alternative`, unless its actions have errors.
            Some(GroupTyping::Inferred) => ValueKind::Unknown,
            _ => self.rule_value_kind(rule, scope),
        };
        let has_mid_rule = positions.iter().any(|it| it.term.is_none());
        let role = if has_mid_rule { Role::Last } else { Role::Only };
        let mut action = (alternative.action.as_ref())
            .map(|it| self.signature(it, &positions, result, scope, role));
        let mut default = Vec::new();
        if action.is_none() {
            default = match rule.group {
                Some(GroupTyping::Symbols) => valued(&positions),
                _ => Vec::from_iter(self.default_action(rule, alternative, &positions, result)),
            };
            if positions.iter().any(|it| it.deferred.is_some()) {
                action = Some(self.pass_through_action(
                    alternative,
                    &positions,
                    default.clone(),
                    result,
                    role,
                ));
            }
        }
        let finish = |mut partial: PartialFragment| {
            let value = match (action, &default[..], result.ty()) {
                (Some(action), ..) => {
                    let call = self.call(action, &partial);
                    partial.fragment.calls.push(call);
                    Some(Value::Call(partial.fragment.calls.len() - 1))
                }
                (None, &[at], Some(ty)) if positions[at].value_kind.ty() != Some(ty) => Some(
                    Value::Checked(Box::new(partial.value(at)), ty, positions[at].loc),
                ),
                (None, [], _) => None,
                (None, &[at], _) => Some(partial.value(at)),
                (None, all, _) => Some(Value::Tuple(
                    all.iter().map(|&at| partial.value(at)).collect(),
                )),
            };
            Fragment {
                value,
                ..partial.fragment
            }
        };
        let fragments = partials.into_iter().map(finish).collect();
        self.apply_directives(rule, alternative, fragments)
    }

    /// Makes an action that returns the values at the positions `passed`. An alternative without an
    /// action needs one if it contains deferred values, because those are computed inside an
    /// action.
    pub(super) fn pass_through_action(
        &mut self,
        alternative: &Alternative,
        positions: &[ElementInfo],
        passed: Vec<usize>,
        result: ValueKind,
        role: Role,
    ) -> ActionId {
        let needed = positions
            .iter()
            .enumerate()
            .filter(|(at, it)| passed.contains(at) || it.deferred.is_some());
        let parameters = needed.filter_map(|(position, it)| {
            Some(Parameter {
                position,
                name: None,
                optional: true,
                ty: it.value_kind.ty()?,
                deferred: it.deferred.clone(),
            })
        });
        self.add_action(Signature {
            action: Action {
                loc: alternative.loc,
                broken: result == ValueKind::Unknown
                    || (result.ty().is_some() && passed.is_empty()),
                ..Action::default()
            },
            parameters: parameters.collect(),
            passes: Some(passed),
            is_deferred: role == Role::Deferred,
            result: result.ty(),
            ..Signature::default()
        })
    }

    /// Returns whether the term at position `at`, which comes before a mid-rule action, must become
    /// a nonterminal of its own. It must if it has actions, which have to run first, or if the
    /// mid-rule action borrows a value that would otherwise not be on the stack.
    fn must_be_reduced(&mut self, term: TermId, elements: &[Element], at: usize) -> bool {
        let borrowed = elements[at].binding.is_some()
            || elements[at..]
                .iter()
                .filter_map(mid_rule)
                .any(|action| action.find(Use::Value(at)).is_some());
        self.expand(term).iter().any(|fragment| {
            !fragment.calls.is_empty()
                || (borrowed && !matches!(fragment.value, None | Some(Value::Symbol(_))))
        })
    }

    /// Appends the empty nonterminal whose reduction runs a mid-rule action.
    fn append_mid_rule(&mut self, partial: &mut PartialFragment, action: ActionId, name: &str) {
        let signature = &self.semantics.actions[action];
        let ty = signature.result;
        let loc = signature.action.loc;
        // Expansions with the same symbols before the action must share the nonterminal, or they
        // would have a reduce/reduce conflict.
        let key = (action, partial.fragment.symbols.clone());
        let lhs = match self.mid_rules.get(&key) {
            Some(&known) => known,
            None => {
                let lhs = self.new_nonterminal(name.into(), Origin::MidRule, ty, loc);
                let fragment = Fragment {
                    calls: vec![self.call(action, partial)],
                    value: Some(Value::Call(0)),
                    ..Fragment::default()
                };
                self.add_production(lhs, fragment, partial.fragment.symbols.clone());
                self.mid_rules.insert(key, lhs);
                lhs
            }
        };
        partial.push(&Fragment::of(Symbol::Nonterminal(lhs), ty.is_some()));
    }

    /// Makes the call of `action` for one expansion of its alternative.
    pub(super) fn call(&self, action: ActionId, partial: &PartialFragment) -> Call {
        let parameters = &self.semantics.actions[action].parameters;
        Call {
            action,
            arguments: parameters
                .iter()
                .map(|parameter| partial.value(parameter.position))
                .collect(),
            positions: partial.positions.clone(),
            whole: 0..partial.fragment.symbols.len(),
        }
    }

    /// Works out which values an action takes as parameters, and registers it as a function.
    pub(super) fn signature(
        &mut self,
        action: &Action,
        positions: &[ElementInfo],
        result: ValueKind,
        scope: &Scope,
        role: Role,
    ) -> ActionId {
        let mut action = action.clone();
        action.broken |= result == ValueKind::Unknown;
        let mut parameters = Vec::new();
        for (at, position) in positions.iter().enumerate() {
            let name = position.element.binding.clone();
            let used = action.find(Use::Value(at));
            // A deferred value is a parameter even if it is unused, because its actions must still
            // run.
            let deferred = position.deferred.as_ref().map(|_| position.loc);
            let Some(loc) = used.or(name.as_ref().map(|name| name.loc)).or(deferred) else {
                continue;
            };
            let is_parameter = matches!(&position.element.kind,
                ElementKind::Expr(Expr::Symbol(symbol, _)) if scope.find(&symbol.text).is_some());
            let only_span = used.is_none() && action.find(Use::Span(at)).is_some();
            let ty = match position.value_kind {
                ValueKind::Value(ty) | ValueKind::Hidden(ty) => ty,
                ValueKind::Nothing if is_parameter => self.tuple_type(Vec::new()),
                ValueKind::Nothing if used.is_none() && !action.reads.contains(&at) => continue,
                ValueKind::Mixed
                    if used.is_none()
                        && (only_span || self.ast.tree.is_some())
                        && !action.reads.contains(&at) =>
                {
                    continue;
                }
                _ => {
                    if !action.broken {
                        self.report_no_value(position, loc);
                    }
                    action.broken = true;
                    continue;
                }
            };
            parameters.push(Parameter {
                position: at,
                name,
                // The action need not use a name that also serves another action, a span, or a
                // field of the tree.
                optional: matches!(role, Role::MidRule | Role::Last)
                    || only_span
                    || self.ast.tree.is_some(),
                ty,
                deferred: position.deferred.clone(),
            });
        }
        let arguments: Vec<_> = scope
            .0
            .iter()
            .map(|(name, term)| (name.clone(), self.argument_type(*term)))
            .collect();
        self.add_action(Signature {
            action,
            parameters,
            passes: None,
            is_deferred: role == Role::Deferred,
            borrows: role == Role::MidRule,
            result: result.ty(),
            arguments,
        })
    }

    /// Reports that an action uses the value of an element that has none.
    fn report_no_value(&mut self, position: &ElementInfo, loc: Loc) {
        let name = &position.name;
        let (message, help) = match position.value_kind {
            ValueKind::Mixed => (
                format!("the choices in `{name}` give values of different types"),
                "give each choice an action, so that all give one type",
            ),
            ValueKind::Nothing => (
                format!("`{name}` has no value"),
                match position.element.binding {
                    Some(_) => {
                        "a rule has a value if it is declared with `-> Type`, other than `()`, \
                        and a token with `Name(Type)`"
                    }
                    None => {
                        "`$n` counts every symbol since the last `|`; \
                        a token has a value if declared `Name(Type)`, a rule with `-> Type`"
                    }
                },
            ),
            _ => return,
        };
        self.report(Diagnostic::error(loc, message).help(help));
    }

    /// Returns the position whose value an alternative without an action passes on. That is the
    /// first element with a value.
    fn default_action(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        positions: &[ElementInfo],
        result: ValueKind,
    ) -> Option<usize> {
        result.ty()?;
        let counts = |value_kind| {
            value_kind == result || !matches!(value_kind, ValueKind::Nothing | ValueKind::Hidden(_))
        };
        let mut valued = positions
            .iter()
            .enumerate()
            .filter(|(_, position)| counts(position.value_kind));
        let Some((at, first)) = valued.next() else {
            let message = format!(
                "`{}` has a type, but this alternative has no value to give",
                rule.name.text
            );
            let help = match alternative.elements[..] {
                [] => "it is empty: remove the `|` beside it, or write `%empty { value }`",
                _ => "add an action that makes one: `{ .. }`",
            };
            self.report(Diagnostic::error(alternative.loc, message).help(help));
            // The empty alternative may come from a stray `|`. Any conflicts that it caused would
            // only mislead, so the automaton is not built.
            self.names.is_valid &= !alternative.elements.is_empty();
            return None;
        };
        if first.value_kind.ty().is_none() {
            self.report_no_value(first, first.loc);
            return None;
        }
        if let Some((_, second)) =
            valued.find(|(_, position)| position.value_kind != ValueKind::Unknown)
        {
            let message = format!(
                "the value of `{}` is dropped: with no action, only the first value is kept. \
                 Write `{{ ${} }}` if that is meant",
                second.name,
                at + 1
            );
            self.report(Diagnostic::warning(second.loc, message));
        }
        Some(at)
    }
}

/// Names the nonterminal of a mid-rule action, as in `{action in stmt}`. The actions are numbered
/// if the rule has several.
fn mid_rule_name(rule: &Rule, action: &Action) -> String {
    let all = || {
        rule.alternatives
            .iter()
            .flat_map(|alternative| &alternative.elements)
            .filter_map(mid_rule)
    };
    let before = all().take_while(|other| other.loc != action.loc).count();
    let number = if all().nth(1).is_some() {
        format!(" {}", before + 1)
    } else {
        String::new()
    };
    format!("{{action{number} in {}}}", rule.name.text)
}
