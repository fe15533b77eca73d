//! Compresses ACTION and GOTO when they are too large to store as dense matrices.
//!
//! A terminal usually shifts to the same state wherever it is shifted, a state usually has only one
//! reduction, and most gotos on a nonterminal have the same target. These become defaults. The
//! remaining cells are *exceptions*. Their sparse rows are overlaid in one array, each at its own
//! offset or *base*. This is the row displacement of Tarjan and Yao, "Storing a sparse table",
//! 1979.
//!
//! Each exception is stored with its column, which a lookup checks. If a lookup finds an exception
//! of another row with the right column, the two rows must have the same base. So lookups are
//! correct as long as different rows get different bases.
//!
//! A state's default reduction also fills its empty cells. That can only delay the detection of an
//! error: a terminal is shifted only after a viable prefix, and a reduction does not change which
//! tokens have been read. The errors of `%nonassoc` must not be delayed, so they are kept as
//! exceptions.

use lr_grammar::grammar::Grammar;
use lr_grammar::index::Terminal;
use lr_grammar::intern::{Interner, QuickMap, QuickSet};
use lr_grammar::sort;
use lr_tables::{Action, Cell, Compressed, Row, Sizes};
use std::cmp::Reverse;

/// How far from the end of the array the search for a row's base begins. Searching all of it would
/// take quadratic time, and would save little space.
const SEARCH_WINDOW: usize = 4_096;

/// Chooses the defaults and the bases for the given rows of ACTION and GOTO.
pub fn compress(grammar: &Grammar, sizes: &Sizes, actions: &[Row], gotos: &[Row]) -> Compressed {
    let mut tally = Tally {
        counts: vec![0; u16::MAX.into()].into(),
        none: sizes.cell(Action::Error),
    };
    let mut compressed = Compressed::default();
    let shifts = &mut vec![Vec::new(); sizes.terminals()][..];
    for row in actions {
        let mut reductions = Vec::new();
        for entry in row {
            match sizes.action(entry.cell) {
                Action::Shift(_) => shifts[entry.column].push(entry.cell),
                // A GLR grammar may have left recursion that is hidden behind an empty production.
                // If that production were a default, the parser could reduce by it for ever on an
                // erroneous token.
                Action::Reduce(it) if sizes.is_glr() && grammar.productions[it].rhs.is_empty() => {}
                Action::Reduce(_) => reductions.push(entry.cell),
                Action::Accept | Action::Error => {}
            }
        }
        compressed
            .state_defaults
            .push(tally.most_frequent(&reductions));
    }
    compressed.terminal_defaults = shifts
        .iter()
        .map(|cells| tally.most_frequent(cells))
        .collect();

    // Each state gets the set of terminals on which it takes the terminal's default. States share
    // equal sets.
    let mut sets = Interner::default();
    let terminal_defaults = compressed.terminal_defaults.as_slice();
    for (row, &default) in actions.iter().zip(&compressed.state_defaults) {
        let mut set = Vec::new();
        let mut exceptions = Row::new();
        for &entry in row {
            if entry.cell == default {
            } else if entry.cell == terminal_defaults[entry.column] {
                set.push(Terminal::new(entry.column));
            } else {
                exceptions.push(entry);
            }
        }
        compressed.set_numbers.push(sets.intern(set));
        compressed.exceptions.push(exceptions);
    }
    compressed.sets = sets.values;

    for row in gotos {
        let cells: Vec<_> = row.iter().map(|entry| entry.cell).collect();
        let default = tally.most_frequent(&cells);
        let exceptions = row.iter().filter(|entry| entry.cell != default);
        compressed.goto_defaults.push(default);
        compressed.exceptions.push(exceptions.copied().collect());
    }
    compressed.bases = bases(&compressed.exceptions, sizes.width());
    compressed
}

/// Finds the most frequent value in a list of cells.
struct Tally {
    /// A counter for each possible cell. All are zero between calls.
    counts: Box<[u32]>,
    /// The result for an empty list.
    none: Cell,
}

