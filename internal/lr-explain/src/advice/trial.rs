//! Tries out edits of a grammar.
//!
//! A trial lowers the edited grammar and builds its table. It is then compared with the original,
//! to see which conflicts are gone, whether there are new warnings, and whether the parser now
//! rejects a sentence. Trials are cached, and all of them share one budget.

use super::edit::Edit;
use super::fix::Fix;
use crate::loss::{self, Loss, NondeterministicParser, RemovedAction, SearchEffort};
use lr_automata::Built;
use lr_automata::automaton::StateInfo;
use lr_automata::table::{Action, Cell, Conflict, ConflictKind, Resolution};
use lr_automata::{Compiled, compile_rules_on_budget};
use lr_grammar::ast::Ast;
use lr_grammar::diagnostic::Diagnostic;
use lr_grammar::grammar::Grammar;
use lr_grammar::index::{Loc, Production, State, Terminal};
use lr_grammar::intern::{QuickMap, QuickSet};
use lr_grammar::limits::{self, Budget, SharedBudgets};
use std::collections::HashMap;
use std::rc::Rc;

/// Identifies a conflict across edits of the grammar, which renumber its states and productions. It
/// has the lookahead, the location of the reduced alternative, and the kind of conflict.
pub type ConflictKey = (Terminal, Loc, ConflictKind);

pub fn conflict_key(grammar: &Grammar, conflict: &Conflict) -> ConflictKey {
    let loc = grammar.productions[conflict.reduce].loc;
    (conflict.terminal, loc, conflict.kind())
}

/// A grammar together with its automaton and table.
#[derive(Clone, Copy)]
pub struct BuiltGrammar<'a> {
    pub grammar: &'a Grammar,
    pub built: &'a Built,
}

/// A summary of the conflicts of a table, and of what it would get warnings for.
struct TableSummary {
    conflicts: QuickMap<ConflictKey, usize>,
    never_reduced: usize,
    useless_levels: usize,
    /// The locations of the `%shift` directives that resolve some conflict.
    useful_marks: QuickSet<Loc>,
}

impl TableSummary {
    fn of(BuiltGrammar { grammar, built }: BuiltGrammar) -> Self {
        let mut conflicts = QuickMap::default();
        for conflict in built.table.conflicts() {
            *conflicts
                .entry(conflict_key(grammar, &conflict))
                .or_default() += 1;
        }
        let levels = built.table.useful_levels(grammar);
        Self {
            conflicts,
            never_reduced: built.table.never_reduced(grammar).len(),
            useless_levels: levels.iter().filter(|&&useful| !useful).count(),
            useful_marks: built.table.useful_marks().collect(),
        }
    }

    fn conflicts_like(&self, keys: &QuickSet<ConflictKey>) -> usize {
        keys.iter().filter_map(|it| self.conflicts.get(it)).sum()
    }
}

/// An edited grammar that has no errors, though it may have conflicts.
pub struct Trial {
    pub grammar: Grammar,
    pub built: Built,
    summary: TableSummary,
}

impl Trial {
    pub fn built_grammar(&self) -> BuiltGrammar<'_> {
        BuiltGrammar {
            grammar: &self.grammar,
            built: &self.built,
        }
    }
}

/// Runs the trials for one grammar.
pub struct Trials<'a> {
    pub ast: &'a Ast,
    pub unedited: BuiltGrammar<'a>,
    summary: TableSummary,
    /// The result for each edit so far, since many groups of conflicts try the same one.
    known: HashMap<Edit, Option<Rc<Trial>>>,
    /// The budget for building tables.
    tables: Budget,
    /// The budget for searching for lost sentences.
    searches: Budget,
    steps_per_table: usize,
}

impl<'a> Trials<'a> {
    pub fn new(ast: &'a Ast, unedited: BuiltGrammar<'a>) -> Self {
        let budgets = SharedBudgets::new(unedited.grammar.written_alternatives());
        Self {
            ast,
            unedited,
            summary: TableSummary::of(unedited),
            known: HashMap::new(),
            tables: budgets.trials,
            searches: budgets.losses,
            steps_per_table: budgets.table.0 + unedited.built.search_steps,
        }
    }

    /// Returns the trial of a fix, or `None` if the edited grammar has errors or the budget is
    /// spent.
    pub fn of_fix(&mut self, fix: &Fix) -> Option<Rc<Trial>> {
        self.of_edit(Edit::Fix(fix.clone()), |ast| fix.apply(ast))
    }

    /// Returns the trial of `edit`. `apply` performs it, and is called only the first time.
    pub fn of_edit(&mut self, edit: Edit, apply: impl FnOnce(&Ast) -> Ast) -> Option<Rc<Trial>> {
        if let Some(known) = self.known.get(&edit) {
            return known.clone();
        }
        let trial = self.build(apply).map(Rc::new);
        self.known.insert(edit, trial.clone());
        trial
    }

