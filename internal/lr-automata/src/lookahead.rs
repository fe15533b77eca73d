//! Tests whether `k` tokens of lookahead decide a conflict. This is LR(k) as Donald E. Knuth
//! defines it in "On the Translation of Languages from Left to Right", 1965.
//!
//! A grammar is LR(k) unless there is a stack on which two different actions can both go on to read
//! the same `k` tokens. The possible stacks are exactly the paths through the automaton, so Knuth's
//! LR(k) states need not be built.
//!
//! For a given string of tokens, the test starts with a stack of which only the top state is known.
//! It simulates each of the two actions until that has read the string, has failed, or has to pop a
//! state that is not yet known. The simulation is then suspended, as a `Thread`. The test
//! extends the stack downwards by each possible predecessor in turn, the same one for both actions,
//! and resumes their threads. What happens next depends only on that state and on the two threads.
//! There are finitely many such triples, so visiting each once covers every stack.
//!
//! If no two actions can read the same string, the running parser can choose among them by trying
//! each on its actual stack. The tables then need no more states than those of IELR(1).

use crate::table::{Action, ConflictKind, Table};
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Nonterminal, State, Terminal};
use lr_grammar::intern::{QuickMap, QuickSet};
use lr_grammar::limits::{self, Budget, TooLarge};
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A simulation of the parser that has finished, or is suspended at the lowest known state of the
/// stack.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Thread {
    /// The parser has read the whole string.
    Done,
    /// The parser has read `read` tokens and is in the middle of a reduction. It has popped the
    /// lowest known state, must pop `pops` more, and then takes the goto on `lhs`.
    Reducing {
        pops: u16,
        lhs: Nonterminal,
        read: u8,
    },
}

// The fields are hashed as one word. In an unoptimised build, the derived implementation takes a
// fifth of the time of the whole search.
impl Hash for Thread {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        if let Self::Reducing { pops, lhs, read } = *self {
            hasher.write_u64((lhs.0 as u64) << 32 | (pops as u64) << 8 | read as u64);
        }
    }
}

type Threads = Rc<[Thread]>;

/// Results for one string of tokens. They do not depend on the conflict, so all conflicts share
/// them.
#[derive(Default)]
struct Memo {
    /// The threads that a thread turns into when it takes its goto from the given state.
    resumed: QuickMap<(State, Thread), Threads>,
    /// The pairs of threads that cannot both read the string, whatever lies below the given state.
    disjoint_pairs: QuickSet<(State, Thread, Thread)>,
}

/// Tests the conflicts of one table, within one budget of steps.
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

    /// Looks for a lookahead that does not decide the conflict in the given cell, because two of
    /// its actions can both read it. The lookahead has `k` tokens, or fewer if its last is the end
    /// of input.
    ///
    /// Returns `None` if there is no such lookahead, which means that `k` tokens decide the
    /// conflict.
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

    /// Tries to extend `string` to a full lookahead that both actions can read, and returns whether
    /// it succeeded. Returns `None` if the budget runs out.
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

    /// Returns whether there is a stack with `state` on top on which both actions can go on to read
    /// `string`. Returns `None` if the budget runs out.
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
        // The search is breadth first, because a stack that both actions succeed on is usually
        // found within a few states of the top.
        let mut pending = VecDeque::new();
        let mut found = vec![(state, Threads::from(ours), Threads::from(theirs))];
        let both_succeed = 'search: loop {
            for (state, ours, theirs) in found.drain(..) {
                self.budget.spend_on_list(ours.len() * theirs.len())?;
                for &a in ours.iter() {
                    for &b in theirs.iter() {
                        let pair = (state, a, b);
                        if matches!((a, b), (Thread::Done, Thread::Done)) {
                            break 'search true;
                        } else if !memo.disjoint_pairs.contains(&pair) && seen.insert(pair) {
                            // One step of the work on this pair is charged in advance, so that the
                            // budget also bounds the length of the queue.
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
                let ours = self.resume(a, under, string, &mut memo)?;
                if !ours.is_empty() {
                    found.push((under, ours, self.resume(b, under, string, &mut memo)?));
                }
            }
        };
        if !both_succeed {
            memo.disjoint_pairs.extend(seen);
        }
        self.memos.insert(string.to_vec(), memo);
        Some(both_succeed)
    }

    /// Resumes a thread, given that the next state down the stack is `under`, and returns the
    /// threads that it turns into.
    fn resume(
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

    /// Simulates the parser on the known top of a stack, following every action of each conflict,
    /// and returns the threads that do not fail.
    ///
    /// The first `read` tokens of `string` have been shifted already. If `first` is given, it is
    /// taken as the first action.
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

/// Defers to the running parser each conflict that `k` tokens of lookahead decide.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::Automaton;
    use crate::testing::grammar;
    use lr_grammar::ast::Algorithm;

    /// Returns a lookahead of `k` tokens that does not decide the grammar's first conflict.
    fn undecided(rules: &str, k: usize) -> Option<String> {
        let grammar = grammar(rules);
        let table = Table::new(
            &grammar,
            &Automaton::build(&grammar, Algorithm::Lalr).unwrap(),
        );
        let conflict = table.conflicts().next().unwrap();
        let mut checker = LookaheadChecker::new(&grammar, &table);
        let string = checker.common_lookahead(conflict.state, conflict.terminal, k);
        let names = string
            .unwrap()?
            .into_iter()
            .map(|it| grammar.terminals[it].label.clone());
        Some(Vec::from_iter(names).join(" "))
    }

    #[test]
    fn a_conflict_is_decided_by_the_first_token_that_differs() {
        let rules = "s : a x y p | b x y q ; a : w ; b : w";
        assert_eq!(undecided(rules, 2).as_deref(), Some("x y"));
        assert_eq!(undecided(rules, 3), None);
    }

    /// Each action can be followed by `x p` on some stack, but never both on the same stack.
    #[test]
    fn both_actions_run_on_the_same_stack() {
        let rules = "s : l a x p | l b x q | r a x q | r b x p ; a : w ; b : w";
        assert_eq!(undecided(rules, 1).as_deref(), Some("x"));
        assert_eq!(undecided(rules, 2), None);
    }
}
