//! LALR(1) lookaheads: Frank DeRemer and Thomas Pennello, "Efficient Computation of LALR(1)
//! Look-Ahead Sets", 1982.
//!
//! After a reduction the parser takes a goto, so the reduction's lookaheads are whatever can follow
//! the gotos that it may lead to (`lookback`). A terminal can follow a goto on `A` in just two
//! ways. The goto's target can read it, perhaps after empty nonterminals (`reads`). Or some `B : β
//! A γ` has a nullable `γ`, and it can follow the goto on `B` from the state where `β` began
//! (`includes`). The follow sets are the least solution of these equations, which is the union over
//! all that each goto reaches by `includes`.

use super::states::{Automaton, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, ItemInfo, Symbol};
use lr_grammar::graph::close_over;
use lr_grammar::index::{Item, Production, State};

/// The follow set of each goto, numbered state by state.
struct Follows {
    first_goto: Vec<usize>,
    sets: Vec<BitSet>,
    /// A production, the state that reduces it, and the goto that it then takes.
    lookbacks: Vec<(Production, State, u32)>,
}

fn step(state: &StateInfo, symbol: Symbol) -> State {
    state
        .next(symbol)
        .expect("a state has a transition for each of its items")
}

fn follows(grammar: &Grammar, automaton: &Automaton) -> Follows {
    let states = &automaton.states;
    // Every nonterminal derives a sentence, so `reads` comes to FIRST of the rest of the target's
    // kernel items.
    let read = |state: &StateInfo| {
        let mut set = grammar.no_terminals();
        for &item in &state.kernel {
            set.union(&grammar.rest[item].terminals);
            if grammar.items[item].lhs == Grammar::ACCEPT {
                set.insert(grammar.end().index());
            }
        }
        set
    };
    let reads: Vec<_> = states.iter().map(read).collect();
    let mut first_goto = Vec::new();
    let mut sets = Vec::new();
    for state in states {
        first_goto.push(sets.len());
        sets.extend(state.gotos.iter().map(|&(_, next)| reads[next].clone()));
    }

    let mut includes = vec![Vec::new(); sets.len()];
    let mut lookbacks = Vec::new();
    // Most productions are one terminal long, so the first shift is looked up in a dense row.
    let row = &mut vec![State(0); grammar.terminals.len()][..];
    for (from, state) in automaton
        .ids()
        .zip(states)
        .filter(|(_, state)| !state.gotos.is_empty())
    {
        for &(terminal, target) in &state.shifts {
            row[terminal.index()] = target;
        }
        for (goto, &(lhs, _)) in (first_goto[from] as u32..).zip(&state.gotos) {
            for &production in &grammar.productions_of[lhs] {
                let mut at = from;
                let mut item = grammar.first_items[production];
                while let ItemInfo {
                    next: Some(symbol),
                    dot,
                    ..
                } = grammar.items[item]
                {
                    item = item.advanced();
                    at = match symbol {
                        Symbol::Terminal(terminal) if dot == 0 => row[terminal.index()],
                        Symbol::Nonterminal(inner) if grammar.rest[item].nullable => {
                            let index = states[at].goto_index(inner).expect("an item has its goto");
                            includes[first_goto[at] + index].push(goto);
                            states[at].gotos[index].1
                        }
                        _ => step(&states[at], symbol),
                    };
                }
                lookbacks.push((production, at, goto));
            }
        }
    }
    close_over(&mut sets, &includes);
    Follows {
        first_goto,
        sets,
        lookbacks,
    }
}

pub fn add_lookaheads(grammar: &Grammar, automaton: &mut Automaton) {
    let Follows {
        sets, lookbacks, ..
    } = follows(grammar, automaton);
    let sets = sets.as_slice();
    for (production, state, goto) in lookbacks {
        let state = &mut automaton.states[state];
        let index = state
            .reduction_index(production)
            .expect("a complete item has its reduction");
        state.reductions.as_mut_slice()[index]
            .1
            .union(&sets[goto as usize]);
    }
}

/// The lookaheads of one state's items.
pub struct ItemLookaheads {
    pub kernel: Vec<BitSet>,
    /// For each goto, those of the closure items of its nonterminal.
    pub closure: Vec<BitSet>,
}

pub fn item_lookaheads(grammar: &Grammar, automaton: &Automaton) -> Vec<ItemLookaheads> {
    let Follows {
        first_goto, sets, ..
    } = follows(grammar, automaton);
    let states = &automaton.states;
    let unfinished = |(state, &first): (&StateInfo, &usize)| ItemLookaheads {
        kernel: vec![grammar.no_terminals(); state.kernel.len()],
        closure: sets[first..][..state.gotos.len()].to_vec(),
    };
    let mut found: Vec<_> = states.iter().zip(&first_goto).map(unfinished).collect();
    let end = BitSet::of(grammar.terminals.len(), [grammar.end().index()]);
    let mut spread = |mut at: State, mut item: Item, set: &BitSet| loop {
        if let Ok(index) = states[at].kernel.binary_search(&item) {
            found[at].kernel[index].union(set);
        }
        let Some(symbol) = grammar.items[item].next else {
            break;
        };
        at = step(&states[at], symbol);
        item = item.advanced();
    };
    for start in State::up_to(grammar.starts.len()) {
        spread(start, states[start].kernel[0], &end);
    }
    for from in automaton.ids() {
        for (&(lhs, _), set) in states[from].gotos.iter().zip(&sets[first_goto[from]..]) {
            for &production in &grammar.productions_of[lhs] {
                spread(from, grammar.first_items[production], set);
            }
        }
    }

    found
}
