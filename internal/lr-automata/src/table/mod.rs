//! ACTION and GOTO: the automaton with its conflicts settled, by Bison's rules.

mod conflict;
mod contest;

pub use crate::cell::{Action, Cell, Resolution};
pub use conflict::{Conflict, ConflictCounts, ConflictKind};

use crate::automaton::Automaton;
use contest::{Contest, Settler};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Loc, Production, State, Terminal};

#[derive(Clone, Debug)]
pub struct Table {
    /// The states that can still be reached, with one action at most for each terminal.
    pub resolved: Automaton,
    /// The number of each in the automaton.
    pub origins: Vec<State>,
    /// For each state, the cells that had several actions.
    contests: Vec<Option<Contest>>,
}

impl Table {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut resolved = automaton.clone();
        let mut settler = Settler::new(grammar);
        let mut contests: Vec<_> = resolved
            .states
            .iter_mut()
            .map(|state| settler.settle(state))
            .collect();
        let origins = resolved.prune(grammar.starts.len());
        let contests = origins
            .iter()
            .map(|&origin| contests[origin].take())
            .collect();
        Self {
            resolved,
            origins,
            contests,
        }
    }

    pub fn action(&self, grammar: &Grammar, state: State, terminal: Terminal) -> Option<Action> {
        if let Some(contest) = &self.contests[state]
            && contest.errors.has(terminal)
        {
            return Some(Action::Error);
        }
        let state = &self.resolved.states[state];
        state
            .shift(terminal)
            .map(Action::Shift)
            .or_else(|| Some(reduction(grammar, state.reductions_on(terminal).next()?)))
    }

    /// All the actions of a state, in order of terminal.
    pub fn row(&self, grammar: &Grammar, id: State) -> Vec<(Terminal, Action)> {
        let state = &self.resolved.states[id];
        let dense = &mut vec![None; grammar.terminals.len()][..];
        for &(terminal, next) in &state.shifts {
            dense[terminal.index()] = Some(Action::Shift(next));
        }
        for (production, lookaheads) in &state.reductions {
            let action = Some(reduction(grammar, *production));
            for terminal in lookaheads.iter() {
                dense[terminal] = action;
            }
        }
        if let Some(contest) = &self.contests[id] {
            for terminal in contest.errors.iter() {
                dense[terminal] = Some(Action::Error);
            }
        }
        // A plain loop, since this runs for every cell, and in the macro unoptimised.
        let mut row = Vec::new();
        let mut terminal = 0;
        while terminal < dense.len() {
            if let Some(action) = dense[terminal] {
                row.push((Terminal::new(terminal), action));
            }
            terminal += 1;
        }
        row
    }

    /// The cell, if it had several actions.
    pub fn cell(&self, state: State, terminal: Terminal) -> Option<Cell> {
        match &self.contests[state] {
            Some(contest) if contest.terminals.has(terminal) => {
                Some(contest.cell(&self.resolved.states[state], terminal))
            }
            _ => None,
        }
    }

    /// The cell, if further tokens choose among its actions. For any other, this is quicker than
    /// [`Self::cell`].
    pub fn deferred_conflict(&self, state: State, terminal: Terminal) -> Option<Cell> {
        match &self.contests[state] {
            Some(contest) if contest.deferred.has(terminal) => self.cell(state, terminal),
            _ => None,
        }
    }

    pub(crate) fn defer(&mut self, state: State, terminal: Terminal) {
        let contest = self.contests[state]
            .as_mut()
            .expect("only a conflict is deferred");
        contest.deferred.insert(terminal.index());
    }

    /// As `glr` has it, with every conflict a choice.
    pub fn with_all_conflicts_deferred(&self) -> Self {
        let mut table = self.clone();
        for contest in table.contests.iter_mut().flatten() {
            let conflicts = contest.conflicts(&ConflictKind::ALL);
            for terminal in conflicts.iter().filter(|&it| !contest.errors.contains(it)) {
                contest.deferred.insert(terminal);
            }
        }
        table
    }

    /// Each cell that is deferred.
    pub fn deferred_conflicts(&self) -> impl Iterator<Item = (State, Terminal, Cell)> {
        let contests = self.resolved.ids().zip(&self.contests);
        contests.flat_map(move |(state, contest)| {
            let terminals = contest.iter().flat_map(|it| it.deferred.terminals());
            terminals.filter_map(move |it| Some((state, it, self.cell(state, it)?)))
        })
    }

    /// Whether any cell is deferred.
    pub fn has_deferred_conflicts(&self) -> bool {
        self.contests
            .iter()
            .flatten()
            .any(|contest| !contest.deferred.is_empty())
    }

    /// Whether the state has a cell that is deferred, or that `%nonassoc` made an error.
    pub fn has_deferred_or_error_cell(&self, state: State) -> bool {
        self.contests[state]
            .as_ref()
            .is_some_and(|contest| !contest.deferred.is_empty() || !contest.errors.is_empty())
    }

    /// For each state that may have any, the terminals that have a conflict of one of these kinds.
    pub fn conflict_sets(&self, kinds: &[ConflictKind]) -> impl Iterator<Item = (State, BitSet)> {
        let contests = self.resolved.ids().zip(&self.contests);
        contests.filter_map(|(state, contest)| Some((state, contest.as_ref()?.conflicts(kinds))))
    }

    /// The cells that have a conflict of one of these kinds, in order of state and then of
    /// terminal.
    pub fn conflict_cells(
        &self,
        kinds: &[ConflictKind],
    ) -> impl Iterator<Item = (State, Terminal, Cell)> {
        self.conflict_sets(kinds).flat_map(move |(state, set)| {
            let terminals: Vec<_> = set.terminals().collect();
            terminals
                .into_iter()
                .filter_map(move |terminal| Some((state, terminal, self.cell(state, terminal)?)))
        })
    }

    /// The conflicts of these kinds. There may be far too many to collect.
    pub fn conflicts_of(&self, kinds: &[ConflictKind]) -> impl Iterator<Item = Conflict> {
        let all = self
            .conflict_cells(kinds)
            .flat_map(|(state, terminal, cell)| {
                let reduce = cell.reductions[0];
                let shift = cell.shift.map(|_| None);
                let rivals = shift
                    .into_iter()
                    .chain(cell.reductions.into_iter().skip(1).map(Some));
                rivals.map(move |second_reduce| Conflict {
                    state,
                    terminal,
                    reduce,
                    second_reduce,
                })
            });
        all.filter(|conflict| kinds.contains(&conflict.kind()))
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.conflicts_of(&ConflictKind::ALL)
    }

    pub fn count_conflicts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for contest in self.contests.iter().flatten() {
            contest.count(&mut counts);
        }
        counts
    }

    /// The productions that no cell reduces by.
    pub fn never_reduced(&self, grammar: &Grammar) -> Vec<Production> {
        let mut reduced = vec![false; grammar.productions.len()];
        for state in &self.resolved.states {
            for (production, lookaheads) in &state.reductions {
                reduced[*production] |= !lookaheads.is_empty();
            }
        }
        for contest in self.contests.iter().flatten() {
            for (production, left) in &contest.reductions {
                reduced[*production] |= left.intersects(&contest.deferred);
            }
        }
        Production::up_to(reduced.len())
            .filter(|&production| !reduced[production] && !grammar.accepts(production))
            .collect()
    }

    /// The places of the `%shift`s that settled something.
    pub fn useful_marks(&self) -> impl Iterator<Item = Loc> {
        (self.contests.iter().flatten()).flat_map(|contest| contest.marks.iter().copied())
    }

    /// For each precedence level, whether it settled anything.
    pub fn useful_levels(&self, grammar: &Grammar) -> Vec<bool> {
        let mut useful = vec![false; grammar.levels.len()];
        let mut judged = grammar.no_terminals();
        for contest in self.contests.iter().flatten() {
            judged.union(&contest.judged);
            for &level in &contest.levels {
                useful[level] = true;
            }
        }
        for level in judged
            .terminals()
            .filter_map(|terminal| grammar.terminals[terminal].level)
        {
            useful[level] = true;
        }
        useful
    }
}

fn reduction(grammar: &Grammar, production: Production) -> Action {
    if grammar.accepts(production) {
        Action::Accept
    } else {
        Action::Reduce(production)
    }
}
