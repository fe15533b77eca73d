//! Translates the symbols of a LALRPOP alternative. It also works out which of them have a value in
//! lr, which decides whether an alternative or a group needs an explicit action.

use super::groups::GroupShape;
use super::translator::LalrpopTranslator;
use super::types::UNIT;
use super::usage::Use;
use crate::formats::lalrpop::reader::{Form, Rule, Symbol, selected};

/// Whether a symbol contributes a value to lr's default action.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum DefaultValue {
    Nothing,
    /// The symbol is a parameter, so it has a value exactly if its argument has one.
    Argument,
    /// It cannot be known whether the symbol has a value, as for a repetition of a parameter.
    Unsure,
    Value,
}

pub struct TranslatedSymbol {
    pub text: String,
    default_value: DefaultValue,
    /// Whether the symbol's type is `()`, in which case it has no value that an action could name.
    pub is_unit: bool,
}

/// Whether lr's default action would produce exactly the values at these positions.
pub fn passes(symbols: &[TranslatedSymbol], positions: &[usize]) -> bool {
    symbols
        .iter()
        .enumerate()
        .all(|(at, symbol)| match symbol.default_value {
            DefaultValue::Nothing => !positions.contains(&at),
            DefaultValue::Argument => positions == [at],
            DefaultValue::Unsure => false,
            DefaultValue::Value => positions.contains(&at),
        })
}

/// Returns the expression for the value at each of these positions.
pub fn values(symbols: &[TranslatedSymbol], positions: &[usize]) -> Vec<String> {
    let value = |&at: &usize| match symbols[at].is_unit {
        true => UNIT.into(),
        false => format!("${}", at + 1),
    };
    positions.iter().map(value).collect()
}

impl LalrpopTranslator<'_> {
    pub(super) fn sequence(
        &self,
        rule: &Rule,
        symbols: &[Symbol],
        read: &[usize],
    ) -> Vec<TranslatedSymbol> {
        let written = |(at, symbol)| self.symbol(rule, symbol, read.contains(&at));
        symbols.iter().enumerate().map(written).collect()
    }

    fn symbol(&self, rule: &Rule, symbol: &Symbol, is_read: bool) -> TranslatedSymbol {
        let ty = self.types.of(symbol);
        let (text, default_value) = match &symbol.form {
            Form::Rule(name, arguments) => {
                let argument = |(number, argument)| {
                    let is_read = self.usage.slot((name, number)) == Use::Read;
                    self.symbol(rule, argument, is_read).text
                };
                let text = match &Vec::from_iter(arguments.iter().enumerate().map(argument))[..] {
                    [] => name.clone(),
                    arguments => format!("{name}<{}>", arguments.join(", ")),
                };
                match ty.as_str() {
                    UNIT => (text, DefaultValue::Nothing),
                    _ if rule.parameters.contains(&ty) => (text, DefaultValue::Argument),
                    _ => (text, DefaultValue::Value),
                }
            }
            Form::Parameter(name) => (name.clone(), DefaultValue::Argument),
            Form::Terminal(terminal) => {
                let has_value = self.types.has_own_value(terminal)
                    || self.usage.terminal(terminal) == Use::Read;
                let default_value = if has_value {
                    DefaultValue::Value
                } else {
                    DefaultValue::Nothing
                };
                (self.tokens.written(terminal), default_value)
            }
            Form::Group(symbols) => self.group(rule, symbols, is_read),
            Form::Repeat(inner, sign) => {
                let TranslatedSymbol {
                    text,
                    default_value,
                    ..
                } = self.symbol(rule, inner, is_read);
                let default_value = if default_value == DefaultValue::Argument {
                    DefaultValue::Unsure
                } else {
                    default_value
                };
                (format!("{text}{sign}"), default_value)
            }
            Form::Bound(text) => (text.to_string(), DefaultValue::Value),
            Form::Error => {
                let recovery = self.errors.recovery.as_ref().filter(|_| is_read);
                (
                    recovery.map_or("error", |it| &it.rule).into(),
                    DefaultValue::Value,
                )
            }
        };
        let is_unit = ty == UNIT;
        TranslatedSymbol {
            text,
            default_value,
            is_unit,
        }
    }

    fn group(&self, rule: &Rule, symbols: &[Symbol], is_read: bool) -> (String, DefaultValue) {
        let kept = selected(symbols);
        let parts = self.sequence(rule, symbols, if is_read { &kept } else { &[] });
        let texts: Vec<_> = parts.iter().map(|it| it.text.as_str()).collect();
        let default_value = |at: &[usize]| at.iter().map(|&at| parts[at].default_value).max();
        let is_marked = kept.len() < symbols.len();
        if passes(&parts, &kept) || !(is_read || is_marked) {
            let default_value = default_value(&Vec::from_iter(0..parts.len()));
            return (
                format!("({})", texts.join(" ")),
                default_value.unwrap_or(DefaultValue::Nothing),
            );
        }
        let default_value = match kept[..] {
            [only]
                if parts[only].default_value == DefaultValue::Nothing && !parts[only].is_unit =>
            {
                DefaultValue::Unsure
            }
            [only] => parts[only].default_value,
            _ => DefaultValue::Value,
        };
        let shape = GroupShape {
            length: parts.len(),
            kept,
        };
        let text = format!("{}<{}>", shape.name(), texts.join(", "));
        self.shapes.borrow_mut().insert(shape);
        (text, default_value)
    }
}
