//! Follows the automaton at compile time, for as long as its states are known.

use super::{End, Goto, Path, Step, Switch};
use crate::encode::Codes;
use crate::encode::nodes::{Nodes, Target};
use crate::grammar::Grammar;
use crate::index::{Nonterminal, Production, TypeId};
use crate::limits::Budget;

/// The most reductions in a row on one path.
pub const REDUCTIONS: usize = 4;

/// What is known at some point of a path.
#[derive(Clone, Default)]
pub struct Known {
    /// The top of the stack, under the cells.
    pub base: Option<Target>,
    /// The type of each cell's symbol, and the state that it led to.
    pub cells: Vec<(Option<TypeId>, Target)>,
    pub steps: Vec<Step>,
    /// The left side of the last reduction.
    pub reduced: Option<Nonterminal>,
    /// The outermost state whose code this is in.
    pub root: Option<u32>,
}

impl Known {
    pub fn top(&self) -> Option<Target> {
        self.cells.last().map(|cell| cell.1).or(self.base)
    }
}

pub struct Planner<'a> {
    pub grammar: &'a Grammar,
    pub nodes: &'a Nodes,
    pub(in crate::encode) codes: &'a Codes,
    /// For each nonterminal, whether any of its gotos leads to a reduction that needs no token.
    eager_after: Vec<bool>,
    /// The nodes that have code of their own. The others' is nested in these.
    pub roots: Vec<bool>,
    /// For the code of states.
    pub budget: Budget,
}

impl<'a> Planner<'a> {
    pub(in crate::encode) fn new(grammar: &'a Grammar, nodes: &'a Nodes, codes: &'a Codes) -> Self {
        let (mut eager_after, mut roots) = (
            vec![false; nodes.agreed.len()],
            vec![false; nodes.list.len()],
        );
        for node in &nodes.list {
            for &(lhs, target) in &node.gotos {
                eager_after[lhs] |= nodes.eager(target).is_some();
                if let Target::Node(next) = target {
                    roots[next as usize] = true;
                }
            }
        }
        Self {
            grammar,
            nodes,
            codes,
            eager_after,
            roots,
            budget: Budget(super::states::STEPS),
        }
    }

    /// The path from a top state that reduces, with or without a token in hand.
    pub fn reduction(&self, top: Target, held: bool) -> Path {
        let mut known = Known {
            base: Some(top),
            ..Known::default()
        };
        self.settle(&mut known);
        self.leave(known, held)
    }

    /// The rest of an arm of `switch`, whose token is in the top cell.
    pub fn shifted(&mut self, mut known: Known, switch: &mut Switch) -> Option<Path> {
        let Some(Target::Fused(production)) = known.top() else {
            return self.go_on(known);
        };
        let info = &self.grammar.productions[production];
        if info.rhs.len() > 1 {
            return self.go_on(known);
        }
        // What comes after the reduction is the same for every token.
        let own = known.steps.len() + 1;
        self.reduce(&mut known, production);
        let rest = known.steps.split_off(own);
        let steps = std::mem::replace(&mut known.steps, rest);
        let join = switch
            .joins
            .iter()
            .position(|join| join.0 == info.lhs)
            .unwrap_or(switch.joins.len());
        if join == switch.joins.len() {
            switch.joins.push((info.lhs, self.go_on(known)?));
        }
        Some(Path {
            steps,
            end: End::Join(join),
        })
    }

    /// The rest of a path that has no token in hand.
    fn go_on(&mut self, mut known: Known) -> Option<Path> {
        self.settle(&mut known);
        match known.top() {
            Some(Target::Node(node)) if known.root.is_some() => self.enter(known, node),
            _ => Some(self.leave(known, false)),
        }
    }

    pub fn leave(&self, mut known: Known, held: bool) -> Path {
        self.store(&mut known);
        let eager = match known.base {
            Some(top) => self.nodes.eager(top).is_some(),
            None => known.reduced.is_none_or(|lhs| self.eager_after[lhs]),
        };
        Path {
            steps: known.steps,
            end: End::Tables { held, eager },
        }
    }

    fn store(&self, known: &mut Known) {
        for (cell, &(ty, target)) in known.cells.iter().enumerate() {
            known.steps.push(Step::Store {
                cell,
                ty,
                goto: Goto::Known(self.codes.target(target)),
            });
        }
        known.base = known.top();
        known.cells.clear();
    }

    /// Makes the reductions that need no token, for as long as their gotos are known.
    fn settle(&self, known: &mut Known) {
        for _ in 0..REDUCTIONS {
            let Some(production) = known.top().and_then(|top| self.nodes.eager(top)) else {
                return;
            };
            self.reduce(known, production);
        }
    }

    fn reduce(&self, known: &mut Known, production: Production) {
        let info = &self.grammar.productions[production];
        // A mid-rule action borrows values from the stack.
        if !info.recipe.context.is_empty() {
            self.store(known);
        }
        let (cells, ty) = (known.cells.len(), self.grammar.nonterminals[info.lhs].ty);
        // The cell that the result goes to, unless the production reaches down into the stack.
        let cell = cells.checked_sub(info.rhs.len());
        known.cells.truncate(cell.unwrap_or(0));
        let next = match known.top() {
            Some(Target::Node(under)) if cell.is_some() => self.nodes.list[under as usize]
                .gotos
                .iter()
                .find(|goto| goto.0 == info.lhs)
                .map(|goto| goto.1),
            _ => self.nodes.agreed[info.lhs],
        };
        let goto = next.map_or(Goto::On(info.lhs), |next| {
            Goto::Known(self.codes.target(next))
        });
        known.steps.push(Step::Reduce {
            production,
            cells,
            goto,
        });
        known.reduced = Some(info.lhs);
        // A state's code checks once for all its cells.
        if info.rhs.is_empty() && known.root.is_none() {
            known.steps.push(Step::NeedRoom(cells + 1));
        }
        match (cell, next) {
            (Some(_), Some(next)) => known.cells.push((ty, next)),
            (Some(cell), None) => {
                self.store(known);
                known.steps.push(Step::Store { cell, ty, goto });
                known.base = None;
            }
            (None, _) => known.base = next,
        }
    }
}
