//! Searches for a unifying counterexample, which is one sentential form with two derivations. It
//! follows Chinawat Isradisaikul and Andrew C. Myers, "Finding Counterexamples from Parsing
//! Conflicts", 2015.
//!
//! Two derivations grow from the two items in conflict. Each has a root, some symbols before the
//! dot, and some symbols after it that the other has not matched yet. A step matches the next
//! symbol of both, expands the next symbol of one, or wraps a finished one in an enclosing item.
//! The search is A*, and its cost is mainly the length of the form.
//!
//! Every step applies a production, so both remain valid derivations. They share the symbols before
//! the dot, and the sets of states that are kept with those symbols ensure that the parser can
//! really have read them. The two began with different actions, so once they have the same root
//! over the same symbols, the grammar is ambiguous. Ambiguity is undecidable, so the search has a
//! budget, and finding nothing proves nothing.

use super::derivation::{Builder, Derivation};
use super::explainer::Explainer;
use super::suffixes::{SuffixId, Suffixes};
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{First, Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal, Production, State, Terminal};
use lr_grammar::intern::{Interner, QuickMap};
use lr_grammar::limits::{self, Budget};
use lr_grammar::sort;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// The cost of adding a symbol to the form. Applying a production costs 1.
const SYMBOL: u32 = 16;

lr_tables::indices! {

    /// The number of an interned set of states.
    SetId;
    /// The number of an interned [`Overhang`].
    OverhangId;
}

const NO_OVERHANG: OverhangId = OverhangId(0);

/// A configuration of the search. Each array has one element for each of the two derivations.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Config {
    roots: [Nonterminal; 2],
    /// The symbols after the dot that have not been matched yet.
    suffixes: [SuffixId; 2],
    /// The states that the parser may be in at the start of each derivation.
    sets: [SetId; 2],
    /// The symbols before the dot that only one of the derivations covers so far.
    overhang: OverhangId,
    /// The index of the derivation that covers the overhang.
    leader: usize,
    /// Whether the conflict's terminal has been matched.
    matched: bool,
}

// This packs two fields into each word, because the derived hash takes much of the search's time in
// an unoptimised build.
impl Hash for Config {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64((self.roots[0].0 as u64) << 32 | self.roots[1].0 as u64);
        hasher.write_u64((self.suffixes[0].0 as u64) << 32 | self.suffixes[1].0 as u64);
        hasher.write_u64((self.sets[0].0 as u64) << 32 | self.sets[1].0 as u64);
        hasher.write_u64((self.overhang.0 as u64) << 32 | self.matched as u64);
    }
}

#[derive(Clone, Copy)]
struct Node {
    config: Config,
    cost: u32,
    parent: usize,
    /// The step that led here from the parent.
    step: Step,
    /// Whether a cheaper path to the same configuration has been found since this node was queued.
    is_superseded: bool,
}

/// A step of the search. A `usize` says which of the two derivations it applies to.
#[derive(Clone, Copy)]
enum Step {
    Begin(Item),
    Match,
    Expand(usize, Production),
    Wrap(usize, Item),
    WrapBoth(Item),
}

/// The items that have a given nonterminal after the dot in some set of states. Each comes with the
/// subset of those states that contain it.
type Outers = Rc<[(Item, SetId)]>;
/// The symbols by which one derivation extends further left than the other, from right to left.
/// Each comes with the states that the parser may be in before it.
type Overhang = Rc<[(Symbol, SetId)]>;

struct UnifyingSearch<'a> {
    explainer: &'a Explainer<'a>,
    grammar: &'a Grammar,
    terminal: Terminal,
    suffixes: Suffixes<'a>,
    sets: Interner<Rc<[State]>>,
    overhangs: Interner<Overhang>,
    /// A cache of the predecessors of each set of states.
    predecessors_of: QuickMap<SetId, SetId>,
    outers: QuickMap<(SetId, Nonterminal), Outers>,
    /// The cheapest node of each configuration.
    cheapest: QuickMap<Config, usize>,
    nodes: Vec<Node>,
    /// The open nodes, as the estimated total cost, the estimated remaining cost, and the node's
    /// index.
    queue: BinaryHeap<Reverse<(u32, u32, u32)>>,
    budget: Budget,
}

