//! Textbook algorithms that the tests use as oracles.
//!
//! They are written as plainly as possible, with no regard for speed, and share no code with the
//! algorithms that they check.

use lr_generator::grammar::{Grammar, Symbol};
use lr_generator::index::{State, Terminal};
use lr_generator::table::{Action, Table};
use std::collections::{BTreeMap, BTreeSet};

/// A string of terminals.
pub type Word = Vec<Terminal>;
/// An LR(k) item: the index of a production, the position of the dot, and a lookahead.
pub type Item = (usize, usize, Word);

/// Knuth's canonical LR(k) automaton.
pub struct Canonical {
    pub states: Vec<BTreeSet<Item>>,
    pub transitions: BTreeMap<(usize, Symbol), usize>,
    pub has_conflict: bool,
}

/// Returns FIRST_k of `symbols` followed by `after`. `sets` has FIRST_k of each nonterminal.
fn first(
    sets: &[BTreeSet<Word>],
    symbols: &[Symbol],
    after: &[Terminal],
    k: usize,
) -> BTreeSet<Word> {
    let cut = |a: &[Terminal], b: &[Terminal]| a.iter().chain(b).copied().take(k).collect::<Word>();
    symbols
        .iter()
        .rev()
        .fold(BTreeSet::from([after.to_vec()]), |rests, symbol| {
            let heads = match symbol {
                Symbol::Terminal(terminal) => &BTreeSet::from([vec![*terminal]]),
                Symbol::Nonterminal(nonterminal) => &sets[nonterminal.index()],
            };
            heads
                .iter()
                .flat_map(|head| rests.iter().map(|rest| cut(head, rest)))
                .collect()
        })
}

impl Canonical {
    pub fn new(grammar: &Grammar, k: usize) -> Self {
        let productions = &grammar.productions;
        let mut sets = vec![BTreeSet::new(); grammar.nonterminals.len()];
        loop {
            let before = sets.clone();
            for p in productions {
                sets[p.lhs].extend(first(&before, &p.rhs, &[], k));
            }
            if sets == before {
                break;
            }
        }
        let closure = |mut pending: Vec<Item>| {
            let mut items = BTreeSet::new();
            while let Some((production, dot, ahead)) = pending.pop() {
                if items.insert((production, dot, ahead.clone()))
                    && let [Symbol::Nonterminal(next), rest @ ..] =
                        &productions[production].rhs[dot..]
                {
                    for word in first(&sets, rest, &ahead, k) {
                        pending.extend(
                            (0..productions.len())
                                .filter(|&p| productions[p].lhs == *next)
                                .map(|p| (p, 0, word.clone())),
                        );
                    }
                }
            }
            items
        };
        let mut states = vec![closure(vec![(0, 0, vec![grammar.end()])])];
        let mut transitions = BTreeMap::new();
        let mut has_conflict = false;
        let mut at = 0;
        while let Some(state) = states.get(at).cloned() {
            let mut kernels = BTreeMap::<_, Vec<_>>::new();
            let mut actions = BTreeMap::new();
            for (production, dot, ahead) in state {
                let rest = &productions[production].rhs[dot..];
                if !matches!(rest.first(), Some(Symbol::Nonterminal(_))) {
                    let action = rest.is_empty().then_some(production);
                    for word in first(&sets, rest, &ahead, k) {
                        has_conflict |= *actions.entry(word).or_insert(action) != action;
                    }
                }
                if let Some(&next) = rest.first() {
                    kernels
                        .entry(next)
                        .or_default()
                        .push((production, dot + 1, ahead));
                }
            }
            for (symbol, kernel) in kernels {
                let next = closure(kernel);
                let number = states
                    .iter()
                    .position(|known| *known == next)
                    .unwrap_or(states.len());
                if number == states.len() {
                    states.push(next);
                }
                transitions.insert((at, symbol), number);
            }
            at += 1;
        }
        Self {
            states,
            transitions,
            has_conflict,
        }
    }
}

/// The result of a parse. An error has the index of the first token that cannot continue a
/// sentence, and the terminals that could have stood there.
pub type Verdict = Result<(), (usize, Vec<Terminal>)>;

/// Recognises `input` with Earley's algorithm.
pub fn earley(grammar: &Grammar, input: &[Terminal]) -> Verdict {
    let productions = &grammar.productions;
    let next = |&(production, dot, _): &(usize, usize, usize)| {
        productions[production].rhs.get(dot).copied()
    };
    let mut chart = vec![BTreeSet::from([(0, 0, 0)])];
    for (at, &terminal) in input.iter().chain([&grammar.end()]).enumerate() {
        loop {
            let before = chart[at].clone();
            for item in &before {
                let found: Vec<_> = match next(item) {
                    Some(Symbol::Nonterminal(nonterminal)) => (0..productions.len())
                        .filter(|&p| productions[p].lhs == nonterminal)
                        .map(|p| (p, 0, at))
                        .collect(),
                    Some(Symbol::Terminal(_)) => Vec::new(),
                    None => {
                        let waiting = chart[item.2].iter().filter(|outer| {
                            next(outer) == Some(Symbol::Nonterminal(productions[item.0].lhs))
                        });
                        waiting
                            .map(|&(production, dot, origin)| (production, dot + 1, origin))
                            .collect()
                    }
                };
                chart[at].extend(found);
            }
            if chart[at] == before {
                break;
            }
        }
        let scanning = |terminal| {
            chart[at]
                .iter()
                .filter(move |item| next(item) == Some(Symbol::Terminal(terminal)))
        };
        let can_be_shifted = |&terminal: &Terminal| {
            if terminal == grammar.end() {
                chart[at].contains(&(0, 1, 0))
            } else {
                scanning(terminal).next().is_some()
            }
        };
        if !can_be_shifted(&terminal) {
            return Err((
                at,
                Terminal::up_to(grammar.end().index() + 1)
                    .filter(can_be_shifted)
                    .collect(),
            ));
        }
        chart.push(
            scanning(terminal)
                .map(|&(production, dot, origin)| (production, dot + 1, origin))
                .collect(),
        );
    }
    Ok(())
}

