//! Computes LALR(1) lookaheads by the method of Frank DeRemer and Thomas Pennello, "Efficient
//! Computation of LALR(1) Look-Ahead Sets", 1982.
//!
//! After a reduction the parser takes a goto. So the lookaheads of a reduction are the terminals
//! that can follow the gotos that it may lead to, which is the paper's `lookback` relation. A
//! terminal can follow a goto on `A` in two ways:
//!
//! - The goto's target can shift it, perhaps after some nullable nonterminals. This is `reads`.
//! - There is a production `B : β A γ` with a nullable `γ`, and the terminal can follow the goto on
//!   `B` from the state where `β` began. This is `includes`.
//!
//! The follow set of a goto is therefore the union of the read sets of all the gotos that it
//! reaches through `includes`, itself among them.

use super::states::{Automaton, StateInfo};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, ItemInfo, Symbol};
use lr_grammar::graph::close_over;
use lr_grammar::index::{Item, Production, State};

/// The follow sets of all gotos. The gotos are numbered consecutively, state by state.
struct Follows {
    /// For each state, the number of its first goto.
    first_goto: Vec<usize>,
    /// For each goto, the terminals that can follow it.
    sets: Vec<BitSet>,
    /// The `lookback` relation. Each entry has a production, a state that reduces by it, and the
    /// number of a goto that the parser may take after that reduction.
    lookbacks: Vec<(Production, State, u32)>,
}

fn successor(state: &StateInfo, symbol: Symbol) -> State {
    state
        .next(symbol)
        .expect("a state has a transition for each of its items")
}

fn follows(grammar: &Grammar, automaton: &Automaton) -> Follows {
    let states = &automaton.states;
    // The `reads` relation need not be built. Every nonterminal derives a sentence, so the read set
    // of a goto is the union of the FIRST sets of what follows the dot in the kernel items of its
    // target.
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
    // The loop below follows each production through the automaton. Most productions are a single
    // terminal, so the shifts of the state where they begin are copied to a table that needs no
    // search.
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
                        _ => successor(&states[at], symbol),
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

/// Adds the LALR(1) lookaheads to every reduction of the automaton.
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

/// The lookaheads of all the items of one state.
pub struct ItemLookaheads {
    /// For each kernel item, its lookaheads.
    pub kernel: Vec<BitSet>,
    /// For each goto of the state, the lookaheads of the closure items that have the goto's
    /// nonterminal as their left side.
    pub closure: Vec<BitSet>,
}

/// Computes the lookaheads of every item of every state, for a report. A parser needs only those of
/// the reductions.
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
    // Moves the dot through the rest of a production, and adds `set` to the lookaheads of each
    // kernel item on the way.
    let mut propagate = |mut at: State, mut item: Item, set: &BitSet| loop {
        if let Ok(index) = states[at].kernel.binary_search(&item) {
            found[at].kernel[index].union(set);
        }
        let Some(symbol) = grammar.items[item].next else {
            break;
        };
        at = successor(&states[at], symbol);
        item = item.advanced();
    };
    for start in State::up_to(grammar.starts.len()) {
        propagate(start, states[start].kernel[0], &end);
    }
    for from in automaton.ids() {
        for (&(lhs, _), set) in states[from].gotos.iter().zip(&sets[first_goto[from]..]) {
            for &production in &grammar.productions_of[lhs] {
                propagate(from, grammar.first_items[production], set);
            }
        }
    }

    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::lr0;
    use crate::testing::{grammar, names};

    /// Returns the lookaheads of `production` in each state that reduces by it.
    fn lookaheads(rules: &str, production: u32) -> Vec<String> {
        let grammar = grammar(rules);
        let mut automaton = lr0::build(&grammar).unwrap();
        add_lookaheads(&grammar, &mut automaton);
        let reductions = automaton.states.iter().flat_map(|state| &state.reductions);
        reductions
            .filter(|(reduced, _)| *reduced == Production(production))
            .map(|(_, set)| names(&grammar, set))
            .collect()
    }

    /// The Dragon Book's example 4.48, where FOLLOW would give `r : l` the lookahead `eq` twice.
    #[test]
    fn lookaheads_depend_on_the_state() {
        let rules = "s : l eq r | r ; l : star r | id ; r : l";
        assert_eq!(lookaheads(rules, 5), ["$", "eq $"]);
    }

    #[test]
    fn lookaheads_pass_through_nullable_symbols() {
        let rules = "s : t z ; t : a b c ; a : w ; b : x | %empty ; c : y | %empty";
        assert_eq!(lookaheads(rules, 3), ["z x y"]);
    }
}
