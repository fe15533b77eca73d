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
    ByteRow, Candidate, EntryId, LexState, LexStep, LexTables, Mode, Outcome, Terminal, count_steps,
};

/// A walk is memoized only at the offsets that are multiples of this.
pub(super) const SPACING: usize = 16;

/// If a guard refuses the longest match of its entry, it is asked about the shorter ones of up to this
/// many bytes. To ask about all of them would take quadratic time.
const LONGEST_RETRIED_MATCH: usize = 256;

/// Says whether the parser and the guard allow a candidate whose match ends at an offset.
type Allows<'a> = dyn FnMut(Candidate, usize) -> bool + 'a;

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
    let mut step = tables.first(mode, bytes, at);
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
    /// The DFA has matched up to this offset, but the condition of every such entry has failed.
    Rejected(usize),
    /// Nothing matched, but this entry was begun and went on up to this offset.
    Unfinished(EntryId, usize),
    /// No entry begins with this character.
    Nothing,
}

/// The matches that one walk of the DFA has passed, each with the offset at which it ends.
#[derive(Clone, Default)]
struct Walk {
    /// The last match that has an unconditional candidate.
    unconditional: Option<(Outcome, usize)>,
    /// The candidates of the later matches, with the best last. One whose trailing context does not
    /// hold is left out, and of the others only the longest match is kept, and those that end by
    /// `retries_end`.
    conditional: Vec<(Candidate, usize)>,
    /// In a mode with guards, the offset up to which every match is kept. Until it has passed that,
    /// the walk cannot use the memo, which has only the longest matches. It is 0 in other modes.
    retries_end: usize,
    /// The end of the last match that has only conditional candidates, even if all are left out.
    last_conditional_end: Option<usize>,
    /// The last state that the DFA was in between two characters.
    last: Option<(LexState, usize)>,
}

impl Walk {
    fn note_unconditional(&mut self, outcome: Outcome, end: usize) {
        self.unconditional = Some((outcome, end));
        self.conditional.clear();
    }

    fn note_conditional(&mut self, candidate: Candidate, end: usize) {
        if let Some(at) = self
            .conditional
            .iter()
            .rposition(|&(other, _)| other == candidate)
            && !(candidate.has_condition && self.conditional[at].1 <= self.retries_end)
        {
            self.conditional.remove(at);
        }
        self.conditional.push((candidate, end));
    }

    /// Adds what an earlier walk found after `at`, where the two were in the same state.
    fn join(&mut self, earlier: &Self, at: usize) {
        if let Some((outcome, end)) = earlier.unconditional.filter(|&(_, end)| end > at) {
            self.note_unconditional(outcome, end);
        }
        for &(candidate, end) in earlier.conditional.iter().filter(|&&(_, end)| end > at) {
            self.note_conditional(candidate, end);
        }
        self.last_conditional_end =
            (earlier.last_conditional_end.filter(|&end| end > at)).or(self.last_conditional_end);
        self.last = earlier.last.filter(|&(_, end)| end > at).or(self.last);
    }
}