/// Runs the textbook's LR driver on a parse table that has not been optimised or encoded. Returns
/// the result, and the indices of the productions that were reduced.
pub fn drive(grammar: &Grammar, table: &Table, input: &[Terminal]) -> (Verdict, Vec<usize>) {
    let feed = |mut stack: Vec<State>, terminal, reduced: &mut Vec<usize>| loop {
        match table.action(grammar, stack[stack.len() - 1], terminal)? {
            Action::Shift(next) => return Some([stack, vec![next]].concat()),
            Action::Accept => return Some(stack),
            Action::Error => return None,
            Action::Reduce(production) => {
                reduced.push(production.index());
                stack.truncate(stack.len() - grammar.productions[production].rhs.len());
                stack.push(
                    table.resolved.states[stack[stack.len() - 1]]
                        .goto(grammar.productions[production].lhs)
                        .unwrap(),
                );
            }
        }
    };
    let mut stack = vec![State(0)];
    let mut reduced = Vec::new();
    for (at, &terminal) in input.iter().chain([&grammar.end()]).enumerate() {
        let Some(next) = feed(stack.clone(), terminal, &mut reduced) else {
            let can_be_shifted =
                |&terminal: &Terminal| feed(stack.clone(), terminal, &mut Vec::new()).is_some();
            return (
                Err((
                    at,
                    Terminal::up_to(grammar.end().index() + 1)
                        .filter(can_be_shifted)
                        .collect(),
                )),
                reduced,
            );
        };
        stack = next;
    }
    (Ok(()), reduced)
}

/// Returns every sentence of the grammar that has at most `length` tokens.
pub fn sentences(grammar: &Grammar, length: usize) -> BTreeSet<Word> {
    // For each nonterminal and each length, the strings of that length that it derives.
    let mut sets = vec![vec![BTreeSet::<Word>::new(); length + 1]; grammar.nonterminals.len()];
    for size in 0..=length {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for production in &grammar.productions {
                let mut words = BTreeSet::from([Word::new()]);
                for (symbol, left) in production.rhs.iter().zip((0..production.rhs.len()).rev()) {
                    let mut longer = BTreeSet::new();
                    for word in &words {
                        let room = size - word.len();
                        let tails: Vec<&[Terminal]> = match symbol {
                            Symbol::Terminal(_) if room == 0 => Vec::new(),
                            Symbol::Terminal(terminal) => vec![std::slice::from_ref(terminal)],
                            Symbol::Nonterminal(it) => {
                                let least = if left == 0 { room } else { 0 };
                                sets[*it][least..=room]
                                    .iter()
                                    .flatten()
                                    .map(|it| &it[..])
                                    .collect()
                            }
                        };
                        longer.extend(tails.into_iter().map(|tail| [word, tail].concat()));
                    }
                    words = longer;
                }
                for word in words.into_iter().filter(|word| word.len() == size) {
                    grew |= sets[production.lhs][size].insert(word);
                }
            }
        }
    }
    sets.swap_remove(0).into_iter().flatten().collect()
}

/// Returns whether the textbook's LR driver accepts `input`.
pub fn accepts(grammar: &Grammar, table: &Table, input: &[Terminal]) -> bool {
    drive(grammar, table, input).0.is_ok()
}

/// Counts the derivations of parts of an input, by trying every way to split them among the symbols
/// of a production. No nonterminal of the grammar may derive itself.
pub struct Counter<'a> {
    grammar: &'a Grammar,
    input: &'a [Terminal],
    known: BTreeMap<(Symbol, usize, usize), u64>,
}

impl<'a> Counter<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a [Terminal]) -> Self {
        Self {
            grammar,
            input,
            known: BTreeMap::new(),
        }
    }

    /// Returns the number of ways in which `symbol` derives `input[start..end]`, modulo 2⁶⁴.
    pub fn symbol(&mut self, symbol: Symbol, start: usize, end: usize) -> u64 {
        let lhs = match symbol {
            Symbol::Terminal(terminal) => return (self.input[start..end] == [terminal]).into(),
            Symbol::Nonterminal(lhs) => lhs,
        };
        if let Some(&known) = self.known.get(&(symbol, start, end)) {
            return known;
        }
        let grammar = self.grammar;
        let counts = grammar.productions_of[lhs]
            .iter()
            .map(|&it| self.sequence(&grammar.productions[it].rhs, start, end));
        let count = counts.fold(0, u64::wrapping_add);
        self.known.insert((symbol, start, end), count);
        count
    }

    /// Returns the number of ways in which a sequence of symbols derives `input[start..end]`.
    fn sequence(&mut self, symbols: &[Symbol], start: usize, end: usize) -> u64 {
        let [first, rest @ ..] = symbols else {
            return (start == end).into();
        };
        let mut count = 0u64;
        // A split with an empty side is tried only if that side is nullable. Otherwise a recursive
        // rule would ask for the very count that is being computed.
        for split in start..=end {
            let can_be_empty =
                |symbols: &[Symbol]| symbols.iter().all(|&it| self.grammar.is_nullable(it));
            if (split > start || can_be_empty(&[*first])) && (split < end || can_be_empty(rest)) {
                let ways = self
                    .symbol(*first, start, split)
                    .wrapping_mul(self.sequence(rest, split, end));
                count = count.wrapping_add(ways);
            }
        }
        count
    }
}
