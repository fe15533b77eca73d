//! The search for a repair: CPCT+, from Diekmann and Tratt, "Don't panic! Better, fewer, syntax
//! errors for LR parsers" (2020).
//!
//! Each insertion and deletion costs 1. A repair succeeds when three tokens are shifted after it,
//! or the input is accepted. Every node of one cost is made before any of the next, so the first
//! repairs found are the cheapest. What a node can still do depends only on its stack, its place in
//! the input and its last moves, so of two that agree in those, the second can be dropped.
//!
//! Of the cheapest repairs, the one that then gets furthest wins, unless it stops again at once and
//! one more edit would get past that place too.

use super::feed::{Ahead, Peek, Spot};
use crate::error::Edit;
use crate::span::Span;
use crate::stack::{Fork, Forks, Numbering};
use alloc::vec::Vec;
use lr_tables::{Action, Array, Terminal};

const SHIFTS: u8 = 3;
/// The search is exhaustive while a cost has no more nodes than this.
const EXHAUSTIVE: usize = 2_500;
/// From then on it keeps this many, those with the least left open.
const BEAM: usize = 150;
/// How many ways through the choices are tried for one terminal, and how many stacks are run ahead.
const WAYS: usize = 32;
const MAX_COST: usize = 64;
/// A repair that stops again within so many tokens is likely wrong, so one more edit is tried.
const SOON: usize = 30;
/// How many tokens ahead repairs are compared.
const HORIZON: usize = 4_000;

/// How many more terminals the searches may try. Tokens refill it, so together they take linear
/// time.
pub struct Fuel {
    left: usize,
    /// The tokens that have refilled it.
    tokens: usize,
}

impl Fuel {
    const FULL: usize = 10_000_000;
    const PER_ERROR: usize = 1_500_000;
    const PER_TOKEN: usize = 100;
    /// For each terminal, what a search gets when the fuel is gone: enough to try one edit.
    const RESERVE: usize = 40;

    pub fn new() -> Self {
        Self {
            left: Self::FULL,
            tokens: 0,
        }
    }

    /// Returns `None` if there is not so much.
    pub fn spend(&mut self, amount: usize) -> Option<()> {
        self.left = self.left.checked_sub(amount)?;
        Some(())
    }

    /// `tokens` have been taken in all.
    pub fn refill(&mut self, tokens: usize) {
        let more = (tokens - self.tokens).saturating_mul(Self::PER_TOKEN);
        self.left = self.left.saturating_add(more).min(Self::FULL);
        self.tokens = tokens;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Insert(Terminal),
    Delete,
    Shift,
}

lr_tables::indices! {
    NodeId;
}

#[derive(Clone, Copy)]
struct Node {
    fork: Fork,
    spot: Spot,
    /// Tokens of the input that it has used.
    read: usize,
    /// Shifts since its last edit.
    shifts: u8,
    last: Move,
    parent: Option<NodeId>,
}

/// A repair, and how many tokens it gets through.
#[derive(Clone, Copy)]
struct Found {
    node: NodeId,
    reach: usize,
}

/// The moves to make, and the same as the user is told them.
pub struct Repair<Pos> {
    pub moves: Vec<Move>,
    pub edits: Vec<Edit<Pos>>,
}

enum Fed {
    Shifted(Fork),
    Accepted,
    Refused,
}

/// Generic, so that it is compiled only for those who recover from errors.
struct Search<'a, A, Pos> {
    forks: Forks<'a>,
    ahead: A,
    /// The empty span at the end of the last token.
    gap: Span<Pos>,
    nodes: Vec<Node>,
    seen: Numbering,
    tries: usize,
    insertable: Array<Terminal>,
    /// Where choices let the last terminal be shifted on several stacks, all but the first.
    others: Vec<Fork>,
}

