//! Resolves each `@L` and `@R` to the start or the end of a neighbouring symbol.
//!
//! The results match LALRPOP's. It gives an empty part of a production the span from the end of the
//! part before it to the start of the part after it. `@R` is the first of those two positions, and
//! `@L` is the second. LALRPOP inlines rules one at a time, in the order of their names, so an
//! empty neighbour is taken into account only if its name sorts later.

use super::fragment::PartialFragment;
use crate::semantics::{Bound, Value};
use crate::sort;

/// Resolves the `@L` and `@R` in one expansion of a sequence. `names` has the name of each part of
/// the sequence.
pub fn resolve(partial: &mut PartialFragment, names: &[&str]) {
    let mut spans: Vec<_> = (partial.positions.iter())
        .map(|it| (!it.is_empty()).then(|| (Bound::Start(it.start), Bound::End(it.end - 1))))
        .collect();
    let mut empty: Vec<_> = (0..spans.len()).filter(|&it| spans[it].is_none()).collect();
    sort::by_key(&mut empty, |&it| std::cmp::Reverse(names[it]));
    for alike in empty.chunk_by(|&a, &b| names[a] == names[b]) {
        let present = spans.clone();
        for &part in alike {
            let before = present[..part].iter().flatten().next_back().map(|it| it.1);
            let after = present[part..].iter().flatten().next().map(|it| it.0);
            let behind = before.or(after).unwrap_or(Bound::Behind);
            let ahead = after.or(before).unwrap_or(Bound::Ahead);
            spans[part] = Some((behind, ahead));
            let calls = &mut partial.fragment.calls[partial.calls[part].clone()];
            let arguments = calls.iter_mut().flat_map(|call| &mut call.arguments);
            for value in arguments.chain(&mut partial.values[part]) {
                value.each_leaf(&mut |leaf| match leaf {
                    Value::Bound(bound @ Bound::Behind) => *bound = behind,
                    Value::Bound(bound @ Bound::Ahead) => *bound = ahead,
                    _ => {}
                });
            }
        }
    }
}
