//! The tokens that may come next.
//!
//! Each terminal is simulated on the stack, so merged states and default reductions cannot make the
//! list wrong. Nothing is spent on the list until it is asked for.

use super::error::{Details, Name};
use alloc::vec::Vec;
use lr_tables::{State, Tables, Terminal};

pub struct Expected {
    tables: &'static Tables,
    top: State,
    /// For each terminal up to the end of input, the state that would shift or accept it.
    shifting_states: Vec<Option<State>>,
}

impl Expected {
    #[cold]
    pub fn new(
        tables: &'static Tables,
        top: State,
        shifting_state: &mut dyn FnMut(Terminal) -> Option<State>,
    ) -> Self {
        let terminals = Terminal::up_to(tables.sizes.tokens + 1);
        Self {
            tables,
            top,
            shifting_states: terminals.map(shifting_state).collect(),
        }
    }

    fn terminals(&self) -> impl Iterator<Item = Terminal> {
        let all = Terminal::up_to(self.shifting_states.len());
        all.filter(|&terminal| self.shifting_states[terminal].is_some())
    }

    pub fn names(&self) -> Vec<&'static str> {
        let name = |terminal| self.tables.terminal_name(terminal);
        self.terminals().map(name).collect()
    }

    /// The list as a message shows it. If a rule that has a display name can begin here, that name
    /// stands for all the tokens that can begin the rule.
    fn summary(&self) -> Vec<Name> {
        let tables = self.tables;
        let mut is_covered = alloc::vec![false; self.shifting_states.len()];
        let mut summary = Vec::new();
        for (number, nonterminal) in tables.displayed.iter().enumerate() {
            let first = tables.displayed_firsts.get(number).iter();
            let shifting = first.clone().map(|terminal| self.shifting_states[terminal]);
            let mut states = shifting.clone().flatten().chain([self.top]);
            if shifting.clone().all(|state| state.is_some())
                && first.clone().any(|terminal| !is_covered[terminal])
                && nonterminal.is_none_or(|lhs| states.any(|state| tables.begins(state, lhs)))
            {
                first.for_each(|terminal| is_covered[terminal] = true);
                let name = Name::Words(tables.display_name(number));
                if !summary.contains(&name) {
                    summary.push(name);
                }
            }
        }
        for terminal in self.terminals().filter(|&terminal| !is_covered[terminal]) {
            summary.push(Name::of(tables, terminal));
        }
        summary
    }

    /// The details of the syntax error at which `found` came instead of one of these.
    pub fn into_details<Pos>(self, found: Terminal) -> Details<Pos> {
        let mut details = Details::new(Name::of(self.tables, found));
        details.at_end = found == self.tables.sizes.end();
        details.expected = self.names();
        details.summary = self.summary();
        details
    }
}
