//! Proves without a search that resolving a conflict between operators loses no sentence.
//!
//! Suppose that reducing by `e : α e` conflicts with shifting in `e : e • t β`. Then `(α e) t β`
//! and `α (e t β)` are both an `e`, and each tree is a rotation of the other. Whichever action
//! wins, the same input is accepted. A sentence can be lost only if the `e` or the `t` has some
//! other use at that point, and that is what this module rules out.

use super::removed::RemovedAction;
use lr_automata::automaton::Automaton;
use lr_automata::table::Action;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal};
use std::collections::HashMap;

pub struct Rotations<'a> {
    grammar: &'a Grammar,
    /// For each nonterminal, the one that it is always reduced to by unit productions, because it
    /// has no other use. For most, that is the nonterminal itself.
    heads: Vec<Nonterminal>,
    /// For each operand nonterminal, the FOLLOW sets without the tokens that its operators
    /// contribute.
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

    /// Returns whether all input that the removed action could parse can also be parsed by a
    /// winning action, with the operators grouped the other way.
    pub fn is_harmless(&mut self, automaton: &Automaton, removal: &RemovedAction) -> bool {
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
