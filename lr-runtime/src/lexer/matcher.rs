//! Finds the longest match, in time that is linear in the text over all calls.
//!
//! Most tokens end exactly where the DFA stops, and [`match_without_backtracking`] finds those. For
//! any other, the DFA is walked again, and each match on the way is noted.
//!
//! A walk that goes far past its last match would make the time quadratic, because the next walk
//! would go over the same text. So such a walk is memoized, as in Reps, "Maximal-munch tokenization
//! in linear time" (1998). A later walk that reaches the same offset in the same state would go on
//! in the same way, and takes the earlier result instead. That result lists every match, since which
//! of them the parser can use may be different by then.

use crate::core::span::Span;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use lr_tables::{
    ByteRow, EntryId, LexState, LexStep, LexTables, Mode, Outcome, Terminal, count_steps,
};

/// A walk is memoized only at the offsets that are multiples of this.
const SPACING: usize = 16;

/// The first offset from `at` whose byte is not in the set.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_of(set: ByteRow, bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && set.has(bytes[at]) {
        count_steps(1);
        at += 1;
    }
    at
}

/// Runs the DFA until it stops, and returns what has matched there and where that ends. If the DFA
/// runs into the end of the text, this reports no match and leaves the case to [`Matcher`].
#[cfg_attr(not(debug_assertions), inline(always))]
fn match_without_backtracking(
    tables: &LexTables,
    mode: Mode,
    bytes: &[u8],
    mut at: usize,
) -> (Outcome, usize) {
    if at >= bytes.len() {
        return (tables.sizes.no_match(), at);
    }
    let mut step = tables.first(mode, bytes[at]);
    loop {
        count_steps(1);
        match step {
            LexStep::Stop { outcome, takes } => return (outcome, at + takes as usize),
            LexStep::Go(state) => {
                at += 1;
                if let Some(stays) = tables.stays(state) {
                    at = run_of(stays, bytes, at);
                }
                if at >= bytes.len() {
                    return (tables.sizes.no_match(), at);
                }
                step = tables.next(state, bytes[at]);
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Longest {
    Match(EntryId, usize),
    /// Nothing matched, but this entry was begun and went on up to this offset.
    Unfinished(EntryId, usize),
    /// No entry begins with this character.
    Nothing,
}

/// The matches that one walk of the DFA has passed, each with the offset at which it ends.
#[derive(Clone, Default)]
struct Walk {
    /// The last match that counts whatever the parser can shift.
    unconditional: Option<(Outcome, usize)>,
    /// The later matches, which count only if the parser can shift them. Each outcome is here once.
    conditional: Vec<(Outcome, usize)>,
    /// The last state that the DFA was in between two characters.
    last: Option<(LexState, usize)>,
}

impl Walk {
    fn note(&mut self, tables: &LexTables, outcome: Outcome, end: usize) {
        if outcome == tables.sizes.no_match() {
            return;
        }
        let last = || tables.candidates.get(outcome.index()).iter().next_back();
        if outcome.index() < tables.sizes.plain_outcomes || last().is_some_and(|it| !it.must_fit) {
            self.unconditional = Some((outcome, end));
            self.conditional.clear();
        } else {
            self.conditional.retain(|&(other, _)| other != outcome);
            self.conditional.push((outcome, end));
        }
    }

    /// Adds what an earlier walk found after `at`, where the two were in the same state.
    fn join(&mut self, tables: &LexTables, earlier: &Self, at: usize) {
        for &(outcome, end) in earlier.unconditional.iter().chain(&earlier.conditional) {
            if end > at {
                self.note(tables, outcome, end);
            }
        }
        self.last = earlier.last.filter(|&(_, end)| end > at).or(self.last);
    }

    fn matches(&self) -> impl Iterator<Item = (Outcome, usize)> {
        self.conditional
            .iter()
            .rev()
            .chain(&self.unconditional)
            .copied()
    }
}

pub struct Matcher<'src> {
    tables: &'static LexTables,
    bytes: &'src [u8],
    walk: Walk,
    /// The offsets and states at which `walk` could be memoized.
    trail: Vec<(usize, LexState)>,
    /// For an offset and a state, the index in `walks` of a walk that passed there.
    memo: BTreeMap<(usize, LexState), usize>,
    walks: Vec<Walk>,
    /// A match that begins before this offset must not bypass the memo.
    pub memo_end: usize,
    /// Whether to memoize long matches too, for a caller that reads the same text again and again.
    pub memoizes_matches: bool,
    /// The number of bytes that the walks have read.
    pub work: usize,
    /// The start of the last match past which the DFA went on in vain.
    pub last_overrun: Option<usize>,
}

impl<'src> Matcher<'src> {
    pub fn new(tables: &'static LexTables, bytes: &'src [u8]) -> Self {
        Self {
            tables,
            bytes,
            walk: Walk::default(),
            trail: Vec::new(),
            memo: BTreeMap::new(),
            walks: Vec::new(),
            memo_end: 0,
            memoizes_matches: false,
            work: 0,
            last_overrun: None,
        }
    }

    /// Says that no match will begin before this offset.
    pub fn forget_before(&mut self, offset: usize) {
        if offset >= self.memo_end && !self.walks.is_empty() {
            self.memo.clear();
            self.walks.clear();
        }
    }

    /// Finds the longest match. A contextual entry counts only if `can_shift` allows it. If only
    /// such entries match and none is allowed, the longest is returned for the parser to refuse.
    pub fn longest(
        &mut self,
        mode: Mode,
        start: usize,
        can_shift: &mut dyn FnMut(EntryId) -> bool,
    ) -> Longest {
        let tables = self.tables;
        let mut choose = |(outcome, end): (Outcome, usize)| {
            let mut candidates = tables.candidates.get(outcome.index()).iter();
            Some((
                candidates
                    .find(|it| !it.must_fit || can_shift(it.entry))?
                    .entry,
                end,
            ))
        };
        if start >= self.memo_end
            && !self.memoizes_matches
            && let Some((entry, end)) =
                choose(match_without_backtracking(tables, mode, self.bytes, start))
        {
            return Longest::Match(entry, end);
        }
        self.walk(mode, start);
        let first = |(outcome, end): (Outcome, usize)| {
            (tables.candidates.get(outcome.index()).get(0).entry, end)
        };
        let chosen = self.walk.matches().find_map(choose);
        let chosen = chosen.or_else(|| self.walk.matches().next().map(first));
        let end = chosen.map(|(_, end)| end);
        if (end.zip(self.walk.last)).is_some_and(|(end, (_, reach))| reach > end) {
            self.last_overrun = Some(start);
        }
        self.memoize(if self.memoizes_matches {
            Some(start + SPACING)
        } else {
            end
        });
        match (chosen, self.walk.last) {
            (Some((entry, end)), _) => Longest::Match(entry, end),
            (None, Some((state, end))) => Longest::Unfinished(tables.begun.get(state.index()), end),
            (None, None) => Longest::Nothing,
        }
    }

    /// The last state between two characters that the DFA reaches from `start`, and its offset.
    pub fn reach(&mut self, mode: Mode, start: usize) -> Option<(LexState, usize)> {
        self.walk(mode, start);
        self.walk.last
    }

    /// Whether some entry begins with the character at an offset.
    pub fn begins(&self, mode: Mode, at: usize) -> bool {
        let mut step = self.tables.first(mode, self.bytes[at]);
        for &byte in &self.bytes[at + 1..] {
            match step {
                LexStep::Go(state) if state.index() >= self.tables.sizes.boundary_states => {
                    step = self.tables.next(state, byte);
                }
                _ => break,
            }
        }
        !matches!(step, LexStep::Stop { takes: false, .. })
    }

    fn walk(&mut self, mode: Mode, start: usize) {
        let tables = self.tables;
        let walk = &mut self.walk;
        walk.unconditional = None;
        walk.last = None;
        walk.conditional.clear();
        self.trail.clear();
        let mut at = start + 1;
        let mut step = tables.first(mode, self.bytes[start]);
        while let LexStep::Go(state) = step {
            if state.index() < tables.sizes.boundary_states {
                walk.note(tables, tables.accepts.get(state.index()), at);
                walk.last = Some((state, at));
            }
            if at.is_multiple_of(SPACING) {
                if let Some(&earlier) = self.memo.get(&(at, state)) {
                    walk.join(tables, &self.walks[earlier], at);
                    break;
                }
                self.trail.push((at, state));
            }
            let Some(&byte) = self.bytes.get(at) else {
                break;
            };
            step = tables.next(state, byte);
            at += 1;
        }
        if let LexStep::Stop {
            outcome,
            takes: true,
        } = step
        {
            walk.note(tables, outcome, at);
        }
        self.work += at - start;
        count_steps(at - start);
    }

    /// Memoizes the last walk if it went well past `next_start`, the offset where the next will begin.
    pub fn memoize(&mut self, next_start: Option<usize>) {
        let Some((next_start, &(furthest, _))) = next_start.zip(self.trail.last()) else {
            return;
        };
        let reach = self.walk.last.map_or(furthest, |(_, end)| end);
        if furthest > next_start && reach > next_start + SPACING {
            let points = self
                .trail
                .iter()
                .filter(|&&(at, _)| at > next_start || self.memoizes_matches);
            self.memo
                .extend(points.map(|&point| (point, self.walks.len())));
            self.walks.push(self.walk.clone());
            // Up to there, a match without the memo would go over the same text as this walk.
            self.memo_end = self.memo_end.max(reach).max(furthest + 1);
        }
    }
}

/// Matches the next token, if it and the skips before it are *plain*: they need no backtracking, and
/// they do nothing but match. Otherwise it returns the offset of the first one that is not plain.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn match_plain_token(
    tables: &LexTables,
    mode: Mode,
    bytes: &[u8],
    mut at: usize,
) -> Result<(Terminal, Span), usize> {
    loop {
        let start = run_of(tables.blanks(mode), bytes, at);
        let (outcome, end) = match_without_backtracking(tables, mode, bytes, start);
        if outcome.index() < tables.sizes.plain_tokens {
            return Ok((Terminal(outcome.0), Span { start, end }));
        }
        if outcome.index() >= tables.sizes.plain_outcomes {
            return Err(start);
        }
        at = end;
    }
}
