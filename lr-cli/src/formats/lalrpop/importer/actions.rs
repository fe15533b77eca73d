//! Translates the action of a LALRPOP alternative. Named symbols become `name=symbol`, and `<>` is
//! replaced by the selected values. An action is left out if lr's default action would do the same.

use super::errors::{infallible, unwrapped};
use super::symbols::{TranslatedSymbol, passes, values};
use super::translator::LalrpopTranslator;
use super::types::{UNIT, tuple};
use super::usage::read_positions;
use crate::formats::import::code;
use crate::formats::import::names::Namer;
use crate::formats::import::rust_tokens::{RustTokenKind, tokenize};
use crate::formats::lalrpop::reader::{Alternative, Rule, Selection, Symbol};

/// Returns the binding of each symbol that is read. If `<>` occurs in a format string, unnamed
/// symbols get names, because `$1` would not be substituted there.
fn names(symbols: &[Symbol], read: &[usize], code: &str) -> Vec<Selection> {
    let is_in_text =
        tokenize(code).any(|it| it.kind == RustTokenKind::String && it.text.contains("<>"));
    let mut namer = Namer::avoiding_names_in(code);
    let name = |&at: &usize| match &symbols[at].selection {
        Selection::None | Selection::Chosen if is_in_text => Selection::Named(namer.name("value")),
        selection => selection.clone(),
    };
    read.iter().map(name).collect()
}

/// Replaces each `<>` with the list of all the values. If the values are unnamed and there are as
/// many `<>` as values, each gets one value instead.
fn fill(code: &str, values: &[String], are_named: bool) -> String {
    if are_named || code.matches("<>").count() != values.len() {
        return code.replace("<>", &values.join(", "));
    }
    let values = values.iter().map(String::as_str).chain([""]);
    let parts = code.split("<>").zip(values);
    parts.flat_map(|(text, value)| [text, value]).collect()
}

/// Adds the bindings to the translated symbols, and returns the code with `<>` replaced.
fn bind(
    symbols: &[Symbol],
    written: &mut [TranslatedSymbol],
    read: &[usize],
    code: &str,
) -> String {
    let mut statements = String::new();
    let mut values = values(written, read);
    let names = names(symbols, read, code);
    for ((&at, name), value) in read.iter().zip(names).zip(&mut values) {
        match name {
            Selection::Named(name) if !written[at].is_unit => {
                written[at].text.insert_str(0, &format!("{name}="));
                *value = name;
            }
            Selection::Named(pattern) | Selection::Tuple(pattern) => {
                statements += &format!("let {pattern} = {value};\n");
                *value = pattern.replace("mut ", "");
            }
            Selection::None | Selection::Chosen => {}
        }
    }
    let is_named = |it: &Symbol| matches!(it.selection, Selection::Named(_) | Selection::Tuple(_));
    statements + &fill(code, &values, symbols.iter().any(is_named))
}

impl LalrpopTranslator<'_> {
    /// Returns the translated symbols of an alternative, and its action if it needs one.
    pub(super) fn action(
        &self,
        rule: &Rule,
        alternative: &Alternative,
        ty: &str,
    ) -> (Vec<String>, Option<String>) {
        let symbols = &alternative.symbols;
        let read = read_positions(alternative, ty == UNIT);
        let mut written = self.sequence(rule, symbols, &read);
        let is_plain = read.len() == 1 && passes(&written, &read);
        let code = match &alternative.action {
            None if ty == UNIT || is_plain => None,
            None => Some(tuple(&values(&written, &read))),
            Some(action) => {
                let code = code::statements(&action.code);
                let only = read.first().map(|&at| &symbols[at]);
                // An action that only returns its one symbol can be dropped, unless the types
                // differ, in which case the action performs a coercion.
                let passes_on = only.is_some_and(|it| {
                    (code == "<>" || it.selection == Selection::Named(code.clone()))
                        && self.types.of(it) == ty
                });
                let is_idle = ty == UNIT && (code == UNIT || code.is_empty());
                (action.is_fallible || !(is_idle || (is_plain && passes_on))).then(|| {
                    let code = match &self.errors.failure {
                        _ if action.is_fallible => unwrapped(&code),
                        Some(_) => infallible(code, rule.parameters.is_empty().then_some(ty)),
                        None => code,
                    };
                    self.context
                        .bind_parameters(bind(symbols, &mut written, &read, &code), |_| "")
                })
            }
        };
        (written.into_iter().map(|it| it.text).collect(), code)
    }
}
