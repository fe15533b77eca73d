//! Resolves all the conflicts of a state at once, with operations on sets of terminals.
//!
//! A grammar of modest size can have many millions of conflicts, so nothing here spends memory or a
//! step on a single one. For each cell, the result is the same as that of [`Cell::resolve`].

use super::conflict::{ConflictCounts, ConflictKind};
use crate::automaton::StateInfo;
use crate::cell::{Action, Cell, Resolution};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{LevelId, Loc, Production, Terminal};

/// The conflicts of one state, resolved or not. Every set here is a set of terminals.
#[derive(Clone, Debug)]
pub struct StateConflicts {
    /// The terminals that had more than one action before precedence was applied.
    pub terminals: BitSet,
    /// Those of `terminals` whose shift or accept action was not removed by precedence.
    shifts: BitSet,
    /// Each reduction, with those of `terminals` on which it was not removed by precedence or
    /// `%shift`.
    pub reductions: Vec<(Production, BitSet)>,
    /// The terminals that `%nonassoc` made syntax errors.
    pub errors: BitSet,
    /// The terminals whose conflict is deferred to the running parser.
    pub deferred: BitSet,
    /// The terminals whose precedence resolved a conflict.
    pub resolved_by_precedence: BitSet,
    /// The precedence levels of the productions whose precedence resolved a conflict.
    pub levels: Vec<LevelId>,
    /// The locations of the `%shift` declarations that resolved a conflict.
    pub shift_declarations: Vec<Loc>,
}

/// The terminals, grouped by how their conflict with a production of one precedence level is
/// resolved.
#[derive(Clone)]
struct ResolutionSets {
    shift: BitSet,
    reduce: BitSet,
    error: BitSet,
}

impl ResolutionSets {
    fn new(grammar: &Grammar, level: LevelId) -> Self {
        let mut sets = Self {
            shift: grammar.no_terminals(),
            reduce: grammar.no_terminals(),
            error: grammar.no_terminals(),
        };
        for terminal in Terminal::up_to(grammar.terminals.len()) {
            let set = match Resolution::of(grammar, level, terminal) {
                Some(Resolution::Shift) => &mut sets.shift,
                Some(Resolution::Reduce) => &mut sets.reduce,
                Some(Resolution::Error) => &mut sets.error,
                Some(Resolution::DeclaredShift) | None => continue,
            };
            set.insert(terminal.index());
        }
        sets
    }
}

/// Resolves the conflicts of one state after another.
pub struct Resolver<'a> {
    grammar: &'a Grammar,
    /// A cache with an entry for each precedence level.
    resolutions: Vec<Option<ResolutionSets>>,
}

impl<'a> Resolver<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            resolutions: vec![None; grammar.levels.len()],
        }
    }

    /// Removes all but the winning action from each cell of `state`, and returns a record of the
    /// conflicts. Returns `None` if there were none.
    pub fn resolve(&mut self, state: &mut StateInfo) -> Option<StateConflicts> {
        let grammar = self.grammar;
        let terminals = state.conflicting_terminals(grammar);
        if terminals.is_empty() {
            return None;
        }
        let mut conflicts = StateConflicts {
            shifts: state.shifted(grammar).intersection(&terminals),
            terminals,
            reductions: Vec::new(),
            errors: grammar.no_terminals(),
            deferred: grammar.no_terminals(),
            resolved_by_precedence: grammar.no_terminals(),
            levels: Vec::new(),
            shift_declarations: Vec::new(),
        };
        let mut accepted = grammar.no_terminals();
        for (production, lookaheads) in &state.reductions {
            let mut left = lookaheads.intersection(&conflicts.terminals);
            if grammar.accepts(*production) {
                conflicts.shifts.union(&left);
                accepted = left;
                continue;
            }
            if let Some(level) = grammar.productions[*production].level {
                let resolutions = self.resolutions[level]
                    .get_or_insert_with(|| ResolutionSets::new(grammar, level));
                conflicts.apply_precedence(level, resolutions, &mut left);
            }
            if !left.is_empty() {
                conflicts.reductions.push((*production, left));
            }
        }
        conflicts.apply_shift_declarations(grammar);
        conflicts.keep_winners(grammar, state, &accepted);
        Some(conflicts)
    }
}

