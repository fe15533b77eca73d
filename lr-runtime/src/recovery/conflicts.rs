//! Follows a terminal through the conflicts of the tables, with a fork for each action.

use crate::core::simulator::{Fork, Simulator};
use alloc::vec::Vec;
use lr_tables::{Action, State, Terminal};

/// At most this many actions are followed for one terminal.
const MOST_ACTIONS: usize = 32;

pub struct Shifts {
    /// Each fork that shifts the terminal, with the state that it shifts to.
    pub forks: Vec<(Fork, State)>,
    /// The number of actions that were followed.
    pub steps: usize,
    /// Whether those were all that there are.
    pub is_complete: bool,
}

/// `fork` has made the reductions for the terminal that meet no conflict.
pub fn shifts_through_conflicts(
    simulator: &mut Simulator,
    fork: Fork,
    terminal: Terminal,
) -> Shifts {
    let tables = simulator.tables;
    let actions = |fork: Fork| (tables.conflict(fork.top, terminal)).map(move |it| (fork, it));
    let (mut ways, mut forks) = (Vec::from_iter(actions(fork)), Vec::new());
    let mut steps = 0;
    while let Some(&(mut fork, mut action)) = ways.get(steps).filter(|_| steps < MOST_ACTIONS) {
        steps += 1;
        if let Action::Reduce(production) = action {
            let reduced = simulator.reduce(fork, tables.reduction(production));
            (fork, action) = simulator.reduce_for(reduced, terminal);
        }
        match action {
            Action::Shift(next) => forks.push((fork, next)),
            _ => ways.extend(actions(fork)),
        }
    }
    Shifts {
        forks,
        steps,
        is_complete: steps == ways.len(),
    }
}
