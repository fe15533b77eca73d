//! Infers the type of each LALRPOP symbol, as text, because lr requires types to be written out.
//!
//! A rule with no declared type has the type of its first alternative without an action. That may
//! depend on other rules, so the inference makes several passes.

use super::resolve::substitute;
use crate::formats::lalrpop::reader::{
    Form, LalrpopFile, Rule, Symbol, Terminal, TypePart, selected,
};
use crate::source::unit::ReadError;
use lr_generator::limits;
use std::collections::HashMap;

pub const UNIT: &str = "()";

/// The most passes over the rules. Passes alternate in direction, so real grammars need only two or
/// three.
const MAX_PASSES: usize = 50;

pub struct Types<'a> {
    file: &'a LalrpopFile,
    /// The value type of each token whose `extern` pattern captures something.
    values: HashMap<&'a Terminal, String>,
    /// The parameters and the type of each rule, by its name and its number of parameters.
    rules: HashMap<(&'a str, usize), (&'a [String], String)>,
}

pub fn tuple(parts: &[String]) -> String {
    match parts {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}

pub fn location(file: &LalrpopFile) -> &str {
    file.location.as_deref().unwrap_or("usize")
}

pub fn token(file: &LalrpopFile) -> &str {
    (file.token_type.as_deref()).unwrap_or("lalrpop_util::lexer::Token<'input>")
}

pub fn user_error(file: &LalrpopFile) -> &str {
    file.error.as_deref().unwrap_or("&'static str")
}

pub fn lalrpop_type(file: &LalrpopFile, name: &str) -> String {
    let location = if has_location(file) {
        location(file)
    } else {
        "()"
    };
    format!(
        "lalrpop_util::{name}<{location}, {}, {}>",
        token(file),
        user_error(file)
    )
}

pub fn has_location(file: &LalrpopFile) -> bool {
    file.location.is_some() || file.token_type.is_none()
}

impl<'a> Types<'a> {
    pub fn infer(file: &'a LalrpopFile) -> Result<Self, ReadError> {
        let valued = file.conversions.iter().filter(|it| !it.types.is_empty());
        let mut types = Self {
            file,
            values: valued.map(|it| (&it.terminal, tuple(&it.types))).collect(),
            rules: HashMap::new(),
        };
        let mut pending: Vec<_> = file.rules.iter().collect();
        for _ in 0..MAX_PASSES {
            pending.reverse();
            pending.retain(|rule| {
                let ty = types.find(rule);
                let entry = ty.map(|ty| {
                    types
                        .rules
                        .insert((&rule.name, rule.parameters.len()), (&rule.parameters, ty))
                });
                entry.is_none()
            });
        }
        let has_no_default =
            |rule: &&&Rule| rule.ty.is_none() && rule.actions().count() == rule.alternatives.len();
        match pending.iter().find(has_no_default).or(pending.first()) {
            None => Ok(types),
            Some(Rule { name, range, .. }) => {
                let message =
                    format!("the type of `{name}` cannot be inferred: write `{name}: Type`");
                Err(ReadError(range.clone(), message))
            }
        }
    }

    fn find(&self, rule: &Rule) -> Option<String> {
        let Some(parts) = &rule.ty else {
            let mut plain = rule.alternatives.iter().filter(|it| it.action.is_none());
            return plain.find_map(|it| self.sequence(&it.symbols));
        };
        let part = |part: &TypePart| match part {
            TypePart::Text(text) => Some(text.clone()),
            TypePart::Of(symbol) => self.symbol(symbol),
        };
        parts.iter().map(part).collect()
    }

    fn sequence(&self, symbols: &[Symbol]) -> Option<String> {
        let types = selected(symbols)
            .into_iter()
            .map(|at| self.symbol(&symbols[at]));
        Some(tuple(&types.collect::<Option<Vec<_>>>()?))
    }

    fn symbol(&self, symbol: &Symbol) -> Option<String> {
        let ty = match &symbol.form {
            Form::Rule(name, arguments) => {
                let (parameters, ty) = self.rules.get(&(name.as_str(), arguments.len()))?;
                let is_known = std::cell::Cell::new(true);
                let ty = substitute(ty, |word| {
                    let argument = &arguments[parameters.iter().position(|it| it == word)?];
                    let ty = self.symbol(argument);
                    is_known.set(is_known.get() && ty.is_some());
                    ty
                });
                is_known.get().then_some(ty)?
            }
            Form::Parameter(name) => name.clone(),
            Form::Terminal(terminal) => self.terminal(terminal),
            Form::Group(symbols) => self.sequence(symbols)?,
            Form::Repeat(inner, '?') => format!("Option<{}>", self.symbol(inner)?),
            Form::Repeat(inner, _) => format!("Vec<{}>", self.symbol(inner)?),
            Form::Bound(_) => location(self.file).into(),
            Form::Error => lalrpop_type(self.file, "ErrorRecovery"),
        };
        (ty.len() <= limits::NAME_LENGTH).then_some(ty)
    }

    pub fn terminal(&self, terminal: &Terminal) -> String {
        let ty = self.values.get(terminal).or(self.file.token_type.as_ref());
        ty.map_or("&'input str".into(), String::clone)
    }

    pub fn has_own_value(&self, terminal: &Terminal) -> bool {
        self.values.contains_key(terminal)
    }

    pub fn of(&self, symbol: &Symbol) -> String {
        self.symbol(symbol).unwrap_or_else(|| "_".into())
    }

    pub fn of_rule(&self, rule: &Rule) -> String {
        self.find(rule).unwrap_or_else(|| "_".into())
    }
}
