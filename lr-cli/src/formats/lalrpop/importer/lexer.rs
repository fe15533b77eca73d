//! Translates LALRPOP's built-in lexer into a `%lexer`.
//!
//! Both take the longest match. On a tie, LALRPOP prefers the earlier `match` block, and within a
//! block it prefers a literal to a pattern. `%priority` is added wherever lr would choose
//! differently.

use super::tokens::Tokens;
use super::usage::{Usage, Use};
use crate::formats::import::assertions;
use crate::formats::import::module::{Line, Origin};
use crate::formats::import::names::{Namer, camel_case, is_legal};
use crate::formats::import::patterns;
use crate::formats::lalrpop::reader::{Form, LalrpopFile, Match, Terminal};
use lr_generator::ast::lexer::Matcher;
use lr_generator::ast::quoted;
use std::collections::{HashMap, HashSet};

struct LexerEntry {
    written: Match,
    /// The index of the entry's `match` block, starting at 1. The implicit rule that skips white
    /// space is in block 0.
    block: usize,
    /// Whether the entry is listed in a `match` block, rather than only used in rules.
    is_listed: bool,
}

/// Returns the terminals that occur in rules but in no `match` block, in order of first use.
fn unlisted(file: &LalrpopFile, usage: &Usage) -> Vec<Match> {
    let listed = file.blocks.iter().flatten().flat_map(|it| &it.terminal);
    let mut seen: HashSet<_> = listed.collect();
    let mut found = Vec::new();
    for rule in &file.rules {
        rule.each(|symbol| {
            if let Form::Terminal(terminal) = &symbol.form
                && usage.terminal(terminal) != Use::None
                && seen.insert(terminal)
            {
                found.push(Match {
                    comments: Default::default(),
                    matcher: Some(terminal.clone()),
                    terminal: Some(terminal.clone()),
                    range: symbol.range.clone(),
                });
            }
        });
    }
    found
}

/// Translates the pattern of an entry to lr's syntax, which may take several entries.
fn translated(written: Match) -> Vec<Match> {
    let Some(Terminal::Pattern(pattern)) = &written.matcher else {
        return vec![written];
    };
    let mut comments = written.comments.clone();
    let entry = |split: &assertions::Split| Match {
        matcher: Some(Terminal::Pattern(split.written(""))),
        comments: std::mem::take(&mut comments),
        ..written.clone()
    };
    assertions::translate("", pattern)
        .iter()
        .map(entry)
        .collect()
}

fn entries(file: &LalrpopFile, usage: &Usage) -> Vec<LexerEntry> {
    let mut entries = Vec::new();
    let mut add = |written, block, is_listed| {
        entries.extend(translated(written).into_iter().map(|written| LexerEntry {
            written,
            block,
            is_listed,
        }))
    };
    let is_skip = |it: &Match| it.matcher.is_some() && it.terminal.is_none();
    if !file.blocks.iter().flatten().any(is_skip) {
        let skip = Match {
            comments: Default::default(),
            matcher: Some(Terminal::Pattern(r"\s+".into())),
            terminal: None,
            range: file.keyword.clone(),
        };
        add(skip, 0, true);
    }
    let mut rest = 1;
    for (block, matches) in (1..).zip(&file.blocks) {
        for written in matches {
            match written.matcher {
                Some(_) => add(written.clone(), block, true),
                None => rest = block,
            }
        }
    }
    unlisted(file, usage)
        .into_iter()
        .for_each(|it| add(it, rest, false));
    entries
}

/// Suggests names for tokens: a terminal that is a whole alternative by itself is named after that
/// rule, in upper case.
fn preferred_names(file: &LalrpopFile) -> HashMap<&Terminal, String> {
    let mut preferred_names = HashMap::new();
    for rule in &file.rules {
        for alternative in &rule.alternatives {
            if let [only] = &alternative.symbols[..]
                && let Form::Terminal(terminal) = &only.form
            {
                preferred_names
                    .entry(terminal)
                    .or_insert(rule.name.to_uppercase());
            }
        }
    }
    preferred_names
}

