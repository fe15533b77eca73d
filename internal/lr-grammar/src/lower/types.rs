//! The types of values. Those with one name share a stack.

use super::lowering::Lowering;
use super::term::{Scope, TermId, Yield};
use crate::ast;
use crate::index::TypeId;
use crate::limits;
use crate::semantics::Type;

impl Lowering<'_> {
    pub(super) fn intern_type(&mut self, name: String, ty: Type) -> TypeId {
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
        self.intern_type(format!("({})", names.join(",")), Type::Tuple(fields))
    }

    /// The `$` keeps it apart from the user's `Option`, which may be a type of their own.
    pub(super) fn option_type(&mut self, inner: TypeId) -> TypeId {
        self.intern_type(
            format!("$Option<{}>", self.type_names.values[inner]),
            Type::Option(inner),
        )
    }

    pub(super) fn error_type(&mut self) -> TypeId {
        self.intern_type("$error".into(), Type::SyntaxError)
    }

    /// What a parameter is, as a type.
    pub(super) fn argument_type(&mut self, argument: TermId) -> TypeId {
        self.term_infos[argument]
            .gives
            .ty()
            .unwrap_or_else(|| self.tuple_type(Vec::new()))
    }

    pub(super) fn written_type(&mut self, ty: &ast::Type, scope: &Scope) -> Yield {
        if let [only] = &ty.words[..]
            && let Some(argument) = scope.find(only)
        {
            return self.term_infos[argument].gives;
        }
        let mut arguments = Vec::new();
        let mut name = Vec::new();
        for (at, word) in ty.words.iter().enumerate() {
            // After `::` or `'`, a word is not a parameter.
            let free = at == 0 || !matches!(ty.words[at - 1].as_str(), ":" | "'");
            match scope.find(word).filter(|_| free) {
                Some(argument) if self.term_infos[argument].gives == Yield::Unknown => {
                    return Yield::Unknown;
                }
                Some(argument) => {
                    let argument = self.argument_type(argument);
                    arguments.push((word.clone(), argument));
                    name.push(self.type_names.values[argument].clone());
                }
                None => name.push(word.clone()),
            }
        }
        Yield::Value(self.intern_type(name.join(" "), Type::Written(ty.code, arguments)))
    }

    /// What `inner?` gives, or else a list of `inner`.
    pub(super) fn container(&mut self, inner: TermId, optional: bool) -> Yield {
        let gives = self.term_infos[inner].gives;
        if matches!(gives, Yield::Mixed | Yield::Unknown) {
            return gives;
        }
        let element = self.argument_type(inner);
        let ty = match optional {
            true => self.option_type(element),
            false => self.intern_type(
                format!("$Vec<{}>", self.type_names.values[element]),
                Type::Vec(element),
            ),
        };
        if matches!(gives, Yield::Value(_)) {
            Yield::Value(ty)
        } else {
            Yield::Hidden(ty)
        }
    }

    /// What a sequence in a group gives: its one value, or a tuple of its values.
    pub(super) fn sequence_yield(&mut self, terms: &[TermId]) -> Yield {
        let mut fields = Vec::new();
        for &term in terms {
            match self.term_infos[term].gives {
                Yield::Value(ty) => fields.push(ty),
                Yield::Nothing | Yield::Hidden(_) => {}
                other => return other,
            }
        }
        match fields[..] {
            [] => Yield::Nothing,
            [only] => Yield::Value(only),
            _ => Yield::Value(self.tuple_type(fields)),
        }
    }
}
