//! Builds a DFA over letters from the NFA, by the subset construction.
//!
//! Normally a regex matches every text that it can, and the lexer takes the longest match. A regex
//! with a lazy repetition must stop early instead. For such a regex, a DFA state keeps its NFA
//! nodes in order of preference, and drops the nodes that come after a match in the same
//! [`Scope`](super::nfa::Scope). The last match in a scope is then the one that the `regex` crate
//! would find.

use super::alphabet::{Alphabet, Letter};
use super::nfa::{Nfa, Node, NodeId};
use super::regex::{Regex, Sets};
use lr_grammar::intern::Interner;
use lr_grammar::limits::{self, Budget};
use lr_grammar::sort;
use lr_tables::LexState;

/// The transitions of one state, indexed by letter.
pub type Row = Vec<Option<LexState>>;

/// A DFA that runs several regexes at once. It has no dead state.
pub struct Dfa {
    pub alphabet: Alphabet,
    /// One start state for each of the lists that [`Dfa::build`] was given.
    pub starts: Vec<LexState>,
    /// The transitions of each state. States are numbered in breadth-first order, so an earlier
    /// state is reached by a text that is no longer.
    pub rows: Vec<Row>,
    /// For each state, the indices of the regexes that match there, in ascending order.
    pub matches: Vec<Vec<usize>>,
    /// For each state but the start states, the last transition on a shortest path to it.
    arrivals: Vec<Option<(LexState, Letter)>>,
}

/// The construction exceeded a limit. This holds the index of the regex that most likely caused it.
pub struct LimitExceeded(pub usize);

impl LimitExceeded {
    /// Blames the largest of `regexes`.
    pub fn largest(regexes: &[Regex]) -> Self {
        Self(
            (0..regexes.len())
                .max_by_key(|&it| regexes[it].size())
                .unwrap_or(0),
        )
    }
}

/// The state of the subset construction. Its methods return `None` when a limit is exceeded.
struct Subsets {
    nfa: Nfa,
    /// For each regex, whether it has a lazy repetition.
    lazy: Vec<bool>,
    /// The NFA nodes of each DFA state that has been found.
    states: Interner<Vec<NodeId>>,
    /// For each NFA node, the number of the last closure that reached it.
    visits: Vec<usize>,
    /// The number of closures that have been computed.
    closures: usize,
    budget: Budget,
}

impl Subsets {
    /// Returns the DFA state for the ε-closure of `seeds`, which are in order of preference.
    fn closure(&mut self, seeds: &[NodeId], is_start: bool) -> Option<LexState> {
        self.closures += 1;
        let owners = &self.nfa.owners;
        let mut nodes = Vec::new();
        let mut finished = Vec::new();
        let mut pending: Vec<_> = seeds.iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            self.budget.spend(4)?;
            let scope = self.nfa.scopes[node];
            if self.visits[node] == self.closures || scope.is_some_and(|it| finished.contains(&it))
            {
                continue;
            }
            self.visits[node] = self.closures;
            match self.nfa.nodes[node] {
                Node::Split(first, second) => pending.extend([second, first]),
                Node::ReadNotFirst(..) if is_start => {}
                Node::Read(..) | Node::ReadNotFirst(..) => nodes.push(node),
                Node::Match => {
                    nodes.push(node);
                    finished.extend(scope);
                }
            }
        }
        // The order of nodes matters only in a lazy regex. Sorting the others makes equal sets the
        // same state.
        for own in nodes.chunk_by_mut(|&a, &b| owners[a] == owners[b]) {
            if !self.lazy[owners[own[0]]] {
                sort::ascending(own);
            }
        }
        let state = self.states.intern(nodes);
        (state < limits::LEXER_STATES).then_some(LexState::new(state))
    }

    /// Computes the transitions of a state. `seeds` is a buffer with an empty list for each letter,
    /// and is left that way.
    fn row(
        &mut self,
        state: LexState,
        alphabet: &Alphabet,
        seeds: &mut [Vec<NodeId>],
    ) -> Option<Row> {
        self.budget.spend(seeds.len())?;
        for &node in &self.states.values[state] {
            if let Node::Read(set, next) | Node::ReadNotFirst(set, next) = self.nfa.nodes[node] {
                self.budget.spend(alphabet.of_sets[set].len())?;
                for letter in &alphabet.of_sets[set] {
                    seeds[letter.index()].push(next);
                }
            }
        }
        let mut row = vec![None; seeds.len()];
        // Consecutive letters often lead to the same nodes, as when all but one lead from the
        // middle of a keyword to an identifier. So the last closure is remembered.
        let mut last = (Vec::new(), None);
        for (target, seeds) in row.iter_mut().zip(seeds) {
            if seeds.is_empty() {
                continue;
            }
            if *seeds != last.0 {
                last.1 = Some(self.closure(seeds, false)?);
                std::mem::swap(seeds, &mut last.0);
            }
            *target = last.1;
            seeds.clear();
        }
        Some(row)
    }

    /// Blames the regex that has the most nodes in the newest state. If there is no state yet, it
    /// blames the largest.
    fn blame(&self, regexes: &[Regex]) -> LimitExceeded {
        let owners = &self.nfa.owners;
        let latest = self.states.values.last().map_or(&[][..], Vec::as_slice);
        let shares = latest.chunk_by(|&a, &b| owners[a] == owners[b]);
        let most = shares.max_by_key(|own| (own.len(), regexes[owners[own[0]]].size()));
        most.map_or_else(
            || LimitExceeded::largest(regexes),
            |own| LimitExceeded(owners[own[0]]),
        )
    }
}

