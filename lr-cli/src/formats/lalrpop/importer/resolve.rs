//! Name resolution for a LALRPOP file. The reader takes every bare name for a rule. This pass finds
//! those that are parameters or terminals, reports unknown ones, and renames rules whose names lr
//! does not allow.

use crate::formats::import::names::{Namer, is_legal};
use crate::formats::import::rust_tokens::{mentions, replaced, tokenize_without_comments};
use crate::formats::lalrpop::reader::{
    Form, LalrpopFile, Rule, Selection, Symbol, Terminal, TypePart,
};
use crate::source::unit::ReadError;
use lr_generator::diagnostic::{count, nearest};
use std::collections::{HashMap, HashSet};

/// The names of lr's built-in rules, which an imported rule must not take.
const TAKEN: [&str; 3] = ["separated", "separated1", "trailing"];

pub fn resolve(file: &mut LalrpopFile, namer: &mut Namer) -> Result<(), ReadError> {
    let mut rules = HashMap::new();
    // Under different `cfg`s, one name may have different numbers of parameters.
    for rule in &file.rules {
        let name = &rule.name;
        let is_kept = is_legal(name) && !TAKEN.contains(&name.as_str());
        let legal = || {
            (
                if is_kept {
                    name.clone()
                } else {
                    namer.name(name)
                },
                Vec::new(),
            )
        };
        let (_, counts) = rules.entry(name.clone()).or_insert_with(legal);
        counts.push(rule.parameters.len());
    }
    let matched = file.blocks.iter().flatten().flat_map(|it| &it.terminal);
    let converted = file.conversions.iter().map(|it| &it.terminal);
    let terminals: HashSet<_> = matched.chain(converted).cloned().collect();
    let mut error = None;
    for rule in &mut file.rules {
        rule.name = rules[&rule.name].0.clone();
        let parameters = rename_parameters(rule, namer);
        rule.each_mut(|symbol| {
            let Form::Rule(name, arguments) = &mut symbol.form else {
                return;
            };
            let terminal = Terminal::Name(name.clone());
            let problem = match (parameters.get(name), rules.get(name)) {
                (Some(name), _) if arguments.is_empty() => {
                    return symbol.form = Form::Parameter(name.clone());
                }
                (_, Some((legal, wanted))) if wanted.contains(&arguments.len()) => {
                    return name.clone_from(legal);
                }
                (_, Some((_, wanted))) => {
                    format!("`{name}` takes {}", count(wanted[0], "argument"))
                }
                _ if terminals.contains(&terminal) => {
                    return symbol.form = Form::Terminal(terminal);
                }
                _ if error.is_some() => return,
                _ => match nearest(name, rules.keys().map(String::as_str)) {
                    Some(meant) => format!("unknown symbol `{name}`: did you mean `{meant}`?"),
                    None => format!("unknown symbol `{name}`"),
                },
            };
            error.get_or_insert(ReadError(symbol.range.clone(), problem));
        });
        for alternative in &mut rule.alternatives {
            let is_blank = |it: &Symbol| {
                it.selection == Selection::None
                    && matches!(&it.form, Form::Group(it) if it.is_empty())
            };
            // LALRPOP writes an empty alternative as `()`.
            let action = alternative.action.as_ref();
            if action.is_none_or(|it| !it.code.contains("<>"))
                && matches!(&alternative.symbols[..], [only] if is_blank(only))
            {
                alternative.symbols.clear();
            }
        }
    }
    error.map_or(Ok(()), Err)
}

/// Renames each parameter whose name occurs in the rule's actions, and returns the new name of
/// every parameter. In lr, a parameter also names its type inside actions, so it would shadow the
/// item that the action meant.
fn rename_parameters(rule: &mut Rule, namer: &mut Namer) -> HashMap<String, String> {
    let mut names = HashMap::new();
    for old in rule.parameters.clone() {
        let is_kept = is_legal(&old) && !rule.actions().any(|it| mentions(&it.code, &old));
        let new = if is_kept {
            old.clone()
        } else {
            namer.name(&format!("{old}Arg"))
        };
        names.insert(old, new);
    }
    let conditions = rule
        .alternatives
        .iter_mut()
        .flat_map(|it| &mut it.condition);
    for name in (conditions.map(|it| &mut it.parameter)).chain(&mut rule.parameters) {
        *name = names.get(name).unwrap_or(name).clone();
    }
    for part in rule.ty.iter_mut().flatten() {
        if let TypePart::Text(text) = part {
            *text = substitute(text, |word| names.get(word).cloned());
        }
    }
    names
}

/// Replaces each identifier in a type for which `argument` returns something, unless it follows
/// `::`.
pub fn substitute(ty: &str, argument: impl Fn(&str) -> Option<String>) -> String {
    let words = tokenize_without_comments(ty).into_iter();
    let free = words.filter(|token| !ty[..token.start].ends_with("::"));
    replaced(
        ty,
        free.filter_map(|it| Some((it.range(), argument(it.text)?))),
    )
}
