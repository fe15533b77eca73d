//! A small hash table, since `alloc` has none and a `BTreeMap` makes repair several times slower.

use alloc::vec::Vec;

const FREE: u32 = u32::MAX;

/// Maps keys to numbers, by open addressing.
#[derive(Default)]
pub struct Table {
    slots: Vec<(u64, u32)>,
    used: usize,
}

impl Table {
    fn slot(&mut self, key: u64) -> &mut (u64, u32) {
        let mask = self.slots.len() - 1;
        let mut at = ((key ^ key >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize & mask;
        while self.slots[at].1 != FREE && self.slots[at].0 != key {
            at = (at + 1) & mask;
        }
        &mut self.slots[at]
    }

    /// Returns the number that `key` has already, or else gives it `number`.
    pub fn find_or_add(&mut self, key: u64, number: u32) -> Option<u32> {
        if 2 * self.used >= self.slots.len() {
            let larger = alloc::vec![(0, FREE); (4 * self.slots.len()).max(256)];
            for old in core::mem::replace(&mut self.slots, larger)
                .into_iter()
                .filter(|old| old.1 != FREE)
            {
                *self.slot(old.0) = old;
            }
        }
        let slot = self.slot(key);
        if slot.1 != FREE {
            return Some(slot.1);
        }
        *slot = (key, number);
        self.used += 1;
        None
    }
}
