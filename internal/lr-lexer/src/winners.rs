//! Decides which entries win where several match, and reports where nothing decides.

use super::dfa::Dfa;
use super::entries::Entries;
use lr_automata::Built;
use lr_automata::table::Action;
use lr_grammar::ast::Algorithm;
use lr_grammar::ast::lexer::Entry;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{EntryId, Terminal};
use lr_tables::{Candidate, LexState};
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::HashSet;

/// The least wins. Each field decides before the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_line_break: bool,
    /// It is not `%contextual`.
    is_sure: bool,
    priority: Reverse<u16>,
    is_pattern: bool,
}

struct Judge<'a> {
    entries: &'a Entries<'a>,
    grammar: &'a Grammar,
    built: Option<&'a Built>,
    dfa: &'a Dfa,
    /// The pairs that have been looked at.
    ties: HashSet<(EntryId, EntryId)>,
    /// The entries that have been reported to tie.
    tied: Vec<bool>,
    /// The entries that have won, or that have an error already.
    heard: Vec<bool>,
    /// The terminals that have fallen back.
    fallen: HashSet<Terminal>,
    canonical: OnceCell<Option<Built>>,
    out: &'a mut Vec<Diagnostic>,
}

/// For each state, its candidates.
pub fn candidates(
    entries: &Entries,
    grammar: &Grammar,
    built: Option<&Built>,
    dfa: &Dfa,
    out: &mut Vec<Diagnostic>,
) -> Vec<Vec<Candidate>> {
    let mut judge = Judge {
        entries,
        grammar,
        built,
        dfa,
        ties: HashSet::new(),
        heard: vec![false; entries.meanings.len()],
        tied: vec![false; entries.meanings.len()],
        fallen: HashSet::new(),
        canonical: OnceCell::new(),
        out,
    };
    let all: Vec<_> = LexState::up_to(dfa.rows.len())
        .map(|it| judge.candidates(it))
        .collect();
    judge.check_losers(&all);
    judge.check_fallbacks();
    all
}

impl Judge<'_> {
    fn terminal(&self, entry: EntryId) -> Option<Terminal> {
        self.entries.meanings[entry].terminal
    }

    fn rank(&self, entry: EntryId) -> Rank {
        let written = self.entries.written(entry);
        let terminal = written.and_then(Entry::terminal);
        Rank {
            is_line_break: written.is_none(),
            is_sure: !terminal.is_some_and(|it| self.entries.contextual[it]),
            priority: Reverse(written.map_or(0, |it| it.priority)),
            is_pattern: !written.is_some_and(Entry::is_literal),
        }
    }

    fn candidates(&mut self, state: LexState) -> Vec<Candidate> {
        let mut matched: Vec<_> = self.dfa.matches[state]
            .iter()
            .map(|&it| EntryId::new(it))
            .collect();
        matched.sort_by_key(|&it| self.rank(it));
        let mut candidates = Vec::new();
        for (at, &entry) in matched.iter().enumerate() {
            let rank = self.rank(entry);
            for &other in &matched[at + 1..] {
                if self.rank(other) == rank {
                    self.tie(entry, other, state);
                }
            }
            let chain = self.with_fallbacks(entry, &matched);
            chain.iter().for_each(|&it| self.heard[it] = true);
            if !rank.is_sure || chain.len() > 1 {
                candidates.extend(chain.into_iter().map(|entry| Candidate {
                    entry,
                    must_fit: true,
                }));
            }
            if rank.is_sure {
                candidates.push(Candidate {
                    entry,
                    must_fit: false,
                });
                break;
            }
        }
        candidates
    }

    fn with_fallbacks(&mut self, entry: EntryId, matched: &[EntryId]) -> Vec<EntryId> {
        let mut chain = vec![entry];
        while let Some(from) = self.terminal(chain[chain.len() - 1])
            && let to @ Some(_) = self.grammar.terminals[from].fallback
            && let Some(&next) = matched.iter().find(|&&it| self.terminal(it) == to)
        {
            self.fallen.insert(from);
            chain.push(next);
        }
        chain
    }

    /// Whether the parser can be in a state that takes both.
    fn meet(&self, terminals: [Terminal; 2]) -> bool {
        let grammar = self.grammar;
        let meet_in = |Built { table, .. }: &Built| {
            let takes = |state, it| {
                table
                    .action(grammar, state, it)
                    .is_some_and(|it| it != Action::Error)
            };
            table
                .resolved
                .ids()
                .any(|state| terminals.iter().all(|&it| takes(state, it)))
        };
        // Merged states may have lookaheads from several places, which canonical ones have not.
        let canonical = || {
            self.canonical
                .get_or_init(|| Built::new(grammar, Algorithm::Lr1).ok())
        };
        self.built.is_some_and(meet_in) && canonical().as_ref().is_none_or(meet_in)
    }

    fn tie(&mut self, first: EntryId, second: EntryId, state: LexState) {
        let is_contextual = !self.rank(first).is_sure;
        let terminals = self.terminal(first).zip(self.terminal(second));
        // Of many that tie, each is reported with only one.
        if self.tied[second]
            || !self.ties.insert((first, second))
            || (is_contextual && !terminals.is_some_and(|it| self.meet(it.into())))
        {
            return;
        }
        self.heard[second] = true;
        self.tied[second] = true;
        let (Some(first), Some(second)) =
            (self.entries.written(first), self.entries.written(second))
        else {
            return;
        };
        let [ours, theirs] = [second, first].map(|it| self.entries.name(it));
        let text = self.dfa.text(state);
        let mut error = Diagnostic::error(
            second.loc,
            format!("{theirs} and {ours} both match {text:?}"),
        );
        error.related = Some((first.loc, format!("the other entry that matches {text:?}")));
        error.details.push(match is_contextual {
            true => "note: both are `%contextual`, but there is a place where the parser takes either",
            false => "note: the longest match wins, and then a literal; the order of entries never decides",
        }.into());
        self.out.push(error.help(match first.is_literal() {
            true => "keep only one of them",
            false => {
                "change one of the patterns, so that no text matches both, \
                      or give the one that should win a higher `%priority`, such as `%priority 1`"
            }
        }));
    }

    fn check_losers(&mut self, candidates: &[Vec<Candidate>]) {
        for (state, matched) in LexState::up_to(candidates.len()).zip(&self.dfa.matches) {
            for loser in matched.iter().map(|&it| EntryId::new(it)) {
                let winner = candidates[state.index()]
                    .last()
                    .and_then(|it| self.entries.written(it.entry));
                if !std::mem::replace(&mut self.heard[loser], true)
                    && let Some((loser, winner)) = self.entries.written(loser).zip(winner)
                {
                    let [ours, theirs] = [loser, winner].map(|it| self.entries.name(it));
                    let (rivals, help) = match winner.priority > loser.priority {
                        true => ("a higher `%priority`", "remove it, or give it a higher one"),
                        false => (
                            "a literal",
                            "remove it, or write it in place of those literals",
                        ),
                    };
                    let message =
                        format!("{ours} can never win: {rivals} takes every text that it matches");
                    let mut error = Diagnostic::error(loser.loc, message);
                    error.details.push(format!(
                        "note: {:?} is taken as {theirs}",
                        self.dfa.text(state)
                    ));
                    self.out.push(error.help(help));
                }
            }
        }
    }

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
                && !self.fallen.contains(&from)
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
