//! Stable sorting that is cheap to compile.
//!
//! The standard library compiles its whole sorting algorithm again for each type of element and
//! each closure. The build-time crates sort in dozens of places, and every user of the macro waits
//! for them to compile. These functions share one copy of the algorithm, which sorts indices.

use std::cmp::Ordering;

/// Sorts `items`, as [`slice::sort`] does.
pub fn ascending<T: Ord>(items: &mut [T]) {
    if let Some(order) = sorted_order(items.len(), &|a, b| items[a].cmp(&items[b])) {
        permute(order, &mut |a, b| items.swap(a, b));
    }
}

/// Sorts `items` by `key`, as [`slice::sort_by_key`] does.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    if let Some(order) = sorted_order(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b]))) {
        permute(order, &mut |a, b| items.swap(a, b));
    }
}

/// Returns the distinct values of `items` in ascending order. It is much cheaper to compile than
/// collecting them into a `BTreeSet`.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    ascending(&mut items);
    items.dedup();
    items
}

/// Returns the indices below `length` in sorted order, or `None` if they are in order already.
fn sorted_order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Option<Vec<usize>> {
    let mut sorted = 1;
    while sorted < length && compare(sorted - 1, sorted).is_le() {
        sorted += 1;
    }
    if sorted >= length {
        return None;
    }
    let mut order: Vec<_> = (0..length).collect();
    order.sort_by(|&a, &b| compare(a, b));
    Some(order)
}

/// Moves the element at `order[index]` to `index`, for each index, by following each cycle of the
/// permutation.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    let order = order.as_mut_slice();
    for start in 0..order.len() {
        let mut index = start;
        while order[index] != start {
            let source = order[index];
            swap(index, source);
            order[index] = index;
            index = source;
        }
        order[index] = index;
    }
}

#[cfg(test)]
mod tests {
    /// Every list of up to six elements with three keys. The second field shows a sort that is not
    /// stable.
    #[test]
    fn agrees_with_the_standard_library() {
        for length in 0..=6 {
            for digits in 0..3_u32.pow(length) {
                let element = |index| (digits / 3_u32.pow(index) % 3, length - index);
                let mut ours: Vec<_> = (0..length).map(element).collect();
                let mut theirs = ours.clone();
                super::by_key(&mut ours, |element| element.0);
                theirs.sort_by_key(|element| element.0);
                assert_eq!(ours, theirs);
                super::ascending(&mut ours);
                theirs.sort();
                assert_eq!(ours, theirs);
                let keys = || ours.iter().rev().map(|element| element.0);
                let set = std::collections::BTreeSet::from_iter(keys());
                assert_eq!(super::distinct(keys()), Vec::from_iter(set));
            }
        }
    }
}
