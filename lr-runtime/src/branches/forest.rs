//! What the branches would have done: each phrase that one has reduced, with all its readings.

use crate::generated::push;
use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::{Nonterminal, Production, State, Tables};

lr_tables::indices! {
    PhraseId;
    ReadingId;
    ChildId;
    RunId;
}

/// A symbol of a branch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// By its number among those that are waiting.
    Token(u32),
    Phrase(PhraseId),
    Run(RunId),
}

pub struct Phrase {
    pub lhs: Nonterminal,
    /// It begins with so many symbols from the top of the real stack.
    pub settled: usize,
    /// And goes on with these of the waiting tokens.
    pub tokens: Range<u32>,
    readings: Option<ReadingId>,
    is_ranked: bool,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub production: Production,
    /// Less those that are on the real stack.
    pub children: Option<ChildId>,
    next: Option<ReadingId>,
}

/// A phrase, and then the reductions that lead to a depth and a state with no choice on the way.
#[derive(Clone, Copy)]
pub struct Run {
    pub first: PhraseId,
    pub depth: usize,
    pub top: State,
}

#[derive(Default)]
pub struct Forest {
    pub phrases: Vec<Phrase>,
    readings: Vec<Reading>,
    /// Each with the one after it.
    children: Vec<(Part, Option<ChildId>)>,
    pub runs: Vec<Run>,
    /// Some phrase has had a second reading.
    pub is_packed: bool,
    /// Room for [`Self::settle`] and [`Self::rank`].
    pending: Vec<Part>,
    ranked: Vec<ReadingId>,
}

#[derive(Clone, Copy, Default)]
pub struct Size {
    phrases: usize,
    pub readings: usize,
    children: usize,
    runs: usize,
}

impl Phrase {
    pub fn new(lhs: Nonterminal, settled: usize, tokens: Range<u32>) -> Self {
        Self {
            lhs,
            settled,
            tokens,
            readings: None,
            is_ranked: false,
        }
    }

    pub fn length(&self) -> usize {
        self.settled + self.tokens.len()
    }
}

impl Forest {
    pub fn size(&self) -> Size {
        Size {
            phrases: self.phrases.len(),
            readings: self.readings.len(),
            children: self.children.len(),
            runs: self.runs.len(),
        }
    }

    pub fn truncate(&mut self, size: Size) {
        self.phrases.truncate(size.phrases);
        self.readings.truncate(size.readings);
        self.children.truncate(size.children);
        self.runs.truncate(size.runs);
    }

    pub fn clear(&mut self) {
        self.truncate(Size::default());
        self.is_packed = false;
    }

    #[inline]
    pub fn phrase(&mut self, phrase: Phrase) -> PhraseId {
        push(&mut self.phrases, phrase);
        PhraseId::new(self.phrases.len() - 1)
    }

    #[inline]
    pub fn child(&mut self, part: Part, next: Option<ChildId>) -> ChildId {
        push(&mut self.children, (part, next));
        ChildId::new(self.children.len() - 1)
    }

    pub fn run(&mut self, first: PhraseId, depth: usize, top: State) -> Part {
        self.runs.push(Run { first, depth, top });
        Part::Run(RunId::new(self.runs.len() - 1))
    }

    #[inline]
    pub fn add_reading(
        &mut self,
        phrase: PhraseId,
        production: Production,
        children: Option<ChildId>,
    ) {
        let next = self.phrases[phrase]
            .readings
            .replace(ReadingId::new(self.readings.len()));
        self.is_packed |= next.is_some();
        push(
            &mut self.readings,
            Reading {
                production,
                children,
                next,
            },
        );
    }

    /// The first of some children, and the others.
    pub fn split(&self, children: ChildId) -> (Part, Option<ChildId>) {
        self.children[children]
    }

    #[inline]
    pub fn children(&self, reading: Reading) -> impl Iterator<Item = Part> {
        let ids = core::iter::successors(reading.children, |&it| self.children[it].1);
        ids.map(|it| self.children[it].0)
    }

    #[inline]
    pub fn readings(&self, phrase: PhraseId) -> impl Iterator<Item = Reading> {
        let first = self.phrases[phrase].readings.map(|it| self.readings[it]);
        core::iter::successors(first, |it| Some(self.readings[it.next?]))
    }

    /// Leaves the readings that no higher `%dprec` beats, in the order of their productions.
    fn rank(&mut self, tables: &Tables, phrase: PhraseId) {
        let mut ids = core::mem::take(&mut self.ranked);
        let first = self.phrases[phrase].readings;
        ids.extend(core::iter::successors(first, |&it| self.readings[it].next));
        let dprec = |id: &ReadingId| tables.dprec(self.readings[*id].production);
        let highest = ids.iter().filter_map(dprec).max();
        ids.retain(|id| dprec(id).is_none() || dprec(id) == highest);
        ids.sort_by_key(|&id| self.readings[id].production);
        let link = |next, id: ReadingId| {
            self.readings[id].next = next;
            Some(id)
        };
        self.phrases[phrase].readings = ids.drain(..).rfold(None, link);
        self.ranked = ids;
    }

    /// Ranks the readings of all that the parts are made of. Returns the smallest phrase that has
    /// several still, and that `merges` does not allow them.
    pub fn settle(
        &mut self,
        tables: &Tables,
        parts: impl Iterator<Item = Part>,
        merges: impl Fn(Nonterminal) -> bool,
    ) -> Option<PhraseId> {
        let mut pending = core::mem::take(&mut self.pending);
        pending.extend(parts);
        let mut smallest: Option<PhraseId> = None;
        while let Some(part) = pending.pop() {
            let phrase = match part {
                Part::Token(_) => continue,
                Part::Phrase(phrase) => phrase,
                Part::Run(run) => self.runs[run].first,
            };
            if core::mem::replace(&mut self.phrases[phrase].is_ranked, true) {
                continue;
            }
            if self.is_several(phrase) {
                self.rank(tables, phrase);
            }
            let length = |phrase: PhraseId| self.phrases[phrase].length();
            if self.is_several(phrase)
                && !merges(self.phrases[phrase].lhs)
                && smallest.is_none_or(|other| length(phrase) <= length(other))
            {
                smallest = Some(phrase);
            }
            for reading in self.readings(phrase) {
                for child in self.children(reading) {
                    match child {
                        Part::Token(_) => {}
                        Part::Phrase(child) if self.phrases[child].is_ranked => {}
                        _ => pending.push(child),
                    }
                }
            }
        }
        self.pending = pending;
        smallest
    }

    #[inline]
    pub fn is_several(&self, phrase: PhraseId) -> bool {
        let first = self.phrases[phrase].readings;
        first.is_some_and(|it| self.readings[it].next.is_some())
    }
}
