//! Says which symbol's edge each `@L` and `@R` is, once the sequence that has it is written out.
//!
//! The values are LALRPOP's. It gives an empty part the span from the end of what is before it to
//! the start of what is after it, and `@R` and `@L` are those two ends. It inlines one name after
//! another, in their order as text, so an empty neighbour counts if its name comes later.

use super::fragment::Partial;
use crate::semantics::{Bound, Value};

/// `names` has one for each part.
pub fn resolve(partial: &mut Partial, names: &[&str]) {
    let mut spans: Vec<_> = (partial.positions.iter())
        .map(|it| (!it.is_empty()).then(|| (Bound::Start(it.start), Bound::End(it.end - 1))))
        .collect();
    let mut empty: Vec<_> = (0..spans.len()).filter(|&it| spans[it].is_none()).collect();
    empty.sort_by_key(|&it| std::cmp::Reverse(names[it]));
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
