//! The search for a repair, after Diekmann and Tratt's CPCT+ (2020).
//!
//! Each insertion and deletion costs 1. The search goes through the costs in order, and a repair succeeds when
//! three tokens are shifted after it, or the input is accepted. Of the cheapest, the one that then gets furthest
//! wins, unless it stops again at once and one more edit would get past that place too.
//!
//! The search runs on states alone. Equal stacks have equal numbers, so equal configurations are searched once.

use super::source::Look;
use super::table::Table;
use crate::grammar::Reduced;
use crate::stack::Cursor;
use crate::tables::Tables;
use alloc::vec::Vec;

const SHIFTS: u8 = 3;
/// The search is exhaustive while a cost has no more configurations than this.
const EXHAUSTIVE: usize = 2_500;
/// From then on it keeps this many, those with the least left open.
const BEAM: usize = 150;
const MAX_COST: usize = 64;
/// A repair that stops again within so many tokens is likely the wrong one, so one more edit is tried.
const SOON: usize = 30;
/// How many tokens ahead repairs are compared.
const HORIZON: usize = 4_000;

/// The steps that searches may take. Tokens refill it, so all the searches together take linear time.
pub struct Fuel(usize);

impl Fuel {
    const FULL: usize = 10_000_000;
    const PER_ERROR: usize = 1_500_000;
    const PER_TOKEN: usize = 100;
    /// For each kind of token, what a search gets when the fuel is gone: enough to try one edit.
    const RESERVE: usize = 40;

    pub fn new() -> Self {
        Self(Self::FULL)
    }

    pub fn refill(&mut self) {
        self.0 = (self.0 + Self::PER_TOKEN).min(Self::FULL);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Insert(usize),
    Delete,
    Shift,
}

/// A stack. Up to the real depth, `under` is so many real states; past it, a [`Link`].
#[derive(Clone, Copy, PartialEq, Eq)]
struct Config {
    under: u32,
    top: u16,
}

struct Link {
    stack: Config,
    height: u32,
}

#[derive(Clone, Copy)]
struct Node {
    config: Config,
    /// Tokens of the input that it has used.
    read: u16,
    /// Shifts since its last edit.
    shifts: u8,
    last: Move,
    parent: u32,
}

enum Fed {
    Shifted(Config),
    Accepted,
    Refused,
}

/// Generic, so that it is compiled only for those who recover from errors.
struct Search<'a, L> {
    tables: &'a Tables,
    real: &'a [u16],
    look: L,
    links: Vec<Link>,
    link_numbers: Table,
    nodes: Vec<Node>,
    seen: Table,
    steps: usize,
}

pub fn search(
    tables: &Tables,
    states: &[u16],
    at: Cursor,
    look: impl FnMut(usize) -> Look,
    fuel: &mut Fuel,
) -> Option<Vec<Move>> {
    let under = u32::try_from(at.depth)
        .ok()
        .filter(|&depth| depth < u32::MAX / 2)?;
    let steps = fuel
        .0
        .min(Fuel::PER_ERROR)
        .max(Fuel::RESERVE * (tables.end + 1));
    let root = Node {
        config: Config {
            under,
            top: at.top as u16,
        },
        read: 0,
        shifts: 0,
        last: Move::Shift,
        parent: 0,
    };
    let (links, link_numbers, nodes, seen) = Default::default();
    let mut search = Search {
        tables,
        real: &states[..at.depth],
        look,
        links,
        link_numbers,
        nodes,
        seen,
        steps,
    };
    search.add(root, &mut Vec::new());
    let moves = search.run().map(|node| search.moves(node));
    fuel.0 = fuel.0.saturating_sub(steps - search.steps);
    moves
}

