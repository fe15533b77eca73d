//! The tokens that may come next. They are found by trying each on the stack, so merged states and default
//! reductions cannot make the list wrong, and nothing is spent on it until it is asked for.

use crate::error::{Phrase, Syntax};
use crate::lookahead;
use crate::probe::Prober;
use crate::stack::Cursor;
use crate::tables::Tables;
use alloc::vec::Vec;

/// For each kind up to the end of input, the state that would take it after the tokens that are `waiting`.
pub struct Expected(Vec<Option<usize>>);

impl Expected {
    #[cold]
    pub fn new(
        tables: &Tables,
        prober: &mut Prober,
        states: &[u16],
        at: Cursor,
        waiting: &[usize],
    ) -> Self {
        let taker = |kind| match tables.lookahead {
            1 => prober.taker(tables, states, at, kind),
            _ => lookahead::taker(tables, states, at, None, &[waiting, &[kind]].concat()),
        };
        Self((0..=tables.end).map(taker).collect())
    }

    fn kinds(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&kind| self.0[kind].is_some())
    }

    pub fn names(&self, tables: &Tables) -> Vec<&'static str> {
        self.kinds().map(|kind| tables.name(kind)).collect()
    }

    /// The list, with a display name for all the tokens of a rule that can begin here.
    fn summary(&self, tables: &Tables, top: usize) -> Vec<Phrase> {
        let mut told = alloc::vec![false; self.0.len()];
        let mut summary = Vec::new();
        for (name, rule, first) in tables.displayed() {
            let takers = first.iter().map(|kind| self.0[kind]);
            if takers.clone().all(|taker| taker.is_some())
                && first.iter().any(|kind| !told[kind])
                && rule.is_none_or(|rule| {
                    takers
                        .flatten()
                        .chain([top])
                        .any(|state| tables.begins(state, rule))
                })
            {
                first.iter().for_each(|kind| told[kind] = true);
                if !summary.contains(&Phrase::Words(name)) {
                    summary.push(Phrase::Words(name));
                }
            }
        }
        summary.extend(
            self.kinds()
                .filter(|&kind| !told[kind])
                .map(|kind| tables.phrase(kind)),
        );
        summary
    }

    pub fn refusal<Pos>(&self, tables: &Tables, top: usize, found: usize) -> Syntax<Pos> {
        Syntax {
            found: tables.phrase(found),
            expected: self.names(tables),
            summary: self.summary(tables, top),
            repair: Vec::new(),
        }
    }
}
