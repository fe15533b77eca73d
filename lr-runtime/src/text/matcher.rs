//! Finds the longest match, in time that is linear in the text over all calls.
//!
//! Most tokens end where the DFA stops, and [`quick`] finds those. For any other, the DFA is walked
//! again with a note of each match. A walk that goes far past its match would make the time
//! quadratic, since the next would go over the same text. So, as in Reps, "Maximal-munch
//! tokenization in linear time" (1998), it leaves marks: a later walk that comes to one in the same
//! state would go on in the same way, and takes its result instead. A mark holds all that can match
//! from there, since which of those the parser takes may be different by then.

use crate::span::Span;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use lr_tables::{ByteRow, EntryId, LexState, LexStep, LexTables, Mode, Outcome, Terminal};

/// Marks are at the multiples of this offset.
const SPACING: usize = 16;

/// The first offset from `at` whose byte is not in the set.
#[inline(always)]
fn run_of(set: ByteRow, bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && set.has(bytes[at]) {
        at += 1;
    }
    at
}

/// What has matched where the DFA stops, and where that ends. It is no match at the end of the text.
#[inline(always)]
fn quick(tables: &LexTables, mode: Mode, bytes: &[u8], mut at: usize) -> (Outcome, usize) {
    if at >= bytes.len() {
        return (tables.sizes.no_match(), at);
    }
    let mut step = tables.first(mode, bytes[at]);
    loop {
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
pub enum Found {
    Match(EntryId, usize),
    /// This entry was begun, and got so far.
    Unfinished(EntryId, usize),
    /// No entry begins with this character.
    Nothing,
}

/// All that a walk met. Each offset is the end of what it belongs to.
#[derive(Clone, Default)]
struct Walk {
    /// The last match that needs no leave of the parser.
    sure: Option<(Outcome, usize)>,
    /// After that, the last match of each other outcome, in order.
    doubtful: Vec<(Outcome, usize)>,
    /// The last state between characters.
    last: Option<(LexState, usize)>,
}

impl Walk {
    fn note(&mut self, tables: &LexTables, outcome: Outcome, end: usize) {
        if outcome == tables.sizes.no_match() {
            return;
        }
        let last = || tables.candidates.get(outcome.index()).iter().next_back();
        if outcome.index() < tables.sizes.plain_outcomes || last().is_some_and(|it| !it.must_fit) {
            self.sure = Some((outcome, end));
            self.doubtful.clear();
        } else {
            self.doubtful.retain(|&(other, _)| other != outcome);
            self.doubtful.push((outcome, end));
        }
    }

    /// Goes on as an earlier walk did from `at`.
    fn join(&mut self, tables: &LexTables, earlier: &Self, at: usize) {
        for &(outcome, end) in earlier.sure.iter().chain(&earlier.doubtful) {
            if end > at {
                self.note(tables, outcome, end);
            }
        }
        self.last = earlier.last.filter(|&(_, end)| end > at).or(self.last);
    }

    fn matches(&self) -> impl Iterator<Item = (Outcome, usize)> {
        self.doubtful.iter().rev().chain(&self.sure).copied()
    }
}

pub struct Matcher<'src> {
    tables: &'static LexTables,
    bytes: &'src [u8],
    walk: Walk,
    /// The places for marks that `walk` has passed.
    trail: Vec<(usize, LexState)>,
    /// Each with the number of its walk in `walks`.
    marks: BTreeMap<(usize, LexState), usize>,
    walks: Vec<Walk>,
    /// No mark is at this offset or after it.
    pub horizon: usize,
    /// A long match leaves marks too, since a search for a repair comes back to the same text.
    pub marks_all: bool,
    /// How many bytes the walks have read.
    pub work: usize,
}

impl<'src> Matcher<'src> {
    pub fn new(tables: &'static LexTables, bytes: &'src [u8]) -> Self {
        Self {
            tables,
            bytes,
            walk: Walk::default(),
            trail: Vec::new(),
            marks: BTreeMap::new(),
            walks: Vec::new(),
            horizon: 0,
            marks_all: false,
            work: 0,
        }
    }

    /// Says that no match will begin before this offset.
    pub fn forget_before(&mut self, offset: usize) {
        if offset >= self.horizon && !self.walks.is_empty() {
            self.marks.clear();
            self.walks.clear();
        }
    }

    /// If all that match must fit and none does, it is the longest, for the parser to refuse.
    pub fn longest(
        &mut self,
        mode: Mode,
        start: usize,
        fits: &mut dyn FnMut(EntryId) -> bool,
    ) -> Found {
        let tables = self.tables;
        let mut choose = |(outcome, end): (Outcome, usize)| {
            let mut candidates = tables.candidates.get(outcome.index()).iter();
            Some((
                candidates.find(|it| !it.must_fit || fits(it.entry))?.entry,
                end,
            ))
        };
        if start >= self.horizon
            && !self.marks_all
            && let Some((entry, end)) = choose(quick(tables, mode, self.bytes, start))
        {
            return Found::Match(entry, end);
        }
        self.walk(mode, start);
        let first = |(outcome, end): (Outcome, usize)| {
            (tables.candidates.get(outcome.index()).get(0).entry, end)
        };
        let chosen = self.walk.matches().find_map(choose);
        let chosen = chosen.or_else(|| self.walk.matches().next().map(first));
        let end = chosen.map(|(_, end)| end);
        self.mark(if self.marks_all {
            Some(start + SPACING)
        } else {
            end
        });
        match (chosen, self.walk.last) {
            (Some((entry, end)), _) => Found::Match(entry, end),
            (None, Some((state, end))) => Found::Unfinished(tables.begun.get(state.index()), end),
            (None, None) => Found::Nothing,
        }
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
        walk.sure = None;
        walk.last = None;
        walk.doubtful.clear();
        self.trail.clear();
        let mut at = start + 1;
        let mut step = tables.first(mode, self.bytes[start]);
        while let LexStep::Go(state) = step {
            if state.index() < tables.sizes.boundary_states {
                walk.note(tables, tables.accepts.get(state.index()), at);
                walk.last = Some((state, at));
            }
            if at.is_multiple_of(SPACING) {
                if let Some(&earlier) = self.marks.get(&(at, state)) {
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
    }

    /// Leaves marks if the walk went well past `useful`, up to which no later one will begin.
    fn mark(&mut self, useful: Option<usize>) {
        let Some((useful, &(furthest, _))) = useful.zip(self.trail.last()) else {
            return;
        };
        let reach = self.walk.last.map_or(furthest, |(_, end)| end);
        if furthest > useful && reach > useful + SPACING {
            let marks = self
                .trail
                .iter()
                .filter(|&&(at, _)| at > useful || self.marks_all);
            self.marks
                .extend(marks.map(|&place| (place, self.walks.len())));
            self.walks.push(self.walk.clone());
            // Up to there, `quick` would go over the same text as this walk.
            self.horizon = self.horizon.max(reach).max(furthest + 1);
        }
    }
}

/// The next token, if it and the skips before it are plain. Else where the first that is not begins.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn plain(
    tables: &LexTables,
    mode: Mode,
    bytes: &[u8],
    mut at: usize,
) -> Result<(Terminal, Span), usize> {
    loop {
        let start = run_of(tables.blanks(mode), bytes, at);
        let (outcome, end) = quick(tables, mode, bytes, start);
        if outcome.index() < tables.sizes.plain_tokens {
            return Ok((Terminal(outcome.0), Span { start, end }));
        }
        if outcome.index() >= tables.sizes.plain_outcomes {
            return Err(start);
        }
        at = end;
    }
}
