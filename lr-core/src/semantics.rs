//! What each reduction computes. Lowering writes these plans, and the macro turns them into Rust.

use crate::ast::{Action, Name};
use crate::index::{ActionId, Code, Loc, Symbol, TypeId};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Semantics {
    pub types: Vec<Type>,
    pub actions: Vec<Signature>,
    /// The symbols that recovery may make up, by `%recover` or `%insert`, and how.
    pub supplies: Vec<(Symbol, ActionId)>,
}

#[derive(Clone, Debug)]
pub enum Type {
    /// The user's text, with these parameters to fill in.
    Written(Code, Vec<(String, TypeId)>),
    Option(TypeId),
    Vec(TypeId),
    Tuple(Vec<TypeId>),
    /// The value of `error`.
    SyntaxError,
}

/// An action as a function.
#[derive(Clone, Debug)]
pub struct Signature {
    pub action: Action,
    pub parameters: Vec<Parameter>,
    /// A mid-rule action only borrows its parameters.
    pub borrows: bool,
    pub result: Option<TypeId>,
    /// What the rule's own parameters stand for, where the action mentions them as types.
    pub arguments: Vec<(String, TypeId)>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub position: usize,
    pub name: Option<Name>,
    /// The name serves something else too, so this action need not use it.
    pub optional: bool,
    pub ty: TypeId,
}

/// How a production makes its value. Its positions number `context` and then the right side.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    /// For a mid-rule action, the symbols before it. They stay on the stack.
    pub context: Vec<Symbol>,
    /// In order: those of inlined rules, then the alternative's own.
    pub calls: Vec<Call>,
    pub value: Option<Value>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub action: ActionId,
    /// One for each parameter.
    pub arguments: Vec<Value>,
    /// For each position of the written alternative, those of the production that it covers.
    pub positions: Vec<Range<usize>>,
    /// The positions of the production that the written alternative covers.
    pub whole: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// That of the symbol at this position.
    Symbol(usize),
    /// The result of this call of the recipe.
    Call(usize),
    None,
    Some(Box<Value>),
    EmptyList,
    Push(Box<Value>, Box<Value>),
    Tuple(Vec<Value>),
    /// A default action's value, from this place, that the compiler must find to be of this type.
    Checked(Box<Value>, TypeId, Loc),
}

impl Value {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// This value, once so many symbols and calls are put before its own.
    pub(crate) fn moved(&self, symbols: usize, calls: usize) -> Self {
        let inner = |value: &Self| Box::new(value.moved(symbols, calls));
        match self {
            Self::Symbol(position) => Self::Symbol(position + symbols),
            Self::Call(call) => Self::Call(call + calls),
            Self::None | Self::EmptyList => self.clone(),
            Self::Some(value) => Self::Some(inner(value)),
            Self::Push(list, value) => Self::Push(inner(list), inner(value)),
            Self::Tuple(values) => Self::Tuple(
                values
                    .iter()
                    .map(|value| value.moved(symbols, calls))
                    .collect(),
            ),
            Self::Checked(value, ty, loc) => Self::Checked(inner(value), *ty, *loc),
        }
    }
}

impl Call {
    pub(crate) fn moved(&self, symbols: usize, calls: usize) -> Self {
        let range = |range: &Range<usize>| range.start + symbols..range.end + symbols;
        Self {
            action: self.action,
            arguments: self
                .arguments
                .iter()
                .map(|value| value.moved(symbols, calls))
                .collect(),
            positions: self.positions.iter().map(range).collect(),
            whole: range(&self.whole),
        }
    }
}