impl Tally {
    fn most_frequent(&mut self, cells: &[Cell]) -> Cell {
        let mut best = self.none;
        let mut most = 0;
        for &cell in cells {
            let count = &mut self.counts[cell.0 as usize];
            *count += 1;
            if *count > most {
                best = cell;
                most = *count;
            }
        }
        for &cell in cells {
            self.counts[cell.0 as usize] = 0;
        }
        best
    }
}

/// Chooses a base for each row by first fit, starting with the rows that have the most entries.
/// Equal rows share a base.
fn bases(rows: &[Row], width: usize) -> Vec<usize> {
    let mut comb = CombVector {
        used: vec![true; width],
        first_free: width,
        bases: QuickSet::default(),
    };
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.retain(|&number| !rows[number].is_empty());
    sort::by_key(&mut order, |&number| Reverse(rows[number].len()));
    let mut placed = QuickMap::default();
    let mut bases = vec![0; rows.len()];
    for number in order {
        let row = &rows[number];
        bases[number] = *placed.entry(row).or_insert_with(|| comb.place(row));
    }
    bases
}

/// The array in which the rows are overlaid, which is also known as a comb vector.
struct CombVector {
    /// Whether each slot is taken. The first `width` slots are never stored and count as taken, so
    /// that no base is negative.
    used: Vec<bool>,
    /// The first slot that is not taken.
    first_free: usize,
    /// The bases that have been given to a row.
    bases: QuickSet<usize>,
}

impl CombVector {
    /// Finds an unused base at which all the entries of `row` fall on free slots, and takes those
    /// slots.
    fn place(&mut self, row: &Row) -> usize {
        let (row, used) = (row.as_slice(), self.used.as_slice());
        let first = row[0].column;
        let last = row[row.len() - 1].column;
        let mut base = used
            .len()
            .saturating_sub(SEARCH_WINDOW + last - first)
            .max(self.first_free)
            - first;
        // This loop takes most of the time of compression, and iterators would be slow in an
        // unoptimised build. `fitting` counts the entries that are known to fit at `base`.
        let mut fitting = 0;
        while fitting < row.len() || !self.bases.insert(base) {
            let fits = fitting < row.len() && {
                let slot = base + row[fitting].column;
                slot >= used.len() || !used[slot]
            };
            if fits {
                fitting += 1;
            } else {
                base += 1;
                fitting = 0;
            }
        }
        self.used.resize(used.len().max(base + last + 1), false);
        for entry in row {
            self.used[base + entry.column] = true;
        }
        while self.used.get(self.first_free) == Some(&true) {
            self.first_free += 1;
        }
        base
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fastrand::Rng;
    use lr_tables::Entry;

    #[test]
    fn different_rows_share_neither_a_base_nor_a_slot() {
        const WIDTH: usize = 12;
        let mut rng = Rng::with_seed(1);
        let mut row = || {
            let columns = (0..WIDTH).filter(|_| rng.u8(..5) == 0);
            Row::from_iter(columns.map(|column| Entry {
                column,
                cell: Cell(0),
            }))
        };
        let rows = Vec::from_iter((0..200).map(|_| row()));
        let bases = bases(&rows, WIDTH);
        let slots =
            |index: usize| Vec::from_iter(rows[index].iter().map(|it| bases[index] + it.column));
        for a in 0..rows.len() {
            assert!(slots(a).iter().all(|&slot| slot >= WIDTH));
            for b in 0..a {
                let are_equal = rows[a] == rows[b];
                assert_eq!(bases[a] == bases[b], are_equal);
                assert!(are_equal || slots(a).iter().all(|slot| !slots(b).contains(slot)));
            }
        }
        let length = (0..rows.len()).flat_map(slots).max().unwrap();
        assert!(
            length < rows.len() * WIDTH / 4,
            "the rows take {length} slots"
        );
    }
}
