//! Dense numbers for distinct values, and hash maps that are the same on every run.

use std::borrow::Borrow;
use std::hash::{BuildHasherDefault, Hash, Hasher};

/// A multiplicative hash: unseeded, and several times quicker than SipHash when unoptimised.
#[derive(Clone, Copy, Default)]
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
        self.0 = (self.0 ^ self.0 >> 29 ^ n).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}

pub type Map<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<QuickHasher>>;
pub type Set<K> = std::collections::HashSet<K, BuildHasherDefault<QuickHasher>>;

/// Numbers values in order of first appearance.
#[derive(Clone)]
pub struct Interner<T> {
    pub values: Vec<T>,
    numbers: Map<T, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: Map::default() }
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
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}
