//! Decides which entry wins when several match the same text, and reports the cases that no rule
//! decides.
//!
//! The result for each state of the DFA is a list of *candidates*, which the lexer tries in order.
//! There is more than one only if some are conditional. With `%contextual` or `%fallback`, an entry
//! wins if the parser can shift its token, and with trailing context or a `%guard` if that holds.

use super::context::{CommonText, common_text};
use super::dfa::Dfa;
use super::entries::Entries;
use lr_automata::Built;
use lr_automata::table::Action;
use lr_grammar::ast::Algorithm;
use lr_grammar::ast::lexer::Entry;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{EntryId, Terminal};
use lr_grammar::intern::QuickSet;
use lr_grammar::limits::{self, Budget};
use lr_grammar::sort;
use lr_tables::{Anchor, Candidate, LexState};
use std::cell::OnceCell;
use std::cmp::Reverse;

/// The rank of an entry among those that match the same text. The lowest wins, and the fields are
/// compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Whether the entry was added by `%indent` to skip line breaks.
    is_line_break: bool,
    /// Whether the entry applies whatever the parser's state, because it is not `%contextual`.
    is_unconditional: bool,
    priority: Reverse<u16>,
    is_pattern: bool,
    is_unguarded: bool,
}

/// Computes the candidates of each state, and remembers what is needed to report errors.
struct Ranker<'a> {
    entries: &'a Entries<'a>,
    grammar: &'a Grammar,
    built: Option<&'a Built>,
    dfa: &'a Dfa,
    /// The pairs of entries of equal rank that have been examined.
    ties: QuickSet<(EntryId, EntryId)>,
    /// For each entry, whether a tie has been reported at it.
    tied: Vec<bool>,
    /// For each entry, whether it can win or already has an error. Any other can never win.
    can_win: Vec<bool>,
    /// The terminals whose `%fallback` applies in some state.
    used_fallbacks: QuickSet<Terminal>,
    /// The canonical LR(1) table, which is built only if it is needed. It is `None` if it is too
    /// large.
    canonical: OnceCell<Option<Built>>,
    /// The steps that are left for comparing trailing contexts.
    budget: Budget,
    out: &'a mut Vec<Diagnostic>,
}

/// Returns the candidates of each state of `dfa`, and adds any errors to `out`.
pub fn of_states(
    entries: &Entries,
    grammar: &Grammar,
    built: Option<&Built>,
    dfa: &Dfa,
    out: &mut Vec<Diagnostic>,
) -> Vec<Vec<Candidate>> {
    let mut ranker = Ranker {
        entries,
        grammar,
        built,
        dfa,
        ties: QuickSet::default(),
        can_win: vec![false; entries.records.len()],
        tied: vec![false; entries.records.len()],
        used_fallbacks: QuickSet::default(),
        canonical: OnceCell::new(),
        budget: Budget(limits::LEXER_STEPS),
        out,
    };
    let all: Vec<_> = LexState::up_to(dfa.rows.len())
        .map(|it| ranker.candidates(it))
        .collect();
    ranker.check_losers(&all);
    ranker.check_fallbacks();
    all
}

