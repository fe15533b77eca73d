//! Interning, which gives each distinct value a small number, and hash maps with a cheap hasher.
//!
//! The standard hasher is slow when the macro is built without optimisation, and it is seeded at
//! random. [`QuickHasher`] is neither.

use std::borrow::Borrow;
use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hash, Hasher};

pub type QuickMap<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;
pub type QuickSet<T> = HashSet<T, BuildHasherDefault<QuickHasher>>;

/// A hasher that mixes in each word with one multiplication.
#[derive(Default)]
pub struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        let mut at = 0;
        while at < bytes.len() {
            self.write_u64(bytes[at] as u64);
            at += 1;
        }
    }

    fn write_u32(&mut self, n: u32) {
        self.write_u64(n as u64);
    }

    fn write_usize(&mut self, n: usize) {
        self.write_u64(n as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, n: u64) {
        self.0 = (self.0 ^ self.0 >> 29 ^ n)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .wrapping_add(1);
    }

    fn finish(&self) -> u64 {
        // The hash table indexes by the low bits, but multiplication mixes the high bits best, so
        // those are folded in.
        self.0 ^ self.0 >> 32
    }
}

/// Numbers distinct values from 0, in the order in which they are first seen.
#[derive(Clone)]
pub struct Interner<T> {
    pub values: Vec<T>,
    numbers: QuickMap<T, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            numbers: QuickMap::default(),
        }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn find<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.numbers.get(value).copied()
    }

    pub fn intern(&mut self, value: T) -> usize {
        match self.numbers.entry(value) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.values.push(new.key().clone());
                *new.insert(self.values.len() - 1)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_numbered_in_order_of_first_appearance() {
        let mut interner = Interner::default();
        assert_eq!(["b", "a", "b"].map(|it| interner.intern(it)), [0, 1, 0]);
        assert_eq!((interner.find("a"), interner.find("c")), (Some(1), None));
    }
}
