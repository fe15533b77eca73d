//! Compares the tree of a damaged text with that of the original, whichever parser made them.

use crate::language::{Language, NodeKind};
use crate::mistake::Mistake;
use lr_runtime::Tree;
use std::ops::Range;

/// What is compared of a node or a token. An outline is a list of these in preorder.
#[derive(Clone, PartialEq)]
pub struct Entry<K> {
    pub kind: K,
    pub depth: usize,
    pub range: Range<usize>,
    /// Whether its children are statements.
    pub is_block: bool,
}

pub fn of_tree<K: NodeKind>(tree: &Tree<K>, language: &Language<K>) -> Vec<Entry<K>> {
    let mut outline = Vec::new();
    let mut pending = vec![(tree.root(), 0)];
    while let Some((node, depth)) = pending.pop() {
        outline.push(Entry {
            kind: node.kind(),
            depth,
            range: node.range(),
            is_block: language.blocks.contains(&node.kind()),
        });
        pending.extend(node.next_sibling().map(|sibling| (sibling, depth)));
        pending.extend(node.children().next().map(|child| (child, depth + 1)));
    }
    outline
}

/// Returns the first node off the line of the mistake that the damaged text's tree lacks, with the
/// range that it should have there. The tree is intact if there is none.
pub fn first_lost<K: Clone + PartialEq>(
    original: &[Entry<K>],
    damaged: &[Entry<K>],
    mistake: &Mistake,
) -> Option<Entry<K>> {
    // Nodes that keep their depths and ranges also keep their order, so one pass finds them all.
    let mut remaining = damaged.iter();
    original
        .iter()
        .filter_map(|entry| expected_after(mistake, entry))
        .find(|expected| !remaining.any(|found| found == expected))
}

/// Returns what should become of a node, or `None` if it touches the line of the mistake.
fn expected_after<K: Clone>(mistake: &Mistake, entry: &Entry<K>) -> Option<Entry<K>> {
    let Range { start, end } = entry.range;
    let line = &mistake.line;
    // A line that is typed before the first statement of a block is a line of that block.
    let gains_line = mistake.adds_line() && entry.is_block && start == line.end;
    if entry.depth == 0 || gains_line {
        None
    } else if start < line.start && end <= line.start {
        Some(entry.clone())
    } else if start >= line.end && end > line.end {
        Some(Entry {
            range: mistake.shift(start)..mistake.shift(end),
            ..entry.clone()
        })
    } else {
        None
    }
}
