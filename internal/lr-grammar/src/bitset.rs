//! Sets of small numbers, such as terminals or states, stored with one bit for each.
//!
//! The operations use `while` loops, because Cargo builds macros without optimisation, and iterator
//! adapters are slow then. Two sets in one operation must have the same bound.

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

    /// Adds `n`, and returns whether it was absent before.
    #[inline(always)]
    pub fn insert(&mut self, n: usize) -> bool {
        let new = !self.contains(n);
        self.0[n / 64] |= 1 << (n % 64);
        new
    }

    /// Returns an empty set with the same bound.
    pub fn cleared(&self) -> Self {
        Self::new(64 * self.0.len())
    }

    /// Adds the members of `other`, and returns whether this set grew.
    pub fn union(&mut self, other: &Self) -> bool {
        let mut at = self.0.len();
        let mut added = 0;
        while at > 0 {
            at -= 1;
            added |= other.0[at] & !self.0[at];
            self.0[at] |= other.0[at];
        }
        added != 0
    }

    /// Removes the members that are not in `other`.
    pub fn retain(&mut self, other: &Self) {
        let mut at = self.0.len();
        while at > 0 {
            at -= 1;
            self.0[at] &= other.0[at];
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.retain(other);
        both
    }

    pub fn subtract(&mut self, other: &Self) {
        let mut at = self.0.len();
        while at > 0 {
            at -= 1;
            self.0[at] &= !other.0[at];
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
        let mut next = 0;
        let mut word = 0u64;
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

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn operations_agree_with_an_ordered_set_across_word_boundaries() {
        let (left, right) = (
            BTreeSet::from([0, 63, 64, 129]),
            BTreeSet::from([1, 64, 128, 129]),
        );
        let bits = |set: &BTreeSet<usize>| BitSet::of(130, set.iter().copied());
        let (mut union, mut difference) = (bits(&left), bits(&left));
        assert!(union.union(&bits(&right)));
        assert!(!union.union(&bits(&right)));
        difference.subtract(&bits(&right));
        assert!(union.iter().eq(&left | &right));
        assert!(difference.iter().eq(&left - &right));
        assert!(
            bits(&left)
                .intersection(&bits(&right))
                .iter()
                .eq(&left & &right)
        );
        assert!(!difference.intersects(&bits(&right)));
        assert_eq!(union.len(), 6);
    }
}
