//! LALR(1) lookaheads, by DeRemer and Pennello's relations between gotos.
//!
//! The follow set of a goto is what its target state can read, with the follow set of each goto that it
//! `includes`. A reduction's lookaheads are the follow sets of the gotos that it can lead to (`lookback`).

use super::{Automaton, StateInfo};
use crate::bitset::{BitSet, close_over};
use crate::grammar::{Grammar, ItemInfo, Symbol};
use crate::index::{Item, Production, State};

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
    // Every rule derives a sentence, so `reads` comes to FIRST of the rest of the target's kernel items.
    let read = |state: &StateInfo| {
        let mut set = grammar.no_terminals();
        for &item in &state.kernel {
            set.union(&grammar.rest[item].0);
            if grammar.items[item].lhs == Grammar::ACCEPT {
                set.insert(grammar.end().index());
            }
        }
        set
    };
    let reads = states.iter().map(read).collect::<Vec<_>>();
    let (mut first_goto, mut sets) = (Vec::new(), Vec::new());
    for state in states {
        first_goto.push(sets.len());
        sets.extend(state.gotos.iter().map(|goto| reads[goto.1].clone()));
    }

    let mut includes = vec![Vec::new(); sets.len()];
    let mut lookbacks = Vec::new();
    // Most productions are one token long, so the first shift is looked up in a dense row.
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
            for &production in &grammar.alternatives[lhs] {
                let (mut at, mut item) = (from, grammar.first_items[production]);
                while let ItemInfo {
                    next: Some(symbol),
                    dot,
                    ..
                } = grammar.items[item]
                {
                    item = item.advanced();
                    at = match symbol {
                        Symbol::Terminal(terminal) if dot == 0 => row[terminal.index()],
                        Symbol::Nonterminal(inner) if grammar.rest[item].1 => {
                            let position = states[at]
                                .goto_position(inner)
                                .expect("an item has its goto");
                            includes[first_goto[at] + position].push(goto);
                            states[at].gotos[position].1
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
        let position = state
            .reduction_position(production)
            .expect("a complete item has its reduction");
        state.reductions.as_mut_slice()[position]
            .1
            .union(&sets[goto as usize]);
    }
}

/// For each state, the lookaheads of its kernel items, and those of the closure items of each goto's rule.
pub fn item_lookaheads(
    grammar: &Grammar,
    automaton: &Automaton,
) -> Vec<(Vec<BitSet>, Vec<BitSet>)> {
    let Follows {
        first_goto, sets, ..
    } = follows(grammar, automaton);
    let states = &automaton.states;
    let empty = |state: &StateInfo| (vec![grammar.no_terminals(); state.kernel.len()], Vec::new());
    let mut found = states.iter().map(empty).collect::<Vec<_>>();
    let end = BitSet::of(grammar.terminals.len(), [grammar.end().index()]);
    let mut spread = |mut at: State, mut item: Item, set: &BitSet| loop {
        if let Ok(position) = states[at].kernel.binary_search(&item) {
            found[at].0[position].union(set);
        }
        let Some(symbol) = grammar.items[item].next else {
            break;
        };
        (at, item) = (step(&states[at], symbol), item.advanced());
    };
    for start in State::up_to(grammar.starts.len()) {
        spread(start, states[start].kernel[0], &end);
    }
    for from in automaton.ids() {
        for (&(lhs, _), set) in states[from].gotos.iter().zip(&sets[first_goto[from]..]) {
            grammar.alternatives[lhs]
                .iter()
                .for_each(|&production| spread(from, grammar.first_items[production], set));
        }
    }
    for from in automaton.ids() {
        found[from].1 = sets[first_goto[from]..][..states[from].gotos.len()].to_vec();
    }
    found
}
