//! Runs tables that were built just now on the real driver, with token kinds for tokens and no values.

use lr_core::encode::Encoded;
use lr_core::index::Terminal;
use lr_runtime::__private::{self, Failure, Reduced, Spans, Tables};
use lr_runtime::{Grammar, Parser, Recoverable, Start, Traced};
use std::convert::Infallible;

pub struct Interpreter;

/// The driver takes tables that live for ever, so these are leaked.
pub fn load(encoded: Encoded) -> &'static Tables {
    let names: Vec<_> = encoded
        .names
        .into_iter()
        .map(|name| &*name.leak())
        .collect();
    Box::leak(Box::new(Tables::new(encoded.bytes.leak(), names.leak())))
}

pub fn parser(tables: &'static Tables) -> Parser<'static, Interpreter> {
    __private::parser(tables, __private::no_context())
}

impl Grammar for Interpreter {
    type Token = Terminal;
    type Context = ();
    type ActionError = Infallible;
    type Position = usize;
    type Values = &'static Tables;
    const SPANS: bool = false;

    fn tables(values: &Self::Values) -> &'static Tables {
        values
    }

    fn classify(token: &Terminal) -> usize {
        token.index()
    }

    fn matches(_: &Terminal, _: usize) -> bool {
        true
    }

    fn shift(_: &mut Self::Values, _: usize, _: Terminal) -> bool {
        true
    }

    fn reduce(
        tables: &mut Self::Values,
        rule: usize,
        _: Spans<usize>,
        (): &mut (),
    ) -> Result<Reduced, Failure<Infallible, usize>> {
        Ok(tables.reduced(rule))
    }
}

impl Start for Interpreter {
    type Output = ();

    fn output(_: &mut Self::Values) {}
}

impl Recoverable for Interpreter {}
impl Traced for Interpreter {}