pub fn translate(file: &LalrpopFile, usage: &Usage, namer: &mut Namer) -> Tokens {
    let mut tokens = Tokens::new("%lexer".into());
    let entries = entries(file, usage);
    let mut counts = HashMap::new();
    for terminal in entries.iter().flat_map(|it| &it.written.terminal) {
        *counts.entry(terminal).or_insert(0) += 1;
    }
    let mut matchers = Vec::new();
    let mut ranks = Vec::new();
    for (number, LexerEntry { written, block, .. }) in entries.iter().enumerate() {
        let is_alone = written.terminal.as_ref().is_some_and(|it| counts[it] == 1);
        matchers.push(match &written.matcher {
            Some(Terminal::Literal(text)) if is_alone => Matcher::Literal(text.clone()),
            Some(Terminal::Literal(text)) => Matcher::Pattern(regex_syntax::escape(text)),
            Some(Terminal::Pattern(text)) => Matcher::Pattern(text.clone()),
            _ => unreachable!("an entry matches a string or a pattern"),
        });
        let is_pattern = matches!(written.matcher, Some(Terminal::Pattern(_)));
        // Two skip rules may overlap, so their order breaks the tie. It does not matter which one
        // wins.
        ranks.push((
            block,
            is_pattern,
            written.terminal.is_none().then_some(number),
            // The entries that were split from one pattern may overlap too.
            entries[..number]
                .iter()
                .rev()
                .take_while(|it| it.written.range == written.range)
                .count(),
        ));
    }
    let priorities = patterns::priorities(&Vec::from_iter(matchers.iter().zip(ranks)));

    let preferred_names = preferred_names(file);
    for ((entry, matcher), priority) in entries.iter().zip(&matchers).zip(priorities) {
        let (Matcher::Literal(text) | Matcher::Pattern(text)) = matcher;
        let directive = patterns::directive(priority);
        let line = match &entry.written.terminal {
            None if priority.is_none() => continue,
            None => format!("%skip {}", patterns::quote(text)),
            Some(terminal) => {
                let is_read = usage.terminal(terminal) == Use::Read;
                if let Some(preferred) = preferred_name(terminal, matcher, &preferred_names) {
                    tokens.name(terminal, &preferred, namer);
                } else if !entry.is_listed && !is_read && directive.is_empty() {
                    continue;
                }
                token(terminal, &tokens.written(terminal), matcher, is_read)
            }
        };
        tokens.entries.push(Line {
            comments: entry.written.comments.clone(),
            origin: Origin::Grammar(entry.written.range.clone()),
            ..Line::new(line + &directive)
        });
    }
    tokens
}

/// Returns the name to give a terminal, or `None` if it can be written as it is in the original.
fn preferred_name(
    terminal: &Terminal,
    matcher: &Matcher,
    preferred_names: &HashMap<&Terminal, String>,
) -> Option<String> {
    match terminal {
        Terminal::Name(name) => (!is_legal(name)).then(|| name.clone()),
        Terminal::Literal(text) if *matcher == Matcher::Literal(text.clone()) => None,
        Terminal::Literal(text) => Some(camel_case(text).to_uppercase()),
        Terminal::Pattern(_) => Some(
            preferred_names
                .get(terminal)
                .map_or("PATTERN", |it| it)
                .into(),
        ),
    }
}

fn token(terminal: &Terminal, name: &str, matcher: &Matcher, is_read: bool) -> String {
    let ty = if is_read { "(&'input str)" } else { "" };
    match (matcher, terminal) {
        (Matcher::Literal(_), _) if name.starts_with('"') => format!("{name}{ty}"),
        (Matcher::Literal(text), _) => format!("{name}{ty} {}", quoted(text)),
        (Matcher::Pattern(text), Terminal::Literal(words)) if words != name => {
            format!("{name}{ty} {} = {}", quoted(words), patterns::quote(text))
        }
        (Matcher::Pattern(text), _) => format!("{name}{ty} = {}", patterns::quote(text)),
    }
}
