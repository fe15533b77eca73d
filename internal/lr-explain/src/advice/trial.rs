//! Builds an edited grammar, and judges it: which conflicts went, and which sentences.

use super::fix::Fix;
use crate::loss::{self, Loss, Parser, Removal, Wanted};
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

/// What identifies a conflict after its grammar has been edited and lowered again.
pub type Signature = (Terminal, Loc, ConflictKind);

pub fn signature(grammar: &Grammar, conflict: &Conflict) -> Signature {
    let loc = grammar.productions[conflict.reduce].loc;
    (conflict.terminal, loc, conflict.kind())
}

/// A grammar with its table.
#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub grammar: &'a Grammar,
    pub built: &'a Built,
}

/// What is wrong with a table.
struct Faults {
    conflicts: QuickMap<Signature, usize>,
    never_reduced: usize,
    useless_levels: usize,
    useful_marks: QuickSet<Loc>,
}

impl Faults {
    fn of(Version { grammar, built }: Version) -> Self {
        let mut conflicts = QuickMap::default();
        for conflict in built.table.conflicts() {
            *conflicts.entry(signature(grammar, &conflict)).or_default() += 1;
        }
        let levels = built.table.useful_levels(grammar);
        Self {
            conflicts,
            never_reduced: built.table.never_reduced(grammar).len(),
            useless_levels: levels.iter().filter(|&&useful| !useful).count(),
            useful_marks: built.table.useful_marks().collect(),
        }
    }

    fn conflicts_like(&self, signatures: &QuickSet<Signature>) -> usize {
        signatures
            .iter()
            .filter_map(|it| self.conflicts.get(it))
            .sum()
    }
}

/// An edited grammar that has no errors but its conflicts.
pub struct Trial {
    pub grammar: Grammar,
    pub built: Built,
    faults: Faults,
}

impl Trial {
    pub fn version(&self) -> Version<'_> {
        Version {
            grammar: &self.grammar,
            built: &self.built,
        }
    }
}

pub struct Trials<'a> {
    pub ast: &'a Ast,
    pub unedited: Version<'a>,
    faults: Faults,
    /// By the words for the edit, since many groups try the same one.
    known: HashMap<String, Option<Rc<Trial>>>,
    tables: Budget,
    searches: Budget,
    steps_per_table: usize,
}

impl<'a> Trials<'a> {
    pub fn new(ast: &'a Ast, unedited: Version<'a>) -> Self {
        let budgets = SharedBudgets::new(unedited.grammar.written_alternatives());
        Self {
            ast,
            unedited,
            faults: Faults::of(unedited),
            known: HashMap::new(),
            tables: budgets.trials,
            searches: budgets.losses,
            steps_per_table: budgets.table.0 + unedited.built.search_steps,
        }
    }

    pub fn of_fix(&mut self, fix: &Fix) -> Option<Rc<Trial>> {
        self.of_edit(&fix.describe(self.ast), |ast| fix.apply(ast))
    }

