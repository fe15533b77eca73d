//! Runs an automaton on symbols, and tries every action of a cell that has several.

use lr_automata::automaton::Automaton;
use lr_automata::table::{Action, Cell};
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Nonterminal, State, Terminal};
use lr_grammar::intern::{Interner, QuickSet};
use lr_grammar::limits::Budget;

#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    /// The cells that have other actions than the automaton's.
    pub cells: &'a dyn Fn(State, Terminal) -> Option<Cell>,
}

/// What is to be read, and the nonterminal that the whole stack must then be reduced to.
pub struct Task<'a> {
    pub stack: &'a [State],
    /// The only actions to begin with.
    pub first: Option<&'a [Action]>,
    pub symbols: &'a [Symbol],
    /// The terminal after the symbols, if that is known.
    pub lookahead: Option<Terminal>,
    pub goal: Nonterminal,
}

lr_tables::indices! {
    StackId;
}

/// Each stack is its top and the stack under that, so equal stacks have one number.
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

impl Parser<'_> {
    /// Whether it accepts a sentence of the start symbol that `start` is the state of.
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
        self.can(&task, budget)
    }

    /// Gives `None` if the budget runs out.
    pub fn can(&self, task: &Task, budget: &mut Budget) -> Option<bool> {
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
            // Shifts come first, so that they are tried last and stacks stay low.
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

    /// A nonterminal in the input is shifted whole, by its goto.
    fn actions(&self, state: State, task: &Task, read: usize, out: &mut Vec<Action>) {
        let next = task.symbols.get(read).copied();
        let terminal = next.map_or(task.lookahead, Symbol::terminal);
        if let Some(cell) = terminal.and_then(|terminal| (self.cells)(state, terminal)) {
            return out.extend(cell.actions().filter(|_| !cell.error));
        }
        let info = &self.automaton.states[state];
        out.extend(next.and_then(|next| info.next(next)).map(Action::Shift));
        for (production, lookaheads) in &info.reductions {
            let fits = match (terminal, next) {
                (Some(terminal), _) => lookaheads.has(terminal),
                (_, Some(Symbol::Nonterminal(next))) if !self.grammar.nullable[next] => {
                    lookaheads.intersects(&self.grammar.first[next])
                }
                _ => true,
            };
            if fits {
                out.push(Action::Reduce(*production));
            }
        }
    }
}