impl StateConflicts {
    /// Applies precedence to the conflicts between the remaining shifts and one reduction.
    ///
    /// `left` holds the reduction's lookaheads. Whichever action loses on a terminal is removed
    /// from its set.
    fn apply_precedence(
        &mut self,
        level: LevelId,
        resolutions: &ResolutionSets,
        left: &mut BitSet,
    ) {
        let conflicting = left.intersection(&self.shifts);
        let lost = conflicting.intersection(&resolutions.shift);
        let won = conflicting.intersection(&resolutions.reduce);
        let errors = conflicting.intersection(&resolutions.error);
        left.subtract(&lost);
        left.subtract(&errors);
        self.shifts.subtract(&won);
        self.shifts.subtract(&errors);
        self.errors.union(&errors);
        for resolved in [lost, won, errors] {
            if !resolved.is_empty() {
                self.resolved_by_precedence.union(&resolved);
                self.levels.push(level);
            }
        }
    }

    /// Removes each reduction from the terminals on which its `%shift` prefers a remaining shift.
    fn apply_shift_declarations(&mut self, grammar: &Grammar) {
        for (production, left) in &mut self.reductions {
            for mark in &grammar.productions[*production].shift_directives {
                let lost = mark.terminals.intersection(&self.shifts);
                if left.intersects(&lost) {
                    left.subtract(&lost);
                    self.shift_declarations.push(mark.loc);
                }
            }
        }
    }

    /// Writes the winning actions into `state`. Where several actions remain, yacc's default
    /// applies: the shift wins, or else the earliest reduction. `accepted` holds the terminal on
    /// which the state accepts, if that is in conflict.
    fn keep_winners(&self, grammar: &Grammar, state: &mut StateInfo, accepted: &BitSet) {
        state.shifts.retain(|&(terminal, _)| {
            !self.terminals.has(terminal) || (self.shifts.has(terminal) && !accepted.has(terminal))
        });
        let mut taken = self.shifts.clone();
        taken.union(&self.errors);
        let mut remaining = self.reductions.iter().peekable();
        for (production, lookaheads) in &mut state.reductions {
            lookaheads.subtract(&self.terminals);
            if grammar.accepts(*production) {
                lookaheads.union(&accepted.intersection(&self.shifts));
            } else if let Some((_, left)) = remaining.next_if(|(other, _)| other == production) {
                let mut won = left.clone();
                won.subtract(&taken);
                lookaheads.union(&won);
                taken.union(left);
            }
        }
    }

    /// Reconstructs the cell of `terminal`. `state` is the state after resolution, which still has
    /// every shift that precedence did not remove, because a shift wins by default.
    pub fn cell(&self, state: &StateInfo, terminal: Terminal) -> Cell {
        let shift = || state.shift(terminal).map_or(Action::Accept, Action::Shift);
        let reductions = self
            .reductions
            .iter()
            .filter(|(_, left)| left.has(terminal));
        Cell {
            shift: self.shifts.has(terminal).then(shift),
            reductions: reductions.map(|&(production, _)| production).collect(),
            error: self.errors.has(terminal),
            deferred: self.deferred.has(terminal),
        }
    }

    /// Returns the terminals that have an unresolved conflict of one of the given kinds.
    pub fn unresolved(&self, kinds: &[ConflictKind]) -> BitSet {
        let mut found = self.terminals.cleared();
        let mut reduced = self.terminals.cleared();
        for (_, left) in &self.reductions {
            if kinds.contains(&ConflictKind::ReduceReduce) {
                found.union(&left.intersection(&reduced));
            }
            reduced.union(left);
        }
        if kinds.contains(&ConflictKind::ShiftReduce) {
            found.union(&reduced.intersection(&self.shifts));
        }
        found.subtract(&self.deferred);
        found
    }

    /// Adds the unresolved conflicts of this state to `counts`.
    pub fn count(&self, counts: &mut ConflictCounts) {
        let mut reduced = self.terminals.cleared();
        for (_, left) in &self.reductions {
            counts.reduce_reduce += left.intersection(&reduced).len();
            reduced.union(left);
            reduced.subtract(&self.deferred);
        }
        counts.shift_reduce += reduced.intersection(&self.shifts).len();
    }
}
