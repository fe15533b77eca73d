//! Sequences of plain symbols, each with the plan for its value.

use crate::grammar::ShiftMark;
use crate::index::{LevelId, Loc, Symbol};
use crate::semantics::{Call, Value};
use lr_tables::{Label, Mark};
use std::ops::Range;

/// One way to write out a term or a sequence of terms.
#[derive(Clone, Default)]
pub struct Fragment {
    pub symbols: Vec<Symbol>,
    pub calls: Vec<Call>,
    pub value: Option<Value>,
    /// What a `%prec` in it gives.
    pub prec: Option<Option<LevelId>>,
    pub shift_marks: Vec<ShiftMark>,
    pub errok: bool,
    pub dprec: Option<u16>,
    pub marks: Vec<Mark>,
    /// The alternative that it came from, if it is a whole one.
    pub loc: Option<Loc>,
}

/// A sequence being written out, with the value and the positions of each of its parts so far.
#[derive(Clone, Default)]
pub struct Partial {
    pub fragment: Fragment,
    pub values: Vec<Option<Value>>,
    pub positions: Vec<Range<usize>>,
    pub calls: Vec<Range<usize>>,
}

/// Every way to write out a sequence so far.
pub struct Product {
    pub partials: Vec<Partial>,
    /// How many of those ways come from parts that could have been helper rules.
    pub optional: usize,
}

impl Fragment {
    pub fn of(symbol: Symbol, valued: bool) -> Self {
        Self {
            symbols: vec![symbol],
            value: valued.then_some(Value::Symbol(0)),
            ..Self::default()
        }
    }

    /// Puts all of it in a node or a field.
    pub fn labelled(mut self, label: Option<Label>) -> Self {
        if let Some(label) = label {
            self.marks.insert(
                0,
                Mark {
                    at: 0,
                    label: Label::Open,
                },
            );
            self.marks.push(Mark {
                at: self.symbols.len(),
                label,
            });
        }
        self
    }
}

impl Partial {
    pub fn push(&mut self, part: &Fragment) {
        let whole = &mut self.fragment;
        let symbols = whole.symbols.len();
        let calls = whole.calls.len();
        whole.symbols.extend_from_slice(&part.symbols);
        whole
            .calls
            .extend(part.calls.iter().map(|call| call.moved(symbols, calls)));
        whole.prec = part.prec.or(whole.prec);
        // A `%shift` is about finishing, so it counts only in the part that comes last.
        if !part.symbols.is_empty() {
            whole.shift_marks.clear();
        }
        whole.shift_marks.extend_from_slice(&part.shift_marks);
        whole.errok |= part.errok;
        whole.dprec = part.dprec.or(whole.dprec);
        whole.marks.extend(part.marks.iter().map(|&mark| Mark {
            at: mark.at + symbols,
            ..mark
        }));
        self.calls.push(calls..whole.calls.len());
        self.values
            .push(part.value.as_ref().map(|value| value.moved(symbols, calls)));
        self.positions.push(symbols..whole.symbols.len());
    }

    /// The value at a position, or `()`.
    pub fn value(&self, position: usize) -> Value {
        self.values[position].clone().unwrap_or(Value::UNIT)
    }
}

impl Product {
    pub fn new() -> Self {
        Self {
            partials: vec![Partial::default()],
            optional: 1,
        }
    }
}
