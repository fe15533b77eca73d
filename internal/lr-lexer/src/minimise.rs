//! Hopcroft's algorithm: finds the states of a DFA that no text tells apart.
//!
//! Blocks of states are split by whether a letter leads into some block. Once a block has served for
//! that, only the smaller of its two parts need serve again, so each transition is looked at a
//! logarithmic number of times. Every first block serves, which spares having a dead state.

use super::alphabet::Letter;
use super::dfa::Row;
use lr_tables::LexState;

struct Partition {
    blocks: Vec<Vec<LexState>>,
    /// For each state, its block and its place in that.
    places: Vec<(usize, usize)>,
    /// For each block, how many states at its front are marked.
    marked: Vec<usize>,
}

impl Partition {
    fn add(&mut self, states: Vec<LexState>) {
        for (place, &state) in states.iter().enumerate() {
            self.places[state] = (self.blocks.len(), place);
        }
        self.blocks.push(states);
        self.marked.push(0);
    }

    fn swap(&mut self, block: usize, a: usize, b: usize) {
        let states = &mut self.blocks[block];
        states.swap(a, b);
        self.places[states[a]].1 = a;
        self.places[states[b]].1 = b;
    }

    /// Parts these states from the others of their blocks. The smaller part is the new block.
    fn split(&mut self, states: &[LexState]) {
        let mut touched = Vec::new();
        for &state in states {
            let (block, place) = self.places[state];
            if self.blocks[block].len() > 1 {
                if self.marked[block] == 0 {
                    touched.push(block);
                }
                self.swap(block, place, self.marked[block]);
                self.marked[block] += 1;
            }
        }
        for block in touched {
            let marked = std::mem::take(&mut self.marked[block]);
            let length = self.blocks[block].len();
            let smaller = marked.min(length - marked);
            if smaller == marked {
                (0..marked).for_each(|place| self.swap(block, place, length - 1 - place));
            }
            if smaller > 0 {
                let part = self.blocks[block].split_off(length - smaller);
                self.add(part);
            }
        }
    }
}

/// For each state, the first that it cannot be told from. States with different labels can be.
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
        places: vec![(0, 0); rows.len()],
        marked: Vec::new(),
    };
    let mut states: Vec<_> = LexState::up_to(rows.len()).collect();
    states.sort_by_key(|it| labels[it.index()]);
    for block in states.chunk_by(|a, b| labels[a.index()] == labels[b.index()]) {
        partition.add(block.to_vec());
    }
    let mut sources = vec![Vec::new(); rows.first().map_or(0, Vec::len)];
    let mut letters = Vec::new();
    let mut served = 0;
    while let Some(block) = partition.blocks.get(served) {
        served += 1;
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
    let firsts: Vec<_> = partition
        .blocks
        .iter()
        .flat_map(|it| it.iter().min())
        .collect();
    partition
        .places
        .iter()
        .map(|&(block, _)| *firsts[block])
        .collect()
}
