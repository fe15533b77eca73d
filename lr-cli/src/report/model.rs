//! The content of a report, in words. The formats only lay it out.

use lr_core::ast::Algorithm;
use lr_core::automaton::{Closure, item_lookaheads};
use lr_core::bitset::BitSet;
use lr_core::grammar::Grammar;
use lr_core::index::{Item, Nonterminal, Production, State, Terminal};
use lr_core::table::{Action, Cell, Verdict};
use lr_core::{Built, Compiled};
use std::collections::{BTreeMap, HashMap};

/// A set of more tokens than this is listed once, under a name.
const LONG_SET: usize = 12;
/// With more shifts than this, a compact report shares what states have in common.
const MANY_SHIFTS: usize = 50_000;
/// The tables are also laid out as a grid if they have no more cells than this.
const GRID_CELLS: usize = 12_000;

/// An action or a goto.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Entry {
    pub symbols: String,
    pub verb: String,
    pub target: Option<State>,
}

#[derive(Default)]
pub struct StateReport {
    /// Each item with its lookaheads.
    pub kernel: Vec<(String, String)>,
    pub closure: Vec<(String, String)>,
    pub entries: Vec<Entry>,
    /// The number of a list of further shifts that other states have too.
    pub shared: Option<usize>,
    /// How each cell with several actions was settled, and whether it is a conflict.
    pub decisions: Vec<(String, bool)>,
}

impl StateReport {
    pub fn has_conflict(&self) -> bool {
        self.decisions.iter().any(|decision| decision.1)
    }
}

pub struct Model {
    pub name: String,
    pub summary: String,
    /// Number, text and precedence.
    pub rules: Vec<Vec<String>>,
    /// With a heading: name, nullable, FIRST and FOLLOW.
    pub sets: Vec<Vec<String>>,
    pub states: Vec<StateReport>,
    /// With a heading, and the number of ACTION's columns.
    pub grid: Option<(Vec<Vec<String>>, usize)>,
    pub token_sets: Vec<String>,
    pub shared_shifts: Vec<Vec<Entry>>,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    compiled: &'a Compiled,
    built: &'a Built,
    token_sets: HashMap<BitSet, usize>,
    shared_shifts: HashMap<Vec<Entry>, usize>,
    /// For each token, the state that it is most often shifted to. Empty unless states are to share.
    usual: Vec<Option<State>>,
}

/// The keys, in the order of their numbers.
fn numbered<T>(map: HashMap<T, usize>) -> impl Iterator<Item = T> {
    map.into_iter()
        .map(|(key, number)| (number, key))
        .collect::<BTreeMap<_, _>>()
        .into_values()
}

impl Model {
    pub fn new(name: &str, compiled: &Compiled, built: &Built, compact: bool) -> Self {
        let grammar = &compiled.grammar;
        let shifts = || {
            built
                .table
                .settled
                .states
                .iter()
                .flat_map(|state| &state.shifts)
        };
        let mut usual = Vec::new();
        if compact && shifts().count() > MANY_SHIFTS {
            let mut counts = vec![BTreeMap::new(); grammar.terminals.len()];
            shifts().for_each(|&(token, next)| *counts[token].entry(next).or_insert(0) += 1);
            usual = counts
                .into_iter()
                .map(|counts| Some(counts.into_iter().max_by_key(|count| count.1)?.0))
                .collect();
        }
        let mut writer = Writer {
            grammar,
            compiled,
            built,
            token_sets: HashMap::new(),
            shared_shifts: HashMap::new(),
            usual,
        };

        let rule = |production: Production| {
            let level = grammar.productions[production].level.map(|level| {
                format!(
                    "%{}, level {}",
                    grammar.levels[level].associativity.keyword(),
                    level.index() + 1
                )
            });
            vec![
                production.to_string(),
                grammar.show_production(production),
                level.unwrap_or_default(),
            ]
        };
        let follow = grammar.follow_sets();
        let mut sets = vec![
            ["rule", "nullable", "FIRST", "FOLLOW"]
                .map(String::from)
                .into(),
        ];
        for rule in grammar.rules() {
            let (name, nullable) = (
                grammar.nonterminals[rule].name.clone(),
                if grammar.nullable[rule] { "yes" } else { "no" },
            );
            sets.push(vec![
                name,
                nullable.into(),
                writer.tokens(&grammar.first[rule]),
                writer.tokens(&follow[rule]),
            ]);
        }
        Self {
            name: name.into(),
            summary: crate::check::summary(compiled),
            rules: Production::up_to(grammar.productions.len())
                .map(rule)
                .collect(),
            sets,
            states: writer.states(),
            grid: writer.grid(),
            token_sets: numbered(writer.token_sets)
                .map(|set| list(grammar, &set))
                .collect(),
            shared_shifts: numbered(writer.shared_shifts).collect(),
        }
    }
}

