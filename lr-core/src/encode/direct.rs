//! Direct code, for small grammars: the automaton as nested loops, so that most states need no dispatch.
//!
//! In a table every step is a branch on a loaded value. Written out, a token costs one branch, and the steps after
//! it run straight into the code of the next state. Where a goto depends on the stack, the code
//! hands over to the tables. It grows faster than the grammar, so larger grammars use their tables alone.

use super::Codes;
use super::nodes::{Entry, Nodes, Target};
use crate::bitset::BitSet;
use crate::grammar::Grammar;
use crate::index::{Nonterminal, ProductionId, Terminal};
use crate::limits::Budget;

/// The most steps that a grammar's direct code may have.
const STEPS: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The code that it leads to, and the token if it has a value to take.
    Shift(u16, Option<Terminal>),
    /// With the code that its goto leads to, if that is known.
    Reduce(ProductionId, Option<u16>),
}

/// What a state does with any of some tokens.
#[derive(Clone, Debug)]
pub struct Path {
    pub tokens: Vec<Terminal>,
    pub steps: Vec<Step>,
    /// The state that reads the next token, if the steps shift this one and get so far.
    pub next: Option<u16>,
}

/// The code of a state. A path may jump back to a block that it is inside, or on to a successor of one.
#[derive(Clone, Debug)]
pub struct Block {
    pub state: u16,
    pub paths: Vec<Path>,
    /// A successor can jump on only to those after it.
    pub successors: Vec<Block>,
}

struct Planner<'a> {
    grammar: &'a Grammar,
    nodes: &'a Nodes,
    codes: &'a Codes,
    /// By state.
    paths: Vec<Vec<Path>>,
}

/// A block for each state that the tables can hand back in, unless that would be too much code.
pub(super) fn plan(grammar: &Grammar, nodes: &Nodes, codes: &Codes) -> Option<Vec<Block>> {
    let mut planner = Planner { grammar, nodes, codes, paths: Vec::new() };
    let mut budget = Budget(STEPS);
    for &node in &codes.order[..codes.reading] {
        let mut paths: Vec<Path> = Vec::new();
        for &(token, _) in nodes.list[node].actions.iter().filter(|action| action.0 < grammar.end()) {
            let path = planner.path(node as u32, token);
            match paths.iter_mut().find(|known| known.steps == path.steps) {
                _ if path.steps.is_empty() => {}
                Some(known) => known.tokens.push(token),
                None => budget.spend(path.steps.len()).map(|()| paths.push(path))?,
            }
        }
        planner.paths.push(paths);
    }
    // The start state is left to the tables: it is there only once.
    let gotos = nodes.list.iter().flat_map(|node| &node.gotos).map(|goto| codes.target(goto.1));
    let entries = gotos
        .map(usize::from)
        .filter(|&state| planner.paths.get(state).is_some_and(|paths| !paths.is_empty()));
    let mut budget = Budget(STEPS);
    BitSet::of(codes.reading, entries)
        .iter()
        .map(|state| planner.block(state as u16, &[], &mut budget))
        .collect()
}

impl Planner<'_> {
    /// The goto from a node, or if that is not known, the one that all nodes agree on.
    fn goto(&self, under: Option<u32>, lhs: Nonterminal) -> Option<Target> {
        let nodes = under.map_or(&self.nodes.list[..], |under| &self.nodes.list[under as usize..][..1]);
        let mut targets =
            nodes.iter().flat_map(|node| &node.gotos).filter(|goto| goto.0 == lhs).map(|goto| goto.1);
        targets.next().filter(|first| targets.all(|other| other == *first))
    }

    /// `visible` are the states that have a block already, which this one can jump to.
    fn block(&self, state: u16, visible: &[u16], budget: &mut Budget) -> Option<Block> {
        let paths = self.paths[usize::from(state)].clone();
        budget.spend(paths.iter().map(|path| path.steps.len()).sum())?;
        let mut visible = [visible, &[state]].concat();
        let own = visible.len();
        for next in paths.iter().filter_map(|path| path.next) {
            if !visible.contains(&next) {
                visible.push(next);
            }
        }
        let successors = (own..visible.len()).rev().map(|at| self.block(visible[at], &visible[..at], budget));
        Some(Block { state, successors: successors.collect::<Option<_>>()?, paths })
    }

    /// The steps up to the next token, or up to a goto from a state that is not known.
    fn path(&self, node: u32, token: Terminal) -> Path {
        let (mut steps, mut shifted, mut next) = (Vec::new(), false, None);
        // The nodes that are known to be under the top.
        let (mut known, mut top) = (Vec::new(), Target::Node(node));
        while steps.len() <= STEPS {
            let production = match top {
                Target::Fused(production) => production,
                Target::Node(at) => {
                    let node = &self.nodes.list[at as usize];
                    let entry = node.actions.iter().find(|action| action.0 == token && !shifted);
                    match (node.eager, entry) {
                        (Some(production), _) | (None, Some(&(_, Entry::Reduce(production)))) => production,
                        (None, Some(&(_, Entry::Shift(target)))) => {
                            let valued = self.grammar.terminals[token].ty.map(|_| token);
                            steps.push(Step::Shift(self.codes.target(target), valued));
                            known.push(at);
                            (top, shifted) = (target, true);
                            continue;
                        }
                        _ => {
                            next = shifted.then(|| self.codes.target(top));
                            break;
                        }
                    }
                }
            };
            let info = &self.grammar.productions[production];
            match (info.rhs.len(), top) {
                (0, Target::Node(at)) => known.push(at),
                (length, _) => known.truncate((known.len() + 1).saturating_sub(length)),
            }
            let target = self.goto(known.last().copied(), info.lhs);
            steps.push(Step::Reduce(production, target.map(|target| self.codes.target(target))));
            let Some(target) = target else { break };
            top = target;
        }
        Path { tokens: vec![token], steps, next }
    }
}
