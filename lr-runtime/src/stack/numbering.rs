//! A small hash table, since `alloc` has none and a `BTreeMap` makes repair several times slower.

use alloc::vec::Vec;

/// Numbers keys in order of first appearance, by open addressing.
#[derive(Default)]
pub struct Numbering {
    buckets: Vec<Option<Bucket>>,
    count: u32,
}

#[derive(Clone, Copy)]
struct Bucket {
    /// In two parts, since a tuple would have padding.
    high: u64,
    low: u32,
    number: u32,
}

impl Numbering {
    fn bucket(&mut self, high: u64, low: u32) -> &mut Option<Bucket> {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mask = self.buckets.len() - 1;
        let hash = ((high ^ high >> 32).wrapping_mul(ODD) ^ u64::from(low)).wrapping_mul(ODD);
        let mut at = (hash >> 32) as usize & mask;
        while self.buckets[at].is_some_and(|it| (it.high, it.low) != (high, low)) {
            at = (at + 1) & mask;
        }
        &mut self.buckets[at]
    }

    /// Returns the number that a key has already, or else gives it the next.
    pub fn find_or_add(&mut self, high: u64, low: u32) -> Option<usize> {
        if 2 * self.count as usize >= self.buckets.len() {
            let larger = alloc::vec![None; (4 * self.buckets.len()).max(64)];
            let old = core::mem::replace(&mut self.buckets, larger);
            for bucket in old.into_iter().flatten() {
                *self.bucket(bucket.high, bucket.low) = Some(bucket);
            }
        }
        let number = self.count;
        let known = self
            .bucket(high, low)
            .get_or_insert(Bucket { high, low, number })
            .number;
        self.count += u32::from(known == number);
        (known != number).then_some(known as usize)
    }
}