fn list(grammar: &Grammar, set: &BitSet) -> String {
    set.terminals()
        .map(|token| grammar.terminals[token].written.as_str())
        .collect::<Vec<_>>()
        .join(" ")
}

impl Writer<'_> {
    fn tokens(&mut self, set: &BitSet) -> String {
        if set.len() <= LONG_SET {
            return list(self.grammar, set);
        }
        let next = self.token_sets.len();
        format!(
            "set #{}",
            self.token_sets.entry(set.clone()).or_insert(next)
        )
    }

    fn states(&mut self) -> Vec<StateReport> {
        let (grammar, built) = (self.grammar, self.built);
        let exact = (self.compiled.algorithm >= Algorithm::Lalr)
            .then(|| item_lookaheads(grammar, &built.automaton));
        let mut closure = Closure::new(grammar);
        let mut states = Vec::new();
        for (id, &origin) in built.table.settled.ids().zip(&built.table.origins) {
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
                    Some(exact) if in_kernel => Some(&exact[origin].0[at]),
                    Some(exact) => source
                        .goto_position(info.lhs)
                        .map(|goto| &exact[origin].1[goto]),
                    None if info.next.is_some() => None,
                    None => source
                        .reduction_position(info.production)
                        .map(|position| &source.reductions[position].1),
                };
                let line = (
                    text,
                    lookaheads.map_or(String::new(), |set| format!("[{}]", self.tokens(set))),
                );
                if in_kernel {
                    &mut state.kernel
                } else {
                    &mut state.closure
                }
                .push(line);
            }
            state.decisions = built.table.cells[id]
                .iter()
                .flat_map(|cell| self.decisions(cell.token, cell))
                .collect();
            states.push(state);
        }
        states
    }

    /// Where states share, one line stands for all of a rule's closure items.
    fn item(&self, item: Item, in_kernel: bool) -> Option<String> {
        let info = &self.grammar.items[item];
        let alternatives = &self.grammar.alternatives[info.lhs];
        if in_kernel || self.usual.is_empty() || alternatives.len() == 1 {
            return Some(self.grammar.show_item(item));
        }
        let name = self.grammar.rule_name(info.production);
        (alternatives[0] == info.production)
            .then(|| format!("{name} : • any of its {} alternatives", alternatives.len()))
    }

    fn verb(&self, action: Action) -> String {
        match action {
            Action::Shift(_) => "shift".into(),
            Action::Reduce(production) => {
                format!(
                    "reduce by rule {production} ({})",
                    self.grammar.rule_name(production)
                )
            }
            Action::Accept => "accept".into(),
            Action::Error => "error (%nonassoc)".into(),
        }
    }

    fn actions(&mut self, id: State) -> StateReport {
        let (grammar, table) = (self.grammar, &self.built.table);
        let (mut state, mut common, mut grouped) =
            (StateReport::default(), Vec::new(), BTreeMap::new());
        for (token, action) in table.row(grammar, id) {
            let deferred = table.cell(id, token).filter(|cell| cell.deferred);
            for action in deferred.map_or(vec![action], |cell| cell.actions().collect()) {
                let Action::Shift(next) = action else {
                    grouped
                        .entry(self.verb(action))
                        .or_insert_with(|| grammar.no_terminals())
                        .insert(token.index());
                    continue;
                };
                let entry = Entry {
                    symbols: grammar.terminals[token].written.clone(),
                    verb: "shift, and go to".into(),
                    target: Some(next),
                };
                if self.usual.get(token.index()) == Some(&Some(next)) {
                    &mut common
                } else {
                    &mut state.entries
                }
                .push(entry);
            }
        }
        if common.len() > LONG_SET {
            let next = self.shared_shifts.len();
            state.shared = Some(*self.shared_shifts.entry(common).or_insert(next));
        } else {
            state.entries.append(&mut common);
        }
        state
            .entries
            .extend(grouped.into_iter().map(|(verb, set)| Entry {
                symbols: self.tokens(&set),
                verb,
                target: None,
            }));
        let goto = |&(rule, next): &(Nonterminal, State)| Entry {
            symbols: grammar.nonterminals[rule].name.clone(),
            verb: "go to".into(),
            target: Some(next),
        };
        state
            .entries
            .extend(table.settled.states[id].gotos.iter().map(goto));
        state
    }

    fn decisions(&self, token: Terminal, cell: &Cell) -> Vec<(String, bool)> {
        let grammar = self.grammar;
        let name = &grammar.terminals[token].written;
        let by_precedence = |&(production, verdict): &(Production, Verdict)| {
            let level = grammar.terminals[token].level;
            let tie = level.filter(|_| level == grammar.productions[production].level);
            let (outcome, reason) = match verdict {
                Verdict::Shift => ("shift", "the token binds tighter"),
                Verdict::Reduce => ("reduce", "the rule binds tighter"),
                Verdict::Error => ("an error", ""),
            };
            let reason = tie.map_or(reason.into(), |level| {
                format!(
                    "one level, %{}",
                    grammar.levels[level].associativity.keyword()
                )
            });
            (
                format!(
                    "on {name}, shift or rule {production}: settled by precedence as {outcome} ({reason})"
                ),
                false,
            )
        };
        let mut decisions: Vec<_> = cell.verdicts.iter().map(by_precedence).collect();
        let actions = cell
            .actions()
            .map(|action| self.verb(action))
            .collect::<Vec<_>>()
            .join(" or ");
        if cell.deferred {
            let tokens = self.compiled.algorithm.lookahead();
            decisions.push((
                format!("on {name}, {actions}: settled by looking up to {tokens} tokens ahead"),
                false,
            ));
        } else if cell.is_conflict() {
            let kind = match (cell.shift, cell.reductions.len()) {
                (None, _) => "reduce/reduce",
                (Some(_), 1) => "shift/reduce",
                (Some(_), _) => "shift/reduce and reduce/reduce",
            };
            decisions.push((
                format!(
                    "{kind} conflict on {name}, {actions}: settled by default as {}",
                    self.verb(cell.winner())
                ),
                true,
            ));
        }
        decisions
    }

    fn grid(&self) -> Option<(Vec<Vec<String>>, usize)> {
        let (grammar, table) = (self.grammar, &self.built.table);
        let (tokens, rules) = (grammar.columns(), grammar.rules());
        if table.settled.states.len() * (tokens.clone().count() + rules.clone().count())
            > GRID_CELLS
        {
            return None;
        }
        let short = |action| match action {
            Action::Shift(next) => format!("s{next}"),
            Action::Reduce(production) => format!("r{production}"),
            Action::Accept => "acc".into(),
            Action::Error => "err".into(),
        };
        let mut heading = vec!["state".to_string()];
        heading.extend(
            tokens
                .clone()
                .map(|token| grammar.terminals[token].written.clone()),
        );
        heading.extend(
            rules
                .clone()
                .map(|rule| grammar.nonterminals[rule].name.clone()),
        );
        let row = |state: State| {
            let action = |token| match table.cell(state, token) {
                Some(cell) if cell.is_conflict() && cell.winner() != Action::Error => {
                    cell.actions().map(short).collect::<Vec<_>>().join("/")
                }
                Some(cell) if cell.deferred => {
                    cell.actions().map(short).collect::<Vec<_>>().join("?")
                }
                _ => table
                    .action(grammar, state, token)
                    .map(short)
                    .unwrap_or_default(),
            };
            let goto = |rule| {
                table.settled.states[state]
                    .goto(rule)
                    .map(|next| next.to_string())
                    .unwrap_or_default()
            };
            std::iter::once(state.to_string())
                .chain(tokens.clone().map(action))
                .chain(rules.clone().map(goto))
                .collect()
        };
        Some((
            std::iter::once(heading)
                .chain(table.settled.ids().map(row))
                .collect(),
            tokens.clone().count(),
        ))
    }
}
