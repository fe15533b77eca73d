//! Reachability in graphs that are given as a list of edges for each node.

use crate::bitset::BitSet;

/// Adds `sets[from]` to `sets[to]`.
fn union_within(sets: &mut [BitSet], to: usize, from: usize) {
    if to != from {
        let source = std::mem::take(&mut sets[from]);
        sets[to].union(&source);
        sets[from] = source;
    }
}

/// Adds to each set all those that it reaches along `edges`.
///
/// This is DeRemer and Pennello's `digraph`: Tarjan's search, which gives a whole cycle one set. It
/// keeps its own stack, because a chain may be as long as the grammar.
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
            let node = *node;
            let number = *number;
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
    let mut sets: Vec<_> = edges.iter().map(direct).collect();
    close_over(&mut sets, edges);
    sets
}

/// Which nodes `roots` lead to, themselves included.
pub fn reachable(edges: &[Vec<u32>], roots: impl IntoIterator<Item = usize>) -> BitSet {
    let mut seen = BitSet::new(edges.len());
    let mut pending: Vec<_> = roots
        .into_iter()
        .filter(|&root| seen.insert(root))
        .collect();
    while let Some(node) = pending.pop() {
        for &next in &edges[node] {
            if seen.insert(next as usize) {
                pending.push(next as usize);
            }
        }
    }
    seen
}
