//! The search for a repair. It is CPCT+, from Diekmann and Tratt, "Don't panic! Better, fewer, syntax
//! errors for LR parsers" (2020).
//!
//! The search runs on forks of the stack, so it runs no action. Each insertion and each deletion costs
//! 1, and shifting a token of the input is free. A repair succeeds when three tokens are shifted
//! after it, or when the input is accepted.
//!
//! Every configuration of one cost is made before any of the next, so the first repairs that are found
//! are the cheapest. What a configuration can still do depends only on its stack, its cursor in the
//! input and its last moves. So if two agree in those, the second is dropped.
//!
//! Of the cheapest repairs, the one after which the parser gets furthest wins. But if the parser would
//! stop again soon, and a repair with one more edit gets past that place too, then that one wins.

use super::lookahead::{InputCursor, Lookahead, Peeked};
use super::placeholders::Placeholders;
use super::strategy::RecoveryStrategy;
use crate::core::error::{Edit, Name};
use crate::core::numbering::Numbering;
use crate::core::simulator::{Fork, Simulator};
use crate::core::span::Span;
use alloc::vec::Vec;
use core::marker::PhantomData;
use lr_tables::{Action, Array, Tables, Terminal};

/// A repair succeeds when this many tokens have been shifted after its last edit.
const SHIFTS_TO_SUCCEED: u8 = 3;
const MAX_COST: usize = 64;
/// The search is exhaustive for as long as each cost has at most this many configurations.
const EXHAUSTIVE_WIDTH: usize = 2_500;
/// After that it is a beam search, which keeps this many. It prefers a shallow stack and many
/// tokens used.
const BEAM_WIDTH: usize = 150;
/// If the tables have conflicts, this bounds the stacks that are followed for one token.
const MOST_STACKS: usize = 32;
/// A repair after which the parser stops again within this many tokens is probably wrong.
const SOON: usize = 30;
/// Repairs are compared over at most this many tokens.
const HORIZON: usize = 4_000;

/// The number of steps that the searches of one parse may still take, where a step is to try one
/// terminal on one stack. Each token of the input adds to it, so together they take linear time.
pub struct Budget {
    steps: usize,
    /// The number of tokens that have been credited to it.
    tokens: usize,
}

impl Budget {
    const FULL: usize = 10_000_000;
    const PER_ERROR: usize = 1_500_000;
    const PER_TOKEN: usize = 100;
    /// Even with no budget left, a search gets this many steps for each terminal of the grammar,
    /// which is enough to try one edit.
    const MIN_STEPS_PER_TERMINAL: usize = 40;

    pub fn new() -> Self {
        Self {
            steps: Self::FULL,
            tokens: 0,
        }
    }

    /// Returns false, and spends nothing, if there are not so many steps left.
    pub fn spend(&mut self, steps: usize) -> bool {
        let rest = self.steps.checked_sub(steps);
        self.steps = rest.unwrap_or(self.steps);
        rest.is_some()
    }

    /// `tokens` is the number that the parse has taken so far.
    pub fn refill(&mut self, tokens: usize) {
        let more = (tokens - self.tokens).saturating_mul(Self::PER_TOKEN);
        self.steps = self.steps.saturating_add(more).min(Self::FULL);
        self.tokens = tokens;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Insert(Terminal),
    Delete,
    Shift,
}

/// The moves to make, and for each insertion and deletion among them, the edit that the user sees.
pub struct Repair<Pos> {
    pub moves: Vec<Move>,
    pub edits: Vec<Edit<Pos>>,
}

pub fn insertion<Pos>(tables: &Tables, terminal: Terminal, span: Span<Pos>) -> Edit<Pos> {
    Edit::Insert {
        token: tables.terminal_name(terminal),
        span,
        has_display_name: tables.with_display_name.contains(terminal),
    }
}

fn deletion<Pos>(tables: &Tables, terminal: Terminal, span: Span<Pos>) -> Edit<Pos> {
    Edit::Delete {
        token: Name::of(tables, terminal).as_str(),
        span,
        has_display_name: tables.with_display_name.contains(terminal),
    }
}

lr_tables::indices! {
    ConfigurationId;
}

/// A stack and a cursor in the input, with the move that led to them.
#[derive(Clone, Copy)]
struct Configuration {
    fork: Fork,
    cursor: InputCursor,
    /// The number of tokens of the input that it has shifted or deleted.
    tokens_used: usize,
    shifts_since_edit: u8,
    last_move: Move,
    parent: Option<ConfigurationId>,
}

/// A repair that has succeeded, and the number of tokens that the parser gets through with it.
#[derive(Clone, Copy)]
struct Ranked {
    id: ConfigurationId,
    reach: usize,
}

/// What the parser does with a terminal.
enum Response {
    Shifted(Fork),
    Accepted,
    Refused,
}

struct Search<'a, G, L> {
    simulator: Simulator<'a>,
    input: &'a mut L,
    insertable: Array<Terminal>,
    configurations: Vec<Configuration>,
    seen: Numbering,
    steps_left: usize,
    /// If conflicts let the last terminal be shifted on several stacks, all but one of those.
    other_forks: Vec<Fork>,
    grammar: PhantomData<G>,
}

