//! The intermediate results of expansion.
//!
//! A [`Fragment`] is a sequence of plain symbols that may become a production or part of one.
//! Fragments are concatenated in a [`PartialFragment`], which renumbers the positions that their
//! values refer to. A [`CartesianProduct`] holds one of those for each combination of expansions.

use crate::grammar::{MessageSite, ShiftDirective};
use crate::index::{LevelId, Loc, Symbol};
use crate::semantics::{Call, Value};
use lr_tables::{Label, Mark};
use std::ops::Range;

/// One expansion of a term or of a sequence of terms, with the computation of its value.
#[derive(Clone, Default)]
pub struct Fragment {
    pub symbols: Vec<Symbol>,
    pub calls: Vec<Call>,
    pub value: Option<Value>,
    /// `Some` if the fragment has a `%prec`. The inner option is the level, which a token may lack.
    pub prec: Option<Option<LevelId>>,
    pub shift_directives: Vec<ShiftDirective>,
    pub errok: bool,
    pub dprec: Option<u16>,
    pub marks: Vec<Mark>,
    pub messages: Vec<MessageSite>,
    /// The location of the alternative, if the fragment is the expansion of a whole alternative.
    pub loc: Option<Loc>,
}

/// One expansion of a sequence, while its parts are being appended from left to right.
#[derive(Clone, Default)]
pub struct PartialFragment {
    pub fragment: Fragment,
    /// The value of each part so far.
    pub values: Vec<Option<Value>>,
    /// For each part, its range in the symbols of `fragment`.
    pub positions: Vec<Range<usize>>,
    /// For each part, its range in the calls of `fragment`.
    pub calls: Vec<Range<usize>>,
}

/// All expansions of a sequence so far: one for each way to choose an expansion of every part.
pub struct CartesianProduct {
    pub partials: Vec<PartialFragment>,
    /// The factor by which optionals and groups have multiplied the number of expansions. Unlike
    /// inlined rules, they can become helper nonterminals when this grows too large.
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

    /// Wraps the whole fragment in a node or a field of the tree, if there is a `label`.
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

impl PartialFragment {
    pub fn push(&mut self, part: &Fragment) {
        let whole = &mut self.fragment;
        let symbols = whole.symbols.len();
        let calls = whole.calls.len();
        whole.symbols.extend_from_slice(&part.symbols);
        whole
            .calls
            .extend(part.calls.iter().map(|call| call.moved(symbols, calls)));
        whole.prec = part.prec.or(whole.prec);
        // A `%shift` applies to the reduction at the end of its alternative, so it is dropped once
        // more symbols follow.
        if !part.symbols.is_empty() {
            whole.shift_directives.clear();
        }
        whole
            .shift_directives
            .extend_from_slice(&part.shift_directives);
        whole.errok |= part.errok;
        whole.dprec = part.dprec.or(whole.dprec);
        whole.marks.extend(part.marks.iter().map(|&mark| Mark {
            at: mark.at + symbols,
            ..mark
        }));
        whole
            .messages
            .extend(part.messages.iter().map(|&site| MessageSite {
                start: site.start + symbols,
                dot: site.dot + symbols,
                ..site
            }));
        self.calls.push(calls..whole.calls.len());
        self.values
            .push(part.value.as_ref().map(|value| value.moved(symbols, calls)));
        self.positions.push(symbols..whole.symbols.len());
    }

    /// Returns the value of the part at `position`, or `()` if it has none.
    pub fn value(&self, position: usize) -> Value {
        self.values[position].clone().unwrap_or(Value::UNIT)
    }
}

impl CartesianProduct {
    pub fn new() -> Self {
        Self {
            partials: vec![PartialFragment::default()],
            optional: 1,
        }
    }
}