    fn build(&mut self, edit: impl FnOnce(&Ast) -> Ast) -> Option<Trial> {
        let expected_cost = cost(self.unedited.built);
        if !self.known.is_empty() {
            self.tables.spend(expected_cost)?;
        }
        let mut diagnostics = Vec::new();
        let mut budget = Budget(self.steps_per_table);
        let Compiled { grammar, built, .. } =
            compile_rules_on_budget(&edit(self.ast), &mut budget, &mut diagnostics);
        self.tables.spend((self.steps_per_table - budget.0) / 4);
        let built = built?;
        // Inlining or splitting states can make the table far larger than it was.
        (self.tables).spend(cost(&built).saturating_sub(expected_cost));
        let start = |grammar: &Grammar| grammar.show_symbols(&grammar.productions[0].rhs);
        let usable = start(&grammar) == start(self.unedited.grammar)
            && !diagnostics.iter().any(Diagnostic::is_error)
            && !built.has_too_many_conflicts();
        usable.then(|| Trial {
            summary: TableSummary::of(BuiltGrammar {
                grammar: &grammar,
                built: &built,
            }),
            grammar,
            built,
        })
    }

    /// Returns whether these conflicts are gone in the trial. It may have new ones elsewhere.
    pub fn lacks(&self, trial: &Trial, conflicts: &[Conflict]) -> bool {
        let grammar = self.unedited.grammar;
        let ours = conflicts
            .iter()
            .map(|it| conflict_key(grammar, it))
            .collect();
        trial.summary.conflicts_like(&ours) + conflicts.len() <= self.summary.conflicts_like(&ours)
    }

    /// Returns whether these conflicts are gone, and have not just moved or changed their kind.
    pub fn removes(&self, trial: &Trial, conflicts: &[Conflict]) -> bool {
        let no_more = |kind| {
            let ours = conflicts.iter().filter(|it| it.kind() == kind).count();
            trial.built.counts.of(kind) + ours <= self.unedited.built.counts.of(kind)
        };
        self.lacks(trial, conflicts) && ConflictKind::ALL.into_iter().all(no_more)
    }

    /// Returns whether the trial would get no more warnings than the original grammar.
    pub fn adds_no_warning(&self, trial: &Trial) -> bool {
        trial.summary.never_reduced <= self.summary.never_reduced
            && trial.summary.useless_levels <= self.summary.useless_levels
            && (trial.summary.useful_marks).is_superset(&self.summary.useful_marks)
    }

    /// Returns the new numbers for those of `%expect` and `%expect-rr` that are too high for the
    /// trial.
    pub fn expects(&self, trial: &Trial) -> Vec<(ConflictKind, usize)> {
        let counts = ConflictKind::ALL.map(|kind| (kind, trial.built.counts.of(kind)));
        let is_fewer = |&(kind, count): &(ConflictKind, usize)| {
            kind.expected(self.ast).is_some_and(|(old, _)| count < old)
        };
        counts.into_iter().filter(is_fewer).collect()
    }

    /// Searches for sentences that are lost by the conflicts that the trial resolves and the
    /// original grammar does not.
    pub fn losses(&mut self, trial: &Trial, wanted: SearchEffort) -> Vec<Loss> {
        let removals = newly_removed_actions(self.unedited.grammar, trial.built_grammar());
        let cells = &|state, terminal| trial.built.table.cell(state, terminal);
        self.search(trial.built_grammar(), cells, removals, wanted)
    }

    /// Searches for a sentence that is lost if these conflicts are resolved by yacc's default
    /// rules.
    pub fn loss_by_default(
        &mut self,
        conflicts: &[Conflict],
        wanted: SearchEffort,
    ) -> Option<Loss> {
        let Built {
            table, automaton, ..
        } = self.unedited.built;
        let removal = |conflict: &Conflict| {
            let state = table.origins[conflict.state];
            let winner = match table.cell(conflict.state, conflict.terminal)?.winner() {
                Action::Shift(_) => {
                    Action::Shift(automaton.states[state].shift(conflict.terminal)?)
                }
                Action::Error => return None,
                other => other,
            };
            let production = conflict.second_reduce.unwrap_or(conflict.reduce);
            Some(RemovedAction {
                state,
                terminal: conflict.terminal,
                production,
                loser: Action::Reduce(production),
                winners: vec![winner],
            })
        };
        let removals = conflicts.iter().filter_map(removal).collect();
        let resolved: QuickSet<_> = conflicts.iter().map(|it| (it.state, it.terminal)).collect();
        let cells = &|state, terminal| {
            let is_open = !resolved.contains(&(state, terminal));
            is_open.then(|| table.cell(state, terminal))?
        };
        let losses = self.search(self.unedited, cells, removals, wanted);
        losses.into_iter().next()
    }

