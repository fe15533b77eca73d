//! Settles all the cells of a state at once, as sets of terminals. A small grammar can have many
//! millions of conflicts, so nothing here takes space or a step for each. The result is what
//! [`Cell::resolve`] gives.

use super::conflict::{ConflictCounts, ConflictKind};
use crate::automaton::StateInfo;
use crate::cell::{Action, Cell, Resolution};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{LevelId, Loc, Production, Terminal};

/// The cells of one state that had several actions. Each set is of their terminals.
#[derive(Clone, Debug)]
pub struct Contest {
    pub terminals: BitSet,
    /// Where precedence left the shift or the accept.
    shifts: BitSet,
    /// Where it left each reduction.
    pub reductions: Vec<(Production, BitSet)>,
    /// Where `%nonassoc` made an error.
    pub errors: BitSet,
    pub deferred: BitSet,
    /// Where the terminal's level took part in a verdict.
    pub judged: BitSet,
    /// The levels of productions that took part in one.
    pub levels: Vec<LevelId>,
    /// The places of the `%shift`s that settled something.
    pub marks: Vec<Loc>,
}

/// The terminals that get each verdict against the productions of one level.
#[derive(Clone)]
struct Verdicts {
    shift: BitSet,
    reduce: BitSet,
    error: BitSet,
}

impl Verdicts {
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

pub struct Settler<'a> {
    grammar: &'a Grammar,
    /// By level, once they are needed.
    verdicts: Vec<Option<Verdicts>>,
}

impl<'a> Settler<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            verdicts: vec![None; grammar.levels.len()],
        }
    }

    /// Leaves each of the state's cells with its winning action alone. Returns `None` if none had
    /// several.
    pub fn settle(&mut self, state: &mut StateInfo) -> Option<Contest> {
        let grammar = self.grammar;
        let terminals = state.conflicting_terminals(grammar);
        if terminals.is_empty() {
            return None;
        }
        let mut contest = Contest {
            shifts: state.shifted(grammar).intersection(&terminals),
            terminals,
            reductions: Vec::new(),
            errors: grammar.no_terminals(),
            deferred: grammar.no_terminals(),
            judged: grammar.no_terminals(),
            levels: Vec::new(),
            marks: Vec::new(),
        };
        let mut accepted = grammar.no_terminals();
        for (production, lookaheads) in &state.reductions {
            let mut left = lookaheads.intersection(&contest.terminals);
            if grammar.accepts(*production) {
                contest.shifts.union(&left);
                accepted = left;
                continue;
            }
            if let Some(level) = grammar.productions[*production].level {
                let verdicts =
                    self.verdicts[level].get_or_insert_with(|| Verdicts::new(grammar, level));
                contest.apply(level, verdicts, &mut left);
            }
            if !left.is_empty() {
                contest.reductions.push((*production, left));
            }
        }
        contest.apply_marks(grammar);
        contest.keep_winners(grammar, state, &accepted);
        Some(contest)
    }
}

impl Contest {
    /// Sets a reduction on the terminals `left` against the shifts.
    fn apply(&mut self, level: LevelId, verdicts: &Verdicts, left: &mut BitSet) {
        let rivals = left.intersection(&self.shifts);
        let lost = rivals.intersection(&verdicts.shift);
        let won = rivals.intersection(&verdicts.reduce);
        let refused = rivals.intersection(&verdicts.error);
        left.subtract(&lost);
        left.subtract(&refused);
        self.shifts.subtract(&won);
        self.shifts.subtract(&refused);
        self.errors.union(&refused);
        for judged in [lost, won, refused] {
            if !judged.is_empty() {
                self.judged.union(&judged);
                self.levels.push(level);
            }
        }
    }

    fn apply_marks(&mut self, grammar: &Grammar) {
        for (production, left) in &mut self.reductions {
            for mark in &grammar.productions[*production].shift_marks {
                let lost = mark.terminals.intersection(&self.shifts);
                if left.intersects(&lost) {
                    left.subtract(&lost);
                    self.marks.push(mark.loc);
                }
            }
        }
    }

    /// Applies yacc's default: the shift wins, or else the earliest reduction.
    fn keep_winners(&self, grammar: &Grammar, state: &mut StateInfo, accepted: &BitSet) {
        state.shifts.retain(|&(terminal, _)| {
            !self.terminals.has(terminal) || (self.shifts.has(terminal) && !accepted.has(terminal))
        });
        let mut taken = self.shifts.clone();
        taken.union(&self.errors);
        let mut rivals = self.reductions.iter().peekable();
        for (production, lookaheads) in &mut state.reductions {
            lookaheads.subtract(&self.terminals);
            if grammar.accepts(*production) {
                lookaheads.union(&accepted.intersection(&self.shifts));
            } else if let Some((_, left)) = rivals.next_if(|(rival, _)| rival == production) {
                let mut won = left.clone();
                won.subtract(&taken);
                lookaheads.union(&won);
                taken.union(left);
            }
        }
    }

    /// `state` is the settled one. A shift that precedence left has won, so it is still there.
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

    /// The terminals that have a conflict of one of these kinds.
    pub fn conflicts(&self, kinds: &[ConflictKind]) -> BitSet {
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
