//! Finds, for each state, which `%message`s apply in it and where the search for others goes on.
//!
//! A message applies if reductions alone lead from the stack to a state that has its item. Which
//! reductions those are does not depend on the unexpected token: each counts if the parser makes it
//! for some lookahead. Reductions of empty symbols are followed here, so the running parser only
//! has to pop states and take gotos.

use crate::automaton::Closure;
use crate::table::Table;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, MessageSite, Symbol};
use lr_grammar::graph::transitive_closure;
use lr_grammar::index::{MessageId, Nonterminal, Production, State};
use lr_grammar::sort;
pub use lr_tables::{MessageStep, MessageTarget};

pub struct Messages {
    /// For each state of the table, the steps of the search.
    pub steps: Vec<Vec<MessageStep>>,
    /// For each state of the table, whether a default reduction would take a message off the stack
    /// before the parser has seen the token that it is about.
    pub needs_lookahead: Vec<bool>,
    /// For each message, its place in an order that decides between alternatives which begin at the
    /// same place. A message comes after those inside it, and otherwise where it was written.
    pub ranks: Vec<usize>,
    /// For each message, those whose alternatives can be a part of its own and begin where it does.
    inner: Vec<BitSet>,
}

impl Messages {
    /// Returns `None` if the grammar has no message.
    pub fn new(grammar: &Grammar, table: &Table) -> Option<Self> {
        if grammar.messages.is_empty() {
            return None;
        }
        let own = own_steps(grammar, table);
        let mut messages = Self {
            steps: follow_empty_reductions(table, &own),
            needs_lookahead: vec![false; own.len()],
            ranks: vec![0; grammar.messages.len()],
            inner: inner_messages(grammar),
        };
        messages.protect_from_default_reductions(grammar, table, &own);
        messages.put_in_order(grammar);
        Some(messages)
    }

    /// Returns whether `inner` is further inside than `outer`, given that both apply and that their
    /// alternatives begin at the same place.
    pub fn is_inside(&self, inner: MessageId, outer: MessageId) -> bool {
        self.inner[outer].contains(inner.index()) && !self.inner[inner].contains(outer.index())
    }

    /// Makes sure that no default reduction loses a message. That of a mid-rule action, or of
    /// another rule that is always empty, is still made at once, since it pops nothing and the
    /// search can look below its symbol.
    fn protect_from_default_reductions(
        &mut self,
        grammar: &Grammar,
        table: &Table,
        own: &[Vec<MessageStep>],
    ) {
        let is_message = |step: &MessageStep| matches!(step.target, MessageTarget::Message(_));
        let has_message = |&state: &State| own[state.index()].iter().any(is_message);
        let mut pending: Vec<_> = table.resolved.ids().filter(has_message).collect();
        let look_below = MessageStep {
            length: 1,
            target: MessageTarget::StateBelow,
        };
        while let Some(state) = pending.pop() {
            let Some(production) = table.default_reduction(grammar, state) else {
                continue;
            };
            let lhs = grammar.productions[production].lhs;
            match table.resolved.states[state].goto(lhs) {
                Some(next) if is_always_empty(grammar, Symbol::Nonterminal(lhs)) => {
                    if self.steps[next].last() != Some(&look_below) {
                        self.steps[next].push(look_below);
                        pending.push(next);
                    }
                }
                _ => self.needs_lookahead[state] = true,
            }
        }
    }

    /// Sorts the messages topologically, by a depth-first search.
    fn put_in_order(&mut self, grammar: &Grammar) {
        let mut written = Vec::from_iter(MessageId::up_to(grammar.messages.len()));
        sort::by_key(&mut written, |&message| grammar.messages[message].loc);
        let mut is_seen = vec![false; written.len()];
        let mut path: Vec<MessageId> = Vec::new();
        let mut rank = 0;
        while rank < written.len() {
            let comes_first = |&&next: &&MessageId| {
                !is_seen[next] && path.last().is_none_or(|&outer| self.is_inside(next, outer))
            };
            match written.iter().find(comes_first) {
                Some(&next) => {
                    is_seen[next] = true;
                    path.push(next);
                }
                None => {
                    let finished = path.pop().expect("an empty path can go on to any message");
                    self.ranks[finished] = rank;
                    rank += 1;
                }
            }
        }
    }
}

/// Returns whether a symbol has only one production, which is empty, as that of a mid-rule action.
fn is_always_empty(grammar: &Grammar, symbol: Symbol) -> bool {
    symbol.nonterminal().is_some_and(|lhs| {
        matches!(grammar.productions_of[lhs][..], [only] if grammar.productions[only].rhs.is_empty())
    })
}

