//! The search for a repair. It extends CPCT+, from Diekmann and Tratt, "Don't panic! Better, fewer,
//! syntax errors for LR parsers" (2020).
//!
//! The search runs on forks of the stack, so it runs no action. A *candidate* is a sequence of edits and
//! shifts. It succeeds when three tokens are shifted after its last edit, or when the input is
//! accepted. All candidates with one edit are made before any with two, and so on, and
//! [`ranking`](super::ranking) picks the best of those that have succeeded.
//!
//! This differs from CPCT+ in three ways. Edits have different [`costs`], to which the
//! [`layout`](super::layout) adds. Replacing a misspelt keyword or a wrong closer is one edit, and
//! so are deleting the rest of a line and closing a string earlier. And a candidate may begin
//! before the error, in the [`History`].
//!
//! What a candidate can still do depends only on its configuration and its last moves. So if two agree
//! in those, the second is dropped unless it is cheaper. Candidates are made in a fixed order, and the
//! earlier wins each tie. So the choice does not depend on how many stacks the tables tell apart.

use super::candidate::{Candidate, CandidateId, FirstEdit, Move};
use super::costs::{self, Cost};
use super::explorer::{Configuration, Explorer, Response};
use super::history::History;
use super::lookahead::Peeked;
use super::ranking::{Ranked, SHIFTS_TO_SUCCEED, SOON, rank};
use crate::core::numbering::Numbering;
use alloc::vec::Vec;
use lr_tables::{Array, Role, Terminal};

const MOST_EDITS: usize = 64;
/// The search is exhaustive for as long as there are at most this many candidates to extend.
const EXHAUSTIVE_WIDTH: usize = 2_500;
/// After that it is a beam search, which keeps this many. It prefers a shallow stack and many
/// tokens used.
const BEAM_WIDTH: usize = 150;
/// A candidate that begins at most this many tokens before the error may have a second edit.
const CLOSE_TOKENS: usize = 3;
/// With fewer steps than this, a search spends them all at the error.
const LEAST_STEPS_TO_GO_BACK: usize = 200_000;
/// No more than this many tokens of a line are deleted as one edit.
const MOST_SET_ASIDE: usize = 40;

struct Search<'s, 'a, Pos> {
    explorer: &'s mut Explorer<'a, Pos>,
    history: &'s History,
    insertable: Array<Terminal>,
    candidates: Vec<Candidate>,
    /// The candidates that are yet to be shifted or edited.
    frontier: Vec<CandidateId>,
    /// Numbers the keys of the candidates, for `cheapest`.
    keys: Numbering,
    cheapest: Vec<CandidateId>,
    /// Edits that cost this much in all cannot beat the best repair so far.
    cost_limit: Cost,
}

/// Returns the candidates on the way to the best repair, from the one with no moves to its last edit.
/// The explorer's simulator must be [interning](crate::core::simulator::Simulator::interning).
pub fn search<Pos: Copy>(
    explorer: &mut Explorer<Pos>,
    history: &History,
    insertable: Array<Terminal>,
) -> Option<Vec<Candidate>> {
    let error = history.len();
    let steps = explorer
        .budget
        .allowance(explorer.tables().sizes.tokens + 1);
    explorer.steps_left = steps;
    let near = (history.first_near_token()..error).rev();
    let near = near.map(|it| {
        (
            it,
            if error - it <= CLOSE_TOKENS {
                FirstEdit::Close
            } else {
                FirstEdit::Near
            },
        )
    });
    let far = history
        .suspect_tokens(explorer)
        .into_iter()
        .map(|it| (it, FirstEdit::Far));
    let mut candidates = Vec::new();
    let earlier = near.chain(far).filter(|_| steps >= LEAST_STEPS_TO_GO_BACK);
    for (token, first_edit) in [(error, FirstEdit::AtError)].into_iter().chain(earlier) {
        candidates.extend(
            history
                .before(token)
                .iter()
                .map(|&it| Candidate::new(it, first_edit)),
        );
    }
    let mut search = Search {
        explorer,
        history,
        insertable,
        frontier: CandidateId::up_to(candidates.len()).collect(),
        candidates,
        keys: Numbering::default(),
        cheapest: Vec::new(),
        cost_limit: Cost::MAX,
    };
    let best = search.run();
    (search.explorer.budget).spend(steps - search.explorer.steps_left);
    // Reading the repair's tokens once more must not fail for lack of steps.
    search.explorer.steps_left = steps;
    let parent = |it: &Candidate| Some(search.candidates[it.parent?]);
    let backwards = core::iter::successors(Some(search.candidates[best?]), parent);
    let mut path = Vec::from_iter(backwards.skip_while(|it| it.last_move == Move::Shift));
    path.reverse();
    Some(path)
}

