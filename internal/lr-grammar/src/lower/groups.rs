//! Works out the value of a group that has names or actions, but no written type.
//!
//! If the group's actions give no value, its type follows from its symbols. Otherwise only the Rust
//! compiler knows the type, so the actions are deferred as [`DeferredValue`] describes.

use super::alternative::{ElementInfo, Role, valued};
use super::fragment::PartialFragment;
use super::lowering::Lowering;
use super::term::{Scope, ValueKind};
use crate::ast::{Alternative, ElementKind, GroupTyping, Rule};
use crate::diagnostic::Diagnostic;
use crate::index::{ActionId, Loc};
use crate::semantics::{DeferredValue, Value, ValueType};

impl Lowering<'_> {
    fn positions<'a>(
        &mut self,
        alternative: &'a Alternative,
        scope: &Scope,
    ) -> Vec<ElementInfo<'a>> {
        let mut positions = Vec::new();
        for element in &alternative.elements {
            match &element.kind {
                ElementKind::Expr(expr) => positions.push(self.position(element, expr, scope)),
                ElementKind::MidRule(_, action) => {
                    self.report_untyped_group(action.loc, "has a mid-rule action");
                    return Vec::new();
                }
            }
        }
        positions
    }

    /// Reports a group whose type cannot be left to inference, and stops expansion.
    pub(super) fn report_untyped_group(&mut self, loc: Loc, reason: &str) {
        let error = Diagnostic::error(loc, format!("a group that {reason} needs its type"));
        self.report(error.help("write it as `(-> Type : symbols { action })`"));
        self.halted = true;
    }

    /// Returns what a group leaves on the stack and, if its actions are deferred, how its real
    /// value is computed from that.
    pub(super) fn group_value_kind(
        &mut self,
        rule: &Rule,
        scope: &Scope,
    ) -> (ValueKind, Option<DeferredValue>) {
        let mut kinds = Vec::new();
        let mut actions = Vec::new();
        for alternative in self.alternatives_of(rule, scope) {
            let positions = self.positions(alternative, scope);
            if rule.group == Some(GroupTyping::Symbols) {
                let terms: Vec<_> = positions.iter().filter_map(|it| it.term).collect();
                kinds.push(self.sequence_value_kind(if alternative.action.is_some() {
                    &[]
                } else {
                    &terms
                }));
                continue;
            }
            let action = match &alternative.action {
                Some(action) => self.signature(
                    action,
                    &positions,
                    ValueKind::Nothing,
                    scope,
                    Role::Deferred,
                ),
                None => self.pass_through_action(
                    alternative,
                    &positions,
                    valued(&positions),
                    ValueKind::Nothing,
                    Role::Deferred,
                ),
            };
            actions.push(action);
        }
        if actions.is_empty() {
            return (ValueKind::common(&kinds), None);
        }
        let mut choices = Vec::new();
        for &action in &actions {
            let signature = &self.semantics.actions[action];
            if signature.action.broken {
                return (ValueKind::Unknown, None);
            }
            let mut fields: Vec<_> = signature.parameters.iter().map(|it| it.ty).collect();
            for _ in 0..signature.spans().count() {
                fields.push(self.intern_type("$span".into(), ValueType::Span));
            }
            choices.push(self.tuple_type(fields));
        }
        let ty = match choices[..] {
            [only] => only,
            _ => {
                let options = choices.iter().map(|&it| self.option_type(it)).collect();
                self.tuple_type(options)
            }
        };
        (
            ValueKind::Value(ty),
            Some(DeferredValue::Alternatives(actions)),
        )
    }

    /// Returns the value that the stack holds for alternative `number` of a group with deferred
    /// `actions`: the arguments and spans that its action will need.
    pub(super) fn deferred_inputs(
        &self,
        actions: &[ActionId],
        number: usize,
        partial: &PartialFragment,
    ) -> Value {
        let mut call = self.call(actions[number], partial);
        let mut fields = std::mem::take(&mut call.arguments);
        let spans = self.semantics.actions[call.action].spans();
        fields.extend(spans.map(|used| Value::Span(call.covered(used))));
        if actions.len() == 1 {
            return Value::Tuple(fields);
        }
        let mut options = vec![Value::None; actions.len()];
        options[number] = Value::Some(Box::new(Value::Tuple(fields)));
        Value::Tuple(options)
    }
}