/// Returns, for each state, the steps for the messages of its own items and for its own reductions.
fn own_steps(grammar: &Grammar, table: &Table) -> Vec<Vec<MessageStep>> {
    let goto = |production: Production| MessageStep {
        length: grammar.productions[production].rhs.len(),
        target: MessageTarget::Goto(grammar.productions[production].lhs),
    };
    let mut closure = Closure::new(grammar);
    let mut all = Vec::new();
    for state in &table.resolved.states {
        let mut steps = Vec::new();
        for &item in closure.of(&state.kernel) {
            let item = &grammar.items[item];
            let production = &grammar.productions[item.production];
            for site in production.messages.iter().filter(|it| it.dot == item.dot) {
                let read = &production.rhs[site.start..site.dot];
                let has_begun = read.iter().any(|&it| !is_always_empty(grammar, it));
                steps.push(MessageStep {
                    length: if has_begun { read.len() } else { 0 },
                    target: MessageTarget::Message(site.message),
                });
            }
        }
        for (production, lookaheads) in &state.reductions {
            if !lookaheads.is_empty() && !grammar.accepts(*production) {
                steps.push(goto(*production));
            }
        }
        all.push(steps);
    }
    for (state, _, cell) in table.deferred_conflicts() {
        let reductions = cell.reductions.into_iter();
        all[state].extend(reductions.filter(|&it| !grammar.accepts(it)).map(goto));
    }
    all.into_iter().map(sort::distinct).collect()
}

/// Replaces each reduction of no symbols by the steps of the state that it leads to.
fn follow_empty_reductions(table: &Table, own: &[Vec<MessageStep>]) -> Vec<Vec<MessageStep>> {
    let mut all = vec![Vec::new(); own.len()];
    // With the hidden left recursion that GLR allows, a state can lead to itself. Otherwise it
    // mostly leads to later states, so going backwards reaches the fixed point in a few passes.
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for state in State::up_to(own.len()).rev() {
            let steps = steps_after_empty_reductions(table, state, &own[state.index()], &all);
            has_grown |= steps.len() > all[state].len();
            all[state] = steps;
        }
    }
    all
}

/// Returns the steps of one state, given the steps that are `known` so far for all states.
fn steps_after_empty_reductions(
    table: &Table,
    state: State,
    own: &[MessageStep],
    known: &[Vec<MessageStep>],
) -> Vec<MessageStep> {
    let (mut steps, mut pending) = (Vec::new(), own.to_vec());
    let mut reduced = Vec::new();
    while let Some(step) = pending.pop() {
        let (0, MessageTarget::Goto(lhs)) = (step.length, step.target) else {
            steps.push(step);
            continue;
        };
        if !reduced.contains(&lhs)
            && let Some(next) = table.resolved.states[state].goto(lhs)
        {
            reduced.push(lhs);
            pending.extend(known[next.index()].iter().map(|&step| MessageStep {
                length: step.length.saturating_sub(1),
                ..step
            }));
        }
    }
    sort::distinct(steps)
}

/// Computes [`Messages::inner`].
fn inner_messages(grammar: &Grammar) -> Vec<BitSet> {
    let count = grammar.messages.len();
    let is_nullable = |symbols: &[Symbol]| symbols.iter().all(|&it| grammar.is_nullable(it));
    let mut edges =
        Vec::from_iter(Nonterminal::up_to(grammar.nonterminals.len()).map(|it| vec![it.0]));
    for production in &grammar.productions {
        let leading = grammar.leading(&production.rhs).iter();
        edges[production.lhs].extend(leading.filter_map(|it| Some(it.nonterminal()?.0)));
    }
    let left_corners = transitive_closure(&edges);

    // For each nonterminal, the messages whose alternatives can begin where it begins.
    let mut at_start_of = vec![BitSet::new(count); edges.len()];
    // For each message, the nonterminals that can span all that its alternative has read.
    let mut spanning = vec![BitSet::new(edges.len()); count];
    for production in &grammar.productions {
        for &MessageSite {
            message,
            start,
            dot,
        } in &production.messages
        {
            let rhs = &production.rhs;
            if is_nullable(&rhs[..start]) {
                at_start_of[production.lhs].insert(message.index());
            }
            for (at, symbol) in (start..).zip(grammar.leading(&rhs[start..])) {
                if let Symbol::Nonterminal(nonterminal) = *symbol
                    && is_nullable(rhs.get(at + 1..dot).unwrap_or_default())
                {
                    spanning[message].union(&left_corners[nonterminal]);
                }
            }
        }
    }
    let mut all = Vec::new();
    for (info, nonterminals) in grammar.messages.iter().zip(&spanning) {
        let mut inner = BitSet::of(count, info.inlined.iter().map(|it| it.index()));
        for nonterminal in nonterminals.iter() {
            inner.union(&at_start_of[nonterminal]);
        }
        all.push(inner);
    }
    all
}
