//! Whether `k` tokens decide a conflict: the test for LR(k), as Donald E. Knuth defines it in "On
//! the Translation of Languages from Left to Right", 1965.
//!
//! A grammar is LR(k) unless, on some stack, two actions can both go on through the same `k`
//! tokens. The stacks are exactly the paths of the automaton, so none of Knuth's states need be
//! built. For a fixed string, each action is run until it has read the string, fails, or pops a
//! state that is not known yet. The stack is then extended downwards by each predecessor in turn,
//! the same for both. What happens next depends only on that state and on the two threads. There
//! are finitely many of those, so visiting each once covers every stack.
//!
//! If no two actions clash, the parser can choose at run time by trying each on its real stack. The
//! tables then need no more states than IELR's.

use crate::table::{Action, ConflictKind, Table};
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Nonterminal, State, Terminal};
use lr_grammar::intern::{QuickMap, QuickSet};
use lr_grammar::limits::{self, Budget, TooLarge};
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// How far an action has got, at the lowest known state of the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Thread {
    /// It has read the whole string.
    Done,
    /// It has `pops` more states to pop under this one, and then takes the goto on `lhs`.
    Reducing {
        pops: u16,
        lhs: Nonterminal,
        read: u8,
    },
}

// One word at once: unoptimised, the derived hash is a fifth of the whole search.
impl Hash for Thread {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        if let Self::Reducing { pops, lhs, read } = *self {
            hasher.write_u64((lhs.0 as u64) << 32 | (pops as u64) << 8 | read as u64);
        }
    }
}

type Threads = Rc<[Thread]>;

/// What is known of one string. None of it depends on the cell, so all cells share it.
#[derive(Default)]
struct Memo {
    /// What a thread becomes once it has taken its goto from this state.
    resumed: QuickMap<(State, Thread), Threads>,
    /// Pairs of threads that cannot both read the string, on any stack under this state.
    harmless: QuickSet<(State, Thread, Thread)>,
}

pub struct LookaheadChecker<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    predecessors: Vec<Vec<State>>,
    terminals: Vec<Terminal>,
    memos: QuickMap<Vec<Terminal>, Memo>,
    budget: Budget,
}

