//! Examples that prove no ambiguity: two forms that share their prefix and their lookahead.

use super::derivation::{Builder, Derivation};
use super::explainer::Explainer;
use lr_automata::automaton::LookaheadSource;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, State, Terminal};
use lr_grammar::intern::{Interner, QuickSet};
use lr_grammar::limits::{self, Budget};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// An item around the one in conflict.
#[derive(Clone, Copy)]
struct Outer {
    item: Item,
    /// Where on the path it began.
    began: usize,
    /// The terminal, while nothing after the dot can begin with it.
    wanted: Option<Terminal>,
    /// The node that it encloses.
    inner: usize,
}

impl Explainer<'_> {
    /// The states along a shortest path from a start state to `state`.
    pub(super) fn shortest_path(&self, state: State) -> Vec<State> {
        let before = |&state: &State| match self.paths[state] {
            Some((1.., before)) => Some(before),
            _ => None,
        };
        let mut path: Vec<_> = std::iter::successors(Some(state), before).collect();
        path.reverse();
        path
    }

    pub(super) fn symbols_along(&self, path: &[State]) -> Vec<Symbol> {
        path.iter()
            .filter_map(|&state| self.built.automaton.states[state].symbol(self.grammar))
            .collect()
    }

    /// A shortest path to `state` after which `terminal` can follow each of the complete `items`.
    fn path_for(&self, state: State, terminal: Terminal, items: &[Item]) -> Option<Vec<State>> {
        let distance = |state: State| self.paths[state].map_or(0, |(distance, _)| distance);
        let mut nodes = Interner::<(State, Vec<LookaheadSource>)>::default();
        let source = |&item: &Item| self.flows.source(state, [item], terminal);
        nodes.intern((state, items.iter().map(source).collect()));
        // For each node, the one that it leads to.
        let mut onward = vec![None];
        let mut queue = BinaryHeap::from([(Reverse(distance(state)), 0, Reverse(0))]);
        let mut budget = Budget(limits::PREFIX_STEPS);
        while let Some((_, length, Reverse(node))) = queue.pop() {
            let (at, sources) = nodes.values[node].clone();
            if sources
                .iter()
                .all(|source| *source == LookaheadSource::Always)
            {
                let mut path = self.shortest_path(at);
                path.extend(
                    std::iter::successors(onward[node], |&next: &usize| onward[next])
                        .map(|n| nodes.values[n].0),
                );
                return Some(path);
            }
            budget.spend(self.predecessors[at].len())?;
            for &before in &self.predecessors[at] {
                let back: Vec<_> = sources
                    .iter()
                    .map(|source| self.flows.back(source, at, before, terminal))
                    .collect();
                if !back.iter().any(LookaheadSource::is_never)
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

    /// A form for each item. They share their prefix if any prefix serves both, which merging
    /// states can prevent.
    pub(super) fn separate(
        &self,
        state: State,
        terminal: Terminal,
        items: [Item; 2],
    ) -> [Derivation; 2] {
        let complete = |item: &Item| self.grammar.items[*item].next.is_none();
        let shared = self.path_for(
            state,
            terminal,
            &items.into_iter().filter(complete).collect::<Vec<_>>(),
        );
        items.map(|item| {
            let own = || {
                self.path_for(state, terminal, &[item])
                    .filter(|_| complete(&item))
            };
            // With LR(0) or SLR lookaheads, the token may be unable to follow at all.
            let path = shared.clone().or_else(own);
            let wanted = Some(terminal).filter(|_| complete(&item) && path.is_some());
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
        // Breadth first, outwards.
        let began = path.len() - 1 - grammar.items[item].dot;
        let mut nodes = vec![Outer {
            item,
            began,
            wanted,
            inner: 0,
        }];
        let mut seen = QuickSet::default();
        let mut at = 0;
        while let Some(&node) = nodes.get(at) {
            let lhs = grammar.items[node.item].lhs;
            if lhs == Grammar::ACCEPT
                && node.wanted.is_none_or(|terminal| terminal == grammar.end())
            {
                break;
            }
            if seen.insert((lhs, node.began, node.wanted)) {
                let expecting = self.flows.expecting(path[node.began]);
                for (item, _) in expecting.filter(|&(_, next)| next == lhs) {
                    let rest = &grammar.rest[item.advanced()];
                    let wanted = node
                        .wanted
                        .filter(|&terminal| !rest.terminals.has(terminal));
                    if wanted.is_none() || rest.nullable {
                        nodes.push(Outer {
                            item,
                            began: node.began - grammar.items[item].dot,
                            wanted,
                            inner: at,
                        });
                    }
                }
            }
            at += 1;
        }
        let outermost = at.min(nodes.len() - 1);
        let inwards = std::iter::successors(Some(outermost), |&node| Some(nodes[node].inner));
        let spine: Vec<_> = inwards.take_while(|&node| node > 0).collect();
        let mut builder = Builder::new(grammar, item);
        for &node in spine.iter().rev() {
            builder.wrap(nodes[node].item);
        }
        if let Some(terminal) = wanted {
            self.expose(&mut builder, terminal);
        }
        builder.derivation.without_accept(grammar)
    }

    /// Expands what follows the dot until `terminal` comes first.
    fn expose(&self, builder: &mut Builder, terminal: Terminal) {
        let grammar = self.grammar;
        let openings = self.openings(terminal);
        // How many of the next symbols must become empty.
        let mut vanishing = 0;
        // The derivation of nothing can be exponentially large.
        while let Some(Symbol::Nonterminal(next)) = builder.next()
            && builder.derivation.nodes.len() < limits::EXAMPLE_NODES
        {
            if let Some(item) = openings[next].filter(|_| vanishing == 0) {
                builder.expand(grammar.items[item].production);
                vanishing = grammar.items[item].dot;
            } else if let Some(production) = self.empty[next] {
                builder.expand(production);
                vanishing = vanishing.saturating_sub(1) + grammar.productions[production].rhs.len();
            } else {
                break;
            }
        }
    }

    /// For each nonterminal that can begin with `terminal`, the first item on a shortest way to it.
    fn openings(&self, terminal: Terminal) -> Vec<Option<Item>> {
        let grammar = self.grammar;
        let mut users = vec![Vec::new(); grammar.nonterminals.len()];
        let mut queue = VecDeque::new();
        for (production, first) in grammar.productions.iter().zip(&grammar.first_items) {
            for (item, symbol) in (first.0..).map(Item).zip(grammar.leading(&production.rhs)) {
                match *symbol {
                    Symbol::Terminal(first) if first == terminal => queue.push_back(item),
                    Symbol::Terminal(_) => {}
                    Symbol::Nonterminal(nonterminal) => users[nonterminal].push(item),
                }
            }
        }
        let mut openings = vec![None; grammar.nonterminals.len()];
        while let Some(item) = queue.pop_front() {
            let nonterminal = grammar.items[item].lhs;
            if openings[nonterminal].is_none() {
                openings[nonterminal] = Some(item);
                queue.extend(&users[nonterminal]);
            }
        }
        openings
    }
}