impl Dfa {
    /// Builds a DFA with a start state for each of `lists`. A list holds, in ascending order, the
    /// indices of the regexes that are tried from that start state.
    pub fn build(
        regexes: &[Regex],
        lists: &[Vec<usize>],
        sets: &Sets,
        mut budget: Budget,
    ) -> Result<Self, LimitExceeded> {
        let size = regexes
            .iter()
            .map(Regex::size)
            .fold(0, usize::saturating_add);
        let alphabet = Alphabet::new(sets, &mut budget).filter(|_| size <= limits::PATTERN_SIZE);
        let alphabet = alphabet.ok_or_else(|| LimitExceeded::largest(regexes))?;
        let nfa = Nfa::new(regexes);
        let mut subsets = Subsets {
            lazy: regexes.iter().map(Regex::has_lazy).collect(),
            states: Interner::default(),
            visits: vec![0; nfa.nodes.len()],
            closures: 0,
            budget,
            nfa,
        };
        Self::explore(&mut subsets, lists, alphabet).ok_or_else(|| subsets.blame(regexes))
    }

    fn explore(subsets: &mut Subsets, lists: &[Vec<usize>], alphabet: Alphabet) -> Option<Self> {
        let mut starts = Vec::new();
        for list in lists {
            let seeds: Vec<_> = list.iter().map(|&it| subsets.nfa.starts[it]).collect();
            starts.push(subsets.closure(&seeds, true)?);
        }
        let mut arrivals = vec![None; subsets.states.values.len()];
        let mut seeds = vec![Vec::new(); alphabet.len()];
        let mut rows = Vec::new();
        while rows.len() < arrivals.len() {
            let state = LexState::new(rows.len());
            let row = subsets.row(state, &alphabet, &mut seeds)?;
            while arrivals.len() < subsets.states.values.len() {
                let new = Some(LexState::new(arrivals.len()));
                let letter = row.iter().position(|&target| target == new)?;
                arrivals.push(Some((state, Letter::new(letter))));
            }
            rows.push(row);
        }
        let Nfa { nodes, owners, .. } = &subsets.nfa;
        let matched = |state: &Vec<NodeId>| {
            let ends = state.iter().filter(|&&it| matches!(nodes[it], Node::Match));
            let mut regexes: Vec<_> = ends.map(|&it| owners[it]).collect();
            regexes.dedup();
            regexes
        };
        Some(Self {
            matches: subsets.states.values.iter().map(matched).collect(),
            alphabet,
            starts,
            rows,
            arrivals,
        })
    }

    /// Returns a shortest text that leads to `state`.
    pub fn text(&self, state: LexState) -> String {
        let steps = std::iter::successors(self.arrivals[state], |&(from, _)| self.arrivals[from]);
        let backwards: Vec<_> = steps.map(|(_, it)| self.alphabet.samples[it]).collect();
        backwards.into_iter().rev().collect()
    }

    /// Returns a shortest text that any regex matches.
    pub fn shortest_match(&self) -> Option<String> {
        let state = self.matches.iter().position(|it| !it.is_empty())?;
        Some(self.text(LexState::new(state)))
    }

    /// Returns the state that `text` leads to from `start`.
    pub fn walk(&self, start: LexState, text: &str) -> Option<LexState> {
        (text.chars()).try_fold(start, |state, it| {
            self.rows[state][self.alphabet.letter(it)]
        })
    }

    /// Returns whether the whole of `text` is a match from the first start state.
    pub fn matches(&self, text: &str) -> bool {
        (self.walk(self.starts[0], text)).is_some_and(|state| !self.matches[state].is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::translate;

    fn build(patterns: &[&str]) -> Result<Dfa, LimitExceeded> {
        let (regexes, sets) = translate(patterns);
        Dfa::build(
            &regexes,
            &[(0..regexes.len()).collect()],
            &sets,
            Budget(50_000),
        )
    }

    #[test]
    fn a_state_lists_every_regex_that_matches() {
        let dfa = build(&["[a-z]+", "if", "[0-9]+"]).ok().unwrap();
        let matches = |text| Some(&dfa.matches[dfa.walk(dfa.starts[0], text)?][..]);
        assert_eq!(matches("if"), Some(&[0, 1][..]));
        assert_eq!(matches("ifs"), Some(&[0][..]));
        assert_eq!(matches("i1"), None);
    }

    #[test]
    fn a_lazy_repetition_stops_only_its_own_alternative() {
        let dfa = build(&["<.*?>|<>>"]).ok().unwrap();
        assert!(dfa.matches("<a>") && dfa.matches("<>>"));
        assert!(!dfa.matches("<a>b>"));
    }

    #[test]
    fn a_choice_in_a_group_ends_where_its_lazy_alternative_does() {
        for pattern in [
            r"#(\[.*?\]|.*)",
            r"(?:#\[.*?\]|#.*)",
            r"x|#(?:\[.*?\]|.*)",
            r"(?:#\[.*?\]|#.*)|x",
        ] {
            let dfa = build(&[pattern]).ok().unwrap();
            assert!(dfa.matches("#[a]") && dfa.matches("# b"), "{pattern}");
            assert!(!dfa.matches("#[a] b"), "{pattern}");
        }
        let dfa = build(&[r"(?i)#\[.*?\]|#[a-z\[\] ]*"]).ok().unwrap();
        assert!(dfa.matches("#[a] B"));
    }

    #[test]
    fn the_regex_with_exponentially_many_states_is_blamed() {
        let result = build(&[
            "a_long_keyword_that_is_larger_than_the_next",
            "[xy]*x[xy]{20}",
        ]);
        assert!(matches!(result, Err(LimitExceeded(1))));
    }
}
