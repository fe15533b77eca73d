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
    SuffixId;
}

impl SuffixId {
    pub const EMPTY: Self = Self(0);
}

pub struct Suffix {
    /// The first symbol of the suffix. After an `$accept` item, that is the end of input.
    pub head: Option<Symbol>,
    /// The FIRST set of the suffix.
    pub first: BitSet,
    /// The number of its symbols that are not nullable, which is a lower bound on its length.
    pub non_nullable: u32,
    item: Item,
    below: SuffixId,
    /// The cached result of [`Suffixes::advance`].
    advanced: Option<SuffixId>,
}

pub struct Suffixes<'a> {
    grammar: &'a Grammar,
    pub list: Vec<Suffix>,
    /// Finds a list by its first item and its tail. They are packed into one number, which is
    /// quicker to hash than a pair.
    ids: QuickMap<u64, SuffixId>,
}

impl<'a> Suffixes<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let empty = Suffix {
            head: None,
            first: grammar.no_terminals(),
            non_nullable: 0,
            item: Item(0),
            below: SuffixId::EMPTY,
            advanced: None,
        };
        Self {
            grammar,
            list: vec![empty],
            ids: QuickMap::default(),
        }
    }

    /// Returns the suffix without its first symbol.
    pub fn advance(&mut self, suffix: SuffixId) -> SuffixId {
        let Suffix {
            item,
            below,
            advanced,
            ..
        } = self.list[suffix];
        if let Some(known) = advanced {
            return known;
        }
        let advanced = match self.grammar.items[item].next {
            None => below,
            Some(_) => self.push(item.advanced(), below),
        };
        self.list[suffix].advanced = Some(advanced);
        advanced
    }

    /// Returns the suffix that consists of the symbols after the dot of `item`, followed by
    /// `below`.
    pub fn push(&mut self, item: Item, below: SuffixId) -> SuffixId {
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
            let mut non_nullable = u32::from(accepts) + self.list[below].non_nullable;
            let (_, after) = grammar.split(item);
            for &symbol in after {
                non_nullable += u32::from(!grammar.is_nullable(symbol));
            }
            let head = info.next.or(Some(Symbol::Terminal(grammar.end())));
            self.list.push(Suffix {
                head,
                first,
                non_nullable,
                item,
                below,
                advanced: None,
            });
            SuffixId::new(self.list.len() - 1)
        })
    }
}
