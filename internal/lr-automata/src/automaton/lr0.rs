//! The LR(0) automaton. States are numbered as a textbook would: breadth first, and by the order in
//! which their symbols appear in the closure.

use super::states::{Automaton, Size, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal, Production, State, Terminal};
use lr_grammar::intern::Interner;
use lr_grammar::limits::TooLarge;

/// Computes closures, in space that it keeps between them.
pub struct Closure<'a> {
    grammar: &'a Grammar,
    items: Vec<Item>,
    /// The first items of each nonterminal's productions.
    openings: Vec<Vec<Item>>,
    /// The last closure that took each nonterminal in.
    taken: Vec<usize>,
    round: usize,
}

impl<'a> Closure<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let firsts = |list: &Vec<Production>| {
            list.iter()
                .map(|&production| grammar.first_items[production])
                .collect()
        };
        let openings: Vec<_> = grammar.productions_of.iter().map(firsts).collect();
        Self {
            grammar,
            items: Vec::new(),
            openings,
            taken: vec![0; grammar.nonterminals.len()],
            round: 0,
        }
    }

    /// The kernel, and then the items that it implies.
    pub fn of(&mut self, kernel: &[Item]) -> &[Item] {
        self.round += 1;
        self.items.clear();
        self.items.extend_from_slice(kernel);
        let infos = &self.grammar.items[..];
        let mut at = 0;
        let mut end = kernel.len();
        while at < end {
            if let Some(Symbol::Nonterminal(next)) = infos[self.items.as_slice()[at].index()].next
                && self.taken[next] != self.round
            {
                self.taken[next] = self.round;
                self.items.extend_from_slice(&self.openings[next]);
                end = self.items.len();
            }
            at += 1;
        }
        &self.items
    }
}

pub fn build(grammar: &Grammar) -> Result<Automaton, TooLarge> {
    let terminals = grammar.terminals.len();
    let mut kernels = Interner::<Vec<Item>>::default();
    for &item in &grammar.first_items[..grammar.starts.len()] {
        kernels.intern(vec![item]);
    }
    // Most kernels have one item, and are found without hashing.
    let by_item = &mut vec![None; grammar.items.len()][..];
    // By symbol, with the nonterminals after the terminals.
    let buckets = &mut vec![Vec::new(); terminals + grammar.nonterminals.len()][..];
    let targets = &mut vec![State(0); buckets.len()][..];
    let mut symbols = Vec::new();
    let mut closure = Closure::new(grammar);
    let mut states = Vec::new();
    let mut size = Size::default();
    while let Some(kernel) = kernels.values.get(states.len()) {
        let mut state = StateInfo {
            kernel: kernel.clone(),
            ..StateInfo::default()
        };
        let items = closure.of(kernel);
        size.items += items.len();
        for &item in items {
            let info = &grammar.items[item];
            let symbol = match info.next {
                Some(Symbol::Terminal(terminal)) => terminal.index(),
                Some(Symbol::Nonterminal(nonterminal)) => terminals + nonterminal.index(),
                None => {
                    let mut lookaheads = grammar.no_terminals();
                    if grammar.accepts(info.production) {
                        lookaheads.insert(grammar.end().index());
                    }
                    state.reductions.push((info.production, lookaheads));
                    continue;
                }
            };
            if buckets[symbol].is_empty() {
                symbols.push(symbol);
            }
            buckets[symbol].push(item.advanced());
        }
        let mut present = BitSet::new(buckets.len());
        for symbol in symbols.drain(..) {
            let bucket = &mut buckets[symbol];
            targets[symbol] = State::new(if let [only] = bucket.as_slice() {
                *by_item[only.index()].get_or_insert_with(|| kernels.intern(vec![*only]))
            } else {
                bucket.sort();
                kernels
                    .find(bucket.as_slice())
                    .unwrap_or_else(|| kernels.intern(bucket.clone()))
            });
            bucket.clear();
            present.insert(symbol);
        }
        for symbol in present.iter() {
            if symbol < terminals {
                state.shifts.push((Terminal::new(symbol), targets[symbol]));
            } else {
                state
                    .gotos
                    .push((Nonterminal::new(symbol - terminals), targets[symbol]));
            }
        }
        state.reductions.sort_by_key(|&(production, _)| production);
        size.sets += state.gotos.len() + state.reductions.len();
        size.check(grammar, kernels.values.len())?;
        states.push(state);
    }
    Ok(Automaton { states })
}
