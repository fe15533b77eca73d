//! One sort for every type. Each use of the standard sorts, or of a `BTreeMap`, is some thousands of lines for the
//! compiler, and every user compiles this crate.

use crate::collect::CollectVec;
/// A stable sort, by a rank that fits in 32 bits.
pub fn sort_by_rank<T>(list: &mut [T], rank: impl Fn(&T) -> usize) {
    if list.len() > 1 {
        for (at, other) in swaps(list.len(), &|at| rank(&list[at]))
            .into_iter()
            .enumerate()
        {
            list.swap(at, other as usize);
        }
    }
}

/// For each place in turn, the one to swap it with.
fn swaps(length: usize, rank: &dyn Fn(usize) -> usize) -> Vec<u32> {
    let mut keys = (0..length)
        .map(|at| (rank(at) as u64) << 32 | at as u64)
        .collect_vec();
    keys.sort_unstable();
    let mut swaps = Vec::with_capacity(length);
    for (at, key) in keys.iter().enumerate() {
        // What was before `at` has been swapped away, perhaps several times.
        let mut from = *key as u32;
        while (from as usize) < at {
            from = swaps[from as usize];
        }
        swaps.push(from);
    }
    swaps
}

/// A rank that sorts the other way.
pub fn descending(rank: usize) -> usize {
    u32::MAX as usize - rank
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_standard_stable_sort() {
        for length in 0..200 {
            let mut ours: Vec<_> = (0..length)
                .map(|at| (at * at * 7 + length) % 13)
                .zip(0..)
                .collect();
            let mut standard = ours.clone();
            super::sort_by_rank(&mut ours, |pair| pair.0);
            standard.sort_by_key(|pair| pair.0);
            assert_eq!(ours, standard);
        }
    }
}