impl<'a> LookaheadChecker<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self {
            grammar,
            table,
            predecessors: table.resolved.predecessors(),
            terminals: grammar.columns().collect(),
            memos: QuickMap::default(),
            budget: Budget(limits::LOOKAHEAD_STEPS),
        }
    }

    /// A string of `k` tokens, or fewer that end the input, which two actions of this cell can both
    /// read.
    pub fn common_lookahead(
        &mut self,
        state: State,
        terminal: Terminal,
        k: usize,
    ) -> Result<Option<Vec<Terminal>>, TooLarge> {
        let actions = self
            .table
            .cell(state, terminal)
            .map_or(Vec::new(), |cell| cell.actions().collect());
        for (at, &a) in actions.iter().enumerate() {
            for &b in &actions[at + 1..] {
                let mut string = vec![terminal];
                let refusal = || {
                    TooLarge(format!(
                        "looking {k} tokens ahead takes more than {} steps",
                        limits::LOOKAHEAD_STEPS
                    ))
                };
                if self
                    .extend(state, [a, b], &mut string, k)
                    .ok_or_else(refusal)?
                {
                    return Ok(Some(string));
                }
            }
        }
        Ok(None)
    }

    /// Whether `string` begins one that clashes, which it is then extended to.
    fn extend(
        &mut self,
        state: State,
        actions: [Action; 2],
        string: &mut Vec<Terminal>,
        k: usize,
    ) -> Option<bool> {
        if !self.both_read(state, actions, string)? {
            return Some(false);
        }
        if string.len() == k || string.last() == Some(&self.grammar.end()) {
            return Some(true);
        }
        for next in self.terminals.clone() {
            string.push(next);
            if self.extend(state, actions, string, k)? {
                return Some(true);
            }
            string.pop();
        }
        Some(false)
    }

    fn both_read(
        &mut self,
        state: State,
        [a, b]: [Action; 2],
        string: &[Terminal],
    ) -> Option<bool> {
        let ours = self.run(vec![state], Some(a), 0, string)?;
        if ours.is_empty() {
            return Some(false);
        }
        let theirs = self.run(vec![state], Some(b), 0, string)?;
        if theirs.is_empty() {
            return Some(false);
        }
        let mut memo = self.memos.remove(string).unwrap_or_default();
        let mut seen = QuickSet::default();
        // Breadth first, because most clashes need only the top of the stack.
        let mut pending = VecDeque::new();
        let mut found = vec![(state, Threads::from(ours), Threads::from(theirs))];
        let clashes = 'search: loop {
            for (state, ours, theirs) in found.drain(..) {
                self.budget.spend_on_list(ours.len() * theirs.len())?;
                for &a in ours.iter() {
                    for &b in theirs.iter() {
                        let pair = (state, a, b);
                        if matches!((a, b), (Thread::Done, Thread::Done)) {
                            break 'search true;
                        } else if !memo.harmless.contains(&pair) && seen.insert(pair) {
                            // The first of its steps is paid now, so that the budget bounds the
                            // memory too.
                            self.budget.spend(1)?;
                            pending.push_back(pair);
                        }
                    }
                }
            }
            let Some((state, a, b)) = pending.pop_front() else {
                break false;
            };
            let count = self.predecessors[state].len();
            self.budget.spend(count.saturating_sub(1))?;
            for at in 0..count {
                let under = self.predecessors[state][at];
                let ours = self.descend(a, under, string, &mut memo)?;
                if !ours.is_empty() {
                    found.push((under, ours, self.descend(b, under, string, &mut memo)?));
                }
            }
        };
        if !clashes {
            memo.harmless.extend(seen);
        }
        self.memos.insert(string.to_vec(), memo);
        Some(clashes)
    }

    /// What becomes of a thread when the next state down turns out to be `under`.
    fn descend(
        &mut self,
        thread: Thread,
        under: State,
        string: &[Terminal],
        memo: &mut Memo,
    ) -> Option<Threads> {
        let Thread::Reducing { pops, lhs, read } = thread else {
            return Some(Rc::new([thread]));
        };
        if pops > 0 {
            return Some(Rc::new([Thread::Reducing {
                pops: pops - 1,
                lhs,
                read,
            }]));
        }
        if let Some(known) = memo.resumed.get(&(under, thread)) {
            return Some(known.clone());
        }
        let next = self.table.resolved.states[under].goto(lhs)?;
        let threads = Threads::from(self.run(vec![under, next], None, read.into(), string)?);
        memo.resumed.insert((under, thread), threads.clone());
        Some(threads)
    }

    /// Runs the parser on the known top of a stack, taking every action of each conflict.
    fn run(
        &mut self,
        stack: Vec<State>,
        first: Option<Action>,
        read: usize,
        string: &[Terminal],
    ) -> Option<Vec<Thread>> {
        let mut threads = Vec::new();
        let mut pending = vec![(stack, first, read)];
        let mut seen = QuickSet::default();
        while let Some((mut stack, action, read)) = pending.pop() {
            self.budget.spend(1)?;
            let top = stack[stack.len() - 1];
            match action {
                None if read == string.len() => return Some(vec![Thread::Done]),
                None => match self.table.cell(top, string[read]) {
                    Some(cell) if !cell.error && cell.actions().nth(1).is_some() => {
                        self.budget.spend_on_list(stack.len())?;
                        if seen.insert((stack.clone(), read)) {
                            (self.budget).spend_on_list(stack.len() * cell.reductions.len())?;
                            pending.extend(
                                cell.actions()
                                    .map(|action| (stack.clone(), Some(action), read)),
                            );
                        }
                    }
                    _ => {
                        let action = self.table.action(self.grammar, top, string[read]);
                        pending.push((stack, action.or(Some(Action::Error)), read));
                    }
                },
                Some(Action::Accept) => return Some(vec![Thread::Done]),
                Some(Action::Error) => {}
                Some(Action::Shift(next)) => {
                    stack.push(next);
                    pending.push((stack, None, read + 1));
                }
                Some(Action::Reduce(production)) => {
                    let lhs = self.grammar.productions[production].lhs;
                    let length = self.grammar.productions[production].rhs.len();
                    if length >= stack.len() {
                        let thread = Thread::Reducing {
                            pops: (length - stack.len()) as u16,
                            lhs,
                            read: read as u8,
                        };
                        self.budget.spend_on_list(threads.len())?;
                        if !threads.contains(&thread) {
                            threads.push(thread);
                        }
                        continue;
                    }
                    stack.truncate(stack.len() - length);
                    stack.push(self.table.resolved.states[stack[stack.len() - 1]].goto(lhs)?);
                    pending.push((stack, None, read));
                }
            }
        }
        Some(threads)
    }
}

/// Marks the conflicts that `k` tokens decide.
pub fn defer(
    grammar: &Grammar,
    table: &mut Table,
    k: usize,
    budget: &mut Budget,
) -> Result<(), TooLarge> {
    let mut checker = LookaheadChecker::new(grammar, table);
    checker.budget = Budget(budget.0);
    let mut decided = Vec::new();
    let outcome =
        table
            .conflict_cells(&ConflictKind::ALL)
            .try_for_each(|(state, terminal, cell)| {
                if !cell.error && checker.common_lookahead(state, terminal, k)?.is_none() {
                    decided.push((state, terminal));
                }
                Ok(())
            });
    *budget = checker.budget;
    for (state, terminal) in decided {
        table.defer(state, terminal);
    }
    outcome
}
