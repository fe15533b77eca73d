//! Finds the equivalent states of a DFA, by Hopcroft's algorithm.
//!
//! States begin in one block for each label. Each block in turn is then used as a *splitter*: for
//! each letter, the states whose transition leads into the splitter are separated from the other
//! states of their blocks. When a block is split, only the smaller part becomes a new splitter, so
//! each transition is examined a logarithmic number of times.
//!
//! The usual presentation leaves one initial block out of the splitters. Here all are used, which
//! makes the algorithm correct for a DFA that has no explicit dead state.

use super::alphabet::Letter;
use super::dfa::Row;
use lr_grammar::sort;
use lr_tables::LexState;

/// A partition of the states into blocks.
struct Partition {
    blocks: Vec<Vec<LexState>>,
    /// For each state, the index of its block and its index within that block.
    positions: Vec<(usize, usize)>,
    /// For each block, the number of states that the current split has moved to its front.
    marked: Vec<usize>,
}

impl Partition {
    fn add(&mut self, states: Vec<LexState>) {
        for (position, &state) in states.iter().enumerate() {
            self.positions[state] = (self.blocks.len(), position);
        }
        self.blocks.push(states);
        self.marked.push(0);
    }

    fn swap(&mut self, block: usize, a: usize, b: usize) {
        let states = &mut self.blocks[block];
        states.swap(a, b);
        self.positions[states[a]].1 = a;
        self.positions[states[b]].1 = b;
    }

    /// Separates the given states from the other states of their blocks. The smaller part of each
    /// block that is split becomes a new block.
    fn split(&mut self, states: &[LexState]) {
        let mut touched = Vec::new();
        for &state in states {
            let (block, position) = self.positions[state];
            if self.blocks[block].len() > 1 {
                if self.marked[block] == 0 {
                    touched.push(block);
                }
                self.swap(block, position, self.marked[block]);
                self.marked[block] += 1;
            }
        }
        for block in touched {
            let marked = std::mem::take(&mut self.marked[block]);
            let length = self.blocks[block].len();
            let smaller = marked.min(length - marked);
            if smaller == marked {
                (0..marked).for_each(|position| self.swap(block, position, length - 1 - position));
            }
            if smaller > 0 {
                let part = self.blocks[block].split_off(length - smaller);
                self.add(part);
            }
        }
    }
}

/// Returns, for each state, the lowest-numbered state that is equivalent to it. States with
/// different `labels` are never equivalent.
pub fn representatives(rows: &[Row], labels: &[usize]) -> Vec<LexState> {
    let mut incoming = vec![Vec::new(); rows.len()];
    for (state, row) in LexState::up_to(rows.len()).zip(rows) {
        for (letter, target) in Letter::up_to(row.len()).zip(row) {
            if let Some(target) = *target {
                incoming[target].push((letter, state));
            }
        }
    }
    let mut partition = Partition {
        blocks: Vec::new(),
        positions: vec![(0, 0); rows.len()],
        marked: Vec::new(),
    };
    let mut states: Vec<_> = LexState::up_to(rows.len()).collect();
    sort::by_key(&mut states, |it| labels[it.index()]);
    for block in states.chunk_by(|a, b| labels[a.index()] == labels[b.index()]) {
        partition.add(block.to_vec());
    }
    let mut sources = vec![Vec::new(); rows.first().map_or(0, Vec::len)];
    let mut letters = Vec::new();
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        splitter += 1;
        for &target in block {
            for &(letter, source) in &incoming[target] {
                if sources[letter].is_empty() {
                    letters.push(letter);
                }
                sources[letter].push(source);
            }
        }
        for letter in letters.drain(..) {
            partition.split(&sources[letter]);
            sources[letter].clear();
        }
    }
    let lowest: Vec<_> = partition
        .blocks
        .iter()
        .flat_map(|it| it.iter().min())
        .collect();
    partition
        .positions
        .iter()
        .map(|&(block, _)| *lowest[block])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use fastrand::Rng;

    /// Moore's algorithm, which refines all the classes at once until nothing can change.
    fn moore(rows: &[Row], labels: &[usize]) -> Vec<usize> {
        let mut classes = labels.to_vec();
        for _ in 0..rows.len() {
            let signature = |state: usize| {
                let targets = rows[state].iter().map(|it| it.map(|it| classes[it]));
                (classes[state], Vec::from_iter(targets))
            };
            let signatures = Vec::from_iter((0..rows.len()).map(signature));
            let first = |own| signatures.iter().position(|other| other == own).unwrap();
            classes = signatures.iter().map(first).collect();
        }
        classes
    }

    #[test]
    fn agrees_with_moores_algorithm() {
        let mut rng = Rng::with_seed(1);
        let mut merged = 0;
        for _ in 0..1_000 {
            let states = rng.usize(1..10);
            let mut target = || (rng.u8(..3) > 0).then(|| LexState::new(rng.usize(..states)));
            let rows = Vec::from_iter((0..states).map(|_| vec![target(), target()]));
            let labels = Vec::from_iter((0..states).map(|_| rng.usize(..2)));
            let found = Vec::from_iter(representatives(&rows, &labels).iter().map(|it| it.index()));
            assert_eq!(found, moore(&rows, &labels), "{rows:?} {labels:?}");
            merged += usize::from(!found.into_iter().eq(0..states));
        }
        assert!(merged > 50, "only {merged} had equivalent states");
    }
}
