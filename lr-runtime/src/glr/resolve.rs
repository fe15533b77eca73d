//! Prepares the part of the forest that the surviving stack uses, just before it is replayed.
//!
//! One walk from the top down fills in the chains of reductions that shortcuts have skipped, applies
//! `%dprec`, and looks for symbols that still have several derivations. Going from the top down
//! matters: a chain is filled in before any symbol on it is ranked, and nothing is done for the
//! parts of the forest that only a losing derivation uses.

use super::forest::ChildrenId;
use super::graph::{SymbolId, Vertex};
use super::level::{LevelBuilder, SymbolIndex};
use super::tentative::Tentative;
use crate::core::simulator::Simulator;
use alloc::vec::Vec;
use lr_tables::{Terminal, count_steps};

impl Tentative {
    /// Resolves the forest under the symbols of `stack`. Returns the smallest symbol that is
    /// ambiguous. One whose rule has a `%merge` does not count if `can_merge` is true.
    ///
    /// `terminal_at` gives the terminal of each waiting token.
    pub fn resolve(
        &mut self,
        simulator: &mut Simulator,
        stack: Option<ChildrenId>,
        can_merge: bool,
        terminal_at: &dyn Fn(u32) -> Terminal,
    ) -> Option<SymbolId> {
        let tables = simulator.tables;
        let mut index = None;
        let mut smallest: Option<(usize, SymbolId)> = None;
        let mut pending = core::mem::take(&mut self.pending_symbols);
        self.forest.skipped_chains.sort_unstable();
        self.is_symbol_seen.clear();
        self.is_symbol_seen.resize(self.forest.symbols.len(), false);
        self.add_unseen(stack, &mut pending);
        while let Some(symbol) = pending.pop() {
            if core::mem::replace(&mut self.is_symbol_seen[symbol], true) {
                continue;
            }
            if self.forest.chain_starts(symbol).next().is_some() {
                let index = index.get_or_insert_with(|| SymbolIndex::new(&self.forest));
                let terminal = terminal_at(self.forest.symbols[symbol].end);
                self.fill_in_chains(simulator, symbol, terminal, index);
            }
            if self.forest.has_several_derivations(symbol) {
                self.forest.apply_dprec(tables, symbol);
            }
            if self.forest.has_several_derivations(symbol)
                && !(can_merge && tables.merged.contains(self.forest.symbols[symbol].lhs))
            {
                let (on_stack, tokens) = self.extent(symbol, simulator.stack.top.depth);
                let length = on_stack + tokens.len();
                if smallest.is_none_or(|(other, _)| length <= other) {
                    smallest = Some((length, symbol));
                }
            }
            for derivation in self.forest.derivations(symbol) {
                self.add_unseen(derivation.children, &mut pending);
            }
        }
        self.pending_symbols = pending;
        smallest.map(|(_, symbol)| symbol)
    }

    #[inline]
    fn add_unseen(&self, children: Option<ChildrenId>, pending: &mut Vec<SymbolId>) {
        for edge in self.forest.children(children) {
            count_steps(1);
            if let Some(symbol) = self.graph.edges[edge].symbol
                && !self.is_symbol_seen[symbol]
            {
                pending.push(symbol);
            }
        }
    }

    #[cold]
    fn fill_in_chains(
        &mut self,
        simulator: &mut Simulator,
        to: SymbolId,
        terminal: Terminal,
        index: &mut SymbolIndex,
    ) {
        let Self {
            graph,
            forest,
            level,
            ..
        } = self;
        let starts = Vec::from_iter(forest.chain_starts(to));
        let number = forest.symbols[to].end;
        LevelBuilder::new(level, simulator, graph, Some(forest), terminal)
            .fill_in_chains(number, &starts, index);
        graph.extend(&level.nodes, &level.edges);
        self.is_symbol_seen.resize(forest.symbols.len(), false);
    }

    /// What a symbol covers: some symbols from the top of the real stack, which had `depth` symbols
    /// when the graph began, and then a range of the waiting tokens.
    #[inline]
    pub fn extent(&self, symbol: SymbolId, depth: usize) -> (usize, core::ops::Range<u32>) {
        let symbol = &self.forest.symbols[symbol];
        let on_stack = match symbol.below {
            Vertex::Trunk(tail) => depth + 1 - tail.0,
            Vertex::Node(_) => 0,
        };
        (on_stack, self.graph.level_of(symbol.below)..symbol.end)
    }
}
