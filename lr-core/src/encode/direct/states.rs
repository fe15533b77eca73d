//! Code for the states of a small grammar: a `match` on the token for each, nested so that a whole phrase is read
//! into cells, as recursive descent would read it.
//!
//! A *root* has code of its own. It is a state that a goto leads to, or the first of a cycle of shifts. The code of
//! other states is repeated wherever they are shifted to, so it grows faster than the grammar.

use super::paths::{Known, Planner, REDUCTIONS};
use super::{End, Path, Step, Switch};
use crate::encode::nodes::{Entry, Target};
use crate::grammar::{ProductionInfo, Symbol};

/// The most steps that the code of all states may have.
pub const STEPS: usize = 400;
/// The most cells that may be kept while a token is read.
const KEPT_CELLS: usize = 6;
/// The most cells that the code of a state ever uses.
pub const STATE_CELLS: usize = KEPT_CELLS + 1 + REDUCTIONS;

/// Whether a production has the shape of `sum "+" product`.
pub fn is_infix(production: &ProductionInfo) -> bool {
    matches!(
        production.rhs[..],
        [Symbol::Nonterminal(_), _, Symbol::Nonterminal(_)]
    )
}

impl Planner<'_> {
    /// The code of each root, unless that would be too much.
    pub fn states(&mut self) -> Option<Switch> {
        let mut open = vec![None; self.roots.len()];
        for node in 0..open.len() {
            self.root_cycles(node, &mut open, 0)?;
        }
        let mut switch = Switch::default();
        for node in 0..self.roots.len() as u32 {
            let top = Target::Node(node);
            if self.roots[node as usize] {
                let path = self.read(
                    Known {
                        base: Some(top),
                        root: Some(node),
                        ..Known::default()
                    },
                    node,
                )?;
                if matches!(path.end, End::Read(..)) {
                    switch.arms.push((vec![self.codes.target(top)], path));
                }
            }
        }
        Some(switch)
    }

    /// A search in depth. `open` says, of each node that it has reached, whether it is still within it.
    fn root_cycles(&mut self, node: usize, open: &mut [Option<bool>], depth: usize) -> Option<()> {
        if let Some(open) = open[node] {
            self.roots[node] |= open;
            return Some(());
        }
        if depth > STEPS {
            return None;
        }
        open[node] = Some(true);
        for (_, entry) in &self.nodes.list[node].actions {
            if let Entry::Shift(Target::Node(next)) = *entry {
                self.root_cycles(next as usize, open, depth + 1)?;
            }
        }
        open[node] = Some(false);
        Some(())
    }

    /// The rest of a path in a state's code, once it has come to `node`.
    pub fn enter(&mut self, known: Known, node: u32) -> Option<Path> {
        if known.root == Some(node) {
            Some(Path {
                end: End::Again,
                ..self.leave(known, false)
            })
        } else if self.roots[node as usize] || known.cells.len() > KEPT_CELLS {
            Some(self.leave(known, false))
        } else {
            self.read(known, node)
        }
    }

    /// The code of `node`, which is on top. It has arms only for shifts, so every token that it takes is known to fit.
    fn read(&mut self, mut known: Known, node: u32) -> Option<Path> {
        let steps = std::mem::take(&mut known.steps);
        let (mut switch, mut shifts) = (
            Switch {
                cell: known.cells.len(),
                ..Switch::default()
            },
            Vec::new(),
        );
        for &(token, ref entry) in &self.nodes.list[node as usize].actions {
            let (&Entry::Shift(target), true) = (entry, token < self.grammar.end()) else {
                continue;
            };
            let ty = self.grammar.terminals[token].ty;
            let shift = (target, ty.map(|_| token));
            if let Some(arm) = shifts.iter().position(|other| *other == shift) {
                switch.arms[arm].0.push(token.0 as u16);
                continue;
            }
            shifts.push(shift);
            let mut known = known.clone();
            known.steps.push(Step::Shift {
                cell: switch.cell,
                token: shift.1,
            });
            known.cells.push((ty, target));
            let path = self.shifted(known, &mut switch)?;
            self.budget.spend(path.steps.len())?;
            switch.arms.push((vec![token.0 as u16], path));
        }
        if switch.arms.is_empty() {
            return Some(self.leave(Known { steps, ..known }, false));
        }
        let stores = self.leave(known, true).steps;
        self.budget.spend(stores.len())?;
        for (_, join) in &switch.joins {
            self.budget.spend(join.steps.len())?;
        }
        Some(Path {
            steps,
            end: End::Read(Box::new(switch), stores),
        })
    }
}
