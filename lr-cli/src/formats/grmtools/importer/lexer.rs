//! Translates a `.l` file into one `%lexer` block for each start state.
//!
//! When two matches are equally long, lex takes the earlier rule. The importer adds `%priority`
//! wherever lr would choose differently.

use super::translator::GrmtoolsTranslator;
use crate::formats::grmtools::reader::lexer::{Effect, INITIAL, LexFile, LexRule};
use crate::formats::import::assertions::{self, Split};
use crate::formats::import::imported::Imported;
use crate::formats::import::module::{Block, Line, Origin};
use crate::formats::import::names::Namer;
use crate::formats::import::patterns;
use lr_generator::ast::lexer::Matcher;
use lr_generator::ast::quoted;
use lr_generator::index::Loc;
use std::collections::{HashMap, HashSet};

/// Writes a group that sets flags, or nothing if there are none.
fn flag_group(flags: impl IntoIterator<Item = char>) -> String {
    match String::from_iter(flags) {
        flags if flags.is_empty() => flags,
        flags => format!("(?{flags})"),
    }
}

/// Translates a rule's pattern, which may take several entries. Each gets those of the file's flags
/// that change its meaning.
fn matchers(file: &LexFile, rule: &LexRule) -> Vec<Matcher> {
    let flags = [
        ('s', file.is_set("dot_matches_new_line", true)),
        ('m', file.is_set("multi_line", true)),
        ('i', file.is_set("case_insensitive", false)),
        ('U', file.is_set("swap_greed", false)),
        ('x', file.is_set("ignore_whitespace", false)),
    ];
    let flags = || {
        flags
            .iter()
            .filter(|(_, is_set)| *is_set)
            .map(|&(flag, _)| flag)
    };
    let splits = assertions::translate(&flag_group(flags()), &rule.pattern);
    let matcher = |split: &Split| {
        let regex = split.as_regex();
        let meaning = |flags: &str| regex_syntax::parse(&format!("{flags}{regex}")).ok();
        let needed = flags().filter(|&flag| meaning(&flag_group([flag])) != meaning(""));
        let pattern = split.written(&flag_group(needed));
        match patterns::literal(&pattern).filter(|_| rule.token.is_some() && splits.len() == 1) {
            Some(text) => Matcher::Literal(text),
            None => Matcher::Pattern(pattern),
        }
    };
    splits.iter().map(matcher).collect()
}

fn target(rule: &LexRule) -> Option<&String> {
    match rule.effect.as_ref()? {
        Effect::Push(state) | Effect::Replace(state) => Some(state),
        Effect::Pop => None,
    }
}

/// Returns each start state that is reachable from the initial one, with the rules that apply in
/// it.
fn modes(file: &LexFile) -> Vec<(&str, Vec<&LexRule>)> {
    let mut modes: Vec<(&str, Vec<&LexRule>)> = Vec::new();
    let mut pending = vec![INITIAL];
    while let Some(state) = pending.pop() {
        if modes.iter().all(|(known, _)| *known != state) {
            let is_inclusive = file.states.contains(&(state.into(), true));
            let applies = |rule: &&LexRule| match rule.states[..] {
                [] => is_inclusive,
                _ => rule.states.iter().any(|it| it == state),
            };
            let rules: Vec<_> = file.rules.iter().filter(applies).collect();
            pending.extend(rules.iter().filter_map(|it| target(it)).map(String::as_str));
            modes.push((state, rules));
        }
    }
    modes
}

impl GrmtoolsTranslator<'_> {
    pub(super) fn lexer(
        &mut self,
        file: &LexFile,
        useful: &HashSet<Loc>,
        imported: &mut Imported,
    ) -> Vec<Block> {
        let modes = modes(file);
        let mut namer = Namer::avoiding(["Main"]);
        let name = |state| {
            if state == INITIAL {
                "Main".into()
            } else {
                namer.name(state)
            }
        };
        let states = || modes.iter().map(|(state, _)| *state);
        let names: HashMap<_, String> = states().zip(states().map(name)).collect();
        let mut blocks = Vec::new();
        for (state, rules) in &modes {
            let with_matchers = |&rule| matchers(file, rule).into_iter().map(move |it| (rule, it));
            let (rules, matchers): (Vec<&LexRule>, Vec<_>) =
                rules.iter().flat_map(with_matchers).unzip();
            let priorities = patterns::priorities(&Vec::from_iter(matchers.iter().zip(0..)));
            let mut entries = Vec::new();
            for ((rule, matcher), priority) in rules.iter().zip(&matchers).zip(priorities) {
                if priority.is_none() && (rule.token.is_none() || *state != INITIAL) {
                    continue;
                }
                let effect = match &rule.effect {
                    None => String::new(),
                    Some(Effect::Pop) => " %pop".into(),
                    Some(Effect::Push(state)) => format!(" %push {}", names[state.as_str()]),
                    Some(Effect::Replace(state)) => {
                        format!(" %pop %push {}", names[state.as_str()])
                    }
                };
                entries.push(Line {
                    origin: Origin::Lexer(rule.range.clone()),
                    ..Line::new(
                        self.entry(rule, matcher) + &patterns::directive(priority) + &effect,
                    )
                });
            }
            let head = format!(
                "%lexer {}",
                if *state == INITIAL { "" } else { &names[state] }
            );
            let head = head.trim_end().into();
            blocks.push(Block { head, entries });
        }
        self.check(file, useful, imported);
        blocks
    }

    fn entry(&mut self, rule: &LexRule, matcher: &Matcher) -> String {
        let (Matcher::Literal(text) | Matcher::Pattern(text)) = matcher;
        let Some(alias) = &rule.token else {
            return format!("%skip {}", patterns::quote(text));
        };
        if *matcher == Matcher::Literal(alias.clone()) {
            return self
                .symbols
                .entry(quoted(alias))
                .or_insert(quoted(alias))
                .clone();
        }
        let name = self.name(alias);
        let words = self.file.words.get(&quoted(alias)).unwrap_or(alias);
        match matcher {
            Matcher::Literal(_) => format!("{name} {}", quoted(text)),
            _ if *words == name => format!("{name} = {}", patterns::quote(text)),
            _ => format!("{name} {} = {}", quoted(words), patterns::quote(text)),
        }
    }

    /// Reports an error for anything that would make the imported parser accept a different
    /// language.
    fn check(&self, file: &LexFile, useful: &HashSet<Loc>, imported: &mut Imported) {
        let find = |test: fn(&Effect) -> bool| {
            file.rules
                .iter()
                .find(|it| it.effect.as_ref().is_some_and(test))
        };
        if let Some(rule) = find(|it| matches!(it, Effect::Push(_)))
            .and(find(|it| matches!(it, Effect::Replace(_))))
        {
            let message = "this empties the stack of states, and `%pop` can leave only one: \
                           write `<-STATE>` or `<+STATE>`";
            imported.error(&Origin::Lexer(rule.range.clone()), message.into());
        }
        let used = self
            .ast
            .alternatives()
            .filter(|(_, it)| useful.contains(&it.loc));
        let mut missing = HashSet::new();
        for (_, alternative) in used {
            for symbol in alternative.elements.iter().map(ToString::to_string) {
                if !self.symbols.contains_key(&symbol) && missing.insert(symbol.clone()) {
                    let message = format!("no rule of the lex file makes the token {symbol}");
                    imported.error(&self.origin(alternative.loc), message);
                }
            }
        }
    }
}
