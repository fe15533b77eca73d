//! The states as the driver runs them, with two optimisations.
//!
//! *Fusion.* A state that can only reduce is never stored: the shift or goto that leads to it names the rule.
//!
//! *Bypass.* A unit rule that leaves the value stacks alone, such as `sum : product`, need not run. Where the
//! state under it is known, so is its goto, and one node can stand for the states before and after it.

use crate::grammar::{Grammar, Symbol};
use crate::index::{Nonterminal, Production, State, Terminal};
use crate::intern::Interner;
use crate::semantics::Semantics;
use crate::table::{Action, Table};

/// Bypassing stops once it has made this many nodes for each state.
const GROWTH: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Node(u32),
    Fused(Production),
}

pub enum Entry {
    Shift(Target),
    Reduce(Production),
    Accept,
    Error,
    /// Further tokens pick one.
    Choice(Vec<Entry>),
}

#[derive(Default)]
pub struct Node {
    /// The state that was entered, and those that bypassed rules lead to from it.
    pub members: Vec<State>,
    /// The reduction that it makes without reading a token.
    pub eager: Option<Production>,
    pub actions: Vec<(Terminal, Entry)>,
    pub gotos: Vec<(Nonterminal, Target)>,
}

pub struct Nodes {
    pub list: Vec<Node>,
    pub starts: Vec<Target>,
    /// For each nonterminal, where its gotos lead if they all agree.
    pub agreed: Vec<Option<Target>>,
}

/// The reduction that is a state's only action, so that it needs no lookahead.
pub fn eager(grammar: &Grammar, table: &Table, state: State) -> Option<Production> {
    let row = &table.settled.states[state];
    let mut live = row
        .reductions
        .iter()
        .filter(|reduction| !reduction.1.is_empty());
    let plain = row.shifts.is_empty()
        && table.cells[state]
            .iter()
            .all(|cell| !cell.deferred && cell.winner() != Action::Error);
    let (production, _) = live.next().filter(|_| plain)?;
    (live.next().is_none() && !grammar.accepts(*production)).then_some(*production)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    eager: Vec<Option<Production>>,
    /// For each production, whether it is bypassed.
    bypassed: Vec<bool>,
    /// For each state, whether recovery may stop at it. Such a state must stay itself.
    landing: Vec<bool>,
    fuse: bool,
    members: Interner<Vec<State>>,
    /// The node of each state on its own.
    alone: Vec<Option<u32>>,
}

impl Nodes {
    pub fn build(
        grammar: &Grammar,
        semantics: &Semantics,
        table: &Table,
        fuse: bool,
        bypass: bool,
    ) -> Self {
        let states = &table.settled.states;
        let unit = |p: &crate::grammar::ProductionInfo| {
            bypass && p.rhs.len() == 1 && !p.errok && p.keeps_values(grammar)
        };
        let landing = |state: &crate::automaton::StateInfo| {
            let mut supplied = semantics.supplies.iter().map(|supply| supply.0);
            state.shift(grammar.error()).is_some()
                || supplied
                    .any(|symbol| matches!(symbol, Symbol::Nonterminal(rule) if state.goto(rule).is_some()))
        };
        let mut builder = Builder {
            grammar,
            table,
            eager: table
                .settled
                .ids()
                .map(|state| eager(grammar, table, state))
                .collect::<Vec<_>>(),
            bypassed: grammar
                .productions
                .iter()
                .map(|p| p.lhs != Grammar::ACCEPT && unit(p))
                .collect::<Vec<_>>(),
            landing: states.iter().map(landing).collect::<Vec<_>>(),
            fuse,
            members: Interner::default(),
            alone: vec![None; states.len()],
        };
        let starts = State::up_to(grammar.starts.len())
            .map(|start| builder.alone(start))
            .collect::<Vec<_>>();
        let mut list: Vec<Node> = Vec::new();
        while let Some(members) = builder.members.values.get(list.len()) {
            list.push(builder.node(members.clone()));
        }
        let (mut agreed, mut seen) = (
            vec![None; grammar.nonterminals.len()],
            vec![false; grammar.nonterminals.len()],
        );
        for node in &list {
            for &(lhs, target) in &node.gotos {
                agreed[lhs] = (!seen[lhs] || agreed[lhs] == Some(target)).then_some(target);
                seen[lhs] = true;
            }
        }
        Self {
            list,
            starts,
            agreed,
        }
    }