    pub fn of_edit(&mut self, words: &str, edit: impl FnOnce(&Ast) -> Ast) -> Option<Rc<Trial>> {
        if !self.known.contains_key(words) {
            let trial = self.build(edit).map(Rc::new);
            self.known.insert(words.into(), trial);
        }
        self.known[words].clone()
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
            faults: Faults::of(Version {
                grammar: &grammar,
                built: &built,
            }),
            grammar,
            built,
        })
    }

    /// Whether these conflicts are gone, wherever else there may be more.
    pub fn lacks(&self, trial: &Trial, conflicts: &[Conflict]) -> bool {
        let grammar = self.unedited.grammar;
        let ours = conflicts.iter().map(|it| signature(grammar, it)).collect();
        trial.faults.conflicts_like(&ours) + conflicts.len() <= self.faults.conflicts_like(&ours)
    }

    /// Whether they are gone, and not just moved or turned into another kind.
    pub fn removes(&self, trial: &Trial, conflicts: &[Conflict]) -> bool {
        let no_more = |kind| {
            let ours = conflicts.iter().filter(|it| it.kind() == kind).count();
            trial.built.counts.of(kind) + ours <= self.unedited.built.counts.of(kind)
        };
        self.lacks(trial, conflicts) && ConflictKind::ALL.into_iter().all(no_more)
    }

    /// Whether it has no more to be warned of than before.
    pub fn is_tidy(&self, trial: &Trial) -> bool {
        trial.faults.never_reduced <= self.faults.never_reduced
            && trial.faults.useless_levels <= self.faults.useless_levels
            && (trial.faults.useful_marks).is_superset(&self.faults.useful_marks)
    }

    /// What `%expect` and `%expect-rr` must become, where they would now accept too many.
    pub fn expects(&self, trial: &Trial) -> Vec<(ConflictKind, usize)> {
        let counts = ConflictKind::ALL.map(|kind| (kind, trial.built.counts.of(kind)));
        let is_fewer = |&(kind, count): &(ConflictKind, usize)| {
            kind.expected(self.ast).is_some_and(|(old, _)| count < old)
        };
        counts.into_iter().filter(is_fewer).collect()
    }

    /// The sentences that are lost by what the trial settles and the grammar did not.
    pub fn losses(&mut self, trial: &Trial, wanted: Wanted) -> Vec<Loss> {
        let removals = newly_settled(self.unedited.grammar, trial.version());
        let cells = &|state, terminal| trial.built.table.cell(state, terminal);
        self.search(trial.version(), cells, removals, wanted)
    }

    /// A sentence that is lost if yacc's default settles these conflicts.
    pub fn loss_by_default(&mut self, conflicts: &[Conflict], wanted: Wanted) -> Option<Loss> {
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
            Some(Removal {
                state,
                terminal: conflict.terminal,
                production,
                loser: Action::Reduce(production),
                winners: vec![winner],
            })
        };
        let removals = conflicts.iter().filter_map(removal).collect();
        let settled: QuickSet<_> = conflicts.iter().map(|it| (it.state, it.terminal)).collect();
        let cells = &|state, terminal| {
            let is_open = !settled.contains(&(state, terminal));
            is_open.then(|| table.cell(state, terminal))?
        };
        let losses = self.search(self.unedited, cells, removals, wanted);
        losses.into_iter().next()
    }

    /// Whether a search can still be a whole one. If not, finding nothing would mean little.
    pub fn can_search(&self) -> bool {
        self.searches.0 >= limits::LOSS_STEPS
    }

    fn search(
        &mut self,
        after: Version,
        cells: &dyn Fn(State, Terminal) -> Option<Cell>,
        removals: Vec<Removal>,
        wanted: Wanted,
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

/// The work of building a table, in transitions, apart from its searches.
fn cost(built: &Built) -> usize {
    let size = |state: &StateInfo| state.shifts.len() + state.gotos.len() + state.kernel.len() + 20;
    built.automaton.states.iter().map(size).sum::<usize>()
}

impl<'a> Version<'a> {
    fn parser(self, cells: &'a dyn Fn(State, Terminal) -> Option<Cell>) -> Parser<'a> {
        Parser {
            grammar: self.grammar,
            automaton: &self.built.table.resolved,
            cells,
        }
    }
}

/// The actions that precedence and `%shift` remove in `after`, less those that they did `before`.
fn newly_settled(before: &Grammar, Version { grammar, built }: Version) -> Vec<Removal> {
    // Inlining numbers the productions anew.
    let mut by_place = HashMap::<_, Vec<_>>::new();
    for id in Production::up_to(before.productions.len()) {
        by_place
            .entry(before.productions[id].loc)
            .or_default()
            .push(id);
    }
    let mut twins = QuickMap::default();
    let mut is_old = |production: Production, terminal, verdict| {
        let twin = *twins.entry(production).or_insert_with(|| {
            let text = grammar.show_production(production);
            let mut twins = by_place.get(&grammar.productions[production].loc)?.iter();
            twins
                .find(|&&it| before.show_production(it) == text)
                .copied()
        });
        twin.map(|twin| &before.productions[twin])
            .is_some_and(|twin| match verdict {
                Resolution::DeclaredShift => twin.gives_way_to(terminal),
                _ => {
                    twin.level
                        .and_then(|it| Resolution::of(before, it, terminal))
                        == Some(verdict)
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
            let observe = |production, verdict| {
                if is_old(production, terminal, verdict) {
                    return;
                }
                if matches!(verdict, Resolution::Reduce | Resolution::Error) {
                    losers.push((production, Action::Shift(next)));
                }
                if verdict != Resolution::Reduce {
                    losers.push((production, Action::Reduce(production)));
                }
            };
            let cell = Cell::resolve(grammar, terminal, Some(next), &reductions, observe);
            removals.extend(losers.into_iter().map(|(production, loser)| Removal {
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
