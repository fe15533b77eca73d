//! Lays ACTION and GOTO out: as whole matrices when they are small, and packed when they are not.

use super::{Codes, NONE, Row, wide};
use crate::index::Production;
use crate::intern::{Interner, Map, Set};

/// Cells, checks or gotos, bases, row defaults, column defaults, each row's set, and the sets.
type Sections = [Vec<u16>; 7];

/// Both matrices go column by column, since the column is known before the state is.
pub fn dense(actions: &[Row], gotos: &[Row], columns: usize, codes: &Codes) -> Sections {
    let mut sections = Sections::default();
    sections[0] = vec![codes.error() as u16; columns * actions.len()];
    for (state, row) in actions.iter().enumerate() {
        row.iter().for_each(|&(token, code)| {
            sections[0][usize::from(token) * actions.len() + state] = code
        });
    }
    sections[1] = vec![0; gotos.len() * codes.order.len()];
    for (lhs, row) in gotos.iter().enumerate() {
        row.iter().for_each(|&(state, code)| {
            sections[1][lhs * codes.order.len() + usize::from(state)] = code
        });
    }
    sections
}

/// Finds the commonest of some codes, with counters that it keeps between uses.
struct Tally(Box<[u32]>);

impl Tally {
    fn commonest(&mut self, codes: &[u16]) -> Option<u16> {
        let (mut best, mut most) = (None, 0);
        for &code in codes {
            let count = &mut self.0[code as usize];
            *count += 1;
            if *count > most {
                (best, most) = (Some(code), *count);
            }
        }
        for &code in codes {
            self.0[code as usize] = 0;
        }
        best
    }
}

/// A token mostly shifts to one state wherever it is shifted, and a state mostly has one reduction. So a row is
/// its default reduction, the set of tokens that take their column's default, and a few exceptions.
pub fn packed(actions: &[Row], gotos: &[Row], columns: usize, codes: &Codes) -> Sections {
    let mut tally = Tally(vec![0; usize::from(NONE)].into());
    let (first_reduce, error) = (codes.reduce(Production(0)), codes.error() as u16);
    let mut row_defaults = Vec::new();
    let by_column = &mut vec![Vec::new(); columns][..];
    for row in actions {
        let mut reductions = Vec::new();
        for &(token, code) in row {
            if code < first_reduce {
                by_column[token as usize].push(code);
            } else if code < error - 1 {
                reductions.push(code);
            }
        }
        row_defaults.push(tally.commonest(&reductions).unwrap_or(error));
    }
    let mut column_defaults = by_column
        .iter()
        .map(|codes| tally.commonest(codes).unwrap_or(error))
        .collect::<Vec<_>>();

    let (mut sets, mut set_of, mut exceptions) = (Interner::default(), Vec::new(), Vec::new());
    for (row, &default) in actions.iter().zip(&row_defaults) {
        let (mut set, mut rest) = (
            vec![0u16; columns.div_ceil(16)].into_boxed_slice(),
            Row::new(),
        );
        let usual = column_defaults.as_slice();
        for &(token, code) in row {
            if code == default {
            } else if code == usual[token as usize] {
                set[token as usize / 16] |= 1 << (token % 16);
            } else {
                rest.push((token, code));
            }
        }
        set_of.push(sets.intern(set) as u16);
        exceptions.push(rest);
    }
    for row in gotos {
        let default = tally
            .commonest(&row.iter().map(|cell| cell.1).collect::<Vec<_>>())
            .unwrap_or(0);
        column_defaults.push(default);
        exceptions.push(
            row.iter()
                .copied()
                .filter(|cell| cell.1 != default)
                .collect::<Vec<_>>(),
        );
    }
    let (cells, checks, bases) = comb(&exceptions, codes.order.len().max(columns));
    [
        cells,
        checks,
        bases,
        row_defaults,
        column_defaults,
        set_of,
        sets.values.concat(),
    ]
}

/// Overlays sparse rows in one array, so that column `c` of a row is at `base + c - width` if the check there
/// is `c`. Different rows have different bases, which is what makes the check enough.
fn comb(rows: &[Row], width: usize) -> (Vec<u16>, Vec<u16>, Vec<u16>) {
    // Looking further back for a gap saves little, and would take quadratic time.
    const WINDOW: usize = 4_096;
    let (mut cells, mut checks) = (Vec::new(), Vec::new());
    let (mut taken, mut placed) = (Set::default(), Map::default());
    // An empty row keeps the base 0, which puts all its columns before the array.
    let mut bases = vec![0; rows.len()];
    let mut order = (0..rows.len())
        .filter(|&row| !rows[row].is_empty())
        .collect::<Vec<_>>();
    order.sort_by_key(|&row| std::cmp::Reverse(rows[row].len()));
    for number in order {
        let row = rows[number].as_slice();
        bases[number] = *placed.get_or_insert_with(row, || {
            let (first, last) = (usize::from(row[0].0), usize::from(row[row.len() - 1].0));
            let mut base = checks.len().saturating_sub(WINDOW + last - first) + width - first;
            let used: &[u16] = &checks;
            let mut at = 0;
            while at < row.len() || !taken.insert(base) {
                let slot = if at < row.len() {
                    base + row[at].0 as usize - width
                } else {
                    0
                };
                if at < row.len() && (slot >= used.len() || used[slot] == NONE) {
                    at += 1;
                } else {
                    (base, at) = (base + 1, 0);
                }
            }
            checks.resize(checks.len().max(base + last - width + 1), NONE);
            cells.resize(checks.len(), 0);
            for &(column, code) in row {
                let slot = base + usize::from(column) - width;
                (checks[slot], cells[slot]) = (column, code);
            }
            base
        });
    }
    (
        cells,
        checks,
        bases
            .iter()
            .flat_map(|&base| wide(base))
            .collect::<Vec<_>>(),
    )
}
