//! Makes short stacks on which a `%message` applies, and finds what the parser does with each.

use lr_automata::messages::{MessageTarget, Messages};
use lr_automata::table::{Action, Table};
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{MessageId, State, Terminal};
use lr_grammar::intern::QuickSet;
use lr_grammar::limits::{self, Budget};
use lr_grammar::sort;
use std::cmp::Reverse;
use std::collections::VecDeque;

/// The most examples that are made for one state.
const EXAMPLES_PER_STATE: usize = 24;
/// The most reductions that are simulated for one terminal.
const REDUCTIONS_PER_TERMINAL: usize = 200;

/// A stack as it is just after a shift, or at the start of the input.
pub struct ExampleStack {
    stack: Vec<State>,
    pub symbols: Vec<Symbol>,
    /// The messages that apply for some unexpected token, with the innermost first.
    pub applicable: Vec<Applicable>,
}

pub struct Applicable {
    pub message: MessageId,
    /// The number of symbols before its alternative.
    pub start: usize,
}

pub struct Examples<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    messages: &'a Messages,
    paths: Vec<Option<(usize, State)>>,
    budget: Budget,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, messages: &'a Messages) -> Self {
        Self {
            grammar,
            table,
            messages,
            paths: table.resolved.shortest_paths(grammar.starts.len()),
            budget: Budget(limits::MESSAGE_STEPS),
        }
    }

    /// Returns examples from which reductions lead to `state`, if it has a message. They are made
    /// from a shortest path to it, by expanding the last symbol until that is a terminal.
    pub fn reducing_to(&mut self, state: State) -> Vec<ExampleStack> {
        let (grammar, states) = (self.grammar, &self.table.resolved.states);
        let mut steps = self.messages.steps[state].iter();
        if self.budget.0 == 0 || !steps.any(|it| matches!(it.target, MessageTarget::Message(_))) {
            return Vec::new();
        }
        let before = |&state: &State| self.paths[state].filter(|it| it.0 > 0).map(|it| it.1);
        let mut path = Vec::from_iter(std::iter::successors(Some(state), before));
        path.reverse();

        let mut examples = Vec::new();
        let mut expanded = QuickSet::default();
        let mut pending = VecDeque::from([path]);
        while examples.len() < EXAMPLES_PER_STATE
            && let Some(mut stack) = pending.pop_front()
            && self.budget.spend(stack.len()).is_some()
        {
            let Some(Symbol::Nonterminal(last)) = states[stack[stack.len() - 1]].symbol(grammar)
            else {
                examples.push(self.example(stack));
                continue;
            };
            stack.pop();
            if !expanded.insert((stack[stack.len() - 1], last)) {
                continue;
            }
            for &production in &grammar.productions_of[last] {
                let mut longer = stack.clone();
                let rhs = grammar.productions[production].rhs.iter();
                let top = rhs
                    .copied()
                    .try_fold(stack[stack.len() - 1], |top, symbol| {
                        states[top].next(symbol).inspect(|&next| longer.push(next))
                    });
                if top.is_some() && self.budget.spend(longer.len()).is_some() {
                    pending.push_back(longer);
                }
            }
        }
        examples
    }

    /// Makes the search that the running parser would make on this stack, for all tokens at once.
    fn example(&mut self, stack: Vec<State>) -> ExampleStack {
        let states = &self.table.resolved.states;
        let symbols = Vec::from_iter(
            stack
                .iter()
                .filter_map(|&it| states[it].symbol(self.grammar)),
        );
        let mut applicable = Vec::new();
        let mut seen = QuickSet::default();
        let mut pending = vec![(symbols.len(), stack[symbols.len()])];
        while let Some((depth, top)) = pending.pop() {
            for step in &self.messages.steps[top] {
                self.budget.spend(1);
                let start = if step.length == 0 {
                    symbols.len()
                } else {
                    depth - step.length
                };
                match step.target {
                    MessageTarget::Message(message) => {
                        applicable.push(Applicable { message, start })
                    }
                    MessageTarget::Goto(lhs) if seen.insert((start, lhs)) => {
                        pending.extend(states[stack[start]].goto(lhs).map(|it| (start + 1, it)));
                    }
                    _ => {}
                }
            }
        }
        sort::by_key(&mut applicable, |it| {
            (Reverse(it.start), self.messages.ranks[it.message])
        });
        ExampleStack {
            stack,
            symbols,
            applicable,
        }
    }

    /// Returns whether a terminal can come next, or `None` if that takes too long to find out.
    pub fn can_shift(&mut self, example: &ExampleStack, terminal: Terminal) -> Option<bool> {
        let mut pending = vec![example.stack.clone()];
        for _ in 0..REDUCTIONS_PER_TERMINAL {
            let Some(stack) = pending.pop() else {
                return Some(false);
            };
            self.budget.spend(stack.len())?;
            for action in actions(self.grammar, self.table, stack[stack.len() - 1], terminal) {
                let production = match action {
                    Action::Reduce(production) => &self.grammar.productions[production],
                    Action::Shift(_) | Action::Accept => return Some(true),
                    Action::Error => continue,
                };
                let kept = &stack[..stack.len() - production.rhs.len()];
                let next = self.table.resolved.states[kept[kept.len() - 1]].goto(production.lhs)?;
                pending.push([kept, &[next]].concat());
            }
        }
        None
    }
}

/// Returns the actions that the running parser tries in a cell.
pub fn actions(grammar: &Grammar, table: &Table, state: State, terminal: Terminal) -> Vec<Action> {
    match table.deferred_conflict(state, terminal) {
        Some(cell) => cell.actions().collect(),
        None => vec![
            table
                .action(grammar, state, terminal)
                .unwrap_or(Action::Error),
        ],
    }
}