/// Searches for a form that has one derivation through the complete item `reduce`, and another
/// through one of `competing_items`, when the parser is in `state` and `terminal` is next.
pub fn search(
    explainer: &Explainer,
    state: State,
    terminal: Terminal,
    reduce: Item,
    competing_items: &[Item],
) -> Option<[Derivation; 2]> {
    let grammar = explainer.grammar;
    let left = explainer.proof_steps_left.get();
    // One search gets at most half of what is left, so that a few hard conflicts do not starve all
    // the later ones.
    let steps = (left / 2).clamp(limits::LEAST_PROOF_STEPS, limits::PROOF_STEPS);
    let mut search = UnifyingSearch {
        explainer,
        grammar,
        terminal,
        suffixes: Suffixes::new(grammar),
        sets: Interner::default(),
        overhangs: Interner::default(),
        predecessors_of: QuickMap::default(),
        outers: QuickMap::default(),
        cheapest: QuickMap::default(),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        budget: Budget(steps),
    };
    let set = SetId::new(search.sets.intern(Rc::new([state])));
    let overhang = OverhangId::new(search.overhangs.intern(Rc::new([])));
    let origin = Config {
        roots: [Grammar::ACCEPT; 2],
        suffixes: [SuffixId::EMPTY; 2],
        sets: [set; 2],
        overhang,
        leader: 0,
        matched: false,
    };
    let (half, cost) = search.enclose(origin, 0, reduce, reduce, set)?;
    for &other_action in competing_items {
        if let Some((config, more)) = search.enclose(half, 1, other_action, other_action, set) {
            search.enqueue(config, cost + more, 0, Step::Begin(other_action));
        }
    }
    let goal = search.run();
    let spent = steps - search.budget.0;
    explainer.proof_steps_left.set(left.saturating_sub(spent));
    Some(search.build_derivations(goal?, reduce))
}