    /// Returns whether the budget still allows a full search. If it does not, finding no lost
    /// sentence would mean little.
    pub fn can_search(&self) -> bool {
        self.searches.0 >= limits::LOSS_STEPS
    }

    fn search(
        &mut self,
        after: BuiltGrammar,
        cells: &dyn Fn(State, Terminal) -> Option<Cell>,
        removals: Vec<RemovedAction>,
        wanted: SearchEffort,
    ) -> Vec<Loss> {
        let open = |state, terminal| self.unedited.built.table.cell(state, terminal);
        let parsers = [self.unedited.parser(&open), after.parser(cells)];
        let mut budget = Budget(limits::LOSS_STEPS);
        let losses = loss::losses(
            &after.built.automaton,
            parsers,
            removals,
            wanted,
            &mut budget,
        );
        self.searches.spend(limits::LOSS_STEPS - budget.0);
        losses
    }
}

/// Estimates the work of building a table, in transitions. The searches of IELR and LR(k) are
/// counted separately.
fn cost(built: &Built) -> usize {
    let size = |state: &StateInfo| state.shifts.len() + state.gotos.len() + state.kernel.len() + 20;
    built.automaton.states.iter().map(size).sum::<usize>()
}

impl<'a> BuiltGrammar<'a> {
    fn parser(
        self,
        cells: &'a dyn Fn(State, Terminal) -> Option<Cell>,
    ) -> NondeterministicParser<'a> {
        NondeterministicParser {
            grammar: self.grammar,
            automaton: &self.built.table.resolved,
            cells,
        }
    }
}

/// Returns the actions that precedence and `%shift` remove from the edited grammar's table, other
/// than those that they also removed in the grammar `before`.
fn newly_removed_actions(
    before: &Grammar,
    BuiltGrammar { grammar, built }: BuiltGrammar,
) -> Vec<RemovedAction> {
    // Inlining renumbers the productions, so they are matched by their location and their symbols.
    let mut by_place = HashMap::<_, Vec<_>>::new();
    for id in Production::up_to(before.productions.len()) {
        by_place
            .entry(before.productions[id].loc)
            .or_default()
            .push(id);
    }
    let mut counterparts = QuickMap::default();
    let mut is_old = |production: Production, terminal, resolution| {
        let counterpart = *counterparts.entry(production).or_insert_with(|| {
            let text = grammar.show_production(production);
            let mut counterparts = by_place.get(&grammar.productions[production].loc)?.iter();
            counterparts
                .find(|&&it| before.show_production(it) == text)
                .copied()
        });
        counterpart
            .map(|counterpart| &before.productions[counterpart])
            .is_some_and(|counterpart| match resolution {
                Resolution::DeclaredShift => counterpart.prefers_shift_on(terminal),
                _ => {
                    counterpart
                        .level
                        .and_then(|it| Resolution::of(before, it, terminal))
                        == Some(resolution)
                }
            })
    };
    let mut removals = Vec::new();
    for &state in &built.table.origins {
        let info = &built.automaton.states[state];
        for terminal in info.conflicting_terminals(grammar).terminals() {
            let Some(next) = info.shift(terminal) else {
                continue;
            };
            let reductions: Vec<_> = info.reductions_on(terminal).collect();
            let mut losers = Vec::new();
            let observe = |production, resolution| {
                if is_old(production, terminal, resolution) {
                    return;
                }
                if matches!(resolution, Resolution::Reduce | Resolution::Error) {
                    losers.push((production, Action::Shift(next)));
                }
                if resolution != Resolution::Reduce {
                    losers.push((production, Action::Reduce(production)));
                }
            };
            let cell = Cell::resolve(grammar, terminal, Some(next), &reductions, observe);
            removals.extend(losers.into_iter().map(|(production, loser)| RemovedAction {
                state,
                terminal,
                production,
                loser,
                winners: cell.actions().filter(|_| !cell.error).collect(),
            }));
        }
    }
    removals
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::compile;
    use lr_grammar::ast::Algorithm;

    #[test]
    fn an_edit_is_built_only_once() {
        let (ast, compiled) = compile(r#"e : e "+" e | "n" ;"#);
        let (grammar, built) = (&compiled.grammar, compiled.built.as_ref().unwrap());
        let mut trials = Trials::new(&ast, BuiltGrammar { grammar, built });
        let mut try_algorithm = |algorithm| {
            let fix = Fix {
                algorithm: Some(algorithm),
                ..Fix::default()
            };
            trials.of_fix(&fix).unwrap()
        };
        let [first, other, again] =
            [Algorithm::Ielr, Algorithm::Lr1, Algorithm::Ielr].map(&mut try_algorithm);
        assert!(Rc::ptr_eq(&first, &again));
        assert!(!Rc::ptr_eq(&first, &other));
    }
}
