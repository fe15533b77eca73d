//! What each reduction computes. Lowering writes these plans, and the macro turns them into Rust.

use crate::ast::{Action, Name, Use};
use crate::index::{ActionId, Code, Loc, Nonterminal, Symbol, TypeId};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Semantics {
    pub types: Vec<Type>,
    pub actions: Vec<Signature>,
    /// The symbols that recovery may make up, by `%recover` or `%insert`, and how.
    pub supplies: Vec<(Symbol, ActionId)>,
    pub merges: Vec<(Nonterminal, ActionId)>,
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
    Position,
    Span,
}

/// An action as a function.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub action: Action,
    pub parameters: Vec<Parameter>,
    /// In place of the action's code, it gives the values at these positions.
    pub passes: Option<Vec<usize>>,
    /// It is no function, but part of a [`Finish`].
    pub is_deferred: bool,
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
    /// With one, `ty` is only what the value is made from.
    pub finish: Option<Finish>,
}

/// How the value of a group is made whose type is inferred. No stack can be declared for such a
/// type, so the stack has what its action needs, and that runs within the action around it.
#[derive(Clone, Debug)]
pub enum Finish {
    /// Of a tuple of one action's parameters and spans. With several, that is one of a tuple of
    /// options.
    Choices(Vec<ActionId>),
    Optional(Box<Finish>),
    List(Box<Finish>),
}

/// A position that `@L` or `@R` can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Start(usize),
    End(usize),
    /// Of whatever comes next, and of whatever came before. In a whole production, which is then
    /// empty, both are the start of the lookahead.
    Ahead,
    Behind,
}

impl Signature {
    /// The spans that it takes, after its values.
    pub fn spans(&self) -> impl Iterator<Item = Use> {
        let uses = self.action.uses.iter().map(|&(used, _)| used);
        uses.filter(|used| matches!(used, Use::Span(_) | Use::WholeSpan))
    }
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
    /// That of these positions.
    Span(Range<usize>),
    Bound(Bound),
    /// A default action's value, from this place, that the compiler must find to be of this type.
    Checked(Box<Value>, TypeId, Loc),
}

impl Value {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// Calls `change` with each part that has no parts.
    pub(crate) fn each_leaf(&mut self, change: &mut impl FnMut(&mut Self)) {
        match self {
            Self::Some(value) | Self::Checked(value, ..) => value.each_leaf(change),
            Self::Push(list, value) => {
                list.each_leaf(change);
                value.each_leaf(change);
            }
            Self::Tuple(values) => values.iter_mut().for_each(|it| it.each_leaf(change)),
            leaf => change(leaf),
        }
    }

    /// This value, once so many symbols and calls are put before its own.
    pub(crate) fn moved(&self, symbols: usize, calls: usize) -> Self {
        let mut moved = self.clone();
        moved.each_leaf(&mut |leaf| match leaf {
            Self::Symbol(at) | Self::Bound(Bound::Start(at) | Bound::End(at)) => *at += symbols,
            Self::Call(call) => *call += calls,
            Self::Span(range) => *range = range.start + symbols..range.end + symbols,
            _ => {}
        });
        moved
    }
}

impl Call {
    /// The positions of the production that a mention of a span stands for.
    pub fn covered(&self, used: Use) -> Range<usize> {
        match used {
            Use::Span(position) => self.positions[position].clone(),
            _ => self.whole.clone(),
        }
    }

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
