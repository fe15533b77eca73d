//! Builds the [`Model`] of a report from a grammar and its table.
//!
//! To keep the report of a large grammar readable, a long set of tokens is listed once and referred
//! to by number. A compact report does the same for the shifts that many states have in common.

use super::model::{ActionLine, Field, ItemLine, Model, StateReport};
use super::{cells, grid};
use crate::commands::check;
use lr_generator::ast::{Algorithm, Ast};
use lr_generator::automaton::{Closure, item_lookaheads};
use lr_generator::bitset::BitSet;
use lr_generator::grammar::Grammar;
use lr_generator::index::{Item, Production, State, Terminal};
use lr_generator::table::{Action, Table};
use lr_generator::{Built, Compiled};
use std::collections::{BTreeMap, HashMap};

/// A set with more tokens than this is listed once, and referred to by its number.
const LONG_SET: usize = 12;
/// A compact report shares lists of shifts only if the table has more shifts than this.
const MANY_SHIFTS: usize = 50_000;
struct Writer<'a> {
    ast: &'a Ast,
    grammar: &'a Grammar,
    compiled: &'a Compiled,
    built: &'a Built,
    token_sets: HashMap<BitSet, usize>,
    shared_shifts: HashMap<Vec<ActionLine>, usize>,
    /// For each terminal, the most common target of its shifts. It is empty if states do not share
    /// their shifts.
    usual: Vec<Option<State>>,
}

/// Returns the keys of the map, ordered by the numbers that they were given.
fn numbered<T>(map: HashMap<T, usize>) -> impl Iterator<Item = T> {
    map.into_iter()
        .map(|(key, number)| (number, key))
        .collect::<BTreeMap<_, _>>()
        .into_values()
}

