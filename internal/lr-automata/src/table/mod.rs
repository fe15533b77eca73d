//! The parse table: the automaton with its conflicts resolved by Bison's rules.
//!
//! The table is stored as a copy of the automaton in which each cell has only its winning action.
//! Each state that had conflicts also keeps a record of them, from which the losing actions can be
//! listed for messages, or handed to the running parser under `lr2`, `lr3` and `glr`.

mod conflict;
mod resolve;

pub use crate::cell::{Action, Cell, Resolution};
pub use conflict::{Conflict, ConflictCounts, ConflictKind};

use crate::automaton::Automaton;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Loc, Production, State, Terminal};
use resolve::{Resolver, StateConflicts};

/// The ACTION and GOTO tables of a grammar.
#[derive(Clone, Debug)]
pub struct Table {
    /// The automaton with at most one action in each cell. Resolving a conflict can remove the only
    /// shift that leads to a state, and such states have been removed.
    pub resolved: Automaton,
    /// For each state of `resolved`, its number in the original automaton.
    pub origins: Vec<State>,
    /// For each state of `resolved`, its conflicts, if it had any.
    state_conflicts: Vec<Option<StateConflicts>>,
}

impl Table {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut resolved = automaton.clone();
        let mut resolver = Resolver::new(grammar);
        let mut state_conflicts: Vec<_> = resolved
            .states
            .iter_mut()
            .map(|state| resolver.resolve(state))
            .collect();
        let origins = resolved.prune(grammar.starts.len());
        let state_conflicts = origins
            .iter()
            .map(|&origin| state_conflicts[origin].take())
            .collect();
        Self {
            resolved,
            origins,
            state_conflicts,
        }
    }

    /// Returns the winning action of a cell, or `None` if it is empty. [`Action::Error`] means that
    /// `%nonassoc` made the cell an error.
    pub fn action(&self, grammar: &Grammar, state: State, terminal: Terminal) -> Option<Action> {
        if let Some(conflicts) = &self.state_conflicts[state]
            && conflicts.errors.has(terminal)
        {
            return Some(Action::Error);
        }
        let state = &self.resolved.states[state];
        state
            .shift(terminal)
            .map(Action::Shift)
            .or_else(|| Some(reduction(grammar, state.reductions_on(terminal).next()?)))
    }

    /// Returns the winning action of each cell of a state that is not empty, in the order of the
    /// terminals.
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
        if let Some(conflicts) = &self.state_conflicts[id] {
            for terminal in conflicts.errors.iter() {
                dense[terminal] = Some(Action::Error);
            }
        }
        // This runs for every cell of the table, and an iterator would be slow in an unoptimised
        // build.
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

    /// Returns a cell, if it had more than one action before precedence was applied.
    pub fn cell(&self, state: State, terminal: Terminal) -> Option<Cell> {
        match &self.state_conflicts[state] {
            Some(conflicts) if conflicts.terminals.has(terminal) => {
                Some(conflicts.cell(&self.resolved.states[state], terminal))
            }
            _ => None,
        }
    }

    /// Returns a cell, if its conflict is deferred to the running parser. For other cells, this is
    /// quicker than [`Self::cell`].
    pub fn deferred_conflict(&self, state: State, terminal: Terminal) -> Option<Cell> {
        match &self.state_conflicts[state] {
            Some(conflicts) if conflicts.deferred.has(terminal) => self.cell(state, terminal),
            _ => None,
        }
    }

    /// Defers the conflict of a cell to the running parser.
    pub(crate) fn defer(&mut self, state: State, terminal: Terminal) {
        let conflicts = self.state_conflicts[state]
            .as_mut()
            .expect("only a conflict is deferred");
        conflicts.deferred.insert(terminal.index());
    }

    /// Returns the table for a GLR parser, in which every unresolved conflict is deferred to the
    /// running parser. Cells that `%nonassoc` made errors remain errors.
    pub fn with_all_conflicts_deferred(&self) -> Self {
        let mut table = self.clone();
        for conflicts in table.state_conflicts.iter_mut().flatten() {
            let unresolved = conflicts.unresolved(&ConflictKind::ALL);
            for terminal in unresolved
                .iter()
                .filter(|&it| !conflicts.errors.contains(it))
            {
                conflicts.deferred.insert(terminal);
            }
        }
        table
    }

    /// Returns the cells whose conflicts are deferred to the running parser.
    pub fn deferred_conflicts(&self) -> impl Iterator<Item = (State, Terminal, Cell)> {
        let state_conflicts = self.resolved.ids().zip(&self.state_conflicts);
        state_conflicts.flat_map(move |(state, conflicts)| {
            let terminals = conflicts.iter().flat_map(|it| it.deferred.terminals());
            terminals.filter_map(move |it| Some((state, it, self.cell(state, it)?)))
        })
    }

    /// Returns whether any conflict is deferred to the running parser.
    pub fn has_deferred_conflicts(&self) -> bool {
        self.state_conflicts
            .iter()
            .flatten()
            .any(|conflicts| !conflicts.deferred.is_empty())
    }

    /// Returns the default reduction of a consistent state: one whose only action is to reduce by
    /// one production, so that the parser need not read a lookahead there.
    pub fn default_reduction(&self, grammar: &Grammar, state: State) -> Option<Production> {
        let info = &self.resolved.states[state];
        let has_other_actions = !info.shifts.is_empty()
            || self.state_conflicts[state]
                .as_ref()
                .is_some_and(|it| !it.deferred.is_empty() || !it.errors.is_empty());
        if has_other_actions {
            return None;
        }
        let mut reductions = (info.reductions.iter()).filter(|(_, set)| !set.is_empty());
        let &(production, _) = reductions.next()?;
        // `@L` and `@R` take the position of an empty production from the lookahead.
        let needs_position = grammar.has_bounds && grammar.productions[production].rhs.is_empty();
        (reductions.next().is_none() && !needs_position && !grammar.accepts(production))
            .then_some(production)
    }

    /// Returns states together with the terminals on which they have an unresolved conflict of one
    /// of the given kinds. Some of the sets may be empty.
    pub fn conflict_sets(&self, kinds: &[ConflictKind]) -> impl Iterator<Item = (State, BitSet)> {
        let state_conflicts = self.resolved.ids().zip(&self.state_conflicts);
        state_conflicts
            .filter_map(|(state, conflicts)| Some((state, conflicts.as_ref()?.unresolved(kinds))))
    }

    /// Returns the cells that have an unresolved conflict of one of the given kinds, ordered by
    /// state and then by terminal.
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

    /// Returns the unresolved conflicts of the given kinds. There may be far too many to collect.
    pub fn conflicts_of(&self, kinds: &[ConflictKind]) -> impl Iterator<Item = Conflict> {
        let all = self
            .conflict_cells(kinds)
            .flat_map(|(state, terminal, cell)| {
                let reduce = cell.reductions[0];
                let shift = cell.shift.map(|_| None);
                let others = shift
                    .into_iter()
                    .chain(cell.reductions.into_iter().skip(1).map(Some));
                others.map(move |second_reduce| Conflict {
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
        for conflicts in self.state_conflicts.iter().flatten() {
            conflicts.count(&mut counts);
        }
        counts
    }

    /// Returns the productions that the parser never reduces by, because they lose all their
    /// conflicts or cannot be reached.
    pub fn never_reduced(&self, grammar: &Grammar) -> Vec<Production> {
        let mut reduced = vec![false; grammar.productions.len()];
        for state in &self.resolved.states {
            for (production, lookaheads) in &state.reductions {
                reduced[*production] |= !lookaheads.is_empty();
            }
        }
        for conflicts in self.state_conflicts.iter().flatten() {
            for (production, left) in &conflicts.reductions {
                reduced[*production] |= left.intersects(&conflicts.deferred);
            }
        }
        Production::up_to(reduced.len())
            .filter(|&production| !reduced[production] && !grammar.accepts(production))
            .collect()
    }

    /// Returns the locations of the `%shift` declarations that resolved a conflict.
    pub fn useful_marks(&self) -> impl Iterator<Item = Loc> {
        (self.state_conflicts.iter().flatten())
            .flat_map(|conflicts| conflicts.shift_declarations.iter().copied())
    }

    /// Returns, for each precedence level, whether it resolved a conflict.
    pub fn useful_levels(&self, grammar: &Grammar) -> Vec<bool> {
        let mut useful = vec![false; grammar.levels.len()];
        let mut resolved_by_precedence = grammar.no_terminals();
        for conflicts in self.state_conflicts.iter().flatten() {
            resolved_by_precedence.union(&conflicts.resolved_by_precedence);
            for &level in &conflicts.levels {
                useful[level] = true;
            }
        }
        for level in resolved_by_precedence
            .terminals()
            .filter_map(|terminal| grammar.terminals[terminal].level)
        {
            useful[level] = true;
        }
        useful
    }
}

/// Returns the action that reduces by `production`, which is to accept if the production augments
/// the grammar.
fn reduction(grammar: &Grammar, production: Production) -> Action {
    if grammar.accepts(production) {
        Action::Accept
    } else {
        Action::Reduce(production)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lr_grammar::ast::Algorithm;
    use lr_testing::compile;
    use lr_testing::random::{Features, grammars};

    /// Checks every cell of the table against [`Cell::resolve`].
    fn check_cells(grammar: &Grammar, algorithm: Algorithm, text: &str) {
        let automaton = Automaton::build(grammar, algorithm).unwrap();
        let table = &Table::new(grammar, &automaton);
        let renumber = |action| match action {
            Action::Shift(old) => Action::Shift(
                table
                    .resolved
                    .ids()
                    .find(|&new| table.origins[new] == old)
                    .unwrap(),
            ),
            other => other,
        };
        let mut kinds = Vec::new();
        let mut useful = vec![false; grammar.levels.len()];
        for (id, &origin) in table.resolved.ids().zip(&table.origins) {
            let state = &automaton.states[origin];
            for terminal in Terminal::up_to(grammar.terminals.len()) {
                let shift = state.shift(terminal);
                let reductions: Vec<_> = state.reductions_on(terminal).collect();
                if reductions.len() + usize::from(shift.is_some()) < 2 {
                    assert_eq!(table.cell(id, terminal), None, "{text}");
                    continue;
                }
                let mut cell =
                    Cell::resolve(grammar, terminal, shift, &reductions, |production, _| {
                        useful[grammar.productions[production].level.unwrap()] = true;
                        useful[grammar.terminals[terminal].level.unwrap()] = true;
                    });
                cell.shift = cell.shift.map(renumber);
                if cell.shift.is_some() && !cell.reductions.is_empty() {
                    kinds.push(ConflictKind::ShiftReduce);
                }
                kinds.extend(
                    cell.reductions
                        .iter()
                        .skip(1)
                        .map(|_| ConflictKind::ReduceReduce),
                );
                assert_eq!(
                    table.action(grammar, id, terminal),
                    Some(cell.winner()),
                    "{text}"
                );
                assert_eq!(table.cell(id, terminal), Some(cell), "{text}");
            }
        }
        assert_eq!(table.useful_levels(grammar), useful, "{text}");
        let listed: Vec<_> = table.conflicts().map(|conflict| conflict.kind()).collect();
        assert_eq!(listed, kinds, "{text}");
        for kind in ConflictKind::ALL {
            let wanted = kinds.iter().filter(|&&other| other == kind).count();
            assert_eq!(table.count_conflicts().of(kind), wanted, "{text}");
            assert_eq!(table.conflicts_of(&[kind]).count(), wanted, "{text}");
        }
    }

    #[test]
    fn resolving_a_whole_state_agrees_with_resolving_each_cell() {
        check_random_grammars(250);
    }

    #[test]
    #[ignore = "slow"]
    fn resolving_a_whole_state_agrees_on_many_grammars() {
        check_random_grammars(1_000);
    }

    fn check_random_grammars(count: usize) {
        let features = Features {
            precedence: true,
            ..Features::default()
        };
        let samples = grammars(15, features)
            .take(count)
            .map(|sample| (sample.compiled.grammar, sample.text));
        // Accepting takes part as a shift does.
        let at_the_end = ["left", "right", "nonassoc"].map(|side| {
            let text = format!(
                "%token END 0\n%{side} END\n%%\ns : 'a' | s t ; t : 'b' | %prec END | END ;"
            );
            (compile(&text, Algorithm::Lr0).0.grammar, text)
        });
        for (grammar, text) in samples.chain(at_the_end) {
            for algorithm in [Algorithm::Lr0, Algorithm::Lalr] {
                check_cells(&grammar, algorithm, &text);
            }
        }
    }
}
