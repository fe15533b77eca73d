//! S.

use super::groups::Shape;
use super::translator::Translator;
use super::types::UNIT;
use super::usage::Use;
use crate::formats::lalrpop::reader::{Form, Rule, Symbol, selected};

/// What lr makes of a symbol, where no action says what to do with it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gives {
    Nothing,
    /// A parameter, which has a value if its argument has.
    Argument,
    /// Something made of a parameter.
    Unsure,
    Value,
}

pub struct Written {
    pub text: String,
    gives: Gives,
    /// Its type is `()`, so it has no value that could be named.
    pub is_unit: bool,
}

/// Whether lr, with no action, passes on just the values at these positions.
pub fn passes(symbols: &[Written], positions: &[usize]) -> bool {
    symbols
        .iter()
        .enumerate()
        .all(|(at, symbol)| match symbol.gives {
            Gives::Nothing => !positions.contains(&at),
            Gives::Argument => positions == [at],
            Gives::Unsure => false,
            Gives::Value => positions.contains(&at),
        })
}

/// The value at each of these positions.
pub fn values(symbols: &[Written], positions: &[usize]) -> Vec<String> {
    let value = |&at: &usize| match symbols[at].is_unit {
        true => UNIT.into(),
        false => format!("${}", at + 1),
    };
    positions.iter().map(value).collect()
}

impl Translator<'_> {
    pub(super) fn sequence(&self, rule: &Rule, symbols: &[Symbol], read: &[usize]) -> Vec<Written> {
        let written = |(at, symbol)| self.symbol(rule, symbol, read.contains(&at));
        symbols.iter().enumerate().map(written).collect()
    }

    fn symbol(&self, rule: &Rule, symbol: &Symbol, is_read: bool) -> Written {
        let ty = self.types.of(symbol);
        let (text, gives) = match &symbol.form {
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
                    UNIT => (text, Gives::Nothing),
                    _ if rule.parameters.contains(&ty) => (text, Gives::Argument),
                    _ => (text, Gives::Value),
                }
            }
            Form::Parameter(name) => (name.clone(), Gives::Argument),
            Form::Terminal(terminal) => {
                let has_value = self.types.has_own_value(terminal)
                    || self.usage.terminal(terminal) == Use::Read;
                let gives = if has_value {
                    Gives::Value
                } else {
                    Gives::Nothing
                };
                (self.tokens.written(terminal), gives)
            }
            Form::Group(symbols) => self.group(rule, symbols, is_read),
            Form::Repeat(inner, sign) => {
                let Written { text, gives, .. } = self.symbol(rule, inner, is_read);
                let gives = if gives == Gives::Argument {
                    Gives::Unsure
                } else {
                    gives
                };
                (format!("{text}{sign}"), gives)
            }
            Form::Bound(text) => (text.to_string(), Gives::Value),
            Form::Error => {
                let recovery = self.errors.recovery.as_ref().filter(|_| is_read);
                (recovery.map_or("error", |it| &it.rule).into(), Gives::Value)
            }
        };
        let is_unit = ty == UNIT;
        Written {
            text,
            gives,
            is_unit,
        }
    }

    fn group(&self, rule: &Rule, symbols: &[Symbol], is_read: bool) -> (String, Gives) {
        let kept = selected(symbols);
        let parts = self.sequence(rule, symbols, if is_read { &kept } else { &[] });
        let texts: Vec<_> = parts.iter().map(|it| it.text.as_str()).collect();
        let gives = |at: &[usize]| at.iter().map(|&at| parts[at].gives).max();
        let is_marked = kept.len() < symbols.len();
        if passes(&parts, &kept) || !(is_read || is_marked) {
            let gives = gives(&Vec::from_iter(0..parts.len()));
            return (
                format!("({})", texts.join(" ")),
                gives.unwrap_or(Gives::Nothing),
            );
        }
        let gives = match kept[..] {
            [only] if parts[only].gives == Gives::Nothing && !parts[only].is_unit => Gives::Unsure,
            [only] => parts[only].gives,
            _ => Gives::Value,
        };
        let shape = Shape {
            length: parts.len(),
            kept,
        };
        let text = format!("{}<{}>", shape.name(), texts.join(", "));
        self.shapes.borrow_mut().insert(shape);
        (text, gives)
    }
}
