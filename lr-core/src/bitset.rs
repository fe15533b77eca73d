//! Sets of small numbers. The loops are plain, since iterator layers are slow when unoptimised.

use crate::index::Terminal;

/// A set of numbers below a fixed bound.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet(Box<[u64]>);

impl BitSet {
    pub fn new(bound: usize) -> Self {
        Self(vec![0; bound.div_ceil(64)].into())
    }

    pub fn of(bound: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::new(bound);
        for member in members {
            set.insert(member);
        }
        set
    }

    #[inline(always)]
    pub fn contains(&self, n: usize) -> bool {
        self.0[n / 64] >> (n % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn has(&self, terminal: Terminal) -> bool {
        self.contains(terminal.index())
    }

    /// Returns whether `n` is new.
    #[inline(always)]
    pub fn insert(&mut self, n: usize) -> bool {
        let new = !self.contains(n);
        self.0[n / 64] |= 1 << (n % 64);
        new
    }

    pub fn remove(&mut self, n: usize) {
        self.0[n / 64] &= !(1 << (n % 64));
    }

    /// Returns whether the set grew.
    pub fn union(&mut self, other: &Self) -> bool {
        let (mut at, mut added) = (self.0.len(), 0);
        while at > 0 {
            at -= 1;
            added |= other.0[at] & !self.0[at];
            self.0[at] |= other.0[at];
        }
        added != 0
    }

    pub fn retain(&mut self, other: &Self) {
        let mut at = self.0.len();
        while at > 0 {
            at -= 1;
            self.0[at] &= other.0[at];
        }
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let mut at = self.0.len();
        while at > 0 {
            at -= 1;
            if self.0[at] & other.0[at] != 0 {
                return true;
            }
        }
        false
    }

    pub fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut next, mut word) = (0, 0u64);
        std::iter::from_fn(move || {
            while word == 0 {
                if next == self.0.len() {
                    return None;
                }
                word = self.0[next];
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some((next - 1) * 64 + bit)
        })
    }

    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + '_ {
        self.iter().map(Terminal::new)
    }
}

/// Adds `sets[from]` to `sets[to]`, and returns whether that grew.
pub fn union_within(sets: &mut [BitSet], to: usize, from: usize) -> bool {
    let source = std::mem::take(&mut sets[from]);
    let grew = to != from && sets[to].union(&source);
    sets[from] = source;
    grew
}

/// Adds to each set all those that it reaches along `edges`.
///
/// This is DeRemer and Pennello's `digraph`: Tarjan's search, which gives a whole cycle one set. It keeps its
/// own stack, because a chain may be as long as the grammar.
pub fn close_over(sets: &mut [BitSet], edges: &[Vec<u32>]) {
    const DONE: usize = usize::MAX;
    let low = &mut vec![0; sets.len()][..];
    let mut open = Vec::new();
    let mut path = Vec::new();
    for root in 0..sets.len() {
        if low[root] != 0 || edges[root].is_empty() {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        path.push((root, 0, open.len()));
        while let Some((node, edge, number)) = path.last_mut() {
            let (node, number) = (*node, *number);
            if let Some(&next) = edges[node].get(*edge) {
                let next = next as usize;
                if low[next] == 0 {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, 0, open.len()));
                } else {
                    *edge += 1;
                    low[node] = low[node].min(low[next]);
                    union_within(sets, node, next);
                }
                continue;
            }
            path.pop();
            if low[node] == number {
                for member in open.drain(number - 1..) {
                    low[member] = DONE;
                    union_within(sets, member, node);
                }
            }
        }
    }
}

/// For each node, the nodes that one edge or more lead to.
pub fn reach(edges: &[Vec<u32>]) -> Vec<BitSet> {
    let direct =
        |targets: &Vec<u32>| BitSet::of(edges.len(), targets.iter().map(|&target| target as usize));
    let mut sets = edges.iter().map(direct).collect::<Vec<_>>();
    close_over(&mut sets, edges);
    sets
}

/// Which nodes `roots` lead to, themselves included.
pub fn reachable(edges: &[Vec<u32>], roots: impl IntoIterator<Item = usize>) -> BitSet {
    let mut seen = BitSet::new(edges.len());
    let mut pending = roots
        .into_iter()
        .filter(|&root| seen.insert(root))
        .collect::<Vec<_>>();
    while let Some(node) = pending.pop() {
        pending.extend(
            edges[node]
                .iter()
                .map(|&next| next as usize)
                .filter(|&next| seen.insert(next)),
        );
    }
    seen
}
