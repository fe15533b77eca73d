//! Describes what each reduction computes, independently of Rust's syntax.
//!
//! Each action has a [`Signature`], as if it were a function. Each production has a [`Recipe`],
//! which lists the actions to call and builds the resulting [`Value`]. Lowering produces these, and
//! the macro generates Rust from them.

use crate::ast::{Action, Name, Use};
use crate::index::{ActionId, Code, Loc, Nonterminal, Symbol, TypeId};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Semantics {
    pub types: Vec<ValueType>,
    pub actions: Vec<Signature>,
    /// The symbols that error recovery may insert, each with the `%recover` or `%insert` action
    /// that makes its placeholder value.
    pub placeholders: Vec<(Symbol, ActionId)>,
    /// The nonterminals that have a `%merge`, each with its action.
    pub merges: Vec<(Nonterminal, ActionId)>,
}

/// The type of a semantic value.
#[derive(Clone, Debug)]
pub enum ValueType {
    /// A type that the user wrote, with the type to substitute for each rule parameter in it.
    Written(Code, Vec<(String, TypeId)>),
    Option(TypeId),
    Vec(TypeId),
    Tuple(Vec<TypeId>),
    /// The type of the value of `error`.
    SyntaxError,
    /// The type of `@L` and `@R`.
    Position,
    Span,
}

/// An action, with the parameters and the result that it has as a function.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub action: Action,
    pub parameters: Vec<Parameter>,
    /// If this is set, the user wrote no code, and the action returns the values at these
    /// positions.
    pub passes: Option<Vec<usize>>,
    /// Whether the action runs inside another as part of a [`DeferredValue`], and so is not
    /// generated as a function of its own.
    pub is_deferred: bool,
    /// Whether the action only borrows its parameters, as a mid-rule action does.
    pub borrows: bool,
    pub result: Option<TypeId>,
    /// The type that each parameter of the rule stands for, since the code may use them as types.
    pub arguments: Vec<(String, TypeId)>,
}

/// A value that an action takes.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The position of the element in the alternative, counted from 0.
    pub position: usize,
    pub name: Option<Name>,
    /// Whether the action may leave the name unused without a warning, because it has another
    /// purpose too.
    pub optional: bool,
    pub ty: TypeId,
    /// If this is set, `ty` is the type of the inputs on the stack, and the action first computes
    /// the real value from them.
    pub deferred: Option<DeferredValue>,
}

/// Says how to compute the value of a group whose type is inferred.
///
/// The macro cannot declare a value stack for a type that it does not know. So the stack holds the
/// inputs of the group's action, and that action is deferred: it runs inside the action of the
/// enclosing alternative, where the compiler can infer its type.
#[derive(Clone, Debug)]
pub enum DeferredValue {
    /// The action of each alternative of the group. With one action, the stack holds a tuple of its
    /// parameters and spans. With several, it holds a tuple with an `Option` of such a tuple for
    /// each, of which exactly one is `Some`.
    Alternatives(Vec<ActionId>),
    /// The stack holds an `Option` of the inputs of the inner value.
    Optional(Box<DeferredValue>),
    /// The stack holds a `Vec` of the inputs of the inner value.
    List(Box<DeferredValue>),
}

/// The input position that an `@L` or an `@R` evaluates to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// The start of the symbol at this index in the production.
    Start(usize),
    /// The end of the symbol at this index in the production.
    End(usize),
    /// The start of whatever comes next. This is an `@L` that has no neighbouring symbol yet.
    Ahead,
    /// The end of whatever came before. This is an `@R` that has no neighbouring symbol yet. If the
    /// production turns out to be empty, both this and `Ahead` are the start of the lookahead.
    Behind,
}

impl Signature {
    /// Returns the spans that the action takes as parameters, after its values.
    pub fn spans(&self) -> impl Iterator<Item = Use> {
        let uses = self.action.uses.iter().map(|&(used, _)| used);
        uses.filter(|used| matches!(used, Use::Span(_) | Use::WholeSpan))
    }
}

/// Says how a reduction computes the value of its left side. Positions in a recipe count the
/// symbols of `context` first, and then those of the right side.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    /// For a mid-rule action, the symbols before it in its alternative. They stay on the stack.
    pub context: Vec<Symbol>,
    /// The actions to run, in order: those of inlined rules, and then the alternative's own.
    pub calls: Vec<Call>,
    pub value: Option<Value>,
}

/// A call of an action during a reduction.
#[derive(Clone, Debug)]
pub struct Call {
    pub action: ActionId,
    /// One argument for each parameter of the action.
    pub arguments: Vec<Value>,
    /// For each element of the action's alternative, the range of positions in the production that
    /// it expanded to.
    pub positions: Vec<Range<usize>>,
    /// The range of positions in the production that the action's whole alternative expanded to.
    pub whole: Range<usize>,
}

/// An expression that is evaluated during a reduction.
#[derive(Clone, Debug)]
pub enum Value {
    /// The value of the symbol at this position.
    Symbol(usize),
    /// The result of the call with this index in the recipe.
    Call(usize),
    None,
    Some(Box<Value>),
    EmptyList,
    /// A list with one more element appended.
    Push(Box<Value>, Box<Value>),
    Tuple(Vec<Value>),
    /// The span of the symbols at these positions.
    Span(Range<usize>),
    Bound(Bound),
    /// A value that a default action passes on, whose type is spelled differently from the rule's.
    /// The compiler must check that it has the given type, and report a mismatch at the location.
    Checked(Box<Value>, TypeId, Loc),
}

impl Value {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    /// Calls `change` with each leaf of this expression.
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

    /// Returns this value renumbered for a production in which `symbols` more symbols and `calls`
    /// more calls come before it.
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
    /// Returns the range of positions in the production that an `@n` or an `@$` covers.
    pub fn covered(&self, used: Use) -> Range<usize> {
        match used {
            Use::Span(position) => self.positions[position].clone(),
            _ => self.whole.clone(),
        }
    }

    /// Returns this call renumbered as [`Value::moved`] does.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moving_a_value_renumbers_its_symbols_and_its_calls_separately() {
        let value = Value::Push(Box::new(Value::Symbol(1)), Box::new(Value::Call(0)));
        let Value::Push(list, element) = value.moved(3, 2) else {
            panic!("the value changed its form");
        };
        assert!(matches!(
            (*list, *element),
            (Value::Symbol(4), Value::Call(2))
        ));
    }
}