impl<L: FnMut(usize) -> Look> Search<'_, L> {
    /// The stack that `under` stands for, as its top state and the rest.
    fn open(&self, under: u32) -> Config {
        match (under as usize).checked_sub(self.real.len() + 1) {
            Some(link) => self.links[link].stack,
            None => Config {
                under: under - 1,
                top: self.real[under as usize - 1],
            },
        }
    }

    fn height(&self, under: u32) -> u32 {
        (under as usize)
            .checked_sub(self.real.len() + 1)
            .map_or(under, |link| self.links[link].height)
    }

    /// The number of a stack.
    fn close(&mut self, stack: Config) -> u32 {
        if self.real.get(stack.under as usize) == Some(&stack.top) {
            return stack.under + 1;
        }
        let number = (self.real.len() + 1 + self.links.len()) as u32;
        self.link_numbers
            .find_or_add(u64::from(stack.under) << 16 | u64::from(stack.top), number)
            .unwrap_or_else(|| {
                self.links.push(Link {
                    stack,
                    height: self.height(stack.under) + 1,
                });
                number
            })
    }

    fn reduce(&mut self, config: Config, rule: usize) -> Config {
        let Reduced(length, lhs, _) = self.tables.reduced(rule);
        let mut under = if length == 0 {
            self.close(config)
        } else {
            config.under
        };
        for _ in 1..length {
            under = self.open(under).under;
        }
        Config {
            under,
            top: self.tables.goto(self.open(under).top.into(), lhs) as u16,
        }
    }

    /// What the parser does with a token. `None` means that the steps have run out.
    fn feed(&mut self, mut config: Config, kind: usize) -> Option<Fed> {
        let mut shifted = false;
        loop {
            self.steps = self.steps.checked_sub(1)?;
            if shifted && usize::from(config.top) < self.tables.reading {
                return Some(Fed::Shifted(config));
            }
            match self.tables.next(config.top.into(), kind) {
                Ok(rule) => config = self.reduce(config, rule),
                Err(code) if self.tables.is_shift(code) => {
                    (config, shifted) = (
                        Config {
                            under: self.close(config),
                            top: code as u16,
                        },
                        true,
                    );
                }
                Err(code) => {
                    return Some(if code == self.tables.accept() {
                        Fed::Accepted
                    } else {
                        Fed::Refused
                    });
                }
            }
        }
    }

    /// The same for a token of the input, which may fall back.
    fn read(&mut self, config: Config, at: usize) -> Option<Fed> {
        let Look {
            mut kind,
            fallbacks,
        } = (self.look)(at);
        for _ in 0..fallbacks {
            match self.feed(config, kind)? {
                Fed::Refused => kind = self.tables.fallback(kind)?,
                taken => return Some(taken),
            }
        }
        self.feed(config, kind)
    }

    fn add(&mut self, node: Node, level: &mut Vec<u32>) {
        let Node {
            config: Config { under, top },
            read,
            shifts,
            last,
            ..
        } = node;
        let progress = read << 3 | u16::from(shifts) << 1 | u16::from(last == Move::Delete);
        let key = u64::from(under) << 32 | u64::from(top) << 16 | u64::from(progress);
        if self.seen.find_or_add(key, 0).is_none() {
            level.push(self.nodes.len() as u32);
            self.nodes.push(node);
        }
    }

    /// The node of the best repair.
    fn run(&mut self) -> Option<u32> {
        let (mut level, mut width) = (alloc::vec![0], EXHAUSTIVE);
        let mut best: Option<(u32, usize)> = None;
        for _ in 0..MAX_COST {
            if level.len() > width {
                if best.is_some() {
                    break;
                }
                width = BEAM;
                let promise =
                    |node: &Node| i64::from(self.height(node.config.under)) - i64::from(node.read);
                level.sort_by_key(|&node| promise(&self.nodes[node as usize]));
                level.truncate(width);
            }
            let Some(next) = self.edit(&level) else { break };
            level = next;
            let mut found = Vec::new();
            self.shift(&mut level, &mut found);
            match (best, self.furthest(found)) {
                (None, None) => {}
                // Getting past the place where the last best stops would take another edit anyway.
                (Some((_, old)), new)
                    if new.is_none_or(|new| new.1 < old + usize::from(SHIFTS)) =>
                {
                    break;
                }
                (_, Some((node, stop))) if stop > SOON => return Some(node),
                (_, new) => best = new,
            }
        }
        best.map(|best| best.0)
    }

    /// The nodes that one more edit leads to.
    fn edit(&mut self, level: &[u32]) -> Option<Vec<u32>> {
        let mut next = Vec::new();
        for &parent in level {
            let node = self.nodes[parent as usize];
            // An insertion after a deletion is the same as one before it.
            for kind in self
                .tables
                .insertable
                .iter()
                .filter(|_| node.last != Move::Delete)
            {
                if let Fed::Shifted(config) = self.feed(node.config, kind)? {
                    self.add(
                        Node {
                            config,
                            shifts: 0,
                            last: Move::Insert(kind),
                            parent,
                            ..node
                        },
                        &mut next,
                    );
                }
            }
            if (self.look)(node.read.into()).kind != self.tables.end {
                self.add(
                    Node {
                        read: node.read + 1,
                        shifts: 0,
                        last: Move::Delete,
                        parent,
                        ..node
                    },
                    &mut next,
                );
            }
        }
        Some(next)
    }

    /// Adds the nodes that shifting leads to, which costs nothing.
    fn shift(&mut self, level: &mut Vec<u32>, found: &mut Vec<u32>) -> Option<()> {
        let mut at = 0;
        while let Some(&parent) = level.get(at) {
            at += 1;
            let node = self.nodes[parent as usize];
            match if node.shifts == SHIFTS {
                Fed::Accepted
            } else {
                self.read(node.config, node.read.into())?
            } {
                Fed::Accepted => found.push(parent),
                Fed::Shifted(config) => {
                    self.add(
                        Node {
                            config,
                            read: node.read + 1,
                            shifts: node.shifts + 1,
                            last: Move::Shift,
                            parent,
                        },
                        level,
                    );
                }
                Fed::Refused => {}
            }
        }
        Some(())
    }

    /// The moves that lead to a node, less the shifts at the end.
    fn moves(&self, node: u32) -> Vec<Move> {
        let path =
            core::iter::successors(Some(node), |&node| Some(self.nodes[node as usize].parent));
        let backwards = path
            .take_while(|&node| node != 0)
            .map(|node| self.nodes[node as usize].last);
        let mut moves: Vec<_> = backwards.skip_while(|&step| step == Move::Shift).collect();
        moves.reverse();
        moves
    }

    /// Runs repairs side by side. Returns the one that gets furthest and where it stops, or [`HORIZON`] if it
    /// does not. Ties go to the one that makes up the fewest values, then to the one that loses the fewest tokens.
    fn furthest(&mut self, mut found: Vec<u32>) -> Option<(u32, usize)> {
        found.sort_by_cached_key(|&node| {
            let moves = self.moves(node);
            let made_up =
                |step: &&Move| matches!(step, Move::Insert(kind) if self.tables.makes_up(*kind));
            (
                moves.iter().filter(made_up).count(),
                moves.iter().filter(|&&step| step == Move::Delete).count(),
            )
        });
        let mut runners: Vec<_> = found
            .iter()
            .map(|&node| (node, self.nodes[node as usize]))
            .collect();
        let mut ahead = Vec::new();
        for at in usize::from(runners.iter().map(|runner| runner.1.read).min()?)..HORIZON {
            for &(number, mut node) in &runners {
                if usize::from(node.read) == at {
                    match self.read(node.config, at) {
                        Some(Fed::Shifted(config)) => {
                            (node.config, node.read) = (config, node.read + 1)
                        }
                        Some(Fed::Refused) => continue,
                        Some(Fed::Accepted) | None => return Some((number, HORIZON)),
                    }
                }
                // Two that have come to the same stack stay together. A few neighbours are enough to check.
                let same = |other: &(u32, Node)| {
                    (other.1.config, other.1.read) == (node.config, node.read)
                };
                if !ahead.iter().rev().take(16).any(same) {
                    ahead.push((number, node));
                }
            }
            if let ([(only, _)], true) = (&ahead[..], at >= SOON) {
                return Some((*only, HORIZON));
            }
            if ahead.is_empty() {
                // This is most likely the next error. What has less left open causes fewer after it.
                return runners
                    .iter()
                    .min_by_key(|runner| self.height(runner.1.config.under))
                    .map(|runner| (runner.0, at));
            }
            core::mem::swap(&mut runners, &mut ahead);
            ahead.clear();
        }
        Some((runners[0].0, HORIZON))
    }
}
