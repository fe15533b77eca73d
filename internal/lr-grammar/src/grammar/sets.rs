//! What is derived from the productions: items, nullable, FIRST and FOLLOW.

use super::data::{First, Grammar, ItemInfo};
use crate::bitset::BitSet;
use crate::graph::{close_over, reach};
use crate::index::{Item, Production, Symbol};
use std::collections::VecDeque;

impl Grammar {
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// Fills in the derived fields.
    pub fn analyse(&mut self) {
        self.productions_of = vec![Vec::new(); self.nonterminals.len()];
        self.first_items.clear();
        self.items.clear();
        for (production, info) in Production::up_to(self.productions.len()).zip(&self.productions) {
            self.productions_of[info.lhs].push(production);
            self.first_items.push(Item::new(self.items.len()));
            for dot in 0..=info.rhs.len() {
                self.items.push(ItemInfo {
                    production,
                    lhs: info.lhs,
                    dot,
                    next: info.rhs.get(dot).copied(),
                });
            }
        }
        self.nullable = self
            .derivations(false)
            .iter()
            .map(Option::is_some)
            .collect();
        self.first = self.first_sets();
        let empty = First {
            terminals: self.no_terminals(),
            nullable: true,
        };
        self.rest = vec![empty; self.items.len()];
        for item in Item::up_to(self.items.len()).rev() {
            match self.items[item].next {
                None => {}
                Some(Symbol::Terminal(terminal)) => {
                    self.rest[item].terminals.insert(terminal.index());
                    self.rest[item].nullable = false;
                }
                Some(Symbol::Nonterminal(next)) if self.nullable[next] => {
                    self.rest[item] = self.rest[item.advanced()].clone();
                    self.rest[item].terminals.union(&self.first[next]);
                }
                Some(Symbol::Nonterminal(next)) => {
                    self.rest[item].terminals.union(&self.first[next]);
                    self.rest[item].nullable = false;
                }
            }
        }
    }

    /// For each nonterminal that derives a sentence (without `terminals`: the empty one), a
    /// production that begins such a derivation. Following these productions always ends.
    pub fn derivations(&self, terminals: bool) -> Vec<Option<Production>> {
        let mut users = vec![Vec::new(); self.nonterminals.len()];
        let mut missing = vec![0; self.productions.len()];
        let mut ready = VecDeque::new();
        for (production, info) in Production::up_to(self.productions.len()).zip(&self.productions) {
            for symbol in &info.rhs {
                match *symbol {
                    Symbol::Nonterminal(used) => users[used].push(production),
                    Symbol::Terminal(_) if terminals => continue,
                    Symbol::Terminal(_) => {}
                }
                missing[production] += 1;
            }
            if missing[production] == 0 {
                ready.push_back(production);
            }
        }
        let mut found = vec![None; self.nonterminals.len()];
        while let Some(production) = ready.pop_front() {
            let lhs = self.productions[production].lhs;
            if found[lhs].is_none() {
                found[lhs] = Some(production);
                for &user in &users[lhs] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push_back(user);
                    }
                }
            }
        }
        found
    }

    /// The symbols of `rhs` that only nullable ones come before.
    pub fn leading<'a>(&self, rhs: &'a [Symbol]) -> &'a [Symbol] {
        rhs.iter()
            .position(|&symbol| !self.is_nullable(symbol))
            .map_or(rhs, |last| &rhs[..=last])
    }

    fn first_sets(&self) -> Vec<BitSet> {
        let mut sets = vec![self.no_terminals(); self.nonterminals.len()];
        let mut edges = vec![Vec::new(); sets.len()];
        for production in &self.productions {
            for symbol in self.leading(&production.rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        sets[production.lhs].insert(terminal.index());
                    }
                    Symbol::Nonterminal(first) => edges[production.lhs].push(first.0),
                }
            }
        }
        close_over(&mut sets, &edges);
        sets
    }

    /// For each nonterminal, those that it can begin with, itself included.
    pub fn left_corners(&self) -> Vec<BitSet> {
        let mut edges: Vec<_> = (0..self.nonterminals.len() as u32)
            .map(|nonterminal| vec![nonterminal])
            .collect();
        for production in &self.productions {
            if let Some(Symbol::Nonterminal(first)) = production.rhs.first() {
                edges[production.lhs].push(first.0);
            }
        }
        reach(&edges)
    }

    pub fn follow_sets(&self) -> Vec<BitSet> {
        self.follow_sets_without(|_| false)
    }

    /// FOLLOW, less what the `ignored` items put after the nonterminal before their dots.
    pub fn follow_sets_without(&self, ignored: impl Fn(Item) -> bool) -> Vec<BitSet> {
        let mut sets = vec![self.no_terminals(); self.nonterminals.len()];
        let mut edges = vec![Vec::new(); sets.len()];
        sets[Self::ACCEPT].insert(self.end().index());
        for (item, info) in Item::up_to(self.items.len()).zip(&self.items) {
            if let Some(Symbol::Nonterminal(next)) = info.next {
                let rest = &self.rest[item.advanced()];
                if !ignored(item.advanced()) {
                    sets[next].union(&rest.terminals);
                }
                if rest.nullable {
                    edges[next].push(info.lhs.0);
                }
            }
        }
        close_over(&mut sets, &edges);
        sets
    }
}
