//! A small hash table, since `alloc` has none and a `BTreeMap` makes repair several times slower.

use alloc::vec::Vec;

/// Numbers keys in order of first appearance, by open addressing.
#[derive(Default)]
pub struct Numbering {
    buckets: Vec<Option<(u64, u32)>>,
    count: u32,
}

impl Numbering {
    fn bucket(&mut self, key: u64) -> &mut Option<(u64, u32)> {
        let mask = self.buckets.len() - 1;
        let mut at = ((key ^ key >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize & mask;
        while self.buckets[at].is_some_and(|(other, _)| other != key) {
            at = (at + 1) & mask;
        }
        &mut self.buckets[at]
    }

    /// Returns the number that `key` has already, or else gives it the next.
    pub fn find_or_add(&mut self, key: u64) -> Option<usize> {
        if 2 * self.count as usize >= self.buckets.len() {
            let larger = alloc::vec![None; (4 * self.buckets.len()).max(256)];
            let old = core::mem::replace(&mut self.buckets, larger);
            for (key, number) in old.into_iter().flatten() {
                *self.bucket(key) = Some((key, number));
            }
        }
        let next = self.count;
        let (_, number) = *self.bucket(key).get_or_insert((key, next));
        self.count += u32::from(number == next);
        (number != next).then_some(number as usize)
    }
}
