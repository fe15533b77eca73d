//! Translates trailing contexts, and finds out whether two of them can hold at the same place.
//!
//! A context is matched by the same DFA as the tokens, from a start state of its own. It has up to
//! two regexes there: one for the texts that may be followed by anything, and one for those that a
//! `$` requires to end the input. Each is an entry of the lexer that belongs to no mode.

use super::alphabet::Letter;
use super::dfa::Dfa;
use super::look_around::WrittenContext;
use super::regex::{Regex, Sets};
use lr_grammar::index::EntryId;
use lr_grammar::intern::Interner;
use lr_grammar::limits::Budget;
use lr_tables::{LexState, TrailingContext};
use regex_syntax::hir::{Hir, HirKind, Look};

/// The regexes of a trailing context. Each is `None` if it would match no text.
pub struct ContextRegexes {
    pub anywhere: Option<Regex>,
    pub at_end: Option<Regex>,
}

/// Returns the alternatives of a context, each without the `$` that ends it, if it has one.
fn alternatives(hir: &Hir) -> Vec<(Hir, Option<Look>)> {
    let has_look = |it: &Hir| !it.properties().look_set().is_empty();
    match hir.kind() {
        HirKind::Look(look) => vec![(Hir::empty(), Some(*look))],
        HirKind::Capture(group) => alternatives(&group.sub),
        HirKind::Alternation(parts) if has_look(hir) => {
            parts.iter().flat_map(alternatives).collect()
        }
        HirKind::Concat(parts) if has_look(hir) => {
            // Whatever follows the first part with a `$` matches only the empty text.
            let at = parts.iter().position(has_look).unwrap_or_default();
            let after_prefix = |(rest, look)| (Hir::concat([&parts[..at], &[rest]].concat()), look);
            alternatives(&parts[at])
                .into_iter()
                .map(after_prefix)
                .collect()
        }
        _ => vec![(hir.clone(), None)],
    }
}

/// Makes every repetition greedy. It matters only whether a context has a match, and a lazy
/// repetition would hide the longer ones from a `$`.
fn make_greedy(regex: &mut Regex) {
    match regex {
        Regex::Set(_) | Regex::NotFirst(_) => {}
        Regex::Sequence(parts) | Regex::Alternation(parts) => {
            parts.iter_mut().for_each(make_greedy)
        }
        Regex::Repeat { inner, is_lazy, .. } => {
            *is_lazy = false;
            make_greedy(inner);
        }
    }
}

impl ContextRegexes {
    pub fn new(context: &WrittenContext, sets: &mut Sets) -> Self {
        let translate = |hir: &Hir, sets: &mut Sets| {
            let mut regex = Regex::new(hir, sets)?;
            make_greedy(&mut regex);
            Some(regex)
        };
        let (mut anywhere, mut at_end) = (Vec::new(), Vec::new());
        for (hir, look) in alternatives(&context.hir) {
            match look {
                None => anywhere.extend(translate(&hir, sets)),
                Some(_) => at_end.extend(translate(&hir, sets)),
            }
            if matches!(look, Some(Look::EndLF | Look::EndCRLF))
                && let Some(line) = translate(&hir, sets)
            {
                anywhere.push(Regex::Sequence(vec![
                    line,
                    Regex::literal("\n", false, sets),
                ]));
            }
        }
        let union = |parts: Vec<Regex>| (!parts.is_empty()).then_some(Regex::Alternation(parts));
        Self {
            anywhere: union(anywhere),
            at_end: union(at_end),
        }
    }

    /// Returns whether the context matches, if that does not depend on the text.
    pub fn constant_result(&self) -> Option<bool> {
        match (&self.anywhere, &self.at_end) {
            (None, None) => Some(false),
            (Some(anywhere), _) if anywhere.matches_empty() => Some(true),
            _ => None,
        }
    }
}

/// How far the matching of a context has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    At(LexState),
    Matched,
    Failed,
}

impl Progress {
    fn after(self, letter: Letter, context: &TrailingContext, dfa: &Dfa) -> Self {
        let Self::At(state) = self else {
            return self;
        };
        let is_final = |&entry: &usize| Some(EntryId::new(entry)) != context.only_at_end;
        match dfa.rows[state][letter] {
            Some(next) if dfa.matches[next].iter().any(is_final) => Self::Matched,
            Some(next) => Self::At(next),
            None => Self::Failed,
        }
    }

    /// Returns whether the context holds if the text ends here.
    fn holds_at_end(self, context: &TrailingContext, dfa: &Dfa) -> bool {
        let has_matched = match self {
            Self::At(state) => !dfa.matches[state].is_empty(),
            _ => self == Self::Matched,
        };
        has_matched != context.is_negative
    }
}

/// The result of [`common_text`].
pub enum CommonText {
    Found(String),
    Impossible,
    /// The budget ran out.
    Unknown,
}

/// Finds a shortest rest of the input for which all of `contexts` hold, by a breadth-first search of
/// the product of their automata.
pub fn common_text(contexts: &[TrailingContext], dfa: &Dfa, budget: &mut Budget) -> CommonText {
    let mut states = Interner::<Vec<Progress>>::default();
    states.intern((contexts.iter().map(|it| Progress::At(dfa.starts[it.start]))).collect());
    // For each state but the first, the state from which it was found and the character in between.
    let mut arrivals: Vec<Option<(usize, char)>> = vec![None];
    let mut number = 0;
    while let Some(state) = states.values.get(number).cloned() {
        let parts = || state.iter().zip(contexts);
        if parts().all(|(it, context)| it.holds_at_end(context, dfa)) {
            let steps = std::iter::successors(arrivals[number], |&(from, _)| arrivals[from]);
            let backwards: Vec<_> = steps.map(|(_, character)| character).collect();
            return CommonText::Found(backwards.into_iter().rev().collect());
        }
        if budget.spend(4 * dfa.alphabet.len()).is_none() {
            return CommonText::Unknown;
        }
        for letter in Letter::up_to(dfa.alphabet.len()) {
            let next = parts().map(|(it, context)| it.after(letter, context, dfa));
            if states.intern(next.collect()) == arrivals.len() {
                arrivals.push(Some((number, dfa.alphabet.samples[letter])));
            }
        }
        number += 1;
    }
    CommonText::Impossible
}
