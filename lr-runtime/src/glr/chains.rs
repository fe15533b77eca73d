//! Finds shortcuts through long chains of reductions in the graph.
//!
//! In a right-recursive list, each token may start a stack that reduces the whole list and then
//! dies, at once or a few tokens later. Following that chain for every token would be quadratic.
//!
//! So a level that takes many gotos notes which of them led to which. That is an acyclic graph, and
//! its *exits* are the gotos after which the token is shifted. If a goto reaches no exit, it is a
//! dead end. If it reaches exits only by way of one later goto, then it has a shortcut to that one.
//! Both facts depend only on the token and on the stack below the goto, so they are stored among the
//! core's [`shortcuts`](crate::core::shortcuts) for later levels to use.

use crate::core::shortcuts::{PendingGoto, Shortcut};
use alloc::vec::Vec;
use core::cmp::Reverse;
use lr_tables::count_steps;

lr_tables::indices! {
    /// A goto of one level, in the order in which they were taken.
    GotoId;
}

/// Says that the state which one goto led to made a reduction that led to another.
#[derive(Clone, Copy)]
pub struct Successor {
    pub from: GotoId,
    pub to: GotoId,
}

/// What the analysis needs to know of a goto.
pub struct GotoFacts {
    pub goto: PendingGoto,
    /// This is true for an exit, and for the first few gotos, whose successors are not noted.
    pub may_be_exit: bool,
    /// Orders the gotos by how high their stacks are. A successor's is never higher.
    pub height: usize,
}

/// Returns, for each goto, what becomes of it. One that has no shortcut leads to itself.
pub fn find_shortcuts(gotos: &[GotoFacts], successors: &mut [Successor]) -> Vec<Shortcut> {
    count_steps(gotos.len() + successors.len());
    let at_first = |facts: &GotoFacts| match facts.may_be_exit {
        true => Shortcut::To(facts.goto),
        false => Shortcut::DeadEnd,
    };
    let mut shortcuts: Vec<_> = gotos.iter().map(at_first).collect();
    for successor in successors.iter() {
        shortcuts[successor.from.index()] = Shortcut::To(gotos[successor.from.index()].goto);
    }
    // This order nearly always puts a goto after its successors. Where it does not, the successor
    // still leads to itself, which gives a shortcut that is shorter but just as true.
    successors.sort_unstable_by_key(|it| (gotos[it.from.index()].height, Reverse(it.from)));
    for group in successors.chunk_by(|a, b| a.from == b.from) {
        let from = group[0].from.index();
        let all = group.iter().map(|it| shortcuts[it.to.index()]);
        let mut live = all.filter(|&it| it != Shortcut::DeadEnd);
        let first = live.next().unwrap_or(Shortcut::DeadEnd);
        if !gotos[from].may_be_exit && live.all(|it| it == first) {
            shortcuts[from] = first;
        }
    }
    shortcuts
}

#[cfg(test)]
mod tests {
    use super::*;
    use lr_tables::Nonterminal;

    /// Goto `n` is on a stack of height `9 - n`. The result has `None` for a dead end.
    fn ends(count: usize, exits: &[usize], links: &[(u32, u32)]) -> Vec<Option<u64>> {
        let facts = |number: usize| GotoFacts {
            goto: PendingGoto {
                stack: number as u64,
                lhs: Nonterminal(1),
            },
            may_be_exit: exits.contains(&number),
            height: 9 - number,
        };
        let link = |&(from, to)| Successor {
            from: GotoId(from),
            to: GotoId(to),
        };
        let gotos = Vec::from_iter((0..count).map(facts));
        let found = find_shortcuts(&gotos, &mut Vec::from_iter(links.iter().map(link)));
        let end = |shortcut| match shortcut {
            Shortcut::To(goto) => Some(goto.stack),
            Shortcut::DeadEnd | Shortcut::Message(_) => None,
        };
        found.into_iter().map(end).collect()
    }

    #[test]
    fn a_chain_leads_to_its_next_exit() {
        let chain = [(0, 1), (1, 2), (2, 3), (3, 4)];
        assert_eq!(
            ends(5, &[2], &chain),
            [Some(2), Some(2), Some(2), None, None]
        );
    }

    #[test]
    fn a_fork_has_a_shortcut_only_if_its_live_sides_join() {
        let diamond = [(0, 1), (0, 2), (1, 3), (2, 3)];
        assert_eq!(ends(4, &[3], &diamond)[0], Some(3));
        assert_eq!(ends(4, &[1], &diamond)[0], Some(1));
        assert_eq!(ends(4, &[1, 3], &diamond)[0], Some(0));
    }
}