pub struct Matcher<'src> {
    pub(super) tables: &'static LexTables,
    pub(super) bytes: &'src [u8],
    walk: Walk,
    /// The offsets and states at which `walk` could be memoized.
    trail: Vec<(usize, LexState)>,
    /// For an offset and a state, the index in `walks` of a walk that passed there. For a state of
    /// a trailing context it is 1 if the context matched from there, and otherwise 0.
    pub(super) memo: BTreeMap<(usize, LexState), usize>,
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
        if offset >= self.memo_end && !self.memo.is_empty() {
            self.memo.clear();
            self.walks.clear();
        }
    }

    /// Finds the longest match. A conditional candidate counts only if `allows` agrees. If nothing
    /// matches but tokens that the parser cannot shift, the longest is returned for the parser to refuse.
    pub fn longest(&mut self, mode: Mode, start: usize, allows: &mut Allows) -> Longest {
        let tables = self.tables;
        if start >= self.memo_end && !self.memoizes_matches {
            let (outcome, end) = match_without_backtracking(tables, mode, self.bytes, start);
            if let Some(entry) = self.winner(outcome, end, allows) {
                return Longest::Match(entry, end);
            }
        }
        self.walk(mode, start);
        let chosen = self.best_match(allows).or_else(|| {
            let must_fit = false;
            self.best_match(&mut |it, end| it.must_fit && allows(Candidate { must_fit, ..it }, end))
        });
        let rejected = self.walk.last_conditional_end;
        let end = chosen.map(|(_, end)| end).or(rejected);
        if (end.zip(self.walk.last)).is_some_and(|(end, (_, reach))| reach > end) {
            self.last_overrun = Some(start);
        }
        self.memoize(if self.memoizes_matches {
            Some(start + SPACING)
        } else {
            end
        });
        match (chosen, rejected, self.walk.last) {
            (Some((entry, end)), ..) => Longest::Match(entry, end),
            (_, Some(end), _) => Longest::Rejected(end),
            (.., Some((state, end))) => Longest::Unfinished(tables.begun.get(state.index()), end),
            _ => Longest::Nothing,
        }
    }

    /// Whether every condition of a candidate holds for a match that ends at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn can_win(&mut self, candidate: Candidate, end: usize, allows: &mut Allows) -> bool {
        candidate.is_unconditional()
            || (!candidate.has_condition || self.context_holds(candidate.entry, end))
                && allows(candidate, end)
    }

    /// The first candidate of an outcome that can win.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn winner(&mut self, outcome: Outcome, end: usize, allows: &mut Allows) -> Option<EntryId> {
        let mut candidates = self.tables.candidates.get(outcome.index()).iter();
        Some(candidates.find(|&it| self.can_win(it, end, allows))?.entry)
    }

    /// The best match of the last walk that can win, and its end.
    fn best_match(&mut self, allows: &mut Allows) -> Option<(EntryId, usize)> {
        for at in (0..self.walk.conditional.len()).rev() {
            let (candidate, end) = self.walk.conditional[at];
            if self.can_win(candidate, end, allows) {
                return Some((candidate.entry, end));
            }
        }
        let (outcome, end) = self.walk.unconditional?;
        Some((self.winner(outcome, end, allows)?, end))
    }

    /// Adds to the present walk that the DFA has an outcome at `end`.
    fn note(&mut self, outcome: Outcome, end: usize) {
        let tables = self.tables;
        if outcome == tables.sizes.no_match() {
            return;
        }
        let from_last = || tables.candidates.get(outcome.index()).iter().rev();
        if outcome.index() < tables.sizes.plain_outcomes
            || from_last().next().is_some_and(Candidate::is_unconditional)
        {
            return self.walk.note_unconditional(outcome, end);
        }
        self.walk.last_conditional_end = Some(end);
        for candidate in from_last() {
            if !candidate.has_condition || self.context_holds(candidate.entry, end) {
                self.walk.note_conditional(candidate, end);
            }
        }
    }

    /// The last state between two characters that the DFA reaches from `start`, and its offset.
    pub fn reach(&mut self, mode: Mode, start: usize) -> Option<(LexState, usize)> {
        self.walk(mode, start);
        self.walk.last
    }

    /// Whether some entry begins with the character at an offset.
    pub fn begins(&self, mode: Mode, at: usize) -> bool {
        let mut step = self.tables.first(mode, self.bytes, at);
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
        self.walk.unconditional = None;
        self.walk.last_conditional_end = None;
        self.walk.last = None;
        self.walk.retries_end = match tables.guarded_modes.contains(mode) {
            true => start + LONGEST_RETRIED_MATCH,
            false => 0,
        };
        self.walk.conditional.clear();
        self.trail.clear();
        let mut at = start + 1;
        let mut step = tables.first(mode, self.bytes, start);
        while let LexStep::Go(state) = step {
            if state.index() < tables.sizes.boundary_states {
                self.note(tables.accepts.get(state.index()), at);
                self.walk.last = Some((state, at));
            }
            if at.is_multiple_of(SPACING) && at > self.walk.retries_end {
                if let Some(&earlier) = self.memo.get(&(at, state)) {
                    self.walk.join(&self.walks[earlier], at);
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
            self.note(outcome, at);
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
            let mut walk = self.walk.clone();
            walk.conditional.retain(|&(_, end)| end > walk.retries_end);
            walk.conditional.shrink_to_fit();
            self.walks.push(walk);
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