    /// The reduction that a target makes without reading a token.
    pub fn eager(&self, target: Target) -> Option<Production> {
        match target {
            Target::Fused(production) => Some(production),
            Target::Node(node) => self.list[node as usize].eager,
        }
    }
}

impl Builder<'_> {
    fn alone(&mut self, state: State) -> Target {
        Target::Node(
            *self.alone[state].get_or_insert_with(|| self.members.intern(vec![state]) as u32),
        )
    }

    /// Where reducing by a unit rule leads, with `under` beneath.
    fn after(&self, under: State, production: Production) -> Option<State> {
        if !self.bypassed[production] {
            return None;
        }
        self.table.settled.states[under].goto(self.grammar.productions[production].lhs)
    }

    /// What stands for `state` when it is entered from `under`.
    fn enter(&mut self, under: State, mut state: State) -> Target {
        while let Some(production) = self.eager[state] {
            match self.after(under, production) {
                Some(next) => state = next,
                // An empty rule's goto is taken from the state itself, which must then be stored.
                None if !self.fuse || self.grammar.productions[production].rhs.is_empty() => {
                    return self.alone(state);
                }
                None => return Target::Fused(production),
            }
        }
        let states = &self.table.settled.states;
        if self.landing[state]
            || !states[state]
                .reductions
                .iter()
                .any(|reduction| self.bypassed[reduction.0])
        {
            return self.alone(state);
        }
        let (mut members, mut at) = (vec![state], 0);
        while let Some(&member) = members.get(at) {
            for (production, _) in states[member]
                .reductions
                .iter()
                .filter(|reduction| !reduction.1.is_empty())
            {
                let Some(next) = self.after(under, *production) else {
                    continue;
                };
                // A node has one goto for each rule, so no two members may have a goto on the same one.
                let clashes = |&other: &State| {
                    other == next
                        || states[next]
                            .gotos
                            .iter()
                            .any(|goto| states[other].goto(goto.0).is_some())
                };
                if !self.landing[next] && !members.iter().any(clashes) {
                    members.push(next);
                }
            }
            at += 1;
        }
        match self.members.find(&members) {
            Some(known) => Target::Node(known as u32),
            None if self.members.values.len() > GROWTH * states.len() => self.alone(state),
            None => Target::Node(self.members.intern(members) as u32),
        }
    }

    fn entry(&mut self, state: State, action: Action) -> Entry {
        match action {
            Action::Shift(next) => Entry::Shift(self.enter(state, next)),
            Action::Reduce(production) => Entry::Reduce(production),
            Action::Accept => Entry::Accept,
            Action::Error => Entry::Error,
        }
    }

    fn node(&mut self, members: Vec<State>) -> Node {
        let (grammar, table) = (self.grammar, self.table);
        let mut node = Node {
            eager: self.eager[members[0]],
            ..Node::default()
        };
        for &member in &members {
            for &(lhs, next) in &table.settled.states[member].gotos {
                node.gotos.push((lhs, self.enter(member, next)));
            }
        }
        if node.eager.is_none() {
            for (token, mut action) in table.row(grammar, members[0]) {
                let mut state = members[0];
                while members.len() > 1
                    && let Action::Reduce(production) = action
                    && self.bypassed[production]
                    && let lhs = Some(Symbol::Nonterminal(grammar.productions[production].lhs))
                    && let Some(&next) = members
                        .iter()
                        .find(|&&m| table.settled.states[m].symbol(grammar) == lhs)
                {
                    (state, action) = (
                        next,
                        table.action(grammar, next, token).unwrap_or(Action::Error),
                    );
                }
                let deferred = table.cell(state, token).filter(|cell| cell.deferred);
                node.actions.push((
                    token,
                    match deferred {
                        Some(cell) => Entry::Choice(
                            cell.actions()
                                .map(|action| self.entry(state, action))
                                .collect::<Vec<_>>(),
                        ),
                        None => self.entry(state, action),
                    },
                ));
            }
        }
        Node { members, ..node }
    }
}