impl<Pos: Copy> Search<'_, '_, Pos> {
    fn run(&mut self) -> Option<CandidateId> {
        let mut width = EXHAUSTIVE_WIDTH;
        let mut best: Option<Ranked> = None;
        for edits in 0..MOST_EDITS {
            let mut parents = core::mem::take(&mut self.frontier);
            parents.retain(|&id| self.candidates[id].first_edit.allows_more_than(edits));
            if parents.len() > width && edits > 0 {
                if best.is_some() {
                    break;
                }
                width = BEAM_WIDTH;
                parents.sort_unstable_by_key(|&id| {
                    let candidate = &self.candidates[id];
                    let depth = self.explorer.depth(&candidate.configuration) as i64;
                    (
                        depth - i64::from(candidate.configuration.tokens_past_error),
                        candidate.cost(),
                        id,
                    )
                });
                parents.truncate(width);
            }
            let is_whole = parents
                .iter()
                .all(|&id| self.edit(id, edits == 0).is_some());
            if self.frontier.is_empty() || !is_whole {
                break;
            }
            let mut succeeded = self.shift_frontier();
            succeeded.extend(best.map(|it| it.id));
            let found = rank(self.explorer, self.history, &self.candidates, succeeded);
            if best.is_some_and(|old| found.is_none_or(|new| !new.is_worth_an_edit_more_than(old)))
            {
                break;
            }
            best = found;
            if let Some(best) = best.filter(|it| it.reach > SOON) {
                self.cost_limit = best.cost;
                if best.cost <= costs::LEAST_FOR_TWO_EDITS {
                    break;
                }
            }
        }
        best.map(|best| best.id)
    }

    /// Adds the candidates that have one more edit. Returns `None` if the steps have run out.
    fn edit(&mut self, id: CandidateId, is_first: bool) -> Option<()> {
        let (parent, tables) = (self.candidates[id], self.explorer.tables());
        if parent.edit_cost >= self.cost_limit {
            return Some(());
        }
        if is_first && !self.explorer.makes_values && parent.first_edit != FirstEdit::Far {
            self.close_string(id)?;
        }
        if is_first && self.history.ends_at_unfinished_string {
            return Some(());
        }
        let peeked = self.explorer.peek(&parent.configuration);
        let next = peeked.token.candidates.terminal;
        let going_back = match parent.first_edit {
            FirstEdit::AtError => 0,
            _ => Cost::from(is_first) * costs::GOING_BACK,
        };
        let ends_line = (self.explorer.input.text())
            .map(|_| peeked.placement.is_none_or(|it| it.indentation.is_some()));
        for terminal in self.insertable.iter() {
            let usage = tables.usage(terminal)?;
            let is_ending = matches!(
                usage.role,
                Role::Closer | Role::Terminator | Role::Separator
            );
            if parent.first_edit != FirstEdit::Far || is_ending {
                self.insert(
                    id,
                    terminal,
                    going_back
                        + costs::insertion(
                            usage,
                            ends_line,
                            self.explorer.makes_values && usage.has_value,
                        ),
                )?;
            }
        }
        // A deletion after an insertion has the same effect as one before it, unless the insertion has
        // changed the state of the lexer.
        let cursor_before = parent
            .parent
            .map(|it| self.candidates[it].configuration.cursor);
        let has_inserted = matches!(parent.last_move, Move::Insert(_));
        if next == tables.sizes.end()
            || has_inserted && cursor_before == Some(parent.configuration.cursor)
        {
            return Some(());
        }
        let is_closer = tables.usage(next).is_some_and(|it| it.role == Role::Closer);
        let deleted = self.delete(id, &peeked);
        self.replace(deleted, &peeked, going_back)?;
        if let Some(placement) = peeked.placement.filter(|_| is_first)
            && (placement.indentation.is_some() || parent.first_edit == FirstEdit::AtError)
        {
            self.set_line_aside(deleted, parent.first_edit == FirstEdit::AtError);
        }
        if parent.first_edit != FirstEdit::Far || is_closer {
            let is_repeated =
                parent.configuration.last_terminal == Some(next) && ends_line != Some(true);
            let cost = going_back + costs::deletion(tables.usage(next), is_repeated);
            self.add(self.candidates[deleted].costing(cost));
        }
        Some(())
    }

