//! Proves that most contests between operators lose nothing, with no search.
//!
//! Say that a production `e : α e` competes with the shift of an operator `e : e • t β`. Then
//! `(α e) t β` and `α (e t β)` are both an `e`, and either can stand for the other. Something can
//! be lost only where an `e` or the `t` has a further use.

use super::Removal;
use lr_automata::automaton::Automaton;
use lr_automata::table::Action;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal};
use std::collections::HashMap;

pub struct Rotations<'a> {
    grammar: &'a Grammar,
    /// What each nonterminal always becomes, by unit productions. Most often that is itself.
    heads: Vec<Nonterminal>,
    /// For each operand, FOLLOW without its operators.
    other_followers: HashMap<Nonterminal, Vec<BitSet>>,
}

impl<'a> Rotations<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut parents = vec![None; grammar.nonterminals.len()];
        for info in &grammar.productions {
            for used in info.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                let is_only = info.rhs.len() == 1 && parents[used].is_none_or(|it| it == info.lhs);
                parents[used] = Some(if is_only { info.lhs } else { used });
            }
        }
        let head = |mut nonterminal: Nonterminal| {
            while let Some(parent) = parents[nonterminal].filter(|&it| it != nonterminal) {
                nonterminal = parent;
            }
            nonterminal
        };
        Self {
            grammar,
            heads: Nonterminal::up_to(parents.len()).map(head).collect(),
            other_followers: HashMap::new(),
        }
    }

    /// Whether all that the loser would read can be read by a winner, grouped the other way.
    pub fn cover(&mut self, automaton: &Automaton, removal: &Removal) -> bool {
        let grammar = self.grammar;
        let info = &grammar.productions[removal.production];
        let operand = self.heads[info.lhs];
        if info.rhs.last() != Some(&Symbol::Nonterminal(operand)) {
            return false;
        }
        let is_operator = |item: Item| {
            let info = &grammar.items[item];
            info.dot == 1
                && self.heads[info.lhs] == operand
                && grammar.split(item).0[0] == Symbol::Nonterminal(operand)
                && info.next.is_some_and(|next| !grammar.is_nullable(next))
        };
        match (removal.loser, removal.winners.first()) {
            (Action::Shift(_), _) => {
                let finished = grammar.last_item(removal.production);
                let mut kernel = automaton.states[removal.state].kernel.iter();
                removal
                    .winners
                    .contains(&Action::Reduce(removal.production))
                    && kernel.all(|&item| item == finished || is_operator(item))
            }
            (_, Some(Action::Shift(_))) => {
                let followers = self.other_followers.entry(operand);
                let followers =
                    followers.or_insert_with(|| grammar.follow_sets_without(is_operator));
                !followers[info.lhs].has(removal.terminal)
            }
            _ => false,
        }
    }
}
