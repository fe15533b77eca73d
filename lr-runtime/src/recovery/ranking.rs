//! Picks the best of the candidates that have succeeded.
//!
//! It parses on from all of them side by side, for as long as they differ. Two that come to the same
//! configuration would stay together, so only the cheaper goes on. When one stops, so do all that
//! cost more than it would with another error. The winner is the cheapest of those that get
//! furthest.

use super::candidate::{Candidate, CandidateId, FirstEdit};
use super::costs::{self, Cost};
use super::explorer::{Configuration, Explorer, Response};
use super::history::History;
use alloc::vec::Vec;

/// A repair must let this many tokens be shifted after its last edit, and after the error.
pub const SHIFTS_TO_SUCCEED: i32 = 3;
/// A repair after which the parser stops again within this many tokens is probably wrong.
pub const TOKENS_TO_TRUST: i32 = 30;
/// Repairs are compared over at most this many tokens after the error.
const HORIZON: i32 = 4_000;
/// Once they are past the error, at most this many go on.
const MOST_RUNNING: usize = 64;

#[derive(Clone, Copy)]
pub struct Ranked {
    pub id: CandidateId,
    /// The number of tokens from the error on that the parser gets through with it.
    pub reach: i32,
    pub cost: Cost,
}

impl Ranked {
    /// Whether it should replace the best repair with fewer edits, having been ranked above that. If
    /// it got equally far, or if the other goes on well too, then it has won on cost. But getting just a
    /// token or two further is not worth an edit, since the other could also go on with one more.
    pub fn is_worth_an_edit_more_than(self, other: Self) -> bool {
        let is_further = self.reach >= other.reach + SHIFTS_TO_SUCCEED;
        self.id != other.id
            && (is_further || self.reach == other.reach || other.reach > TOKENS_TO_TRUST)
    }
}

/// A candidate, and the configuration that it has come to.
#[derive(Clone, Copy)]
struct Runner {
    id: CandidateId,
    edit_cost: Cost,
    /// Its cost before it took its last token.
    previous_cost: Cost,
    configuration: Configuration,
}

impl Runner {
    fn cost(&self) -> Cost {
        self.edit_cost + self.configuration.text_cost
    }
}

pub fn rank<Pos: Copy>(
    explorer: &mut Explorer<Pos>,
    history: &History,
    candidates: &[Candidate],
    succeeded: Vec<CandidateId>,
) -> Option<Ranked> {
    let mut waiting = Vec::from_iter(succeeded.into_iter().map(|id| Runner {
        id,
        edit_cost: candidates[id.index()].edit_cost,
        previous_cost: candidates[id.index()].cost(),
        configuration: candidates[id.index()].configuration,
    }));
    let distance =
        |explorer: &Explorer<Pos>, it: &Runner| explorer.input.distance(it.configuration.cursor);
    waiting.sort_unstable_by_key(|it| core::cmp::Reverse((distance(explorer, it), it.id)));
    let is_repair = |it: &Runner| {
        candidates[it.id.index()].first_edit == FirstEdit::AtError
            || it.configuration.tokens_past_error >= SHIFTS_TO_SUCCEED
    };
    let (mut running, mut survivors) = (Vec::new(), Vec::new());
    let (mut refused, mut accepted) = (Vec::new(), Vec::new());
    let mut last_stopped = None;
    let finished = loop {
        // Two repairs may cut one text into different tokens, so only those that are furthest behind
        // in the input take a token.
        let distances = running
            .iter()
            .chain(waiting.last())
            .map(|it| distance(explorer, it));
        let Some(here) = distances.min() else {
            break accepted;
        };
        while let Some(runner) = waiting.pop_if(|it| distance(explorer, it) == here) {
            running.push(runner);
        }
        let reach = running
            .iter()
            .map(|it| it.configuration.tokens_past_error)
            .min()?;
        let is_alone = running.len() == 1 && waiting.is_empty() && accepted.is_empty();
        if reach >= HORIZON || (is_alone && reach > TOKENS_TO_TRUST) || explorer.steps_left == 0 {
            running.append(&mut waiting);
            running.retain(is_repair);
            break if accepted.is_empty() {
                running
            } else {
                accepted
            };
        }
        for runner in running.drain(..) {
            let response = (distance(explorer, &runner) == here)
                .then(|| explorer.advance(&runner.configuration));
            let successors = explorer.successors.iter();
            let successors = successors.map(|&configuration| Runner {
                configuration,
                previous_cost: runner.cost(),
                ..runner
            });
            match response.flatten() {
                Some(Response::Shifted) => {
                    survivors.extend(successors.filter(|it| !history.has(&it.configuration)))
                }
                Some(Response::Accepted) => accepted.extend(successors),
                Some(Response::Refused) => refused.extend(is_repair(&runner).then_some(runner)),
                None => survivors.push(runner),
            }
        }
        if let Some(stopped) = best_of(explorer, &refused) {
            // A much dearer repair that also stops soon has most likely only put the error off.
            let is_put_off = |earlier: &mut Ranked| {
                stopped.reach <= TOKENS_TO_TRUST && stopped.cost > earlier.cost + costs::MUCH_DEARER
            };
            last_stopped = last_stopped.take_if(is_put_off).or(Some(stopped));
            for runners in [&mut survivors, &mut waiting] {
                runners.retain(|it| it.previous_cost <= stopped.cost + costs::ANOTHER_ERROR);
            }
            refused.clear();
        }
        if survivors.len() > 1 {
            survivors
                .sort_unstable_by_key(|it| (explorer.key(&it.configuration), it.cost(), it.id));
            survivors.dedup_by_key(|it| explorer.key(&it.configuration));
        }
        if survivors.len() > MOST_RUNNING && reach > TOKENS_TO_TRUST {
            survivors.sort_unstable_by_key(|it| (it.cost(), it.id));
            survivors.truncate(MOST_RUNNING);
        }
        core::mem::swap(&mut running, &mut survivors);
    };
    let unstopped = best_of(explorer, &finished).map(|it| Ranked {
        reach: HORIZON,
        ..it
    });
    unstopped.or(last_stopped)
}

/// The best of some runners that have got equally far.
fn best_of<Pos: Copy>(explorer: &Explorer<Pos>, runners: &[Runner]) -> Option<Ranked> {
    let shallowest = runners
        .iter()
        .map(|it| explorer.depth(&it.configuration))
        .min()?;
    let best = runners.iter().min_by_key(|it| {
        let deeper =
            Cost::try_from(explorer.depth(&it.configuration) - shallowest).unwrap_or(Cost::MAX);
        let for_depth = deeper
            .saturating_mul(costs::DEEPER)
            .min(costs::MOST_FOR_DEPTH);
        (it.cost() + for_depth, it.id)
    })?;
    Some(Ranked {
        id: best.id,
        reach: best.configuration.tokens_past_error,
        cost: best.cost(),
    })
}
