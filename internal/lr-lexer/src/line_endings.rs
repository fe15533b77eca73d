//! Lets a `\n` in an entry match a CRLF too, so that a text has the same tokens however it is saved.
//!
//! Each set of characters that has `\n` but not `\r` gets `\r\n` as an alternative. That is left out
//! at the start of a token where possible. The runtime passes over a `\r` that begins no token, and
//! so keeps it out of the token's text and value.
//!
//! The added texts never make a tie, and never defeat an entry that was written to take them.

use super::dfa::Dfa;
use super::entries::Entries;
use super::regex::{Regex, SetId, Sets};
use lr_grammar::ast::lexer::{Entry, Matcher};
use lr_grammar::limits::{self, Budget};
use std::collections::BTreeMap;

/// The most pairs of entries that are compared. Any others are ranked as usual, so they may tie.
const MOST_PAIRS: usize = 256;

fn set_has(set: SetId, character: char, sets: &Sets) -> bool {
    (sets.values[set].iter()).any(|&(low, high)| (low..=high).contains(&character.into()))
}

/// Returns whether any set of characters in `regex` passes `test`.
fn any_set(regex: &Regex, test: &impl Fn(SetId) -> bool) -> bool {
    match regex {
        Regex::Set(set) | Regex::NotFirst(set) => test(*set),
        Regex::Sequence(parts) | Regex::Alternation(parts) => {
            parts.iter().any(|part| any_set(part, test))
        }
        Regex::Repeat { inner, .. } => any_set(inner, test),
    }
}

fn can_contain(regex: &Regex, character: char, sets: &Sets) -> bool {
    any_set(regex, &|set| set_has(set, character, sets))
}

fn lacks_return(set: SetId, sets: &Sets) -> bool {
    set_has(set, '\n', sets) && !set_has(set, '\r', sets)
}

/// Returns whether `regex` ends with `\r`, `\r?` or the like.
fn ends_with_return(regex: &Regex, sets: &Sets) -> bool {
    match regex {
        Regex::Set(set) => sets.values[*set] == [('\r'.into(), '\r'.into())],
        Regex::Sequence(parts) => parts.last().is_some_and(|it| ends_with_return(it, sets)),
        Regex::Repeat { inner, .. } => ends_with_return(inner, sets),
        _ => false,
    }
}

/// Adds `crlf` as an alternative to each set that needs it. `follows_return` says that the pattern
/// itself has a `\r` just before `regex`.
fn add_crlf(regex: &mut Regex, crlf: &Regex, mut follows_return: bool, sets: &Sets) {
    match regex {
        Regex::Set(set) if lacks_return(*set, sets) && !follows_return => {
            *regex = Regex::Alternation(vec![Regex::Set(*set), crlf.clone()]);
        }
        Regex::Set(_) | Regex::NotFirst(_) => {}
        Regex::Sequence(parts) => {
            for part in parts {
                add_crlf(part, crlf, follows_return, sets);
                follows_return = ends_with_return(part, sets);
            }
        }
        Regex::Alternation(parts) => {
            for part in parts {
                add_crlf(part, crlf, follows_return, sets);
            }
        }
        Regex::Repeat { inner, .. } => add_crlf(inner, crlf, false, sets),
    }
}

/// Counts the patterns of a `%bytes` lexer that spell a control byte by its number, as in `\x0a`. Such
/// a lexer is for binary data, in which a byte 0x0D must never be passed over.
pub fn binary_entries(entries: &Entries) -> usize {
    let is_binary =
        |entry: &&Entry| matches!(&entry.matcher, Matcher::Pattern(text) if text.contains(r"\x0"));
    let all = entries
        .lexer
        .entries
        .iter()
        .filter(|_| entries.lexer.reads_bytes);
    all.filter(is_binary).count()
}

/// Returns the regexes of the entries, extended to match CRLF.
pub fn extended_regexes(entries: &mut Entries) -> Vec<Regex> {
    let needs_crlf = |regex| any_set(regex, &|set| lacks_return(set, &entries.sets));
    if !entries.regexes.iter().any(needs_crlf) || binary_entries(entries) > 0 {
        return entries.regexes.clone();
    }
    let mut single = |it: char| SetId::new(entries.sets.intern(vec![(it.into(), it.into())]));
    let [carriage_return, line_feed] = ['\r', '\n'].map(&mut single);
    let sets = &entries.sets;
    let mut regexes = entries.regexes.clone();
    for members in entries.by_mode() {
        // An entry such as `\s+` would take the CRLF before the runtime could pass over the `\r`, so
        // the others must be able to compete with it.
        let mut written = members.iter().map(|&it| &entries.regexes[it]);
        let first =
            match written.any(|it| it.can_begin_with('\r', sets) && can_contain(it, '\n', sets)) {
                true => Regex::Set(carriage_return),
                false => Regex::NotFirst(carriage_return),
            };
        let crlf = Regex::Sequence(vec![first, Regex::Set(line_feed)]);
        for entry in members {
            add_crlf(&mut regexes[entry], &crlf, false, sets);
        }
    }
    // The runtime passes over no `\r` at the start of a trailing context.
    let crlf = Regex::Sequence([carriage_return, line_feed].map(Regex::Set).into());
    for regex in &mut regexes[entries.first_of_contexts()..] {
        add_crlf(regex, &crlf, false, sets);
    }
    regexes
}

/// Where two entries match only because one was extended, keeps the one that has its own `\r`.
///
/// Entries that have a text in common as they are written are left to the usual ranking.
pub fn prefer_written_returns(entries: &Entries, dfa: &mut Dfa) {
    let (regexes, sets) = (&entries.regexes, &entries.sets);
    let is_extended = |regex| any_set(regex, &|set| lacks_return(set, sets));
    let extended: Vec<_> = regexes.iter().map(is_extended).collect();
    let has_return: Vec<_> = (regexes.iter().map(|it| can_contain(it, '\r', sets))).collect();
    let mut known = BTreeMap::new();
    let mut overlap_as_written = |pair: [usize; 2]| {
        let may_build = known.len() < MOST_PAIRS;
        *known.entry(pair).or_insert_with(|| {
            if !may_build {
                return true;
            }
            let pair = pair.map(|it| regexes[it].clone());
            let both = Dfa::build(&pair, &[vec![0, 1]], sets, Budget(limits::GREED_STEPS));
            both.map_or(true, |dfa| dfa.matches.iter().any(|it| it.len() == 2))
        })
    };
    let is_certain = |entry: usize| {
        entry < entries.first_of_contexts() && !entries.records[entry].has_condition()
    };
    let order = |entry: usize| (!has_return[entry], extended[entry], entry);
    for matched in dfa.matches.iter_mut().filter(|it| it.len() > 1) {
        let rivals = matched.clone();
        matched.retain(|&entry| {
            let mut rivals = rivals
                .iter()
                .filter(|&&it| has_return[it] && order(it) < order(entry) && is_certain(it));
            !extended[entry] || rivals.all(|&rival| overlap_as_written([entry, rival]))
        });
    }
}
