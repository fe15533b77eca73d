//! Finds the symbols whose values the actions read.
//!
//! In LALRPOP every token has a value. The import gives one only to tokens that are read, so that
//! most alternatives need no action just to drop values. A use of a rule's parameter is propagated
//! to its arguments with a worklist.

use super::types::{Types, UNIT};
use crate::formats::import::code;
use crate::formats::import::rust_tokens::{mentions, tokenize};
use crate::formats::lalrpop::reader::{
    Action, Alternative, Form, LalrpopFile, Rule, Selection, Symbol, Terminal, selected,
};
use std::collections::{BTreeSet, HashMap};

/// How a symbol is used. Each variant includes the ones before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// The symbol is never parsed, though a condition may compare it.
    #[default]
    None,
    Matched,
    Read,
}

/// A rule's name, and the index of one of its parameters.
type ParameterId<'a> = (&'a str, usize);

#[derive(Default)]
pub struct Usage<'a> {
    slots: HashMap<ParameterId<'a>, Use>,
    terminals: HashMap<&'a Terminal, Use>,
    /// Whether the grammar uses `!`.
    pub has_error: bool,
    /// Whether an action reads the value of a `!`.
    pub reads_error: bool,
    /// The string literals that are passed as arguments, and that a condition may therefore test.
    pub words: BTreeSet<&'a str>,
}

impl<'a> Usage<'a> {
    pub fn new(file: &'a LalrpopFile, types: &Types) -> Self {
        let mut usage = Self::default();
        let mut arguments = HashMap::<ParameterId, Vec<_>>::new();
        for rule in &file.rules {
            rule.each(|symbol| {
                let Form::Rule(name, given) = &symbol.form else {
                    return;
                };
                for (number, argument) in given.iter().enumerate() {
                    arguments
                        .entry((name, number))
                        .or_default()
                        .push((rule, argument));
                    if let Form::Terminal(Terminal::Literal(text)) = &argument.form {
                        usage.words.insert(text);
                    }
                }
            });
        }
        let mut pending = Vec::new();
        for rule in &file.rules {
            let ty = types.of_rule(rule);
            let parameters = rule.parameters.iter().enumerate();
            let typed = parameters.filter(|(_, name)| mentions(&ty, name));
            pending.extend(typed.map(|(number, _)| ((rule.name.as_str(), number), Use::Read)));
            for alternative in &rule.alternatives {
                let mut read = read_positions(alternative, ty == UNIT);
                read.retain(|&at| !only_counts(alternative, at));
                usage.sequence(rule, &alternative.symbols, &read, &mut pending);
            }
        }
        while let Some((slot, new)) = pending.pop() {
            if usage.slot(slot) < new {
                usage.slots.insert(slot, new);
                for (rule, argument) in arguments.get(&slot).into_iter().flatten() {
                    usage.symbol(rule, argument, new, &mut pending);
                }
            }
        }
        usage
    }

    fn sequence(
        &mut self,
        rule: &'a Rule,
        symbols: &'a [Symbol],
        read: &[usize],
        pending: &mut Vec<(ParameterId<'a>, Use)>,
    ) {
        for (at, symbol) in symbols.iter().enumerate() {
            let how = if read.contains(&at) {
                Use::Read
            } else {
                Use::Matched
            };
            self.symbol(rule, symbol, how, pending);
        }
    }

    fn symbol(
        &mut self,
        rule: &'a Rule,
        symbol: &'a Symbol,
        how: Use,
        pending: &mut Vec<(ParameterId<'a>, Use)>,
    ) {
        match &symbol.form {
            Form::Parameter(name) => {
                let number = rule.parameters.iter().position(|it| it == name);
                pending.extend(number.map(|number| ((rule.name.as_str(), number), how)));
            }
            Form::Terminal(terminal) => {
                let known = self.terminals.entry(terminal).or_default();
                *known = how.max(*known);
            }
            Form::Group(symbols) if how == Use::Read => {
                self.sequence(rule, symbols, &selected(symbols), pending)
            }
            Form::Group(symbols) => self.sequence(rule, symbols, &[], pending),
            Form::Repeat(inner, _) => self.symbol(rule, inner, how, pending),
            Form::Error => {
                self.has_error = true;
                self.reads_error |= how == Use::Read;
            }
            Form::Rule(..) | Form::Bound(_) => {}
        }
    }

    pub fn slot(&self, slot: ParameterId) -> Use {
        self.slots.get(&slot).copied().unwrap_or_default()
    }

    pub fn terminal(&self, terminal: &Terminal) -> Use {
        self.terminals.get(terminal).copied().unwrap_or_default()
    }
}

/// Returns the indices of the symbols whose values the alternative's action reads, whether that
/// action is explicit or the default.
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

/// Whether the symbol at this index is an optional or repeated token, and the action only asks how
/// many there are. The token then needs no value.
fn only_counts(alternative: &Alternative, at: usize) -> bool {
    let Symbol {
        selection, form, ..
    } = &alternative.symbols[at];
    let (Selection::Named(name), Form::Repeat(inner, _), Some(Action { code, .. })) =
        (selection, form, &alternative.action)
    else {
        return false;
    };
    let calls = [".is_some()", ".is_none()", ".is_empty()", ".len()"];
    let mut uses = tokenize(code).filter(|token| token.text == name);
    matches!(inner.form, Form::Terminal(_))
        && !code.contains("<>")
        && !code::formats(code, name)
        && uses.all(|it| calls.iter().any(|call| code[it.end()..].starts_with(call)))
}
