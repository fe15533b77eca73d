//! Reachability in directed graphs. A graph is a slice that holds, for each node, the numbers of
//! its successors. No function here recurses, so a long chain cannot overflow the call stack.

use crate::bitset::BitSet;

/// Adds `sets[from]` to `sets[to]`.
fn union_within(sets: &mut [BitSet], to: usize, from: usize) {
    if to != from {
        let source = std::mem::take(&mut sets[from]);
        sets[to].union(&source);
        sets[from] = source;
    }
}

/// Adds to the set of each node the sets of all nodes that it can reach along `edges`.
///
/// This is DeRemer and Pennello's `digraph` algorithm. It finds strongly connected components as
/// Tarjan's algorithm does, and gives all nodes of a component the same set. It keeps its own
/// stack, because a chain may be as long as the grammar.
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

/// Returns, for each node, the nodes that it reaches by one or more edges.
pub fn transitive_closure(edges: &[Vec<u32>]) -> Vec<BitSet> {
    let direct =
        |targets: &Vec<u32>| BitSet::of(edges.len(), targets.iter().map(|&target| target as usize));
    let mut sets: Vec<_> = edges.iter().map(direct).collect();
    close_over(&mut sets, edges);
    sets
}

/// Returns the nodes that can be reached from `roots`, including the roots.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closure_of_every_graph_of_three_nodes_agrees_with_a_plain_search() {
        for matrix in 0..1 << 9 {
            let successors = |from: u32| {
                (0..3)
                    .filter(|to| matrix >> (3 * from + to) & 1 == 1)
                    .collect()
            };
            let edges: Vec<Vec<u32>> = (0..3).map(successors).collect();
            for (node, reached) in transitive_closure(&edges).into_iter().enumerate() {
                let roots = edges[node].iter().map(|&next| next as usize);
                assert_eq!(reached, reachable(&edges, roots), "{edges:?}");
            }
        }
    }

    #[test]
    fn a_long_cycle_does_not_overflow_the_stack() {
        const NODES: u32 = 100_000;
        let edges: Vec<_> = (0..NODES).map(|node| vec![(node + 1) % NODES]).collect();
        let mut sets = vec![BitSet::new(1); edges.len()];
        sets[0].insert(0);
        close_over(&mut sets, &edges);
        assert!(sets.iter().all(|set| set.contains(0)));
    }
}
