//! The shared packed parse forest, which records the reductions that the graph has made.
//!
//! A [`Symbol`] node stands for a nonterminal that was pushed on some vertex of the graph. It has a
//! [`Derivation`], which is also called a packed node, for each way in which that came about. The
//! children of a derivation are the edges of the graph that the reduction popped.

use super::graph::{EdgeId, SymbolId, Vertex};
use crate::core::support::push;
use alloc::vec::Vec;
use lr_tables::{Nonterminal, Production, Tables};

lr_tables::indices! {
    DerivationId;
    /// A list of children that is not empty. Lists share their tails.
    ChildrenId;
}

pub struct Symbol {
    pub lhs: Nonterminal,
    /// The vertex that it was pushed on. If that is in the trunk, the symbol begins with whatever
    /// lies above the vertex on the real stack.
    pub below: Vertex,
    /// The number of waiting tokens that come before its end.
    pub end: u32,
    first_derivation: Option<DerivationId>,
}

#[derive(Clone, Copy)]
pub struct Derivation {
    pub production: Production,
    /// These leave out the symbols that are on the real stack.
    pub children: Option<ChildrenId>,
    next: Option<DerivationId>,
}

/// A chain of reductions that was skipped by a shortcut. Its nodes are made only if `to` is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SkippedChain {
    pub to: SymbolId,
    pub from: SymbolId,
}

#[derive(Default)]
pub struct Forest {
    pub symbols: Vec<Symbol>,
    derivations: Vec<Derivation>,
    children: Vec<(EdgeId, Option<ChildrenId>)>,
    pub skipped_chains: Vec<SkippedChain>,
    /// Whether some symbol has been given a second derivation.
    pub is_packed: bool,
    /// The most derivations that it may hold.
    pub limit: usize,
    /// Spare room for [`Self::apply_dprec`].
    ranked: Vec<DerivationId>,
}

/// The lengths of a forest's lists, to go back to if a token turns out to be an error.
#[derive(Clone, Copy, Default)]
pub struct ForestSize {
    symbols: usize,
    derivations: usize,
    children: usize,
    skipped_chains: usize,
}

impl Forest {
    #[inline]
    pub fn size(&self) -> ForestSize {
        ForestSize {
            symbols: self.symbols.len(),
            derivations: self.derivations.len(),
            children: self.children.len(),
            skipped_chains: self.skipped_chains.len(),
        }
    }

    #[inline]
    pub fn truncate(&mut self, size: ForestSize) {
        self.symbols.truncate(size.symbols);
        self.derivations.truncate(size.derivations);
        self.children.truncate(size.children);
        self.skipped_chains.truncate(size.skipped_chains);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.truncate(ForestSize::default());
        self.is_packed = false;
    }

    /// Whether it is past its limit. A derivation with many children counts as several, since it
    /// takes as much memory.
    #[inline]
    pub fn is_too_large(&self) -> bool {
        self.derivations.len().max(self.children.len() / 4) > self.limit
    }

    #[inline]
    pub fn add_symbol(&mut self, lhs: Nonterminal, below: Vertex, end: u32) -> SymbolId {
        let symbol = Symbol {
            lhs,
            below,
            end,
            first_derivation: None,
        };
        push(&mut self.symbols, symbol);
        SymbolId::new(self.symbols.len() - 1)
    }

    /// Returns the list that has `first` in front of `rest`.
    #[inline]
    pub fn prepend(&mut self, first: EdgeId, rest: Option<ChildrenId>) -> ChildrenId {
        push(&mut self.children, (first, rest));
        ChildrenId::new(self.children.len() - 1)
    }

    #[inline]
    pub fn add_derivation(
        &mut self,
        symbol: SymbolId,
        production: Production,
        children: Option<ChildrenId>,
    ) {
        let id = DerivationId::new(self.derivations.len());
        let next = self.symbols[symbol].first_derivation.replace(id);
        self.is_packed |= next.is_some();
        let derivation = Derivation {
            production,
            children,
            next,
        };
        push(&mut self.derivations, derivation);
    }

    /// The first of a list of children, and the rest.
    #[inline]
    pub fn split(&self, children: ChildrenId) -> (EdgeId, Option<ChildrenId>) {
        self.children[children]
    }

    #[inline]
    pub fn children(&self, list: Option<ChildrenId>) -> impl Iterator<Item = EdgeId> {
        core::iter::successors(list, |&it| self.children[it].1).map(|it| self.children[it].0)
    }

    #[inline]
    pub fn derivations(&self, symbol: SymbolId) -> impl Iterator<Item = Derivation> {
        let first = self.symbols[symbol].first_derivation;
        let ids = core::iter::successors(first, |&it| self.derivations[it].next);
        ids.map(|it| self.derivations[it])
    }

    #[inline]
    pub fn has_several_derivations(&self, symbol: SymbolId) -> bool {
        let first = self.symbols[symbol].first_derivation;
        first.is_some_and(|it| self.derivations[it].next.is_some())
    }

    /// The symbols from which skipped chains lead to this one. The chains must have been sorted.
    pub fn chain_starts(&self, to: SymbolId) -> impl Iterator<Item = SymbolId> {
        let first = self.skipped_chains.partition_point(|chain| chain.to < to);
        let chains = self.skipped_chains[first..].iter();
        chains.map_while(move |chain| (chain.to == to).then_some(chain.from))
    }

    /// Removes the derivations of a symbol that lose to one with a higher `%dprec`, and puts the
    /// others in the order of their productions.
    pub fn apply_dprec(&mut self, tables: &Tables, symbol: SymbolId) {
        let Self {
            derivations,
            ranked,
            ..
        } = self;
        let first = &mut self.symbols[symbol].first_derivation;
        ranked.extend(core::iter::successors(*first, |&it| derivations[it].next));
        let dprec = |id: &DerivationId| tables.dprec(derivations[*id].production);
        let highest = ranked.iter().filter_map(dprec).max();
        ranked.retain(|id| dprec(id).is_none() || dprec(id) == highest);
        ranked.sort_by_key(|&id| derivations[id].production);
        *first = ranked.drain(..).rfold(None, |next, id| {
            derivations[id].next = next;
            Some(id)
        });
    }
}
