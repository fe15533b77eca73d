//! The derivation of a parse, built as actions would build their values.

use crate::interpreter::{Event, Observer};
use lr_generator::grammar::Symbol;
use lr_generator::index::{Production, Terminal};
use lr_runtime::Span;
use std::cell::RefCell;

#[derive(Clone, Copy)]
pub struct StepId(pub usize);

pub enum Step {
    /// A token that has no text has an empty span.
    Token(Terminal, Span),
    /// What recovery made up.
    Supplied(Symbol),
    /// Of a phrase whose readings were merged, this is the first.
    Phrase {
        production: Production,
        children: Vec<StepId>,
        readings: usize,
    },
}

#[derive(Default)]
pub struct Derivation {
    /// Each comes after its children.
    pub steps: Vec<Step>,
    /// One for each symbol on the parser's stack.
    pub stack: Vec<StepId>,
    /// How many tokens have been shifted.
    pub tokens: usize,
    kept: Vec<StepId>,
}

impl Derivation {
    fn push(&mut self, step: Step) {
        self.stack.push(StepId(self.steps.len()));
        self.steps.push(step);
    }

    fn merge(&mut self) {
        // The later reading was reduced just now, so nothing refers to it.
        self.stack.pop();
        self.steps.pop();
        if let Some(first) = self.stack.last()
            && let Step::Phrase { readings, .. } = &mut self.steps[first.0]
        {
            *readings += 1;
        }
    }
}

impl Observer for Derivation {
    fn observe(&mut self, event: Event) {
        match event {
            Event::Shift(terminal, span) => {
                self.tokens += 1;
                self.push(Step::Token(terminal, span));
            }
            Event::Supply(symbol) => self.push(Step::Supplied(symbol)),
            Event::Reduce(production, length) => {
                let children = self.stack.split_off(self.stack.len() - length);
                self.push(Step::Phrase {
                    production,
                    children,
                    readings: 1,
                });
            }
            Event::Discard => drop(self.stack.pop()),
            Event::Keep => self.kept.extend(self.stack.last()),
            Event::Reuse(number) => self.stack.push(self.kept[number]),
            Event::Forget => self.kept.clear(),
            Event::Merge => self.merge(),
        }
    }
}

/// For a derivation that is read while it grows, if there is one.
impl Observer for Option<&RefCell<Derivation>> {
    fn observe(&mut self, event: Event) {
        if let Some(derivation) = self {
            derivation.borrow_mut().observe(event);
        }
    }
}
