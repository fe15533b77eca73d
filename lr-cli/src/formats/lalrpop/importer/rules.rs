//! The rules of a LALRPOP file, and their symbols.

use super::Translator;
use super::types::{UNIT, tuple};
use super::usage::Use;
use crate::formats::import::module::{self, Line, Origin};
use crate::formats::lalrpop::reader::{
    Alternative, Condition, Form, Rule, Symbol, Terminal, Test, selected,
};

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
    pub(super) fn rules(&self) -> Vec<module::Rule> {
        let mut rules: Vec<_> = self.file.rules.iter().map(|it| self.rule(it)).collect();
        let origin = || Origin::Grammar(self.file.keyword.clone());
        rules.extend(self.shapes.take().iter().map(|it| it.rule(origin())));
        rules.extend(self.recovery_rule());
        rules
    }

    fn rule(&self, rule: &Rule) -> module::Rule {
        let ty = self.types.of_rule(rule);
        let mut text = if rule.inline { "%inline " } else { "" }.to_owned() + &rule.name;
        if !rule.parameters.is_empty() {
            text += &format!("<{}>", rule.parameters.join(", "));
        }
        if ty != UNIT {
            text += &format!(" -> {ty}");
        }
        let alternatives = rule.alternatives.iter();
        module::Rule {
            head: Line {
                comments: rule.comments.clone(),
                attributes: rule.cfgs.clone(),
                origin: Origin::Grammar(rule.range.clone()),
                text,
            },
            alternatives: alternatives
                .filter_map(|it| self.alternative(rule, it, &ty))
                .collect(),
        }
    }

    /// It is `None` if no argument meets its condition.
    fn alternative(
        &self,
        rule: &Rule,
        alternative: &Alternative,
        ty: &str,
    ) -> Option<module::Alternative> {
        let (mut words, action) = self.action(rule, alternative, ty);
        if words.is_empty() {
            words.push("%empty".into());
        }
        if let Some(condition) = &alternative.condition {
            words.push(self.condition(condition)?);
        }
        Some(module::Alternative {
            comments: alternative.comments.clone(),
            attributes: alternative.cfgs.clone(),
            origin: Origin::Grammar(alternative.range.clone()),
            words,
            action,
        })
    }

    fn condition(&self, condition: &Condition) -> Option<String> {
        let compare = |sign, text: &str| {
            let argument = self.tokens.written(&Terminal::Literal(text.into()));
            format!("{} {sign} {argument}", condition.parameter)
        };
        let tests = match &condition.test {
            Test::Equals(text) => vec![compare(
                if condition.is_negated { "!=" } else { "==" },
                text,
            )],
            Test::Matches(pattern) => (self.usage.words.iter())
                .filter(|word| pattern.is_match(word) != condition.is_negated)
                .map(|word| compare("==", word))
                .collect(),
        };
        (!tests.is_empty()).then(|| format!("%if {}", tests.join(" || ")))
    }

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

/// A group that keeps other values than lr would. It becomes a rule with parameters, and not a
/// group with an action: lists of equal groups must be one rule, or they could conflict.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    length: usize,
    kept: Vec<usize>,
}

impl Shape {
    fn name(&self) -> String {
        let numbers = Vec::from_iter(self.kept.iter().map(|at| (at + 1).to_string()));
        format!("Keep{}Of{}", numbers.join("And"), self.length)
    }

    fn rule(&self, origin: Origin) -> module::Rule {
        let names: Vec<_> = (1..=self.length)
            .map(|number| format!("S{number}"))
            .collect();
        let each = |sign| {
            tuple(&Vec::from_iter(
                self.kept.iter().map(|at| format!("{sign}{}", at + 1)),
            ))
        };
        let head = format!(
            "%inline {}<{}> -> {}",
            self.name(),
            names.join(", "),
            each('S')
        );
        module::Rule {
            head: Line {
                origin: origin.clone(),
                ..Line::new(head)
            },
            alternatives: vec![module::Alternative {
                words: names,
                action: Some(each('$')),
                origin,
                ..module::Alternative::default()
            }],
        }
    }
}
