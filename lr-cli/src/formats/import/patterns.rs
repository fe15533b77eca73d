//! Translates the patterns of another generator's lexer for `%lexer`.
//!
//! The syntax of the patterns is the same, but two rules differ. lr rejects a pattern that matches
//! the empty string, and it breaks ties by `%priority` rather than by order.

use lr_generator::ast::lexer::Matcher;
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// Writes a pattern as a string literal, which is a raw string if possible.
pub fn quote(pattern: &str) -> String {
    // A raw string cannot hold a carriage return, and other control characters would be invisible
    // in one.
    if crate::formats::import::comments::sanitize(&pattern.replace('\n', ""))
        != pattern.replace('\n', "")
    {
        return format!("{pattern:?}");
    }
    let mut hashes = String::new();
    while pattern.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{pattern}\"{hashes}")
}

pub fn matches_empty(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

fn without_empty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !matches_empty(hir) => hir.clone(),
        HirKind::Capture(group) => without_empty(&group.sub),
        HirKind::Alternation(parts) => Hir::alternation(parts.iter().map(without_empty).collect()),
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            min: 1,
            ..repetition.with(without_empty(&repetition.sub))
        }),
        HirKind::Concat(parts) => {
            let from = |at: usize| {
                let rest = parts[at + 1..].iter().cloned();
                Hir::concat(
                    [without_empty(&parts[at])]
                        .into_iter()
                        .chain(rest)
                        .collect(),
                )
            };
            Hir::alternation((0..parts.len()).map(from).collect())
        }
        _ => Hir::fail(),
    }
}

/// Returns a pattern that matches the same strings except the empty one. No lexer makes an empty
/// token, so this changes nothing.
pub fn nonempty(pattern: &str) -> String {
    const LONGEST: usize = 200;
    let parse = |text: &str| regex_syntax::parse(text).ok();
    // Rewriting a pattern with an assertion could lose the assertion.
    let is_plain = |hir: &Hir| hir.properties().look_set().is_empty() && pattern.len() <= LONGEST;
    let Some(hir) = parse(pattern).filter(|it| matches_empty(it) && is_plain(it)) else {
        return pattern.into();
    };
    let plus = pattern.strip_suffix('*').map(|rest| format!("{rest}+"));
    let is_whole = matches!(hir.kind(), HirKind::Repetition(it) if !matches_empty(&it.sub));
    plus.filter(|_| is_whole)
        .unwrap_or_else(|| without_empty(&hir).to_string())
}

/// Returns the string that a pattern matches, if it matches only one.
pub fn literal(pattern: &str) -> Option<String> {
    match regex_syntax::parse(pattern).ok()?.kind() {
        HirKind::Literal(text) => String::from_utf8(text.0.to_vec()).ok(),
        _ => None,
    }
}

/// Computes the smallest `%priority` for each entry such that every tie is won by the entry with
/// the lowest rank. An entry that never wins gets `None`.
pub fn priorities<Rank: Ord>(entries: &[(&Matcher, Rank)]) -> Vec<Option<u16>> {
    let matchers: Vec<_> = entries.iter().map(|(matcher, _)| *matcher).collect();
    // If the lexer cannot be built, the reason is reported later, when the whole module is checked.
    let Some(sets) = lr_generator::lexer::overlaps(&matchers) else {
        return vec![Some(0); entries.len()];
    };
    let rank = |entry: usize| &entries[entry].1;
    let is_literal = |entry: usize| matches!(matchers[entry], Matcher::Literal(_));
    let is_conditional: Vec<_> = matchers
        .iter()
        .map(|it| lr_generator::lexer::has_look_around(it))
        .collect();
    let mut ties = Vec::new();
    for set in &sets {
        // Where the trailing context of an entry fails, the next one wins.
        let certain = set.iter().filter(|&&entry| !is_conditional[entry]);
        let best = certain.map(|&entry| rank(entry)).min();
        let winners = set
            .iter()
            .filter(|&&entry| best.is_none_or(|best| rank(entry) <= best));
        ties.extend(winners.map(|&winner| (winner, set)));
    }
    ties.sort_by(|a, b| rank(b.0).cmp(rank(a.0)));
    let mut priorities = vec![None; entries.len()];
    for (winner, set) in ties {
        let losers = set.iter().filter(|&&entry| rank(entry) > rank(winner));
        let needed = losers.map(|&loser| {
            priorities[loser].unwrap_or(0) + u16::from(!is_literal(winner) || is_literal(loser))
        });
        priorities[winner] = needed.chain(priorities[winner]).max().or(Some(0));
    }
    priorities
}

/// Returns the `%priority` directive for an entry, or nothing for the default priority.
pub fn directive(priority: Option<u16>) -> String {
    (priority.filter(|&it| it > 0)).map_or(String::new(), |it| format!(" %priority {it}"))
}
