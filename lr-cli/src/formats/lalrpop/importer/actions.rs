//! The names and the action of a LALRPOP alternative.

use super::Translator;
use super::errors::{infallible, unwrapped};
use super::rules::{Written, passes, values};
use super::types::{UNIT, tuple};
use crate::formats::import::code;
use crate::formats::import::names::Namer;
use crate::formats::import::pieces::{Kind, pieces};
use crate::formats::lalrpop::reader::{
    Action, Alternative, Form, Rule, Selection, Symbol, selected,
};

/// The positions whose values its action reads, be that written or not.
pub fn read_positions(alternative: &Alternative, is_unit: bool) -> Vec<usize> {
    let symbols = &alternative.symbols;
    match &alternative.action {
        None if is_unit => Vec::new(),
        Some(action) if !action.code.contains("<>") => {
            let is_used = |&at: &usize| match &symbols[at].selection {
                Selection::Named(name) => code::uses(&code::statements(&action.code), name),
                Selection::Tuple(_) => true,
                Selection::Chosen | Selection::None => false,
            };
            (0..symbols.len()).filter(is_used).collect()
        }
        _ => selected(symbols),
    }
}

/// Whether the symbol at this position is optional or repeated tokens, and the action only asks
/// how many there are.
pub fn only_counts(alternative: &Alternative, at: usize) -> bool {
    let Symbol {
        selection, form, ..
    } = &alternative.symbols[at];
    let (Selection::Named(name), Form::Repeat(inner, _), Some(Action { code, .. })) =
        (selection, form, &alternative.action)
    else {
        return false;
    };
    let calls = [".is_some()", ".is_none()", ".is_empty()", ".len()"];
    let mut uses = pieces(code).filter(|piece| piece.text == name);
    matches!(inner.form, Form::Terminal(_))
        && !code.contains("<>")
        && !code::formats(code, name)
        && uses.all(|it| calls.iter().any(|call| code[it.end()..].starts_with(call)))
}

/// What the symbols that are read are called. In a format string `$1` would be only text.
fn names(symbols: &[Symbol], read: &[usize], code: &str) -> Vec<Selection> {
    let is_in_text = pieces(code).any(|it| it.kind == Kind::String && it.text.contains("<>"));
    let mut namer = Namer::beside(code);
    let name = |&at: &usize| match &symbols[at].selection {
        Selection::None | Selection::Chosen if is_in_text => Selection::Named(namer.name("value")),
        selection => selection.clone(),
    };
    read.iter().map(name).collect()
}

/// With the selected values for each `<>`, or with one for each if there are several.
fn fill(code: &str, values: &[String], are_named: bool) -> String {
    if are_named || code.matches("<>").count() != values.len() {
        return code.replace("<>", &values.join(", "));
    }
    let values = values.iter().map(String::as_str).chain([""]);
    let parts = code.split("<>").zip(values);
    parts.flat_map(|(text, value)| [text, value]).collect()
}

/// Gives the symbols their names, and puts what they stand for in the place of `<>`.
fn bind(symbols: &[Symbol], written: &mut [Written], read: &[usize], code: &str) -> String {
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

impl Translator<'_> {
    /// The symbols of an alternative, and its action if it needs one.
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
                // With another type, the action is where the value is coerced.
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
                        .reach(bind(symbols, &mut written, &read, &code), |_| "")
                })
            }
        };
        (written.into_iter().map(|it| it.text).collect(), code)
    }
}
