//! The places on the stack from which recovery can go on, nearest the top first.

use crate::stack::Stack;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use lr_tables::{Action, Nonterminal, State, Tables};

#[derive(Clone, Copy)]
pub enum Landing {
    /// The state shifts `error`, and goes to this one.
    Error(State),
    /// A nonterminal with a `%recover` began at the state, and is not finished.
    Open(Nonterminal),
}

/// Having a goto does not make a state a landing: in `while x do`, the `x` is over. So this follows
/// the kernel items down from the top, to know which nonterminals are really open at each depth.
pub struct Landings {
    /// The depths under this one are still to be seen.
    depth: usize,
    /// Those under this one are not searched.
    pub floor: usize,
    /// Nonterminals that are open, by the depth at which they began.
    open: BinaryHeap<(usize, Nonterminal)>,
    /// The landings at `depth` that are left, the next one last.
    found: Vec<Landing>,
}

impl Landings {
    pub fn new(stack: &Stack) -> Self {
        Self {
            depth: stack.top.depth + 1,
            floor: 0,
            open: BinaryHeap::new(),
            found: Vec::new(),
        }
    }

    /// The next landing, and its depth. The stack must stay as it was.
    pub fn next(&mut self, tables: &Tables, stack: &Stack) -> Option<(usize, Landing)> {
        while self.found.is_empty() {
            self.depth = self.depth.checked_sub(1).filter(|&it| it >= self.floor)?;
            let state = stack.state(self.depth);
            if !tables.recoverable.is_empty() {
                self.find_open(tables, state, self.depth == stack.top.depth);
            }
            let error = tables.sizes.error();
            if let Action::Shift(next) = tables.preferred_action(state, error) {
                self.found.push(Landing::Error(next));
            }
        }
        Some((self.depth, self.found.pop()?))
    }

    fn find_open(&mut self, tables: &Tables, state: State, on_top: bool) {
        let mut begun = Vec::new();
        while let Some(&(depth, lhs)) = self.open.peek()
            && depth == self.depth
        {
            self.open.pop();
            begun.push(lhs);
        }
        begun.dedup();
        let is_open = |outer: Nonterminal| {
            let corners = tables.left_corners.get(outer.index());
            on_top || begun.iter().any(|&inner| corners.contains(inner))
        };
        for lhs in tables.recoverable.iter().rev() {
            if tables.begins(state, lhs) && is_open(lhs) {
                self.found.push(Landing::Open(lhs));
            }
        }
        for item in tables.kernels.get(state.index()).iter() {
            if item.dot > 0 && (on_top || item.next.is_some_and(is_open)) {
                self.open.push((self.depth - item.dot, item.lhs));
            }
        }
    }
}