    fn insert(&mut self, id: CandidateId, terminal: Terminal, cost: Cost) -> Option<()> {
        let parent = &self.candidates[id];
        if parent.edit_cost + cost < self.cost_limit
            && self.explorer.insert(&parent.configuration, terminal)? == Response::Shifted
        {
            self.add_successors(id, Move::Insert(terminal), cost);
        }
        Some(())
    }

    /// If the next token is a string, closes it at each place where that is possible.
    fn close_string(&mut self, id: CandidateId) -> Option<()> {
        let parent = self.candidates[id].configuration;
        let string = self.explorer.input.open_string(parent.cursor);
        for end in string.into_iter().flat_map(|it| it.closing_points) {
            let peeked = self.explorer.input.peek_closed_at(parent.cursor, end)?;
            let terminal = peeked.token.candidates.terminal;
            if self.explorer.take_as(&parent, &peeked, terminal)? == Response::Shifted {
                self.add_successors(id, Move::CloseString(end), costs::CLOSING_STRING);
            }
        }
        Some(())
    }

    /// Makes a candidate that deletes a token at no cost, as a step on the way to others.
    fn delete(&mut self, id: CandidateId, peeked: &Peeked<Pos>) -> CandidateId {
        let parent = &self.candidates[id];
        let configuration = self.explorer.delete(&parent.configuration, peeked);
        self.candidates
            .push(parent.followed_by(id, Move::Delete, configuration));
        CandidateId::new(self.candidates.len() - 1)
    }

    /// Puts another closer in the place of a deleted closer, or a keyword in that of a word like it.
    fn replace(
        &mut self,
        deleted: CandidateId,
        peeked: &Peeked<Pos>,
        going_back: Cost,
    ) -> Option<()> {
        let (tables, old_terminal) = (self.explorer.tables(), peeked.token.candidates.terminal);
        let old = tables.usage(old_terminal);
        let is_closer = old.is_some_and(|it| it.role == Role::Closer);
        let word = peeked
            .placement
            .filter(|_| old.is_none_or(|it| !it.has_fixed_text));
        if !is_closer && word.is_none() {
            return Some(());
        }
        for terminal in self.insertable.iter().filter(|&it| it != old_terminal) {
            let new = tables.usage(terminal)?;
            let cost = match word {
                Some(word) if new.is_keyword => {
                    let word = &self.explorer.input.text()?[word.span.range()];
                    costs::misspelling(word, tables.token_text(terminal)?)
                }
                _ => (is_closer && new.role == Role::Closer && !new.avoids_insertion)
                    .then_some(going_back + costs::WRONG_CLOSER),
            };
            if let Some(cost) = cost {
                self.insert(deleted, terminal, cost)?;
            }
        }
        Some(())
    }

    /// After one deletion, deletes the rest of the line, if another line follows.
    fn set_line_aside(&mut self, mut deleted: CandidateId, is_at_error: bool) {
        let mut tokens = 1;
        for _ in 0..MOST_SET_ASIDE {
            let peeked = self.explorer.peek(&self.candidates[deleted].configuration);
            let is_end = peeked.token.candidates.terminal == self.explorer.tables().sizes.end();
            let begins_line = peeked.placement.is_some_and(|it| it.indentation.is_some());
            // If a line break is a token, then the line may go with it or without it.
            if begins_line || (peeked.placement.is_none() && !is_end) {
                let cost = costs::setting_aside(tokens, is_at_error);
                self.add(self.candidates[deleted].costing(cost));
            }
            if begins_line || is_end {
                return;
            }
            deleted = self.delete(deleted, &peeked);
            tokens += usize::from(peeked.placement.is_some());
        }
    }

    /// Adds the candidates that shifts lead to. Returns those that have succeeded.
    fn shift_frontier(&mut self) -> Vec<CandidateId> {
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

    fn add_successors(&mut self, parent: CandidateId, last_move: Move, cost: Cost) {
        for at in 0..self.explorer.successors.len() {
            let configuration: Configuration = self.explorer.successors[at];
            let child = self.candidates[parent].followed_by(parent, last_move, configuration);
            self.add(child.costing(cost));
        }
    }

    fn add(&mut self, candidate: Candidate) {
        if candidate.edit_cost >= self.cost_limit || self.history.has(&candidate.configuration) {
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