impl Ranker<'_> {
    fn terminal(&self, entry: EntryId) -> Option<Terminal> {
        self.entries.records[entry].terminal
    }

    fn rank(&self, entry: EntryId) -> Rank {
        let written = self.entries.written(entry);
        let terminal = written.and_then(Entry::terminal);
        Rank {
            is_line_break: written.is_none(),
            is_unconditional: !terminal.is_some_and(|it| self.entries.contextual[it]),
            priority: Reverse(written.map_or(0, |it| it.priority)),
            is_pattern: !written.is_some_and(Entry::is_literal),
            is_unguarded: self.entries.records[entry].guard.is_none(),
        }
    }

    fn candidates(&mut self, state: LexState) -> Vec<Candidate> {
        let mut matched: Vec<_> = self.dfa.matches[state]
            .iter()
            .map(|&it| EntryId::new(it))
            .collect();
        sort::by_key(&mut matched, |&it| self.rank(it));
        let mut candidates = Vec::new();
        for (at, &entry) in matched.iter().enumerate() {
            let rank = self.rank(entry);
            for &other in &matched[at + 1..] {
                if self.rank(other) == rank {
                    self.check_tie(entry, other, state);
                }
            }
            let chain = self.with_fallbacks(entry, &matched);
            chain.iter().for_each(|&it| self.can_win[it] = true);
            if !rank.is_unconditional || chain.len() > 1 {
                candidates.extend(chain.into_iter().map(|it| self.candidate(it, true)));
            }
            if rank.is_unconditional {
                let candidate = self.candidate(entry, false);
                candidates.push(candidate);
                if candidate.is_unconditional() {
                    break;
                }
            }
        }
        candidates
    }

    fn candidate(&self, entry: EntryId, must_fit: bool) -> Candidate {
        Candidate {
            entry,
            must_fit,
            has_condition: self.entries.records[entry].has_condition(),
        }
    }

    /// Describes a place at which the anchors and the trailing contexts of two entries all hold, if
    /// there is one. The description is empty if they have none.
    fn common_place(&mut self, pair: [EntryId; 2]) -> Option<String> {
        let entries = self.entries;
        let start = match entries.anchor(pair[0]).max(entries.anchor(pair[1])) {
            Anchor::None => "",
            Anchor::Line => " at the start of a line",
            Anchor::Text => " at the start of the text",
        };
        let contexts = pair.iter().filter_map(|&it| entries.records[it].context);
        let contexts: Vec<_> = contexts.map(|it| entries.contexts[it]).collect();
        if contexts.is_empty() {
            return Some(start.into());
        }
        Some(match common_text(&contexts, self.dfa, &mut self.budget) {
            CommonText::Impossible => return None,
            CommonText::Found(rest) if rest.is_empty() => {
                format!("{start} if the text ends after it")
            }
            CommonText::Found(rest) => format!("{start} before {}", self.dfa.alphabet.quote(&rest)),
            CommonText::Unknown => {
                format!("{start}, and their trailing contexts are too large to compare")
            }
        })
    }

    /// Returns `entry`, followed by the entries among `matched` that its chain of `%fallback` leads
    /// to.
    fn with_fallbacks(&mut self, entry: EntryId, matched: &[EntryId]) -> Vec<EntryId> {
        let mut chain = vec![entry];
        while let Some(from) = self.terminal(chain[chain.len() - 1])
            && let to @ Some(_) = self.grammar.terminals[from].fallback
            && let Some(&next) = matched.iter().find(|&&it| self.terminal(it) == to)
        {
            self.used_fallbacks.insert(from);
            chain.push(next);
        }
        chain
    }

    /// Returns whether the parser has a state with an action on both terminals.
    fn are_expected_together(&self, terminals: [Terminal; 2]) -> bool {
        let grammar = self.grammar;
        let share_state_in = |Built { table, .. }: &Built| {
            let has_action = |state, it| {
                table
                    .action(grammar, state, it)
                    .is_some_and(|it| it != Action::Error)
            };
            table
                .resolved
                .ids()
                .any(|state| terminals.iter().all(|&it| has_action(state, it)))
        };
        // A merged state may combine the lookaheads of different contexts, so a suspicion is
        // confirmed in the canonical LR(1) table.
        let canonical = || {
            self.canonical
                .get_or_init(|| Built::new(grammar, Algorithm::Lr1).ok())
        };
        self.built.is_some_and(share_state_in) && canonical().as_ref().is_none_or(share_state_in)
    }

    /// Reports that two entries of equal rank match in `state`, unless both are `%contextual` and
    /// the parser never accepts both in one place, or their trailing contexts exclude each other.
    fn check_tie(&mut self, first: EntryId, second: EntryId, state: LexState) {
        let is_contextual = !self.rank(first).is_unconditional;
        let terminals = self.terminal(first).zip(self.terminal(second));
        // When many entries tie, each is reported only once.
        if self.tied[second]
            || !self.ties.insert((first, second))
            || (is_contextual && !terminals.is_some_and(|it| self.are_expected_together(it.into())))
        {
            return;
        }
        let Some(place) = self.common_place([first, second]) else {
            return;
        };
        self.can_win[second] = true;
        self.tied[second] = true;
        let (Some(first), Some(second)) =
            (self.entries.written(first), self.entries.written(second))
        else {
            return;
        };
        let [ours, theirs] = [second, first].map(|it| self.entries.name(it));
        let text = self.dfa.alphabet.quote(&self.dfa.text(state));
        let mut error = Diagnostic::error(
            second.loc,
            format!("{theirs} and {ours} both match {text}{place}"),
        );
        error.related = Some((first.loc, format!("the other entry that matches {text}")));
        let error = error.note(match is_contextual {
            true => "both are `%contextual`, but there is a place where the parser takes either",
            false => {
                "the longest match wins, and then a literal; the order of entries never decides"
            }
        });
        self.out.push(error.help(match first.is_literal() {
            true => "keep only one of them",
            false => {
                "change one of the patterns, so that no text matches both, \
                      or give the one that should win a higher `%priority`, such as `%priority 1`"
            }
        }));
    }

    /// Reports the entries that lose in every state where they match.
    fn check_losers(&mut self, candidates: &[Vec<Candidate>]) {
        for (state, matched) in LexState::up_to(candidates.len()).zip(&self.dfa.matches) {
            for loser in matched.iter().map(|&it| EntryId::new(it)) {
                let winner = candidates[state.index()]
                    .last()
                    .and_then(|it| self.entries.written(it.entry));
                let is_conditional = self.entries.depends_on_surroundings(loser);
                if !std::mem::replace(&mut self.can_win[loser], true)
                    && let Some((loser, winner)) = self.entries.written(loser).zip(winner)
                {
                    let [ours, theirs] = [loser, winner].map(|it| self.entries.name(it));
                    let (winners, help) = match winner.priority > loser.priority {
                        true => ("a higher `%priority`", "remove it, or give it a higher one"),
                        false if is_conditional => (
                            "a literal",
                            "to let it win where it matches, give it `%priority 1`",
                        ),
                        false => (
                            "a literal",
                            "remove it, or write it in place of those literals",
                        ),
                    };
                    let message =
                        format!("{ours} can never win: {winners} takes every text that it matches");
                    let error = Diagnostic::error(loser.loc, message);
                    let text = self.dfa.alphabet.quote(&self.dfa.text(state));
                    let error = error.note(format!("{text} is taken as {theirs}"));
                    self.out.push(error.help(help));
                }
            }
        }
    }

    /// Reports each `%fallback` whose target never matches the same text as its keyword.
    fn check_fallbacks(&mut self) {
        let ast = self.entries.ast;
        for (keyword, target) in &ast.fallbacks {
            let from = ast
                .tokens
                .iter()
                .position(|it| it.is_called(&keyword.text))
                .map(Terminal::new);
            if let Some(from) = from
                && self.grammar.terminals[from].fallback.is_some()
                && !self.used_fallbacks.contains(&from)
            {
                let (word, name) = (&keyword.text, &target.text);
                let message = format!(
                    "`{word}` can never fall back on `{name}`, which does not match its text"
                );
                self.out.push(Diagnostic::error(keyword.loc, message));
            }
        }
    }
}