/// Searches from each of `stacks`. The simulator must be [interning](Simulator::interning). `insertion_span` is
/// the empty span at the end of the last token.
pub fn search<'a, G: Placeholders, L: Lookahead<G>>(
    simulator: Simulator<'a>,
    stacks: &[Fork],
    insertable: Array<Terminal>,
    input: &'a mut L,
    budget: &mut Budget,
) -> Option<Repair<G::Position>> {
    let insertion_span = input.taken().end();
    let reserve = Budget::MIN_STEPS_PER_TERMINAL * (simulator.tables.sizes.tokens + 1);
    let steps = budget.steps.min(Budget::PER_ERROR).max(reserve);
    let mut search = Search {
        simulator,
        input,
        insertable,
        configurations: Vec::new(),
        seen: Numbering::default(),
        steps_left: steps,
        other_forks: Vec::new(),
        grammar: PhantomData,
    };
    let mut roots = Vec::new();
    for &fork in stacks {
        let root = Configuration {
            fork,
            cursor: InputCursor(0),
            tokens_used: 0,
            shifts_since_edit: 0,
            last_move: Move::Shift,
            parent: None,
        };
        search.add(root, &mut roots);
    }
    let best = search.run(roots);
    budget.steps = budget.steps.saturating_sub(steps - search.steps_left);
    // Reading the repair's tokens once more must not fail for lack of budget.
    search.steps_left = steps;
    Some(search.repair(best?, insertion_span))
}