/// `forks` must be merging.
pub fn search<Pos: Copy>(
    forks: Forks,
    roots: &[Fork],
    insertable: Array<Terminal>,
    ahead: impl Ahead<Pos>,
    gap: Span<Pos>,
    fuel: &mut Fuel,
) -> Option<Repair<Pos>> {
    // A fork's key must have room for the links that the search adds.
    i32::try_from(forks.depth(forks.root)).ok()?;
    let reserve = Fuel::RESERVE * (forks.tables.sizes.tokens + 1);
    let tries = fuel.left.min(Fuel::PER_ERROR).max(reserve);
    let root = Node {
        fork: forks.root,
        spot: Spot(0),
        read: 0,
        shifts: 0,
        last: Move::Shift,
        parent: None,
    };
    let mut search = Search {
        forks,
        insertable,
        others: Vec::new(),
        ahead,
        gap,
        nodes: Vec::new(),
        seen: Numbering::default(),
        tries,
    };
    let mut level = Vec::new();
    for &fork in roots {
        search.add(Node { fork, ..root }, &mut level);
    }
    let repair = search.run(level).map(|node| search.repair(node));
    fuel.left = fuel.left.saturating_sub(tries - search.tries);
    repair
}

impl<A: Ahead<Pos>, Pos: Copy> Search<'_, A, Pos> {
    /// What the parser does with a terminal. `None` means that the fuel has run out.
    fn feed(&mut self, fork: Fork, terminal: Terminal) -> Option<Fed> {
        self.tries = self.tries.checked_sub(1)?;
        self.others.clear();
        if terminal == self.forks.tables.sizes.end() {
            let accepts = self.forks.taker(fork, terminal).is_some();
            return Some(if accepts { Fed::Accepted } else { Fed::Refused });
        }
        if self.forks.tables.sizes.lookahead > 1 {
            self.branch(fork, terminal);
            return Some(self.others.pop().map_or(Fed::Refused, Fed::Shifted));
        }
        let shifted = self.forks.drive(fork, |driver| driver.step(terminal, ()));
        Some(shifted.map_or(Fed::Refused, |(fork, ())| Fed::Shifted(fork)))
    }

    /// Finds the stacks on which a terminal is shifted, by the first few ways through the choices.
    fn branch(&mut self, fork: Fork, terminal: Terminal) {
        let mut ways = alloc::vec![(fork, None)];
        let mut done = 0;
        while let Some(&(fork, chosen)) = ways.get(done).filter(|_| done < WAYS) {
            done += 1;
            let driven = self.forks.drive(fork, |driver| {
                if let Some(Action::Reduce(production)) = chosen {
                    driver.reduce(production)?;
                }
                let action = match chosen {
                    Some(shift @ Action::Shift(_)) => shift,
                    _ => driver.reduce_for(terminal)?,
                };
                let Action::Shift(next) = action else {
                    return Ok(false);
                };
                driver.shift(next, terminal, ())?;
                driver.reduce_eagerly().map(|()| true)
            });
            match driven {
                Some((fork, true)) => self.others.push(fork),
                Some((fork, false)) => ways.extend(
                    self.forks
                        .tables
                        .conflict(fork.top, terminal)
                        .map(|it| (fork, Some(it))),
                ),
                None => {}
            }
        }
        self.tries = self.tries.saturating_sub(done - 1);
    }

    /// Adds a node that has just shifted, for each stack that it could do so on.
    fn add_shifted(&mut self, node: Node, level: &mut Vec<NodeId>) {
        self.add(node, level);
        while let Some(fork) = self.others.pop() {
            self.add(Node { fork, ..node }, level);
        }
    }

    fn peek(&mut self, node: Node) -> Peek<Pos> {
        let fits = |terminal| self.forks.taker(node.fork, terminal).is_some();
        let peek = self.ahead.peek(node.spot, fits);
        self.tries = self.tries.saturating_sub(peek.work);
        peek
    }

    /// What the parser does with the next token, which may fall back. A shift moves the node on.
    fn read(&mut self, node: &mut Node) -> Option<Fed> {
        let peek = self.peek(*node);
        for terminal in peek.next.class.terminals(self.forks.tables) {
            let fed = self.feed(node.fork, terminal)?;
            if let Fed::Shifted(fork) = fed {
                node.fork = fork;
                node.spot = peek.shifted;
                node.read += 1;
            }
            if !matches!(fed, Fed::Refused) {
                return Some(fed);
            }
        }
        Some(Fed::Refused)
    }

    fn add(&mut self, node: Node, level: &mut Vec<NodeId>) {
        let deleted = u64::from(node.last == Move::Delete);
        let key = node.fork.key() << 3 | u64::from(node.shifts) << 1 | deleted;
        if self.seen.find_or_add(key, node.spot.0).is_none() {
            level.push(NodeId::new(self.nodes.len()));
            self.nodes.push(node);
        }
    }

    /// The node of the best repair. `level` has the nodes of one cost.
    fn run(&mut self, mut level: Vec<NodeId>) -> Option<NodeId> {
        let mut width = EXHAUSTIVE;
        let mut best: Option<Found> = None;
        for _ in 0..MAX_COST {
            if level.len() > width {
                if best.is_some() {
                    break;
                }
                width = BEAM;
                let promise = |node: Node| self.forks.depth(node.fork) as i64 - node.read as i64;
                level.sort_by_key(|&node| promise(self.nodes[node]));
                level.truncate(width);
            }
            let Some(next) = self.edit(&level) else { break };
            level = next;
            let succeeded = self.shift(&mut level);
            let found = self.furthest(succeeded);
            // Getting past the place where the last best stops would take another edit anyway.
            let gains =
                |old: Found| found.is_some_and(|new| new.reach >= old.reach + SHIFTS as usize);
            if !best.is_none_or(gains) {
                break;
            }
            best = found;
            if found.is_some_and(|found| found.reach > SOON) {
                break;
            }
        }
        best.map(|best| best.node)
    }

    /// The nodes that one more edit leads to.
    fn edit(&mut self, level: &[NodeId]) -> Option<Vec<NodeId>> {
        let tables = self.forks.tables;
        let mut next = Vec::new();
        for &parent in level {
            let node = self.nodes[parent];
            let edited = |last, fork, spot, read| Node {
                fork,
                spot,
                read,
                shifts: 0,
                last,
                parent: Some(parent),
            };
            // An insertion after a deletion is the same as one before it.
            if node.last != Move::Delete {
                for terminal in self.insertable.iter() {
                    if let Fed::Shifted(fork) = self.feed(node.fork, terminal)?
                        && let Some(spot) = self.ahead.inserted(node.spot, terminal)
                    {
                        self.add_shifted(
                            edited(Move::Insert(terminal), fork, spot, node.read),
                            &mut next,
                        );
                    }
                }
            }
            let peek = self.peek(node);
            if peek.next.class.terminal != tables.sizes.end() {
                self.add(
                    edited(Move::Delete, node.fork, peek.deleted, node.read + 1),
                    &mut next,
                );
            }
        }
        Some(next)
    }

    /// Adds the nodes that shifting leads to, which costs nothing. Returns those that succeed.
    fn shift(&mut self, level: &mut Vec<NodeId>) -> Vec<NodeId> {
        let mut succeeded = Vec::new();
        let mut done = 0;
        while let Some(&parent) = level.get(done) {
            done += 1;
            let mut node = self.nodes[parent];
            let fed = match node.shifts {
                SHIFTS => Some(Fed::Accepted),
                _ => self.read(&mut node),
            };
            match fed {
                Some(Fed::Accepted) => succeeded.push(parent),
                Some(Fed::Shifted(_)) => {
                    let shifted = Node {
                        shifts: node.shifts + 1,
                        last: Move::Shift,
                        parent: Some(parent),
                        ..node
                    };
                    self.add_shifted(shifted, level);
                }
                Some(Fed::Refused) => {}
                None => break,
            }
        }
        succeeded
    }

    /// The moves that lead to a node, less the shifts at the end.
    fn moves(&self, node: NodeId) -> Vec<Move> {
        let parent = |node: &Node| Some(self.nodes[node.parent?]);
        let path = core::iter::successors(Some(self.nodes[node]), parent);
        let backwards = path.filter_map(|node| node.parent.and(Some(node.last)));
        let mut moves: Vec<_> = backwards.skip_while(|&it| it == Move::Shift).collect();
        moves.reverse();
        moves
    }

    /// The edits have the spans of the tokens as the search read them.
    fn repair(&mut self, last: NodeId) -> Repair<Pos> {
        let tables = self.forks.tables;
        let mut path: Vec<_> =
            core::iter::successors(Some(last), |&it| self.nodes[it].parent).collect();
        path.reverse();
        let moves = self.moves(last);
        let mut edits = Vec::new();
        let mut gap = self.gap;
        for (&next, before) in moves.iter().zip(path) {
            if let Move::Insert(terminal) = next {
                edits.push(Edit::insertion(tables, terminal, gap));
                continue;
            }
            let token = self.peek(self.nodes[before]).next;
            if next == Move::Delete {
                edits.push(Edit::deletion(tables, token.class.terminal, token.span));
            }
            gap = Span::empty(token.span.end);
        }
        Repair { moves, edits }
    }

    /// How many values a repair makes up, and how many tokens it loses.
    fn damage(&self, node: NodeId) -> (usize, usize) {
        let moves = self.moves(node);
        let made_up = self.forks.tables.insertable_with_value;
        let makes_up = |it: &&Move| matches!(it, Move::Insert(new) if made_up.contains(*new));
        let deletions = moves.iter().filter(|&&it| it == Move::Delete);
        (moves.iter().filter(makes_up).count(), deletions.count())
    }

    /// Runs repairs side by side, and returns the one that gets furthest, or to the [`HORIZON`].
    /// Ties go to the one that does the least damage.
    fn furthest(&mut self, mut repairs: Vec<NodeId>) -> Option<Found> {
        repairs.sort_by_cached_key(|&node| self.damage(node));
        let mut runners: Vec<_> = repairs.iter().map(|&id| (id, self.nodes[id])).collect();
        self.others.clear();
        let mut survivors: Vec<(NodeId, Node)> = Vec::new();
        let unstopped = |node| Found {
            node,
            reach: HORIZON,
        };
        loop {
            // Two repairs may cut one text into different tokens, so the hindmost goes on.
            let progress = |it: &(_, Node)| (self.ahead.progress(it.1.spot), it.1.read);
            let (hindmost, reach) = runners.iter().map(progress).min()?;
            if reach >= HORIZON {
                return Some(unstopped(runners[0].0));
            }
            for &(id, mut node) in &runners {
                if self.ahead.progress(node.spot) == hindmost {
                    match self.read(&mut node) {
                        Some(Fed::Shifted(_)) => {}
                        Some(Fed::Refused) => continue,
                        Some(Fed::Accepted) | None => return Some(unstopped(id)),
                    }
                }
                // Two that have come to one stack stay together. A few neighbours are enough to
                // check.
                let room = WAYS.saturating_sub(survivors.len());
                for fork in [node.fork]
                    .into_iter()
                    .chain(self.others.drain(..).take(room))
                {
                    let mut neighbours = survivors.iter().rev().take(16);
                    if !neighbours.any(|(_, other)| (other.fork, other.spot) == (fork, node.spot)) {
                        survivors.push((id, Node { fork, ..node }));
                    }
                }
            }
            match survivors[..] {
                [(only, _)] if reach >= SOON => return Some(unstopped(only)),
                [] => {
                    // This is most likely the next error. What has less open causes fewer after it.
                    let depth = |(_, node): &&(_, Node)| self.forks.depth(node.fork);
                    let &(node, _) = runners.iter().min_by_key(depth)?;
                    return Some(Found { node, reach });
                }
                _ => core::mem::swap(&mut runners, &mut survivors),
            }
            survivors.clear();
        }
    }
}