/// Returns the most common target of the shifts of each terminal, or nothing if the table is too
/// small to need sharing.
fn usual_shifts(grammar: &Grammar, table: &Table) -> Vec<Option<State>> {
    let shifts = table.resolved.states.iter().flat_map(|state| &state.shifts);
    if shifts.clone().count() <= MANY_SHIFTS {
        return Vec::new();
    }
    let mut counts = vec![BTreeMap::new(); grammar.terminals.len()];
    for &(terminal, next) in shifts {
        *counts[terminal].entry(next).or_insert(0) += 1;
    }
    let commonest = |counts: BTreeMap<State, usize>| {
        let (next, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
        Some(next)
    };
    counts.into_iter().map(commonest).collect()
}

/// Builds the model. With `compact`, the states of a large grammar share their common shifts and
/// abbreviate their closures.
pub fn model(ast: &Ast, compiled: &Compiled, built: &Built, compact: bool) -> Model {
    let grammar = &compiled.grammar;
    let mut writer = Writer {
        ast,
        grammar,
        compiled,
        built,
        token_sets: HashMap::new(),
        shared_shifts: HashMap::new(),
        usual: if compact {
            usual_shifts(grammar, &built.table)
        } else {
            Vec::new()
        },
    };
    Model {
        name: ast.name.text.clone(),
        summary: check::summary(compiled),
        productions: Production::up_to(grammar.productions.len())
            .map(|id| production(grammar, id))
            .collect(),
        sets: writer.sets(),
        states: writer.states(),
        grid: grid::of(grammar, &built.table),
        token_sets: numbered(writer.token_sets)
            .map(|set| list(grammar, &set))
            .collect(),
        shared_shifts: numbered(writer.shared_shifts).collect(),
    }
}

fn production(grammar: &Grammar, id: Production) -> Vec<Field> {
    let level = grammar.productions[id].level.map(|level| {
        let associativity = grammar.levels[level].associativity;
        format!("%{}, level {}", associativity.keyword(), level.index() + 1)
    });
    [
        id.to_string(),
        grammar.show_production(id),
        level.unwrap_or_default(),
    ]
    .map(Field::from)
    .into()
}

fn list(grammar: &Grammar, set: &BitSet) -> String {
    set.terminals()
        .map(|terminal| grammar.terminals[terminal].written.as_str())
        .collect::<Vec<_>>()
        .join(" ")
}

impl Writer<'_> {
    fn tokens(&mut self, set: &BitSet) -> Field {
        if set.len() <= LONG_SET {
            return list(self.grammar, set).into();
        }
        let next = self.token_sets.len();
        let number = *self.token_sets.entry(set.clone()).or_insert(next);
        Field {
            text: format!("set #{number}"),
            token_set: Some(number),
        }
    }

    fn lookaheads(&mut self, set: &BitSet) -> Field {
        let mut field = self.tokens(set);
        field.text = format!("[{}]", field.text);
        field
    }

    fn sets(&mut self) -> Vec<Vec<Field>> {
        let grammar = self.grammar;
        let follow = grammar.follow_sets();
        let heading = ["rule", "nullable", "FIRST", "FOLLOW"].map(String::from);
        let mut rows = vec![heading.map(Field::from).into()];
        for nonterminal in grammar.rules() {
            let nullable = if grammar.nullable[nonterminal] {
                "yes"
            } else {
                "no"
            };
            rows.push(vec![
                grammar.nonterminals[nonterminal].name.clone().into(),
                nullable.to_string().into(),
                self.tokens(&grammar.first[nonterminal]),
                self.tokens(&follow[nonterminal]),
            ]);
        }
        rows
    }

    fn states(&mut self) -> Vec<StateReport> {
        let Self { grammar, built, .. } = *self;
        let exact = (self.compiled.algorithm >= Algorithm::Lalr)
            .then(|| item_lookaheads(grammar, &built.automaton));
        let mut closure = Closure::new(grammar);
        let mut states = Vec::new();
        for (id, &origin) in built.table.resolved.ids().zip(&built.table.origins) {
            let source = &built.automaton.states[origin];
            let mut state = self.actions(id);
            for (at, &item) in closure.of(&source.kernel).iter().enumerate() {
                let info = &grammar.items[item];
                let in_kernel = at < source.kernel.len();
                let Some(text) = self.item(item, in_kernel) else {
                    continue;
                };
                // LR(0) and SLR give lookaheads to reductions only.
                let lookaheads = match &exact {
                    Some(exact) if in_kernel => Some(&exact[origin].kernel[at]),
                    Some(exact) => source
                        .goto_index(info.lhs)
                        .map(|goto| &exact[origin].closure[goto]),
                    None if info.next.is_some() => None,
                    None => source
                        .reduction_index(info.production)
                        .map(|index| &source.reductions[index].1),
                };
                let line = ItemLine {
                    item: text,
                    lookaheads: lookaheads
                        .map(|set| self.lookaheads(set))
                        .unwrap_or_default(),
                };
                if in_kernel {
                    state.kernel.push(line);
                } else {
                    state.closure.push(line);
                }
            }
            state.decisions = cells::decisions(self.ast, self.compiled, built, id);
            states.push(state);
        }
        states
    }

    /// Returns the text of an item. In a compact report of a large grammar, the first closure item
    /// of a nonterminal stands for all of them, and the others return `None`.
    fn item(&self, item: Item, in_kernel: bool) -> Option<String> {
        let info = &self.grammar.items[item];
        let productions = &self.grammar.productions_of[info.lhs];
        if in_kernel || self.usual.is_empty() || productions.len() == 1 {
            return Some(self.grammar.show_item(item));
        }
        let name = self.grammar.rule_name(info.production);
        (productions[0] == info.production)
            .then(|| format!("{name} : • any of its {} alternatives", productions.len()))
    }

    fn actions(&mut self, id: State) -> StateReport {
        let grammar = self.grammar;
        let table = &self.built.table;
        let mut state = StateReport::default();
        let mut common = Vec::new();
        let mut others = BTreeMap::new();
        let mut add = |terminal: Terminal, action| {
            let Action::Shift(next) = action else {
                let set = others
                    .entry(action)
                    .or_insert_with(|| grammar.no_terminals());
                set.insert(terminal.index());
                return;
            };
            let entry = ActionLine {
                symbols: grammar.terminals[terminal].written.clone().into(),
                action_text: "shift, and go to".into(),
                target: Some(next),
            };
            if self.usual.get(terminal.index()) == Some(&Some(next)) {
                common.push(entry);
            } else {
                state.entries.push(entry);
            }
        };
        for (terminal, action) in table.row(grammar, id) {
            match table.deferred_conflict(id, terminal) {
                Some(cell) => cell.actions().for_each(|action| add(terminal, action)),
                None => add(terminal, action),
            }
        }
        if common.len() > LONG_SET {
            let next = self.shared_shifts.len();
            state.shared = Some(*self.shared_shifts.entry(common).or_insert(next));
        } else {
            state.entries.append(&mut common);
        }
        let by_verb: BTreeMap<_, _> = others
            .into_iter()
            .map(|(action, set)| (cells::action_text(grammar, action), set))
            .collect();
        for (action_text, set) in by_verb {
            state.entries.push(ActionLine {
                symbols: self.tokens(&set),
                action_text,
                target: None,
            });
        }
        for &(nonterminal, next) in &table.resolved.states[id].gotos {
            state.entries.push(ActionLine {
                symbols: grammar.nonterminals[nonterminal].name.clone().into(),
                action_text: "go to".into(),
                target: Some(next),
            });
        }
        state
    }
}
