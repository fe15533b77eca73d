//! One written alternative: its symbols, its mid-rule actions, and its own or its default action.

use super::fragment::{Fragment, Partial, Product};
use super::lowering::Lowering;
use super::term::{Scope, TermId, Yield};
use crate::ast::{Action, Alternative, Element, ElementKind, Expr, Rule, Use};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Origin, Symbol};
use crate::index::{ActionId, Loc};
use crate::semantics::{Call, Parameter, Signature, Value};

/// An element of the alternative, as its actions see it.
struct Position<'a> {
    element: &'a Element,
    name: String,
    gives: Yield,
    loc: Loc,
}

/// Where an action stands in its alternative.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    MidRule,
    /// At the end, with mid-rule actions that see the same names.
    Last,
    Only,
}

fn mid_rule(element: &Element) -> Option<&Action> {
    match &element.kind {
        ElementKind::MidRule(_, action) => Some(action),
        ElementKind::Expr(_) => None,
    }
}

impl Lowering<'_> {
    pub(super) fn alternative(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        scope: &Scope,
    ) -> Vec<Fragment> {
        let elements = &alternative.elements;
        let last_mid_rule = elements
            .iter()
            .rposition(|element| mid_rule(element).is_some());
        let mut product = Product::new();
        let mut positions = Vec::new();
        for (at, element) in elements.iter().enumerate() {
            positions.push(match &element.kind {
                ElementKind::Expr(expr) => {
                    let term = self.resolve(expr, scope);
                    let whole =
                        last_mid_rule > Some(at) && self.must_be_reduced(term, elements, at);
                    self.append(&mut product, term, whole);
                    let info = &self.term_infos[term];
                    Position {
                        element,
                        name: info.name.clone(),
                        gives: info.gives,
                        loc: expr.loc(),
                    }
                }
                ElementKind::MidRule(ty, action) => {
                    let gives = ty
                        .as_ref()
                        .map_or(Yield::Nothing, |ty| self.written_type(ty, scope));
                    let id = self.signature(action, &positions, gives, scope, Role::MidRule);
                    let name = mid_rule_name(rule, action);
                    for partial in &mut product.partials {
                        self.append_mid_rule(partial, id, &name);
                    }
                    Position {
                        element,
                        name,
                        gives,
                        loc: action.loc,
                    }
                }
            });
        }

        let result = self.rule_yield(rule, scope);
        let role = last_mid_rule.map_or(Role::Only, |_| Role::Last);
        let action = alternative
            .action
            .as_ref()
            .map(|action| self.signature(action, &positions, result, scope, role));
        let default = if action.is_none() {
            self.default_action(rule, alternative, &positions, result)
        } else {
            None
        };
        let shift_mark = alternative.shift.as_ref().map(|it| self.shift_mark(it));
        let finish = |mut partial: Partial| {
            partial.fragment.shift_marks.extend(shift_mark.clone());
            let value = match (action, default, result.ty()) {
                (Some(action), ..) => {
                    let call = self.call(action, &partial);
                    partial.fragment.calls.push(call);
                    Some(Value::Call(partial.fragment.calls.len() - 1))
                }
                (None, Some(at), Some(ty)) if positions[at].gives.ty() != Some(ty) => Some(
                    Value::Checked(Box::new(partial.value(at)), ty, positions[at].loc),
                ),
                (None, at, _) => at.map(|at| partial.value(at)),
            };
            let prec = alternative
                .prec
                .as_ref()
                .map(|prec| self.names.level(prec))
                .or(partial.fragment.prec);
            let errok = alternative.errok || partial.fragment.errok;
            Fragment {
                value,
                prec,
                errok,
                loc: Some(alternative.loc),
                ..partial.fragment
            }
        };
        product.partials.into_iter().map(finish).collect()
    }

    /// Whether a term before a mid-rule action needs a reduction of its own: so that its actions
    /// run first, or so that its value is on the stack to be borrowed.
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

    fn append_mid_rule(&mut self, partial: &mut Partial, action: ActionId, name: &str) {
        let signature = &self.semantics.actions[action];
        let ty = signature.result;
        let loc = signature.action.loc;
        // Expansions that begin alike must share the nonterminal, or they would conflict.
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
                self.produce(lhs, fragment, partial.fragment.symbols.clone());
                self.mid_rules.insert(key, lhs);
                lhs
            }
        };
        partial.push(&Fragment::of(Symbol::Nonterminal(lhs), ty.is_some()));
    }

    fn call(&self, action: ActionId, partial: &Partial) -> Call {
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

    /// Makes a function of an action.
    fn signature(
        &mut self,
        action: &Action,
        positions: &[Position],
        result: Yield,
        scope: &Scope,
        role: Role,
    ) -> ActionId {
        let mut action = action.clone();
        action.broken |= result == Yield::Unknown;
        let mut parameters = Vec::new();
        for (at, position) in positions.iter().enumerate() {
            let name = position.element.binding.clone();
            let used = action.find(Use::Value(at));
            let Some(loc) = used.or(name.as_ref().map(|name| name.loc)) else {
                continue;
            };
            let is_parameter = matches!(&position.element.kind,
                ElementKind::Expr(Expr::Symbol(symbol, _)) if scope.find(&symbol.text).is_some());
            let only_span = used.is_none() && action.find(Use::Span(at)).is_some();
            let ty = match position.gives {
                Yield::Value(ty) | Yield::Hidden(ty) => ty,
                Yield::Nothing if is_parameter => self.tuple_type(Vec::new()),
                Yield::Nothing if used.is_none() && !action.reads.contains(&at) => continue,
                Yield::Mixed if only_span => continue,
                _ => {
                    if !action.broken {
                        self.no_value(position, loc);
                    }
                    action.broken = true;
                    continue;
                }
            };
            parameters.push(Parameter {
                position: at,
                name,
                optional: role != Role::Only || only_span,
                ty,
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
            borrows: role == Role::MidRule,
            result: result.ty(),
            arguments,
        })
    }

    fn no_value(&mut self, position: &Position, loc: Loc) {
        let name = &position.name;
        let (message, help) = match position.gives {
            Yield::Mixed => (
                format!("the choices in `{name}` give values of different types"),
                "make it an `%inline` rule, with a type and an action for each choice",
            ),
            Yield::Nothing => (
                format!("`{name}` has no value"),
                match position.element.binding {
                    Some(_) => {
                        "a rule has a value if it is declared with `-> Type`, other than `()`, \
                        and a token with `Name(Type)`"
                    }
                    None => {
                        "`$n` counts every symbol; \
                        a token has a value if declared `Name(Type)`, a rule with `-> Type`"
                    }
                },
            ),
            _ => return,
        };
        self.report(Diagnostic::error(loc, message).help(help));
    }

    /// The position whose value an alternative with no action gives.
    fn default_action(
        &mut self,
        rule: &Rule,
        alternative: &Alternative,
        positions: &[Position],
        result: Yield,
    ) -> Option<usize> {
        result.ty()?;
        let counts = |gives| gives == result || !matches!(gives, Yield::Nothing | Yield::Hidden(_));
        let mut valued = positions
            .iter()
            .enumerate()
            .filter(|(_, position)| counts(position.gives));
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
            return None;
        };
        if first.gives.ty().is_none() {
            self.no_value(first, first.loc);
            return None;
        }
        if let Some((_, second)) = valued.find(|(_, position)| position.gives != Yield::Unknown) {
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

/// `{action in stmt}`, numbered if the rule has several.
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
