//! Examples that prove no ambiguity: two forms that share their prefix and their lookahead.

use super::Explainer;
use super::derivation::{Builder, Derivation};
use crate::automaton::Source;
use crate::grammar::{Grammar, Symbol};
use crate::index::{Item, State, Terminal};
use crate::intern::{Interner, Set};
use crate::limits::Budget;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

const STEPS: usize = 100_000;

impl Explainer<'_> {
    /// The states along a shortest path from a start state to `state`.
    pub(super) fn shortest_path(&self, state: State) -> Vec<State> {
        let before = |&state: &State| {
            self.paths[state]
                .filter(|path| path.0 > 0)
                .map(|path| path.1)
        };
        let mut path = std::iter::successors(Some(state), before).collect::<Vec<_>>();
        path.reverse();
        path
    }

    pub(super) fn symbols_along(&self, path: &[State]) -> Vec<Symbol> {
        path.iter()
            .filter_map(|&state| self.built.automaton.states[state].symbol(self.grammar))
            .collect::<Vec<_>>()
    }

    /// A shortest path to `state` after which `token` can follow each of the complete `items`.
    fn path_for(&self, state: State, token: Terminal, items: &[Item]) -> Option<Vec<State>> {
        let distance = |state: State| self.paths[state].map_or(0, |path| path.0);
        let mut nodes = Interner::<(State, Vec<Source>)>::default();
        nodes.intern((
            state,
            items
                .iter()
                .map(|&item| self.flows.source(state, [item], token))
                .collect::<Vec<_>>(),
        ));
        // For each node, the one that it leads to.
        let mut onward = vec![None];
        let mut queue = BinaryHeap::from([(Reverse(distance(state)), 0, Reverse(0))]);
        let mut budget = Budget(STEPS);
        while let Some((_, length, Reverse(node))) = queue.pop() {
            let (at, sources) = nodes.values[node].clone();
            if sources.iter().all(|source| *source == Source::Always) {
                let mut path = self.shortest_path(at);
                path.extend(
                    std::iter::successors(onward[node], |&next: &usize| onward[next])
                        .map(|n| nodes.values[n].0),
                );
                return Some(path);
            }
            budget.spend(self.predecessors[at].len())?;
            for &before in &self.predecessors[at] {
                let back = sources
                    .iter()
                    .map(|source| self.flows.back(source, at, before, token))
                    .collect::<Vec<_>>();
                if !back.iter().any(Source::is_never)
                    && nodes.intern((before, back)) == onward.len()
                {
                    queue.push((
                        Reverse(length + 1 + distance(before)),
                        length + 1,
                        Reverse(onward.len()),
                    ));
                    onward.push(Some(node));
                }
            }
        }
        None
    }

    /// A form for each item. They share their prefix if any prefix serves both, which merging states can prevent.
    pub(super) fn separate(
        &self,
        state: State,
        token: Terminal,
        items: [Item; 2],
    ) -> [Derivation; 2] {
        let complete = |item: &Item| self.grammar.items[*item].next.is_none();
        let shared = self.path_for(
            state,
            token,
            &items.into_iter().filter(complete).collect::<Vec<_>>(),
        );
        items.map(|item| {
            let own = || {
                self.path_for(state, token, &[item])
                    .filter(|_| complete(&item))
            };
            // With LR(0) or SLR lookaheads, the token may be unable to follow at all.
            let path = shared.clone().or_else(own);
            let wanted = Some(token).filter(|_| complete(&item) && path.is_some());
            self.derive(
                &path.unwrap_or_else(|| self.shortest_path(state)),
                item,
                wanted,
            )
        })
    }

    /// A derivation from the start symbol that reads `path` up to `item`, with `wanted` next.
    fn derive(&self, path: &[State], item: Item, wanted: Option<Terminal>) -> Derivation {
        let grammar = self.grammar;
        // Breadth first, outwards. A node is an item, where it began, and whether the token is still wanted.
        let mut nodes = vec![(item, path.len() - 1 - grammar.items[item].dot, wanted, 0)];
        let (mut seen, mut at) = (Set::default(), 0);
        while let Some(&(inner, began, wanted, _)) = nodes.get(at) {
            let lhs = grammar.items[inner].lhs;
            if lhs == Grammar::ACCEPT && wanted.is_none_or(|token| token == grammar.end()) {
                break;
            }
            if seen.insert((lhs, began, wanted)) {
                for (outer, _) in self
                    .flows
                    .expecting(path[began])
                    .filter(|expecting| expecting.1 == lhs)
                {
                    let (first, nullable) = &grammar.rest[outer.advanced()];
                    let wanted = wanted.filter(|&token| !first.has(token));
                    if wanted.is_none() || *nullable {
                        nodes.push((outer, began - grammar.items[outer].dot, wanted, at));
                    }
                }
            }
            at += 1;
        }
        let inwards =
            std::iter::successors(Some(at.min(nodes.len() - 1)), |&node| Some(nodes[node].3));
        let spine = inwards.take_while(|&node| node > 0).collect::<Vec<_>>();
        let mut builder = Builder::new(grammar, item);
        spine
            .iter()
            .rev()
            .for_each(|&node| builder.wrap(nodes[node].0));
        if let Some(token) = wanted {
            self.expose(&mut builder, token);
        }
        builder.derivation.without_accept(grammar)
    }

    /// Expands what follows the dot until `token` comes first.
    fn expose(&self, builder: &mut Builder, token: Terminal) {
        let (grammar, openings) = (self.grammar, self.openings(token));
        // How many of the next symbols must become empty.
        let (mut vanishing, mut budget) = (0, Budget(STEPS));
        while let (Some(Symbol::Nonterminal(next)), Some(())) = (builder.next(), budget.spend(1)) {
            if let Some(item) = openings[next].filter(|_| vanishing == 0) {
                builder.expand(grammar.items[item].production);
                vanishing = grammar.items[item].dot;
            } else if let Some(production) = self.empty[next] {
                builder.expand(production);
                vanishing = vanishing.saturating_sub(1) + grammar.productions[production].rhs.len();
            }
        }
    }

    /// For each nonterminal that can begin with `token`, the first item on a shortest way to it.
    fn openings(&self, token: Terminal) -> Vec<Option<Item>> {
        let grammar = self.grammar;
        let mut users = vec![Vec::new(); grammar.nonterminals.len()];
        let mut queue = VecDeque::new();
        for (production, first) in grammar.productions.iter().zip(&grammar.first_items) {
            for (item, symbol) in (first.0..).map(Item).zip(grammar.leading(&production.rhs)) {
                match *symbol {
                    Symbol::Terminal(terminal) => queue.extend((terminal == token).then_some(item)),
                    Symbol::Nonterminal(rule) => users[rule].push(item),
                }
            }
        }
        let mut openings = vec![None; grammar.nonterminals.len()];
        while let Some(item) = queue.pop_front() {
            let rule = grammar.items[item].lhs;
            if openings[rule].is_none() {
                openings[rule] = Some(item);
                users[rule].iter().for_each(|&user| queue.push_back(user));
            }
        }
        openings
    }
}
