//! The symbols that a derivation has yet to match in the search for a unifying counterexample.
//!
//! Such a suffix is a linked list of items, innermost first, and consists of the symbols after
//! their dots. The lists are interned, so the search can copy, compare and hash them as numbers.

use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::Item;
use lr_grammar::intern::QuickMap;

lr_tables::indices! {
    /// The number of an interned suffix. Equal lists have the same number, and lists share their
    /// tails.
    RestId;
}

impl RestId {
    pub const EMPTY: Self = Self(0);
}

pub struct Rest {
    /// The first symbol of the suffix. After an `$accept` item, that is the end of input.
    pub head: Option<Symbol>,
    /// The FIRST set of the suffix.
    pub first: BitSet,
    /// The number of its symbols that are not nullable, which is a lower bound on its length.
    pub solid: u32,
    item: Item,
    below: RestId,
    /// The cached result of [`Suffixes::advance`].
    advanced: Option<RestId>,
}

pub struct Rests<'a> {
    grammar: &'a Grammar,
    pub list: Vec<Rest>,
    /// Finds a list by its first item and its tail. They are packed into one number, which is
    /// quicker to hash than a pair.
    ids: QuickMap<u64, RestId>,
}

impl<'a> Rests<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let empty = Rest {
            head: None,
            first: grammar.no_terminals(),
            solid: 0,
            item: Item(0),
            below: RestId::EMPTY,
            advanced: None,
        };
        Self {
            grammar,
            list: vec![empty],
            ids: QuickMap::default(),
        }
    }

    /// Returns the suffix without its first symbol.
    pub fn advance(&mut self, rest: RestId) -> RestId {
        let Rest {
            item,
            below,
            advanced,
            ..
        } = self.list[rest];
        if let Some(known) = advanced {
            return known;
        }
        let advanced = match self.grammar.items[item].next {
            None => below,
            Some(_) => self.push(item.advanced(), below),
        };
        self.list[rest].advanced = Some(advanced);
        advanced
    }

    /// Returns the suffix that consists of the symbols after the dot of `item`, followed by
    /// `below`.
    pub fn push(&mut self, item: Item, below: RestId) -> RestId {
        let grammar = self.grammar;
        let info = &grammar.items[item];
        let accepts = info.lhs == Grammar::ACCEPT;
        if info.next.is_none() && !accepts {
            return below;
        }
        let key = (item.0 as u64) << 32 | below.0 as u64;
        *self.ids.entry(key).or_insert_with(|| {
            let own = &grammar.rest[item];
            let mut first = own.terminals.clone();
            if own.nullable && accepts {
                first.insert(grammar.end().index());
            } else if own.nullable {
                first.union(&self.list[below].first);
            }
            let mut solid = u32::from(accepts) + self.list[below].solid;
            let (_, after) = grammar.split(item);
            for &symbol in after {
                solid += u32::from(!grammar.is_nullable(symbol));
            }
            let head = info.next.or(Some(Symbol::Terminal(grammar.end())));
            self.list.push(Rest {
                head,
                first,
                solid,
                item,
                below,
                advanced: None,
            });
            RestId::new(self.list.len() - 1)
        })
    }
}
