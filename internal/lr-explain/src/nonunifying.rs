//! Builds nonunifying counterexamples: two sentential forms that share a prefix and the conflict's
//! lookahead, but may differ after it. They do not prove ambiguity.
//!
//! A backward search finds a path through the automaton after which the lookahead can really
//! follow. Each item is then wrapped in enclosing items along that path, up to the start symbol.

use super::derivation::{Builder, Derivation};
use super::explainer::Explainer;
use lr_automata::automaton::LookaheadSource;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, State, Terminal};
use lr_grammar::intern::{Interner, QuickSet};
use lr_grammar::limits::{self, Budget};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// A node of the search for the items that enclose the one in conflict.
#[derive(Clone, Copy)]
struct Outer {
    item: Item,
    /// The index on the path of the state in which the item's production began.
    began: usize,
    /// The lookahead, as long as no item so far can derive it after the dot.
    wanted: Option<Terminal>,
    /// The index of the node that this one encloses.
    inner: usize,
}

impl Explainer<'_> {
    /// Returns the states along a shortest path from a start state to `state`.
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

    /// Returns a shortest path to `state` after which `terminal` can follow each of the complete
    /// `items`. This is an A* search backwards from `state`.
    fn path_for(&self, state: State, terminal: Terminal, items: &[Item]) -> Option<Vec<State>> {
        let distance = |state: State| self.paths[state].map_or(0, |(distance, _)| distance);
        let mut nodes = Interner::<(State, Vec<LookaheadSource>)>::default();
        let source = |&item: &Item| self.flows.source(state, [item], terminal);
        nodes.intern((state, items.iter().map(source).collect()));
        // For each node, this has the next node on the way to `state`.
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

    /// Returns a derivation for each of two items. They share their prefix if some prefix suits
    /// both, which may not be so if the conflict comes from merging states.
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
            // With LR(0) or SLR(1) lookaheads, there may be no path after which the token can
            // follow.
            let path = shared.clone().or_else(own);
            let wanted = Some(terminal).filter(|_| complete(&item) && path.is_some());
            self.derive(
                &path.unwrap_or_else(|| self.shortest_path(state)),
                item,
                wanted,
            )
        })
    }

    /// Returns a derivation from the start symbol in which the parser follows `path` to `item`, and
    /// in which `wanted`, if given, is the next terminal.
    fn derive(&self, path: &[State], item: Item, wanted: Option<Terminal>) -> Derivation {
        let grammar = self.grammar;
        // This is a breadth-first search from `item` outwards to the start symbol.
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

    /// Expands the symbols after the dot until the first of them is `terminal`.
    fn expose(&self, builder: &mut Builder, terminal: Terminal) {
        let grammar = self.grammar;
        let openings = self.openings(terminal);
        // This counts the upcoming symbols that must be expanded to nothing.
        let mut vanishing = 0;
        // The size is limited, because a derivation of the empty string can be exponentially large.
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

    /// For each nonterminal that can begin with `terminal`, returns the first step of a shortest
    /// such derivation. It is an item whose dot is before the symbol that leads to the terminal.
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