impl UnifyingSearch<'_> {
    fn run(&mut self) -> Option<usize> {
        while let Some(Reverse((_, _, node))) = self.queue.pop() {
            let node = node as usize;
            let Node {
                config,
                cost,
                is_superseded,
                ..
            } = self.nodes[node];
            if is_superseded {
                continue;
            }
            self.budget.spend(1)?;
            let heads = [
                self.suffixes.list[config.suffixes[0]].head,
                self.suffixes.list[config.suffixes[1]].head,
            ];
            let merged = config.overhang == NO_OVERHANG && config.roots[0] == config.roots[1];
            match heads {
                [None, None] if merged && config.matched => return Some(node),
                // The derivations have unified, but the form must grow until it shows the
                // conflict's terminal.
                [None, None] if merged => self.wrap_both(node),
                // The derivation that begins further right must grow. If both begin at the same
                // place, the last arm lets either grow.
                [None, None] if config.overhang != NO_OVERHANG => {
                    self.wrap(node, 1 - config.leader)
                }
                [Some(a), Some(b)]
                    if a == b && (config.matched || a == Symbol::Terminal(self.terminal)) =>
                {
                    let suffixes = config.suffixes.map(|suffix| self.suffixes.advance(suffix));
                    let matched = Config {
                        suffixes,
                        matched: true,
                        ..config
                    };
                    self.enqueue(matched, cost + SYMBOL, node, Step::Match);
                    self.expand(node, 0, 2 * SYMBOL);
                }
                [Some(a), Some(b)] if a == b => self.expand(node, 0, 0),
                _ => {
                    for side in 0..2 {
                        match heads[side] {
                            None => self.wrap(node, side),
                            // The other derivation is finished, so this one can match it only by
                            // deriving nothing more.
                            Some(_) if heads[1 - side].is_none() => {
                                self.expand_to_empty(node, side)
                            }
                            Some(_) => self.expand(node, side, 0),
                        }
                    }
                }
            }
        }
        None
    }

    /// Returns whether both derivations can still continue with the same terminal.
    fn agree(&self, config: &Config) -> bool {
        let a = &self.suffixes.list[config.suffixes[0]];
        let b = &self.suffixes.list[config.suffixes[1]];
        let follow = |side: usize| &self.explainer.follow[config.roots[side]];
        if !config.matched {
            let terminal = self.terminal;
            return (a.first.has(terminal) || (a.non_nullable == 0 && follow(0).has(terminal)))
                && (b.first.has(terminal) || (b.non_nullable == 0 && follow(1).has(terminal)));
        }
        a.first.intersects(&b.first)
            || (a.non_nullable == 0 && (b.non_nullable == 0 || follow(0).intersects(&b.first)))
            || (b.non_nullable == 0 && follow(1).intersects(&a.first))
    }

    /// Queues a configuration, unless it is hopeless or has been reached more cheaply.
    fn enqueue(&mut self, config: Config, cost: u32, parent: usize, step: Step) {
        self.budget.spend(1);
        if !self.agree(&config) {
            return;
        }
        let node = self.nodes.len();
        let cheapest = self.cheapest.entry(config).or_insert(node);
        if *cheapest != node {
            let known = &mut self.nodes[*cheapest];
            if known.cost <= cost {
                return;
            }
            known.is_superseded = true;
            *cheapest = node;
        }
        let a = &self.suffixes.list[config.suffixes[0]];
        let b = &self.suffixes.list[config.suffixes[1]];
        let left = a.non_nullable.max(b.non_nullable) * SYMBOL;
        self.queue.push(Reverse((cost + left, left, node as u32)));
        self.nodes.push(Node {
            config,
            cost,
            parent,
            step,
            is_superseded: false,
        });
    }

    fn expand_by(&mut self, node: usize, side: usize, production: Production, extra: u32) {
        let Node {
            mut config, cost, ..
        } = self.nodes[node];
        (self.budget).spend_on_list(self.grammar.productions[production].rhs.len());
        let below = self.suffixes.advance(config.suffixes[side]);
        config.suffixes[side] = self
            .suffixes
            .push(self.grammar.first_items[production], below);
        self.enqueue(
            config,
            cost + 1 + extra,
            node,
            Step::Expand(side, production),
        );
    }

    /// Expands the next symbol of one derivation by each production that could match the other.
    /// `extra` is added to the cost.
    fn expand(&mut self, node: usize, side: usize, extra: u32) {
        let grammar = self.grammar;
        let config = self.nodes[node].config;
        let Some(Symbol::Nonterminal(nonterminal)) = self.suffixes.list[config.suffixes[side]].head
        else {
            return;
        };
        let productions = &grammar.productions_of[nonterminal];
        self.budget.spend_on_list(productions.len());
        for &production in productions {
            let First {
                terminals: first,
                nullable,
            } = &grammar.rest[grammar.first_items[production]];
            let other = &self.suffixes.list[config.suffixes[1 - side]];
            let can_match = if config.matched {
                other.non_nullable == 0 || first.intersects(&other.first)
            } else {
                first.has(self.terminal)
            };
            if can_match || *nullable {
                self.expand_by(node, side, production, extra);
            }
        }
    }

    /// Expands the next symbol of one derivation towards the empty string, if all that remains is
    /// nullable.
    fn expand_to_empty(&mut self, node: usize, side: usize) {
        let suffix = self.nodes[node].config.suffixes[side];
        if let Some(Symbol::Nonterminal(nonterminal)) = self.suffixes.list[suffix].head
            && let Some(production) = self.explainer.empty[nonterminal]
                .filter(|_| self.suffixes.list[suffix].non_nullable == 0)
        {
            self.expand_by(node, side, production, 0);
        }
    }

    fn wrap(&mut self, node: usize, side: usize) {
        let Node { config, cost, .. } = self.nodes[node];
        for &(outer, set) in self.outers(config.sets[side], config.roots[side]).iter() {
            if let Some((config, more)) = self.enclose(config, side, outer, outer.advanced(), set) {
                self.enqueue(config, cost + more, node, Step::Wrap(side, outer));
            }
        }
    }

    fn wrap_both(&mut self, node: usize) {
        let Node { config, cost, .. } = self.nodes[node];
        for &(outer, set) in self.outers(config.sets[0], config.roots[0]).iter() {
            if let Some((half, more)) = self.enclose(config, 0, outer, outer.advanced(), set) {
                let both = Config {
                    roots: [half.roots[0]; 2],
                    suffixes: [half.suffixes[0]; 2],
                    sets: [half.sets[0]; 2],
                    ..config
                };
                self.enqueue(both, cost + more + 1, node, Step::WrapBoth(outer));
            }
        }
    }

    /// Makes `item` the root of the derivation `side`, and returns the new configuration with the
    /// cost of the step. `set` has the states that contain the item, and the symbols after the dot
    /// of `suffix` remain to be matched. Returns `None` if the symbols before the dot contradict
    /// the other derivation.
    fn enclose(
        &mut self,
        mut config: Config,
        side: usize,
        item: Item,
        suffix: Item,
        mut set: SetId,
    ) -> Option<(Config, u32)> {
        let before = self.grammar.split(item).0;
        let mut cost = 1;
        let lagging = config.leader != side;
        if !before.is_empty() {
            // The overhang is charged to the budget, because with right recursion it can grow
            // without end.
            let mut overhang = self.overhangs.values[config.overhang].to_vec();
            self.budget.spend_on_list(overhang.len() + before.len())?;
            let shared = if lagging {
                overhang.len().min(before.len())
            } else {
                0
            };
            let mut symbols = before.iter().rev();
            for (known, states) in overhang.drain(..shared) {
                if symbols.next() != Some(&known) {
                    return None;
                }
                set = self.before(set);
                set = self.common(set, states)?;
            }
            if lagging && overhang.is_empty() {
                // This derivation has caught up with the other, so the states here must suit both.
                set = self.common(set, config.sets[1 - side])?;
                config.sets[1 - side] = set;
                config.leader = side;
            }
            for &symbol in symbols {
                set = self.before(set);
                overhang.push((symbol, set));
                cost += SYMBOL;
            }
            config.overhang = OverhangId::new(self.overhangs.intern(overhang.into()));
        }
        config.roots[side] = self.grammar.items[item].lhs;
        config.sets[side] = set;
        config.suffixes[side] = self.suffixes.push(suffix, SuffixId::EMPTY);
        if config.overhang == NO_OVERHANG {
            config.sets = [set; 2];
            config.leader = 0;
        }
        Some((config, cost))
    }

    /// Returns the intersection of two sets of states, unless it is empty.
    fn common(&mut self, a: SetId, b: SetId) -> Option<SetId> {
        if a == b {
            return Some(a);
        }
        let ours = &self.sets.values[a];
        let theirs = &self.sets.values[b];
        self.budget.spend_on_list(ours.len())?;
        let both: Rc<[_]> = ours
            .iter()
            .copied()
            .filter(|state| theirs.binary_search(state).is_ok())
            .collect();
        (!both.is_empty()).then(|| SetId::new(self.sets.intern(both)))
    }

    fn before(&mut self, set: SetId) -> SetId {
        *self.predecessors_of.entry(set).or_insert_with(|| {
            let mut states = BitSet::new(self.explainer.predecessors.len());
            for &state in self.sets.values[set].iter() {
                for before in &self.explainer.predecessors[state] {
                    states.insert(before.index());
                }
            }
            self.budget.spend_on_list(states.len());
            SetId::new(self.sets.intern(states.iter().map(State::new).collect()))
        })
    }

    fn outers(&mut self, set: SetId, nonterminal: Nonterminal) -> Outers {
        let found = self.outers.entry((set, nonterminal)).or_insert_with(|| {
            let states = &self.explainer.built.automaton.states;
            let mut pairs = Vec::new();
            for &state in self.sets.values[set].iter() {
                let kernel = states[state]
                    .goto(nonterminal)
                    .map_or(&[][..], |next| &states[next].kernel);
                for item in kernel {
                    pairs.push((item.back(1), state));
                }
            }
            self.budget.spend_on_list(pairs.len());
            sort::by_key(&mut pairs, |&(item, _)| item);
            let mut having = |run: &[(Item, State)]| {
                SetId::new(
                    self.sets
                        .intern(run.iter().map(|&(_, state)| state).collect()),
                )
            };
            pairs
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| (run[0].0, having(run)))
                .collect()
        });
        self.budget.spend_on_list(found.len());
        found.clone()
    }

    /// Builds the two derivations by repeating the steps that led to `node`.
    fn build_derivations(&self, mut node: usize, reduce: Item) -> [Derivation; 2] {
        let mut steps = Vec::new();
        let other_action = loop {
            match self.nodes[node].step {
                Step::Begin(other_action) => break other_action,
                step => steps.push(step),
            }
            node = self.nodes[node].parent;
        };
        let mut builders = [reduce, other_action].map(|item| Builder::new(self.grammar, item));
        for step in steps.into_iter().rev() {
            match step {
                Step::Begin(_) => {}
                Step::Match => builders.iter_mut().for_each(Builder::pass),
                Step::Expand(side, production) => builders[side].expand(production),
                Step::Wrap(side, item) => builders[side].wrap(item),
                Step::WrapBoth(item) => builders.iter_mut().for_each(|builder| builder.wrap(item)),
            }
        }
        builders.map(|builder| builder.derivation.without_accept(self.grammar))
    }
}
