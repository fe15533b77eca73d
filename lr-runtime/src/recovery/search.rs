//! The search for a repair. It extends CPCT+, from Diekmann and Tratt, "Don't panic! Better, fewer,
//! syntax errors for LR parsers" (2020).
//!
//! The search runs on forks of the stack, so it runs no action. A *candidate* is a sequence of edits and
//! shifts. It succeeds when three tokens are shifted after its last edit, or when the input is
//! accepted. All candidates with one edit are made before any with two, and so on, and
//! [`ranking`](super::ranking) picks the best of those that have succeeded.
//!
//! This differs from CPCT+ in three ways. The [`edits`](super::edits) have different [`costs`], to which the
//! [`layout`](super::layout) adds. Replacing a misspelt keyword or a wrong closer is one edit, and
//! so are deleting the rest of a line and closing a string earlier. And a candidate may begin
//! before the error, in the [`History`].
//!
//! What a candidate can still do depends only on its configuration and its last moves. So if two agree
//! in those, the second is dropped unless it is cheaper. Candidates are made in a fixed order, and the
//! earlier wins each tie. So the choice does not depend on how many stacks the tables tell apart.

use super::candidate::{Candidate, CandidateId, FirstEdit, Move};
use super::costs::{self, Cost};
use super::explorer::Explorer;
use super::frontier::Search;
use super::history::History;
use super::ranking::{Ranked, TOKENS_TO_TRUST, rank};
use crate::core::numbering::Numbering;
use alloc::vec::Vec;
use lr_tables::{Array, Terminal};

const MOST_EDITS: usize = 64;
/// The search is exhaustive for as long as there are at most this many candidates to extend.
const EXHAUSTIVE_WIDTH: usize = 2_500;
/// After that it is a beam search, which keeps this many. It prefers a shallow stack and many
/// tokens used.
const BEAM_WIDTH: usize = 150;
/// With fewer steps than this, a search spends them all at the error.
const LEAST_STEPS_TO_GO_BACK: usize = 200_000;
/// Wherever it begins, a candidate may insert this many closers and terminators in a row.
const MOST_ENDINGS: usize = 3;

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
    let near = near.map(|token| (token, FirstEdit::near(error - token)));
    let far = history
        .earlier_edit_sites(explorer)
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
            parents
                .retain(|&id| self.is_worth_editing(&self.candidates[id], edits, best.is_some()));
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
            let had_enough_steps = parents.iter().all(|&id| self.edit(id, edits).is_some());
            if self.frontier.is_empty() || !had_enough_steps {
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
            if let Some(best) = best.filter(|it| it.reach > TOKENS_TO_TRUST) {
                self.cost_limit = best.cost;
                if best.cost <= costs::GOOD_ENOUGH {
                    break;
                }
            }
        }
        best.map(|best| best.id)
    }

    /// Whether a candidate that has so many edits should get another.
    fn is_worth_editing(&self, candidate: &Candidate, edits: usize, has_repair: bool) -> bool {
        let tables = self.explorer.tables();
        // The closers of a whole line may be missing, as in `});` or in `end` with its line break.
        let goes_on_ending = edits < MOST_ENDINGS
            && matches!(candidate.last_move, Move::Insert(it) if tables.usage(it).is_some_and(|it| it.role.is_ending()));
        // A parser that can go back will repair the next mistake as well by itself.
        let is_at_next_mistake =
            candidate.configuration.tokens_past_error > 0 && candidate.shifts_since_edit > 0;
        let can_go_back = !self.explorer.makes_values && self.explorer.input.text().is_some();
        (edits == 0 || candidate.first_edit.allows_any_edit(edits) || goes_on_ending)
            && !(has_repair && is_at_next_mistake && can_go_back)
    }
}
