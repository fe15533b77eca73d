//! Expands a rule that has `#[precedence]` attributes into one rule for each level, as LALRPOP
//! does. `%left` is not used, because it resolves conflicts by their tokens and so could change the
//! language.

use crate::formats::import::names::Namer;
use crate::formats::lalrpop::reader::{
    Alternative, Form, LalrpopFile, Rule, Selection, Side, Symbol,
};
use crate::source::unit::ReadError;
use std::collections::BTreeMap;

pub fn expand(file: &mut LalrpopFile, namer: &mut Namer) -> Result<(), ReadError> {
    for rule in std::mem::take(&mut file.rules) {
        match rule.alternatives.first() {
            Some(first) if first.level.is_some() => {
                file.rules.extend(rule_for_each_level(rule, namer)?)
            }
            _ => file.rules.push(rule),
        }
    }
    Ok(())
}

/// Returns a rule for each precedence level. The loosest level comes first, and keeps the original
/// rule's name.
fn rule_for_each_level(mut rule: Rule, namer: &mut Namer) -> Result<Vec<Rule>, ReadError> {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    let (mut level, mut side) = (0, Side::All);
    for alternative in std::mem::take(&mut rule.alternatives) {
        if let Some(own) = alternative.level {
            (level, side) = (own, Side::All);
        }
        side = alternative.side.unwrap_or(side);
        levels.entry(level).or_default().push((side, alternative));
    }
    let count = levels.len();
    let mut rules: Vec<Rule> = Vec::new();
    for (level, alternatives) in levels {
        let mut own = rule.clone();
        if rules.len() + 1 < count {
            own.name = namer.name(&format!("{}{level}", rule.name));
            own.visibility = None;
            own.comments = Default::default();
        }
        let tighter = rules.last().map(|it| it.name.as_str());
        for (side, mut alternative) in alternatives {
            if side != Side::All && tighter.is_none() {
                let message = "the tightest level cannot have a side".into();
                return Err(ReadError(alternative.range, message));
            }
            let names = [&own.name, tighter.unwrap_or_default()];
            assign(&mut alternative, &rule.name, side, names);
            own.alternatives.push(alternative);
        }
        own.alternatives.extend(tighter.map(|it| step(&rule, it)));
        rules.push(own);
    }
    rules.reverse();
    Ok(rules)
}

/// Redirects each recursive use of `rule` to the alternative's own level or to the next tighter
/// one, according to its associativity.
fn assign(alternative: &mut Alternative, rule: &str, side: Side, [own, tighter]: [&str; 2]) {
    let mut count = 0;
    let mut each_mention = |visit: &mut dyn FnMut(&mut String)| {
        for symbol in &mut alternative.symbols {
            symbol.each_mut(&mut |part| match &mut part.form {
                Form::Rule(name, _) if name == rule => visit(name),
                _ => {}
            });
        }
    };
    each_mention(&mut |_| count += 1);
    let mut number = 0;
    each_mention(&mut |name| {
        number += 1;
        let is_own = match side {
            Side::Left => number == 1,
            Side::Right => number == count,
            Side::None => false,
            Side::All => true,
        };
        *name = if is_own { own } else { tighter }.into();
    });
}

/// Returns the alternative that derives just the next tighter level.
fn step(rule: &Rule, tighter: &str) -> Alternative {
    let symbol = |form| Symbol {
        selection: Selection::None,
        form,
        range: rule.range.clone(),
    };
    let parameters = rule.parameters.iter().cloned();
    let arguments = parameters.map(Form::Parameter).map(symbol).collect();
    Alternative {
        symbols: vec![symbol(Form::Rule(tighter.into(), arguments))],
        range: rule.range.clone(),
        ..Alternative::default()
    }
}