impl<G: Placeholders, L: Lookahead<G>> Search<'_, G, L> {
    /// Returns the last configuration of the best repair. `frontier` holds those of one cost.
    fn run(&mut self, mut frontier: Vec<ConfigurationId>) -> Option<ConfigurationId> {
        let mut width = EXHAUSTIVE_WIDTH;
        let mut best: Option<Ranked> = None;
        for _ in 0..MAX_COST {
            if frontier.len() > width {
                if best.is_some() {
                    break;
                }
                width = BEAM_WIDTH;
                frontier.sort_by_key(|&id| {
                    let configuration = &self.configurations[id];
                    self.depth(configuration) as i64 - configuration.tokens_used as i64
                });
                frontier.truncate(width);
            }
            let edited = self.edit(&frontier).filter(|it| !it.is_empty());
            let Some(edited) = edited else { break };
            frontier = edited;
            let succeeded = self.shift(&mut frontier);
            let found = self.furthest(succeeded);
            // A repair with one more edit wins only if it gets clearly further than the best one so
            // far, since that one could also go on with another edit.
            let needed = |old: Ranked| old.reach + usize::from(SHIFTS_TO_SUCCEED);
            if best.is_some_and(|old| found.is_none_or(|new| new.reach < needed(old))) {
                break;
            }
            best = found;
            if found.is_some_and(|found| found.reach > SOON) {
                break;
            }
        }
        best.map(|best| best.id)
    }

    fn depth(&self, configuration: &Configuration) -> usize {
        self.simulator.length(configuration.fork.tail)
    }

    /// Returns the configurations that one more edit leads to, unless the steps run out.
    fn edit(&mut self, frontier: &[ConfigurationId]) -> Option<Vec<ConfigurationId>> {
        let mut next = Vec::new();
        for &id in frontier {
            let parent = self.configurations[id];
            let edited = |last_move, fork, cursor, tokens_used| Configuration {
                fork,
                cursor,
                tokens_used,
                shifts_since_edit: 0,
                last_move,
                parent: Some(id),
            };
            // An insertion after a deletion would have the same effect as one before it.
            if parent.last_move != Move::Delete {
                for terminal in self.insertable.iter() {
                    if let Response::Shifted(fork) = self.try_terminal(parent.fork, terminal)?
                        && let Some(cursor) = self.input.after_insertion(parent.cursor, terminal)
                    {
                        let child =
                            edited(Move::Insert(terminal), fork, cursor, parent.tokens_used);
                        self.add_for_each_fork(child, &mut next);
                    }
                }
            }
            let peeked = self.peek(&parent);
            if peeked.token.candidates.terminal != self.simulator.tables.sizes.end() {
                let cursor = peeked.after_deletion;
                let child = edited(Move::Delete, parent.fork, cursor, parent.tokens_used + 1);
                self.add(child, &mut next);
            }
        }
        Some(next)
    }

    /// Adds to a frontier the configurations that shifts lead to. Returns those that have succeeded.
    fn shift(&mut self, frontier: &mut Vec<ConfigurationId>) -> Vec<ConfigurationId> {
        let mut succeeded = Vec::new();
        let mut done = 0;
        while let Some(&id) = frontier.get(done) {
            done += 1;
            let mut configuration = self.configurations[id];
            let response = match configuration.shifts_since_edit {
                // This has succeeded just as if the input had been accepted.
                SHIFTS_TO_SUCCEED => Some(Response::Accepted),
                _ => self.advance(&mut configuration),
            };
            match response {
                Some(Response::Accepted) => succeeded.push(id),
                Some(Response::Shifted(_)) => {
                    configuration.shifts_since_edit += 1;
                    (configuration.last_move, configuration.parent) = (Move::Shift, Some(id));
                    self.add_for_each_fork(configuration, frontier);
                }
                Some(Response::Refused) => {}
                None => break,
            }
        }
        succeeded
    }

    fn add(&mut self, configuration: Configuration, frontier: &mut Vec<ConfigurationId>) {
        // A state has 16 bits, and no stack is so deep that its tail needs more than the top 45.
        let Fork { tail, top } = configuration.fork;
        let fork = (tail.0 as u64) << 16 | u64::from(top.0);
        let shifts = u64::from(configuration.shifts_since_edit);
        let key = fork << 3 | shifts << 1 | u64::from(configuration.last_move == Move::Delete);
        if self.seen.find_or_add(key, configuration.cursor.0).is_none() {
            frontier.push(ConfigurationId::new(self.configurations.len()));
            self.configurations.push(configuration);
        }
    }

    /// Adds a configuration that has just shifted, and a copy of it for each of the other forks.
    fn add_for_each_fork(&mut self, first: Configuration, frontier: &mut Vec<ConfigurationId>) {
        self.add(first, frontier);
        while let Some(fork) = self.other_forks.pop() {
            self.add(Configuration { fork, ..first }, frontier);
        }
    }

    fn peek(&mut self, &Configuration { fork, cursor, .. }: &Configuration) -> Peeked<G::Position> {
        let can_shift = |terminal| G::Strategy::can_shift(&mut self.simulator, fork, terminal);
        let peeked = self.input.peek_at(cursor, self.steps_left, can_shift);
        self.steps_left = self.steps_left.saturating_sub(peeked.cost);
        peeked
    }

    /// Tries the next token of the input, and moves the configuration past it if it is shifted.
    /// Returns `None` if the steps have run out.
    fn advance(&mut self, configuration: &mut Configuration) -> Option<Response> {
        let peeked = self.peek(configuration);
        for terminal in peeked.token.candidates.iter(self.simulator.tables) {
            let response = self.try_terminal(configuration.fork, terminal)?;
            if let Response::Shifted(fork) = response {
                (configuration.fork, configuration.cursor) = (fork, peeked.after_shift);
                configuration.tokens_used += 1;
            }
            if !matches!(response, Response::Refused) {
                return Some(response);
            }
        }
        Some(Response::Refused)
    }

    /// Returns `None` if the steps have run out.
    #[inline]
    fn try_terminal(&mut self, fork: Fork, terminal: Terminal) -> Option<Response> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        self.other_forks.clear();
        let tables = self.simulator.tables;
        if terminal == tables.sizes.end() {
            return Some(
                match G::Strategy::can_shift(&mut self.simulator, fork, terminal) {
                    true => Response::Accepted,
                    false => Response::Refused,
                },
            );
        }
        let shifted = match self.simulator.reduce_for(fork, terminal) {
            (fork, Action::Shift(next)) => Some(self.simulator.shift(fork, next)),
            (fork, _) if tables.has_conflicts() => self.follow_conflicts(fork, terminal),
            _ => None,
        };
        Some(shifted.map_or(Response::Refused, Response::Shifted))
    }

    /// Finds the stacks on which a terminal is shifted, by the first few ways through the conflicts.
    fn follow_conflicts(&mut self, fork: Fork, terminal: Terminal) -> Option<Fork> {
        let tables = self.simulator.tables;
        let actions = |fork: Fork| {
            tables
                .conflict(fork.top, terminal)
                .map(move |it| (fork, it))
        };
        let mut ways = Vec::from_iter(actions(fork));
        let mut done = 0;
        while let Some(&(mut fork, mut action)) = ways.get(done).filter(|_| done + 1 < MOST_STACKS)
        {
            done += 1;
            if let Action::Reduce(production) = action {
                let reduced = self.simulator.reduce(fork, tables.reduction(production));
                (fork, action) = self.simulator.reduce_for(reduced, terminal);
            }
            match action {
                Action::Shift(next) => self.other_forks.push(self.simulator.shift(fork, next)),
                _ => ways.extend(actions(fork)),
            }
        }
        self.steps_left = self.steps_left.saturating_sub(done);
        self.other_forks.pop()
    }

    /// The configurations from a root to this one, without the shifts at the end.
    fn path(&self, last: ConfigurationId) -> Vec<Configuration> {
        let parent = |it: &Configuration| Some(self.configurations[it.parent?]);
        let backwards = core::iter::successors(Some(self.configurations[last]), parent);
        let mut path = Vec::from_iter(backwards.skip_while(|it| it.last_move == Move::Shift));
        path.reverse();
        path
    }

    fn repair(
        &mut self,
        last: ConfigurationId,
        mut insertion_span: Span<G::Position>,
    ) -> Repair<G::Position> {
        let tables = self.simulator.tables;
        let (mut moves, mut edits) = (Vec::new(), Vec::new());
        for pair in self.path(last).windows(2) {
            moves.push(pair[1].last_move);
            if let Move::Insert(terminal) = pair[1].last_move {
                edits.push(insertion(tables, terminal, insertion_span));
                continue;
            }
            let token = self.peek(&pair[0]).token;
            if pair[1].last_move == Move::Delete {
                edits.push(deletion(tables, token.candidates.terminal, token.span));
            }
            insertion_span = Span::empty(token.span.end);
        }
        Repair { moves, edits }
    }

    /// The number of values that a repair invents, and the number of tokens that it deletes.
    fn damage(&self, last: ConfigurationId) -> (usize, usize) {
        let with_value = self.simulator.tables.insertable_with_value;
        let (mut invented, mut deleted) = (0, 0);
        for configuration in self.path(last) {
            match configuration.last_move {
                Move::Insert(terminal) => invented += usize::from(with_value.contains(terminal)),
                Move::Delete => deleted += 1,
                Move::Shift => {}
            }
        }
        (invented, deleted)
    }

    /// Parses on from each repair, side by side, and returns the one that gets furthest. Of several
    /// that reach the [`HORIZON`], the one that does the least damage wins.
    fn furthest(&mut self, mut repairs: Vec<ConfigurationId>) -> Option<Ranked> {
        repairs.sort_by_cached_key(|&id| self.damage(id));
        let mut running = Vec::from_iter(repairs.iter().map(|&id| (id, self.configurations[id])));
        let mut survivors: Vec<(ConfigurationId, Configuration)> = Vec::new();
        let never_stops = |id| Some(Ranked { id, reach: HORIZON });
        self.other_forks.clear();
        loop {
            // Two repairs may cut one text into different tokens, so only those that are furthest
            // behind in the input take a token.
            let progress =
                |(_, it): &(_, Configuration)| (self.input.distance(it.cursor), it.tokens_used);
            let (furthest_behind, reach) = running.iter().map(progress).min()?;
            if reach >= HORIZON {
                return never_stops(running[0].0);
            }
            for &(id, mut configuration) in &running {
                if self.input.distance(configuration.cursor) == furthest_behind {
                    match self.advance(&mut configuration) {
                        Some(Response::Shifted(_)) => {}
                        Some(Response::Refused) => continue,
                        Some(Response::Accepted) => return never_stops(id),
                        // The budget has run out, so the least damage decides.
                        None => return never_stops(survivors.first().map_or(id, |it| it.0)),
                    }
                }
                // Two that have come to the same stack would stay together, so the later one is
                // dropped. Comparing it with a few neighbours finds nearly all of those.
                let room = MOST_STACKS.saturating_sub(survivors.len());
                let others = self.other_forks.drain(..).take(room);
                for fork in [configuration.fork].into_iter().chain(others) {
                    let mut neighbours = survivors.iter().rev().take(16);
                    if !neighbours
                        .any(|(_, it)| it.fork == fork && it.cursor == configuration.cursor)
                    {
                        survivors.push((
                            id,
                            Configuration {
                                fork,
                                ..configuration
                            },
                        ));
                    }
                }
            }
            match survivors[..] {
                [(only, _)] if reach >= SOON => return never_stops(only),
                [] => {
                    // They have most likely met the next error. The one with the shallowest
                    // stack will cause the fewest further errors.
                    let &(id, _) = running.iter().min_by_key(|(_, it)| self.depth(it))?;
                    return Some(Ranked { id, reach });
                }
                _ => core::mem::swap(&mut running, &mut survivors),
            }
            survivors.clear();
        }
    }
}
