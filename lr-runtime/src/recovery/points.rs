//! Finds the recovery points: the places on the stack from which the parse can go on after an error.
//!
//! A state that can shift `error` is one. So is the state at which an unfinished rule with a
//! `%recover` began. It is not enough for a state to have a goto on that rule: in `while x do`, the
//! state after `while` has a goto on expressions, but the expression is over. So the search follows
//! the kernel items down from the top, to know which rules are really unfinished at each depth.

use crate::core::stack::{BLOCK, Stack, Version};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use lr_tables::{Action, Nonterminal, State, Tables, count_steps};

#[derive(Clone, Copy)]
pub enum PointKind {
    Error,
    Rule(Nonterminal),
}

#[derive(Clone, Copy)]
pub struct RecoveryPoint {
    /// The number of symbols that stay on the stack.
    pub depth: usize,
    pub kind: PointKind,
    /// The state that `error` or the rule leads to.
    pub next: State,
}

/// A search that gives the points of one stack, with the nearest to the top first.
pub struct RecoveryPoints {
    /// The depths below this one are still to be searched.
    depth: usize,
    /// The depths below this one will not be searched.
    pub floor: usize,
    /// The rules that are known to be unfinished, each with the depth at which it began.
    unfinished: BinaryHeap<(usize, Nonterminal)>,
    /// The points at `depth` that have not been given yet, with the next one last.
    found: Vec<(PointKind, State)>,
}

/// The lowest blocks of the stack, in which a search has found no point. A tree goes on after such a
/// search without popping anything, and must not search the whole stack again at each later error.
#[derive(Default)]
pub struct SearchedBlocks(Vec<Option<Version>>);

impl SearchedBlocks {
    pub fn begin_search(&mut self, stack: &Stack) -> RecoveryPoints {
        while let Some(&version) = self.0.last()
            && version != stack.version(self.0.len() * BLOCK)
        {
            self.0.pop();
        }
        RecoveryPoints {
            depth: stack.top.depth + 1,
            floor: self.0.len() * BLOCK,
            unfinished: BinaryHeap::new(),
            found: Vec::new(),
        }
    }

    /// Says that the search which was last begun has found nothing.
    pub fn note_no_point(&mut self, stack: &Stack) {
        let blocks = self.0.len() + 1..=stack.floor() / BLOCK;
        self.0
            .extend(blocks.map(|count| stack.version(count * BLOCK)));
    }
}

impl RecoveryPoints {
    /// The stack must not change between calls.
    pub fn next(&mut self, tables: &Tables, stack: &Stack) -> Option<RecoveryPoint> {
        while self.found.is_empty() {
            self.depth = self.depth.checked_sub(1).filter(|&it| it >= self.floor)?;
            count_steps(1);
            let state = stack.state(self.depth);
            if !tables.recoverable.is_empty() {
                self.find_unfinished(tables, state, self.depth == stack.top.depth);
            }
            if let Action::Shift(next) = tables.preferred_action(state, tables.sizes.error()) {
                self.found.push((PointKind::Error, next));
            }
        }
        let (depth, (kind, next)) = (self.depth, self.found.pop()?);
        Some(RecoveryPoint { depth, kind, next })
    }

    fn find_unfinished(&mut self, tables: &Tables, state: State, is_top: bool) {
        let mut begun_here = Vec::new();
        while let Some(&(depth, lhs)) = self.unfinished.peek()
            && depth == self.depth
        {
            self.unfinished.pop();
            begun_here.push(lhs);
        }
        begun_here.dedup();
        let is_unfinished = |outer: Nonterminal| {
            let left_corners = tables.left_corners.get(outer.index());
            is_top || begun_here.iter().any(|&inner| left_corners.contains(inner))
        };
        for lhs in tables.recoverable.iter().rev() {
            if tables.begins(state, lhs) && is_unfinished(lhs) {
                self.found
                    .push((PointKind::Rule(lhs), tables.goto(state, lhs)));
            }
        }
        for item in tables.kernels.get(state.index()).iter() {
            if item.dot > 0 && (is_top || item.next.is_some_and(is_unfinished)) {
                self.unfinished.push((self.depth - item.dot, item.lhs));
            }
        }
    }
}
