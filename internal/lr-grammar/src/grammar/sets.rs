//! Computes the items of a grammar, its nullable nonterminals, and its FIRST and FOLLOW sets.
//!
//! FIRST and FOLLOW are not found by iterating to a fixed point. Each is written as initial sets
//! and an inclusion relation between nonterminals, which [`close_over`] solves in one pass.

use super::data::{First, Grammar, ItemInfo};
use crate::bitset::BitSet;
use crate::graph::{close_over, transitive_closure};
use crate::index::{Item, Production, Symbol};
use std::collections::VecDeque;

impl Grammar {
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// Computes the items, the nullable nonterminals and the FIRST sets from the productions.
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

    /// Finds the nonterminals that derive some string of terminals, or, if `terminals` is false,
    /// those that derive the empty string.
    ///
    /// For each of them, the result has the first production of such a derivation. Expanding
    /// nonterminals by these productions always terminates.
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

    /// Returns the prefix of `rhs` that contributes to its FIRST set: the symbols up to and
    /// including the first that is not nullable.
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

    /// Returns the left corners of each nonterminal: itself, and the nonterminals that are reached
    /// by repeatedly taking the first symbol of a production.
    pub fn left_corners(&self) -> Vec<BitSet> {
        let mut edges: Vec<_> = (0..self.nonterminals.len() as u32)
            .map(|nonterminal| vec![nonterminal])
            .collect();
        for production in &self.productions {
            if let Some(Symbol::Nonterminal(first)) = production.rhs.first() {
                edges[production.lhs].push(first.0);
            }
        }
        transitive_closure(&edges)
    }

    pub fn follow_sets(&self) -> Vec<BitSet> {
        self.follow_sets_without(|_| false)
    }

    /// Computes FOLLOW sets that leave out some contexts. If `ignored` holds for an item
    /// `A : α B • β`, then FIRST(β) is not added to FOLLOW(B).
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
