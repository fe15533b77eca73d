//! A small hash table that numbers its keys.
//!
//! `alloc` has no hash table, and with a `BTreeMap` the search for a repair is several times slower.
//! A caller that needs a value for each key keeps the values in a `Vec`, by the keys' numbers.

use alloc::vec::Vec;

/// Numbers keys from 0, in the order in which they first appear. A key is a `u64` and a `u32`.
#[derive(Default)]
pub struct Numbering {
    /// The table uses open addressing. Its length is 0 or a power of two.
    buckets: Vec<Bucket>,
    count: u32,
}

#[derive(Clone, Copy)]
struct Bucket {
    high: u64,
    low: u32,
    number: u32,
}

const VACANT: Bucket = Bucket {
    high: 0,
    low: 0,
    number: u32::MAX,
};

impl Numbering {
    /// The index of the bucket that holds a key, or else of the vacant one where it belongs.
    fn index(&self, high: u64, low: u32) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mask = self.buckets.len() - 1;
        let hash = ((high ^ high >> 32).wrapping_mul(ODD) ^ u64::from(low)).wrapping_mul(ODD);
        let mut index = (hash >> 32) as usize & mask;
        loop {
            let bucket = &self.buckets[index];
            if bucket.number == VACANT.number || (bucket.high == high && bucket.low == low) {
                return index;
            }
            index = (index + 1) & mask;
        }
    }

    /// Returns the number of a key, if it has one.
    pub fn find(&self, high: u64, low: u32) -> Option<usize> {
        if self.count == 0 {
            return None;
        }
        let number = self.buckets[self.index(high, low)].number;
        (number != VACANT.number).then_some(number as usize)
    }

    /// Returns the number that a key has already, or else gives it the next one and returns `None`.
    pub fn find_or_add(&mut self, high: u64, low: u32) -> Option<usize> {
        if 2 * self.count as usize >= self.buckets.len() {
            self.grow();
        }
        let index = self.index(high, low);
        let bucket = &mut self.buckets[index];
        if bucket.number != VACANT.number {
            return Some(bucket.number as usize);
        }
        let number = self.count;
        *bucket = Bucket { high, low, number };
        self.count += 1;
        None
    }

    #[cold]
    fn grow(&mut self) {
        // Most tables stay small, and for those the time to grow matters more than the memory.
        let factor = if self.count < 2048 { 4 } else { 2 };
        let larger = alloc::vec![VACANT; (factor * self.buckets.len()).max(64)];
        for bucket in core::mem::replace(&mut self.buckets, larger) {
            if bucket.number != VACANT.number {
                let index = self.index(bucket.high, bucket.low);
                self.buckets[index] = bucket;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Numbering;
    use alloc::collections::BTreeMap;

    #[test]
    fn it_numbers_keys_as_a_tree_map_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut numbering, mut model) = (Numbering::default(), BTreeMap::new());
        for _ in 0..20_000 {
            let (high, low) = (random.u64(..100) << random.u32(..50), random.u32(..4));
            let known = model.get(&(high, low)).copied();
            assert_eq!(numbering.find(high, low), known);
            assert_eq!(numbering.find_or_add(high, low), known);
            let next = model.len();
            model.entry((high, low)).or_insert(next);
        }
        assert!(model.len() > 5_000);
    }
}
