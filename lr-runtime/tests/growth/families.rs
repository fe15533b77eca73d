//! Families of sentences that grow in one way, found as in the pumping lemma.

use fastrand::Rng;
use lr_generator::grammar::{Grammar, Symbol};
use lr_generator::index::{Nonterminal, Terminal};

/// The sentences `prefix opening^n middle closing^n suffix`.
#[derive(Debug)]
pub struct Family {
    prefix: Vec<Terminal>,
    opening: Vec<Terminal>,
    middle: Vec<Terminal>,
    closing: Vec<Terminal>,
    suffix: Vec<Terminal>,
}

#[derive(Clone, Copy, Debug)]
pub enum Recursion {
    Left,
    Right,
    Nested,
}

/// Appends a shortest sentence of some symbols.
fn expand(grammar: &Grammar, symbols: &[Symbol], out: &mut Vec<Terminal>) {
    let shortest = grammar.derivations(true);
    let mut pending = Vec::from_iter(symbols.iter().rev());
    while let Some(&symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(terminal) => out.push(terminal),
            Symbol::Nonterminal(lhs) => {
                pending.extend(grammar.productions[shortest[lhs].unwrap()].rhs.iter().rev());
            }
        }
    }
}

impl Family {
    /// Returns a family that can be written as text, if one attempt finds it.
    pub fn random(grammar: &Grammar, rng: &mut Rng) -> Option<Self> {
        let has_no_error_token = |it: &Self| it.sentence(1).iter().all(|&it| it < grammar.end());
        Self::random_with_error_tokens(grammar, rng).filter(has_no_error_token)
    }

    /// Walks down a random derivation until a rule comes again. That may fail.
    pub fn random_with_error_tokens(grammar: &Grammar, rng: &mut Rng) -> Option<Self> {
        let (mut before, mut after) = (Vec::new(), Vec::<Symbol>::new());
        // Each rule on the way, with the number of symbols that were on either side of it.
        let mut path: Vec<(Nonterminal, usize, usize)> = Vec::new();
        let mut rule = grammar.starts[0];
        let (left, right) = loop {
            let earlier = path.iter().find(|it| it.0 == rule);
            if let Some(&(_, left, right)) = earlier.filter(|_| rng.u8(..4) > 0) {
                break (left, right);
            }
            path.push((rule, before.len(), after.len()));
            let rhs = &grammar.productions[*rng.choice(&grammar.productions_of[rule])?].rhs;
            let inner = (0..rhs.len()).filter(|&at| rhs[at].nonterminal().is_some());
            let at = rng.choice(Vec::from_iter(inner))?;
            before.extend(&rhs[..at]);
            after.splice(..0, rhs[at + 1..].iter().copied());
            rule = rhs[at].nonterminal()?;
        };
        let (closing, suffix) = after.split_at(after.len() - right);
        let parts = [
            &before[..left],
            &before[left..],
            &[Symbol::Nonterminal(rule)],
            closing,
            suffix,
        ];
        let [prefix, opening, middle, closing, suffix] = parts.map(|symbols| {
            let mut tokens = Vec::new();
            expand(grammar, symbols, &mut tokens);
            tokens
        });
        let family = Self {
            prefix,
            opening,
            middle,
            closing,
            suffix,
        };
        (1..=6).contains(&family.period()).then_some(family)
    }

    /// The number of tokens that each repetition adds.
    pub fn period(&self) -> usize {
        self.opening.len() + self.closing.len()
    }

    pub fn recursion(&self) -> Recursion {
        match (self.opening.is_empty(), self.closing.is_empty()) {
            (true, _) => Recursion::Left,
            (_, true) => Recursion::Right,
            _ => Recursion::Nested,
        }
    }

    pub fn sentence(&self, repetitions: usize) -> Vec<Terminal> {
        let (opening, closing) = (
            self.opening.repeat(repetitions),
            self.closing.repeat(repetitions),
        );
        [&self.prefix, &opening, &self.middle, &closing, &self.suffix]
            .map(Vec::as_slice)
            .concat()
    }
}
