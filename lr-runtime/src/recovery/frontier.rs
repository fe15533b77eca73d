//! [`Search`], the candidates of one search for a repair, and the frontier of those that go on.

use super::candidate::{Candidate, CandidateId, Move};
use super::costs::Cost;
use super::explorer::{Configuration, Explorer, Response};
use super::history::History;
use super::ranking::SHIFTS_TO_SUCCEED;
use crate::core::numbering::Numbering;
use alloc::vec::Vec;
use lr_tables::{Array, Terminal};

pub struct Search<'s, 'a, Pos> {
    pub explorer: &'s mut Explorer<'a, Pos>,
    pub history: &'s History,
    pub insertable: Array<Terminal>,
    pub candidates: Vec<Candidate>,
    /// The candidates that are yet to be shifted or edited.
    pub frontier: Vec<CandidateId>,
    /// Numbers the keys of the candidates, for `cheapest`.
    pub keys: Numbering,
    pub cheapest: Vec<CandidateId>,
    /// A candidate that costs this much cannot beat the best repair so far.
    pub cost_limit: Cost,
}

impl<Pos: Copy> Search<'_, '_, Pos> {
    /// Adds the candidates that shifts lead to. Returns those that have succeeded.
    pub fn shift_frontier(&mut self) -> Vec<CandidateId> {
        let mut succeeded = Vec::new();
        let mut done = 0;
        while let Some(&id) = self.frontier.get(done) {
            done += 1;
            let candidate = &self.candidates[id];
            let response = match i32::from(candidate.shifts_since_edit) {
                // This has succeeded just as if the input had been accepted.
                SHIFTS_TO_SUCCEED => Some(Response::Accepted),
                _ => self.explorer.advance(&candidate.configuration),
            };
            match response {
                Some(Response::Accepted) => succeeded.push(id),
                Some(Response::Shifted) => self.add_successors(id, Move::Shift, 0),
                Some(Response::Refused) => {}
                None => break,
            }
        }
        succeeded
    }

    pub fn add_successors(&mut self, parent: CandidateId, last_move: Move, cost: Cost) {
        for at in 0..self.explorer.successors.len() {
            let configuration: Configuration = self.explorer.successors[at];
            let child = self.candidates[parent].followed_by(parent, last_move, configuration);
            self.add(child.costing(cost));
        }
    }

    /// Stores a candidate that is only a step on the way to others.
    pub fn store(&mut self, candidate: Candidate) -> CandidateId {
        self.candidates.push(candidate);
        CandidateId::new(self.candidates.len() - 1)
    }

    /// Adds a candidate to the frontier, unless one that is no dearer has the same future.
    pub fn add(&mut self, candidate: Candidate) {
        if candidate.cost() >= self.cost_limit || self.history.has(&candidate.configuration) {
            return;
        }
        let id = CandidateId::new(self.candidates.len());
        let key = |it: &Candidate| {
            let has_inserted = matches!(it.last_move, Move::Insert(_));
            let moves =
                it.shifts_since_edit << 3 | (it.first_edit as u8) << 1 | u8::from(has_inserted);
            (self.explorer.key(&it.configuration), moves)
        };
        let ((cursor, tail, top, signature), moves) = key(&candidate);
        let hash = (tail as u64) << 24 | u64::from(top.0) << 8 | u64::from(moves);
        match self.keys.find_or_add(hash, cursor.0 ^ signature) {
            Some(number) => {
                let known = &self.candidates[self.cheapest[number]];
                if key(known) == key(&candidate) && known.cost() <= candidate.cost() {
                    return;
                }
                self.cheapest[number] = id;
            }
            None => self.cheapest.push(id),
        }
        self.candidates.push(candidate);
        self.frontier.push(id);
    }
}
