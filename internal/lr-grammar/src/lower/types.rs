//! Computes and interns the types of semantic values.
//!
//! A macro cannot tell whether two Rust types are equal, so types are identified by their spelling.
//! The generated parser has one value stack for each distinct spelling.

use super::lowering::Lowering;
use super::term::{Scope, TermId, ValueKind};
use crate::ast;
use crate::index::TypeId;
use crate::limits;
use crate::semantics::ValueType;

impl Lowering<'_> {
    pub(super) fn intern_type(&mut self, name: String, ty: ValueType) -> TypeId {
        if name.len() > limits::NAME_LENGTH {
            self.halt(&format!(
                "makes a type of more than {} characters",
                limits::NAME_LENGTH
            ));
            return self.tuple_type(Vec::new());
        }
        let id = self.type_names.intern(name);
        if id == self.semantics.types.len() {
            self.semantics.types.push(ty);
        }
        TypeId::new(id)
    }

    pub(super) fn tuple_type(&mut self, fields: Vec<TypeId>) -> TypeId {
        let names: Vec<_> = fields
            .iter()
            .map(|&field| self.type_names.values[field].as_str())
            .collect();
        self.intern_type(format!("({})", names.join(",")), ValueType::Tuple(fields))
    }

    /// Interns `Option<inner>`. Its name begins with `$`, because an `Option` that the user writes
    /// may be a type of their own.
    pub(super) fn option_type(&mut self, inner: TypeId) -> TypeId {
        self.intern_type(
            format!("$Option<{}>", self.type_names.values[inner]),
            ValueType::Option(inner),
        )
    }

    pub(super) fn error_type(&mut self) -> TypeId {
        self.intern_type("$error".into(), ValueType::SyntaxError)
    }

    /// Returns the type that a rule's parameter stands for in types and actions: that of its
    /// argument, or `()` if the argument has no value.
    pub(super) fn argument_type(&mut self, argument: TermId) -> TypeId {
        self.term_infos[argument]
            .value_kind
            .ty()
            .unwrap_or_else(|| self.tuple_type(Vec::new()))
    }

    /// Interns a type that the user wrote, with the rule's parameters replaced by their types.
    pub(super) fn written_type(&mut self, ty: &ast::Type, scope: &Scope) -> ValueKind {
        if let [only] = &ty.tokens[..]
            && let Some(argument) = scope.find(only)
        {
            return self.term_infos[argument].value_kind;
        }
        let mut arguments = Vec::new();
        let mut name = Vec::new();
        for (at, word) in ty.tokens.iter().enumerate() {
            // A word after `::` or `'` is part of a path or a lifetime, and not a parameter.
            let free = at == 0 || !matches!(ty.tokens[at - 1].as_str(), ":" | "'");
            match scope.find(word).filter(|_| free) {
                Some(argument) if self.term_infos[argument].value_kind == ValueKind::Unknown => {
                    return ValueKind::Unknown;
                }
                Some(argument) => {
                    let argument = self.argument_type(argument);
                    arguments.push((word.clone(), argument));
                    name.push(self.type_names.values[argument].clone());
                }
                None => name.push(word.clone()),
            }
        }
        ValueKind::Value(self.intern_type(name.join(" "), ValueType::Written(ty.code, arguments)))
    }

    /// Returns the kind of value of `inner?` if `optional` is set, or else that of a list of
    /// `inner`.
    pub(super) fn container(&mut self, inner: TermId, optional: bool) -> ValueKind {
        let value_kind = self.term_infos[inner].value_kind;
        if matches!(value_kind, ValueKind::Mixed | ValueKind::Unknown) {
            return value_kind;
        }
        let element = self.argument_type(inner);
        let ty = match optional {
            true => self.option_type(element),
            false => self.intern_type(
                format!("$Vec<{}>", self.type_names.values[element]),
                ValueType::Vec(element),
            ),
        };
        if matches!(value_kind, ValueKind::Value(_)) {
            ValueKind::Value(ty)
        } else {
            ValueKind::Hidden(ty)
        }
    }

    /// Returns the kind of value of a sequence in a group: its only value, or a tuple of its
    /// values.
    pub(super) fn sequence_value_kind(&mut self, terms: &[TermId]) -> ValueKind {
        let mut fields = Vec::new();
        for &term in terms {
            match self.term_infos[term].value_kind {
                ValueKind::Value(ty) => fields.push(ty),
                ValueKind::Nothing | ValueKind::Hidden(_) => {}
                other => return other,
            }
        }
        match fields[..] {
            [] => ValueKind::Nothing,
            [only] => ValueKind::Value(only),
            _ => ValueKind::Value(self.tuple_type(fields)),
        }
    }
}
