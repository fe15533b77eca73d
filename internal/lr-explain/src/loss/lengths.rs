//! The fewest tokens that a nonterminal derives, and that a sentence has around it.

use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Production, Terminal};

/// No sentence this long is looked for. `error` and the end of input, which nobody can type, count
/// as so many.
pub const TOO_LONG: usize = 1_000;

pub struct Lengths<'a> {
    grammar: &'a Grammar,
    inside: Vec<usize>,
    shortest: Vec<Option<Production>>,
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

    /// The shortest sentence of a form that is not [`TOO_LONG`].
    pub fn sentence(&self, form: &[Symbol]) -> Vec<Terminal> {
        let mut sentence = Vec::new();
        let mut pending: Vec<_> = form.iter().rev().collect();
        while let Some(symbol) = pending.pop() {
            match *symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                // The derivation of nothing may be very large.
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
