//! The places on the stack from which recovery can go on, nearest the top first.

use crate::stack::{Cursor, Stack};
use crate::tables::Tables;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

pub enum Landing {
    /// The state shifts `error`, with this code.
    Error(usize),
    /// A rule with a `%recover` began at the state, and is not finished.
    Rule(usize),
}

/// Having a goto on a rule does not make a state a landing: in `while x do`, the `x` is over. So this follows
/// the kernel items down from the top, to know which rules are really open at each depth.
pub struct Landings {
    at: Cursor,
    /// The depths under this one are still to be seen.
    depth: usize,
    /// Rules that are open, by the depth at which they began.
    open: BinaryHeap<(usize, usize)>,
    /// The landings at `depth` that are left, the next one last.
    found: Vec<Landing>,
}

impl Landings {
    pub fn new(at: Cursor) -> Self {
        Self {
            at,
            depth: at.depth + 1,
            open: BinaryHeap::new(),
            found: Vec::new(),
        }
    }

    pub fn next(&mut self, tables: &Tables, stack: &Stack) -> Option<(usize, Landing)> {
        while self.found.is_empty() {
            self.depth = self.depth.checked_sub(1)?;
            let state = stack.state(self.at, self.depth);
            if tables.recovers.iter().len() > 0 {
                self.find_rules(tables, state);
            }
            if let Err(code) = tables.next(state, tables.error_kind())
                && tables.is_shift(code)
            {
                self.found.push(Landing::Error(code));
            }
        }
        Some((self.depth, self.found.pop()?))
    }

    fn find_rules(&mut self, tables: &Tables, state: usize) {
        let mut begun = Vec::new();
        while let Some(&(_, rule)) = self.open.peek().filter(|next| next.0 == self.depth) {
            self.open.pop();
            begun.push(rule);
        }
        begun.dedup();
        let on_top = self.depth == self.at.depth;
        let is_open = |rule| {
            on_top
                || begun
                    .iter()
                    .any(|&inner| tables.corners(rule).contains(inner))
        };
        let rules = tables
            .recovers
            .iter()
            .rev()
            .filter(|&rule| tables.begins(state, rule) && is_open(rule));
        self.found.extend(rules.map(Landing::Rule));
        let items = tables
            .kernel(state)
            .filter(|item| item.dot > 0 && (on_top || item.next.is_some_and(is_open)));
        self.open
            .extend(items.map(|item| (self.depth - item.dot, item.lhs)));
    }
}
