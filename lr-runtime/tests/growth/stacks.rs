//! A nondeterministic LR parser that keeps every stack apart, as an oracle for GLR.

use lr_tables::{Action, State, Tables, Terminal};

/// What the oracle found out about an input.
#[derive(Debug)]
pub struct Exploration {
    /// The most stacks that were alive after any token.
    pub most_stacks: usize,
    pub derivations: usize,
    /// The index of the token that no stack could shift, if there is one.
    pub error_at: Option<usize>,
}

/// Gives up if there are ever more than `limit` stacks, or if reductions go on without end.
pub fn explore(tables: &Tables, tokens: &[Terminal], limit: usize) -> Option<Exploration> {
    // Each entry is a stack: its top state, and the index of the rest.
    let mut links: Vec<(State, usize)> = vec![(tables.start(0), 0)];
    let mut alive = vec![0];
    let mut found = Exploration {
        most_stacks: 1,
        derivations: 0,
        error_at: None,
    };
    for (at, &terminal) in tokens.iter().chain([&tables.sizes.end()]).enumerate() {
        let mut pending = std::mem::take(&mut alive);
        let most_links = links.len() + 4 * limit * (at + 10);
        while let Some(stack) = pending.pop() {
            let state = links[stack].0;
            let actions = match tables.action(state, terminal) {
                Action::Error => Vec::from_iter(tables.conflict(state, terminal)),
                only => vec![only],
            };
            for action in actions {
                match action {
                    Action::Shift(next) => {
                        alive.push(links.len());
                        links.push((next, stack));
                    }
                    Action::Reduce(production) => {
                        let reduction = tables.reduction(production);
                        let below = (0..reduction.length).fold(stack, |it, _| links[it].1);
                        pending.push(links.len());
                        links.push((tables.goto(links[below].0, reduction.lhs), below));
                    }
                    Action::Accept => found.derivations += 1,
                    Action::Error => {}
                }
            }
            if alive.len() > limit || links.len() > most_links {
                return None;
            }
        }
        found.most_stacks = found.most_stacks.max(alive.len());
        if alive.is_empty() && found.derivations == 0 {
            found.error_at = Some(at);
            break;
        }
    }
    Some(found)
}
