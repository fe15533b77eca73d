//! Dense numbers for distinct values, and the sets and maps that are made of them.
//!
//! Each type of standard `HashMap` is two thousand lines for every user to compile, and slow when unoptimised.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

/// A multiplicative hash: unseeded, and several times quicker than SipHash when unoptimised.
struct QuickHasher(u64);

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
        self.0
    }
}

/// Finds numbers by hash, with linear probing. It is all of a table that does not depend on the type of key.
#[derive(Clone, Default)]
struct Buckets {
    /// Each has a hash in its top half, and a number plus one in the other. An empty one is 0.
    buckets: Vec<u64>,
}

impl Buckets {
    /// The number with this hash that `is_wanted`, or else the empty bucket where it would go.
    fn probe(&self, hash: u32, is_wanted: &dyn Fn(usize) -> bool) -> Result<usize, usize> {
        let (buckets, mut at) = (self.buckets.as_slice(), hash as usize);
        if buckets.is_empty() {
            return Err(0);
        }
        loop {
            at &= buckets.len() - 1;
            let bucket = buckets[at];
            if bucket == 0 {
                return Err(at);
            }
            if (bucket >> 32) as u32 == hash && is_wanted(bucket as u32 as usize - 1) {
                return Ok(bucket as u32 as usize - 1);
            }
            at += 1;
        }
    }

    /// As `probe`, but it gives the number `next` to what it does not find.
    fn number(&mut self, hash: u32, is_wanted: &dyn Fn(usize) -> bool, next: usize) -> usize {
        if 2 * next >= self.buckets.len() {
            for bucket in std::mem::replace(&mut self.buckets, vec![0; (4 * next).max(8)]) {
                if bucket != 0
                    && let Err(at) = self.probe((bucket >> 32) as u32, &|_| false)
                {
                    self.buckets[at] = bucket;
                }
            }
        }
        self.probe(hash, is_wanted).unwrap_or_else(|at| {
            self.buckets[at] = u64::from(hash) << 32 | (next as u64 + 1);
            next
        })
    }
}

fn hash<T: Hash + ?Sized>(value: &T) -> u32 {
    let mut hasher = QuickHasher(0);
    value.hash(&mut hasher);
    (hasher.finish() >> 32) as u32
}

/// Numbers values in order of first appearance.
#[derive(Clone)]
pub struct Interner<T> {
    pub values: Vec<T>,
    buckets: Buckets,
}

pub type Set<T> = Interner<T>;

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            buckets: Buckets::default(),
        }
    }
}

impl<T: Eq + Hash> Interner<T> {
    pub fn find<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let values = self.values.as_slice();
        self.buckets
            .probe(hash(value), &|number| values[number].borrow() == value)
            .ok()
    }

    pub fn intern(&mut self, value: T) -> usize {
        let values = self.values.as_slice();
        let number = self.buckets.number(
            hash(&value),
            &|number| values[number] == value,
            values.len(),
        );
        if number == values.len() {
            self.values.push(value);
        }
        number
    }

    pub fn contains(&self, value: &T) -> bool {
        self.find(value).is_some()
    }

    /// Returns whether it was new.
    pub fn insert(&mut self, value: T) -> bool {
        self.values.len() == self.intern(value)
    }
}

impl<T: Eq + Hash> FromIterator<T> for Interner<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut set = Self::default();
        for value in values {
            set.intern(value);
        }
        set
    }
}

pub struct Map<K, V> {
    keys: Interner<K>,
    values: Vec<V>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self {
            keys: Interner::default(),
            values: Vec::new(),
        }
    }
}

impl<K: Eq + Hash, V> Map<K, V> {
    /// In order of insertion.
    pub fn keys(&self) -> &[K] {
        &self.keys.values
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.values.as_slice()[self.keys.find(key)?])
    }

    pub fn get_or_insert_with(&mut self, key: K, value: impl FnOnce() -> V) -> &mut V {
        let number = self.keys.intern(key);
        if number == self.values.len() {
            self.values.push(value());
        }
        &mut self.values.as_mut_slice()[number]
    }

    /// Returns the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let number = self.keys.intern(key);
        if number < self.values.len() {
            return Some(std::mem::replace(&mut self.values[number], value));
        }
        self.values.push(value);
        None
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_map() {
        let (mut ours, mut standard) = (super::Map::default(), std::collections::HashMap::new());
        let mut rng = fastrand::Rng::with_seed(1);
        for step in 0..20_000 {
            let key = (rng.u32(..70) << 16, rng.usize(..70));
            match rng.u8(..3) {
                0 => assert_eq!(ours.insert(key, step), standard.insert(key, step)),
                1 => assert_eq!(
                    ours.get_or_insert_with(key, || step),
                    standard.entry(key).or_insert(step)
                ),
                _ => assert_eq!(ours.get(&key), standard.get(&key)),
            }
            assert_eq!(ours.keys().len(), standard.len());
        }
    }
}
