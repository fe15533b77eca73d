//! The tokens that may come next. Each is tried on a fork, so merged states and default reductions
//! cannot make the list wrong, and nothing is spent on it until it is asked for.

use crate::branches::{self, Graph};
use crate::error::{Phrase, Syntax};
use crate::stack::Forks;
use alloc::vec::Vec;
use lr_tables::{State, Tables, Terminal};

pub struct Expected {
    tables: &'static Tables,
    top: State,
    /// For each terminal up to the end of input, the state that would take it.
    takers: Vec<Option<State>>,
}

impl Expected {
    /// `graph` has the branches, if any are open.
    #[cold]
    pub fn new(mut forks: Forks, graph: Option<&Graph>) -> Self {
        let tables = forks.tables;
        let terminals = Terminal::up_to(tables.sizes.tokens + 1);
        let takers: Vec<_> = terminals
            .map(|it| branches::taker(&mut forks, graph, it))
            .collect();
        Self {
            tables,
            top: graph.map_or(forks.root.top, Graph::top),
            takers,
        }
    }

    fn terminals(&self) -> impl Iterator<Item = Terminal> {
        Terminal::up_to(self.takers.len()).filter(|&terminal| self.takers[terminal].is_some())
    }

    pub fn names(&self) -> Vec<&'static str> {
        let name = |terminal| self.tables.terminal_name(terminal);
        self.terminals().map(name).collect()
    }

    /// The list, with a display name for all the tokens of a rule that can begin here.
    fn summary(&self) -> Vec<Phrase> {
        let tables = self.tables;
        let mut told = alloc::vec![false; self.takers.len()];
        let mut summary = Vec::new();
        for (number, nonterminal) in tables.displayed.iter().enumerate() {
            let first = tables.displayed_firsts.get(number).iter();
            let takers = first.clone().map(|terminal| self.takers[terminal]);
            let mut states = takers.clone().flatten().chain([self.top]);
            if takers.clone().all(|taker| taker.is_some())
                && first.clone().any(|terminal| !told[terminal])
                && nonterminal.is_none_or(|lhs| states.any(|state| tables.begins(state, lhs)))
            {
                first.for_each(|terminal| told[terminal] = true);
                let name = Phrase::Words(tables.display_name(number));
                if !summary.contains(&name) {
                    summary.push(name);
                }
            }
        }
        let untold = self.terminals().filter(|&terminal| !told[terminal]);
        summary.extend(untold.map(|terminal| Phrase::of(tables, terminal)));
        summary
    }

    pub fn refusal<Pos>(&self, found: Terminal) -> Syntax<Pos> {
        Syntax {
            at_end: found == self.tables.sizes.end(),
            expected: self.names(),
            summary: self.summary(),
            ..Syntax::new(Phrase::of(self.tables, found))
        }
    }
}
