//! A nondeterministic LR parser, which checks what an automaton with conflicts can parse.
//!
//! It tries every action of a cell by depth-first search. Stacks are interned, so that no
//! combination of a stack and an input position is explored twice. The input may contain
//! nonterminals.

use lr_automata::automaton::Automaton;
use lr_automata::table::{Action, Cell};
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Nonterminal, State, Terminal};
use lr_grammar::intern::{Interner, QuickSet};
use lr_grammar::limits::Budget;

#[derive(Clone, Copy)]
pub struct NondeterministicParser<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    /// Returns the actions of a cell if they differ from the automaton's, because a conflict there
    /// has been resolved.
    pub cells: &'a dyn Fn(State, Terminal) -> Option<Cell>,
}

/// A question for the parser: starting from `stack`, can it read `symbols`, and then reduce
/// everything above the bottom state to `goal`?
pub struct Task<'a> {
    pub stack: &'a [State],
    /// If this is set, the first step must be one of these actions.
    pub first: Option<&'a [Action]>,
    pub symbols: &'a [Symbol],
    /// The terminal after the symbols, if that is known.
    pub lookahead: Option<Terminal>,
    pub goal: Nonterminal,
}

lr_tables::indices! {
    StackId;
}

/// Interned stacks. Each is stored as its top state and the stack below that, so equal stacks have
/// the same number.
#[derive(Default)]
struct Stacks(Interner<(State, Option<StackId>)>);

impl Stacks {
    fn push(&mut self, under: Option<StackId>, top: State) -> StackId {
        StackId::new(self.0.intern((top, under)))
    }

    fn top(&self, stack: StackId) -> State {
        self.0.values[stack.index()].0
    }

    fn pop(&self, stack: StackId, count: usize) -> Option<StackId> {
        (0..count).try_fold(stack, |stack, _| self.0.values[stack.index()].1)
    }
}

impl NondeterministicParser<'_> {
    /// Returns whether the parser accepts `sentence` from the start state `start`, or `None` if the
    /// budget runs out.
    pub fn accepts(
        &self,
        start: State,
        sentence: &[Terminal],
        budget: &mut Budget,
    ) -> Option<bool> {
        let task = Task {
            stack: &[start],
            first: None,
            symbols: &Vec::from_iter(sentence.iter().copied().map(Symbol::Terminal)),
            lookahead: Some(self.grammar.end()),
            goal: Grammar::ACCEPT,
        };
        self.can_complete(&task, budget)
    }

    /// Returns whether some sequence of actions completes the task, or `None` if the budget runs
    /// out.
    pub fn can_complete(&self, task: &Task, budget: &mut Budget) -> Option<bool> {
        budget.spend_on_list(task.stack.len() + task.symbols.len())?;
        let mut stacks = Stacks::default();
        let bottom = stacks.push(None, task.stack[0]);
        let above = task.stack[1..].iter();
        let whole = above.fold(bottom, |under, &top| stacks.push(Some(under), top));
        let mut seen = QuickSet::default();
        let mut pending = vec![(whole, 0, task.first)];
        let mut actions = Vec::new();
        while let Some((stack, read, first)) = pending.pop() {
            budget.spend(1)?;
            match first {
                Some(first) => actions.extend_from_slice(first),
                None => self.actions(stacks.top(stack), task, read, &mut actions),
            }
            budget.spend_on_list(actions.len())?;
            // Shifts are queued first and so tried last, which keeps the stacks short.
            for action in actions.drain(..) {
                let (under, top, read) = match action {
                    Action::Shift(next) if read < task.symbols.len() => (stack, next, read + 1),
                    Action::Reduce(production) => {
                        let info = &self.grammar.productions[production];
                        let Some(under) = stacks.pop(stack, info.rhs.len()) else {
                            continue;
                        };
                        if under == bottom && info.lhs == task.goal && read == task.symbols.len() {
                            return Some(true);
                        }
                        match self.automaton.states[stacks.top(under)].goto(info.lhs) {
                            Some(next) => (under, next, read),
                            None => continue,
                        }
                    }
                    Action::Accept if task.goal == Grammar::ACCEPT => return Some(true),
                    _ => continue,
                };
                let stack = stacks.push(Some(under), top);
                if seen.insert((stack, read)) {
                    pending.push((stack, read, None));
                }
            }
        }
        Some(false)
    }

    /// Appends the actions that are possible in `state` after `read` symbols of the task. A
    /// nonterminal in the input is shifted as one symbol, by its goto.
    fn actions(&self, state: State, task: &Task, read: usize, out: &mut Vec<Action>) {
        let next = task.symbols.get(read).copied();
        let terminal = next.map_or(task.lookahead, Symbol::terminal);
        if let Some(cell) = terminal.and_then(|terminal| (self.cells)(state, terminal)) {
            return out.extend(cell.actions().filter(|_| !cell.error));
        }
        let info = &self.automaton.states[state];
        out.extend(next.and_then(|next| info.next(next)).map(Action::Shift));
        for (production, lookaheads) in &info.reductions {
            let applies = match (terminal, next) {
                (Some(terminal), _) => lookaheads.has(terminal),
                (_, Some(Symbol::Nonterminal(next))) if !self.grammar.nullable[next] => {
                    lookaheads.intersects(&self.grammar.first[next])
                }
                _ => true,
            };
            if applies {
                out.push(Action::Reduce(*production));
            }
        }
    }
}
