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

use crate::stack::{Class, Fork, Forks, Numbering};
use alloc::vec::Vec;
use lr_tables::Terminal;

const SHIFTS: u8 = 3;
/// The search is exhaustive while a cost has no more nodes than this.
const EXHAUSTIVE: usize = 2_500;
/// From then on it keeps this many, those with the least left open.
const BEAM: usize = 150;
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

enum Fed {
    Shifted(Fork),
    Accepted,
    Refused,
}

/// Generic, so that it is compiled only for those who recover from errors.
struct Search<'a, L> {
    forks: Forks<'a>,
    /// Gives the token with so many others before it.
    look: L,
    nodes: Vec<Node>,
    seen: Numbering,
    tries: usize,
}

pub fn search(
    forks: Forks,
    look: impl FnMut(usize) -> Class,
    fuel: &mut Fuel,
) -> Option<Vec<Move>> {
    // A fork's key must have room for the links that the search adds.
    i32::try_from(forks.depth(forks.root)).ok()?;
    let reserve = Fuel::RESERVE * (forks.tables.sizes.tokens + 1);
    let tries = fuel.left.min(Fuel::PER_ERROR).max(reserve);
    let root = Node {
        fork: forks.root,
        read: 0,
        shifts: 0,
        last: Move::Shift,
        parent: None,
    };
    let mut search = Search {
        forks: forks.merging(),
        look,
        nodes: Vec::new(),
        seen: Numbering::default(),
        tries,
    };
    let mut level = Vec::new();
    search.add(root, &mut level);
    let moves = search.run(level).map(|node| search.moves(node));
    fuel.left = fuel.left.saturating_sub(tries - search.tries);
    moves
}

impl<L: FnMut(usize) -> Class> Search<'_, L> {
    /// What the parser does with a terminal. `None` means that the fuel has run out.
    fn feed(&mut self, fork: Fork, terminal: Terminal) -> Option<Fed> {
        self.tries = self.tries.checked_sub(1)?;
        if terminal == self.forks.tables.sizes.end() {
            let accepts = self.forks.taker(fork, terminal).is_some();
            return Some(if accepts { Fed::Accepted } else { Fed::Refused });
        }
        let shifted = self.forks.drive(fork, |driver| driver.step(terminal, ()));
        Some(shifted.map_or(Fed::Refused, |(fork, ())| Fed::Shifted(fork)))
    }

    /// The same for a token of the input, which may fall back.
    fn read(&mut self, fork: Fork, ahead: usize) -> Option<Fed> {
        for terminal in (self.look)(ahead).terminals(self.forks.tables) {
            match self.feed(fork, terminal)? {
                Fed::Refused => {}
                taken => return Some(taken),
            }
        }
        Some(Fed::Refused)
    }

    fn add(&mut self, node: Node, level: &mut Vec<NodeId>) {
        let deleted = u64::from(node.last == Move::Delete);
        let progress = (node.read as u64) << 3 | u64::from(node.shifts) << 1 | deleted;
        debug_assert!(progress < 1 << 16);
        if (self.seen.find_or_add(node.fork.key() << 16 | progress)).is_none() {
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
            let edited = |last, fork, read| Node {
                fork,
                read,
                shifts: 0,
                last,
                parent: Some(parent),
            };
            // An insertion after a deletion is the same as one before it.
            if node.last != Move::Delete {
                for terminal in tables.insertable.iter() {
                    if let Fed::Shifted(fork) = self.feed(node.fork, terminal)? {
                        self.add(edited(Move::Insert(terminal), fork, node.read), &mut next);
                    }
                }
            }
            if (self.look)(node.read).terminal != tables.sizes.end() {
                self.add(edited(Move::Delete, node.fork, node.read + 1), &mut next);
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
            let node = self.nodes[parent];
            let fed = match node.shifts {
                SHIFTS => Some(Fed::Accepted),
                _ => self.read(node.fork, node.read),
            };
            match fed {
                Some(Fed::Accepted) => succeeded.push(parent),
                Some(Fed::Shifted(fork)) => {
                    let shifted = Node {
                        fork,
                        read: node.read + 1,
                        shifts: node.shifts + 1,
                        last: Move::Shift,
                        parent: Some(parent),
                    };
                    self.add(shifted, level);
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

    /// How many values a repair makes up, and how many tokens it loses.
    fn damage(&self, node: NodeId) -> (usize, usize) {
        let moves = self.moves(node);
        let made_up = self.forks.tables.made_up;
        let makes_up = |it: &&Move| matches!(it, Move::Insert(new) if made_up.contains(*new));
        let deletions = moves.iter().filter(|&&it| it == Move::Delete);
        (moves.iter().filter(makes_up).count(), deletions.count())
    }

    /// Runs repairs side by side, and returns the one that gets furthest, or to the [`HORIZON`].
    /// Ties go to the one that does the least damage.
    fn furthest(&mut self, mut repairs: Vec<NodeId>) -> Option<Found> {
        repairs.sort_by_cached_key(|&node| self.damage(node));
        let mut runners: Vec<_> = repairs.iter().map(|&id| (id, self.nodes[id])).collect();
        let mut survivors: Vec<(NodeId, Node)> = Vec::new();
        let unstopped = |node| Found {
            node,
            reach: HORIZON,
        };
        for reach in runners.iter().map(|(_, node)| node.read).min()?..HORIZON {
            for &(id, mut node) in &runners {
                if node.read == reach {
                    node.fork = match self.read(node.fork, reach) {
                        Some(Fed::Shifted(fork)) => fork,
                        Some(Fed::Refused) => continue,
                        Some(Fed::Accepted) | None => return Some(unstopped(id)),
                    };
                    node.read += 1;
                }
                // Two that have come to one stack stay together. A few neighbours are enough to
                // check.
                let mut neighbours = survivors.iter().rev().take(16);
                if !neighbours.any(|(_, other)| (other.fork, other.read) == (node.fork, node.read))
                {
                    survivors.push((id, node));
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
        Some(unstopped(runners[0].0))
    }
}
