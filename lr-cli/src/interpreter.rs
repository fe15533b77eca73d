//! Runs tables that were built just now on the real driver, with terminals for tokens and no
//! values.

use lr_core::encode::Encoded;
use lr_runtime::__private::{
    self, Actions, Automaton, Classifier, Failure, Generated, Production, Supplies, Tables,
    Terminal, Values,
};
use lr_runtime::{Grammar, Parser, Recoverable, Start, Traced};
use std::convert::Infallible;

pub struct Interpreter(&'static Tables);

/// The driver takes tables that live for ever, so these are leaked.
pub fn load(encoded: Encoded) -> &'static Tables {
    let names = encoded.names.into_iter().map(|name| &*name.leak());
    let names = names.collect::<Vec<_>>().leak();
    Box::leak(Box::new(Tables::new(encoded.bytes.leak(), names)))
}

pub fn parser(tables: &'static Tables) -> Parser<'static, Interpreter> {
    __private::parser(Interpreter(tables), __private::no_context())
}

impl Automaton for Interpreter {
    const LOOKS_AHEAD: bool = true;

    fn tables(&self) -> &'static Tables {
        self.0
    }
}

impl Classifier for Interpreter {
    type Token = Terminal;
    const FALLS_BACK: bool = true;

    fn classify(token: &Terminal) -> Terminal {
        *token
    }

    fn matches(_: &Terminal, _: Terminal) -> bool {
        true
    }
}

impl Actions for Interpreter {
    type Context = ();
    type Error = Infallible;
    type Position = usize;
    const SPANS: bool = false;

    fn shift(&mut self, _: Terminal, _: Terminal) -> Option<()> {
        Some(())
    }

    fn reduce(_: &mut Values<Self>, _: Production, _: usize) -> Result<(), Failure<Self>> {
        Ok(())
    }
}

impl Generated for Interpreter {}
impl Supplies for Interpreter {}

impl Grammar for Interpreter {
    type Token = Terminal;
    type Context = ();
    type ActionError = Infallible;
    type Position = usize;
    type __Generated = Self;
}

impl Start for Interpreter {
    type Output = ();

    fn output(_: &mut Self) {}
}

impl Recoverable for Interpreter {}
impl Traced for Interpreter {}
