//! Computes the shortest sentence that each nonterminal derives, and the shortest context in which
//! it occurs.
//!
//! Together they bound from below the length of any sentence that contains a given form, which lets
//! the search try the shortest first. Both are computed by relaxation with a worklist.

use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Production, Terminal};

/// Sentences of this many tokens or more are not searched for. `error` and the end of input count
/// as this many, because no input contains them.
pub const TOO_LONG: usize = 1_000;

pub struct Lengths<'a> {
    grammar: &'a Grammar,
    /// For each nonterminal, the length of the shortest sentence that it derives.
    inside: Vec<usize>,
    /// For each nonterminal, the first production of that shortest derivation.
    shortest: Vec<Option<Production>>,
    /// For each nonterminal, the fewest tokens that a whole sentence has around it.
    pub outside: Vec<usize>,
}

impl<'a> Lengths<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let mut lengths = Self {
            grammar,
            inside: vec![TOO_LONG; count],
            shortest: vec![None; count],
            outside: vec![TOO_LONG; count],
        };
        lengths.fill_inside();
        lengths.fill_outside();
        lengths
    }

    fn fill_inside(&mut self) {
        let productions = &self.grammar.productions;
        let mut users = vec![Vec::new(); self.inside.len()];
        for (id, info) in Production::up_to(productions.len()).zip(productions) {
            for used in info.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[used].push(id);
            }
        }
        let mut pending: Vec<_> = Production::up_to(productions.len()).collect();
        while let Some(id) = pending.pop() {
            let info = &productions[id];
            let length = self.of(&info.rhs);
            if length < self.inside[info.lhs] {
                self.inside[info.lhs] = length;
                self.shortest[info.lhs] = Some(id);
                pending.extend(&users[info.lhs]);
            }
        }
    }

    fn fill_outside(&mut self) {
        self.outside[Grammar::ACCEPT] = 0;
        let mut pending = std::collections::VecDeque::from([Grammar::ACCEPT]);
        while let Some(lhs) = pending.pop_front() {
            for &production in &self.grammar.productions_of[lhs] {
                let rhs = &self.grammar.productions[production].rhs;
                let whole = self.outside[lhs] + self.of(rhs);
                for used in rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                    let around = whole - self.inside[used];
                    if around < self.outside[used] {
                        self.outside[used] = around;
                        pending.push_back(used);
                    }
                }
            }
        }
    }

    /// Returns the length of the shortest sentence that these symbols derive.
    pub fn of(&self, symbols: &[Symbol]) -> usize {
        let end = self.grammar.end();
        let mut length = 0;
        for symbol in symbols {
            length += match *symbol {
                Symbol::Nonterminal(nonterminal) => self.inside[nonterminal.index()],
                Symbol::Terminal(terminal) if terminal.0 < end.0 => 1,
                Symbol::Terminal(_) => TOO_LONG,
            };
        }
        length
    }

    /// Returns the shortest sentence that `form` derives. Its length must be less than
    /// [`TOO_LONG`].
    pub fn sentence(&self, form: &[Symbol]) -> Vec<Terminal> {
        let mut sentence = Vec::new();
        let mut pending: Vec<_> = form.iter().rev().collect();
        while let Some(symbol) = pending.pop() {
            match *symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                // A derivation of the empty string can be exponentially large, so it is not
                // expanded.
                Symbol::Nonterminal(empty) if self.inside[empty] == 0 => {}
                Symbol::Nonterminal(lhs) => {
                    let production = self.shortest[lhs].expect("it is not too long");
                    pending.extend(self.grammar.productions[production].rhs.iter().rev());
                }
            }
        }
        sentence
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::compile;

    #[test]
    fn the_shortest_sentence_avoids_the_error_token() {
        let (_, compiled) =
            compile(r#"s : "(" t ")" ; t : error | "a" "b" "c" | "a" "b" | t "a" ;"#);
        let grammar = &compiled.grammar;
        let lengths = Lengths::new(grammar);
        let sentence = lengths.sentence(&[Symbol::Nonterminal(grammar.starts[0])]);
        assert_eq!(
            String::from_iter(sentence.iter().map(|&it| grammar.word(it))),
            "(ab)"
        );
        assert_eq!(lengths.outside, [0, 0, 2]);
    }
}
