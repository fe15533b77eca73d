//! Packs ACTION and GOTO, when they are too large to keep whole.
//!
//! A terminal mostly shifts to one state wherever it is shifted, and a state mostly has one
//! reduction. Those become defaults, and the sparse rows of exceptions that are left are laid over
//! one another, after Tarjan and Yao, "Storing a sparse table" (1979).
//!
//! Each exception is stored with its column. If a lookup in another row lands on it with the same
//! column, the two rows have the same base; so it is enough that rows which differ never do.
//!
//! A default reduction also fills the cells that were empty. That can only delay an error: a
//! terminal is shifted only after a viable prefix, and reducing does not change the tokens read.
//! The errors of `%nonassoc` are actions, and so stay as exceptions.

use lr_grammar::grammar::Grammar;
use lr_grammar::index::Terminal;
use lr_grammar::intern::Interner;
use lr_tables::{Action, Cell, Compressed, Row, Sizes};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

/// Looking further back for a gap saves little, and would take quadratic time.
const SEARCHED: usize = 4_096;

pub fn pack(grammar: &Grammar, sizes: &Sizes, actions: &[Row], gotos: &[Row]) -> Compressed {
    let mut tally = Tally {
        counts: vec![0; u16::MAX.into()].into(),
        none: sizes.cell(Action::Error),
    };
    let mut packed = Compressed::default();
    let shifts = &mut vec![Vec::new(); sizes.terminals()][..];
    for row in actions {
        let mut reductions = Vec::new();
        for entry in row {
            match sizes.action(entry.cell) {
                Action::Shift(_) => shifts[entry.column].push(entry.cell),
                // With left recursion behind it, an empty production could be the default for ever.
                Action::Reduce(it) if sizes.is_glr() && grammar.productions[it].rhs.is_empty() => {}
                Action::Reduce(_) => reductions.push(entry.cell),
                Action::Accept | Action::Error => {}
            }
        }
        packed.state_defaults.push(tally.commonest(&reductions));
    }
    packed.terminal_defaults = shifts.iter().map(|cells| tally.commonest(cells)).collect();

    let mut sets = Interner::default();
    let usual = packed.terminal_defaults.as_slice();
    for (row, &default) in actions.iter().zip(&packed.state_defaults) {
        let mut set = Vec::new();
        let mut exceptions = Row::new();
        for &entry in row {
            if entry.cell == default {
            } else if entry.cell == usual[entry.column] {
                set.push(Terminal::new(entry.column));
            } else {
                exceptions.push(entry);
            }
        }
        packed.set_numbers.push(sets.intern(set));
        packed.exceptions.push(exceptions);
    }
    packed.sets = sets.values;

    for row in gotos {
        let cells: Vec<_> = row.iter().map(|entry| entry.cell).collect();
        let default = tally.commonest(&cells);
        let exceptions = row.iter().filter(|entry| entry.cell != default);
        packed.goto_defaults.push(default);
        packed.exceptions.push(exceptions.copied().collect());
    }
    packed.bases = bases(&packed.exceptions, sizes.width());
    packed
}

/// Finds the commonest of some cells, with counters that it keeps between uses.
struct Tally {
    counts: Box<[u32]>,
    /// The answer if there are no cells.
    none: Cell,
}

impl Tally {
    fn commonest(&mut self, cells: &[Cell]) -> Cell {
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

/// Puts each row, the fullest first, at the first base where it meets no other.
fn bases(rows: &[Row], width: usize) -> Vec<usize> {
    let mut comb = Comb {
        used: vec![true; width],
        bases: HashSet::new(),
    };
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.retain(|&number| !rows[number].is_empty());
    order.sort_by_key(|&number| Reverse(rows[number].len()));
    let mut placed = HashMap::new();
    let mut bases = vec![0; rows.len()];
    for number in order {
        let row = &rows[number];
        bases[number] = *placed.entry(row).or_insert_with(|| comb.place(row, width));
    }
    bases
}

struct Comb {
    /// It begins with the `width` places that are never stored.
    used: Vec<bool>,
    bases: HashSet<usize>,
}

impl Comb {
    fn place(&mut self, row: &Row, width: usize) -> usize {
        let (row, used) = (row.as_slice(), self.used.as_slice());
        let first = row[0].column;
        let last = row[row.len() - 1].column;
        let mut base = used
            .len()
            .saturating_sub(SEARCHED + last - first)
            .max(width)
            - first;
        // A plain loop: unoptimised, this is most of the time that packing takes.
        let mut fitting = 0;
        while fitting < row.len() || !self.bases.insert(base) {
            let fits = fitting < row.len() && {
                let place = base + row[fitting].column;
                place >= used.len() || !used[place]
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
        base
    }
}
