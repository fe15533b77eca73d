//! Searches for one sentential form with two derivations, after Isradisaikul and Myers (2015).
//!
//! Two derivations grow from the two items in conflict. Each has a root, some symbols before the dot, and some
//! after it that the other has not matched yet. A step matches the next symbol of both, expands the next symbol
//! of one, or wraps a finished one in an outer item. The symbols before the dot are shared, and the sets of
//! states kept with them make sure that the parser can really have read them. The search is A*, by the length of
//! the form, and ends when both have the same root over the same symbols.

use super::Explainer;
use super::derivation::{Builder, Derivation};
use crate::bitset::BitSet;
use crate::grammar::{Grammar, Symbol};
use crate::index::{Item, Nonterminal, Production, State, Terminal};
use crate::intern::{Interner, Map};
use crate::limits::{self, Budget};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// What a symbol of the form costs, where using a production costs 1.
const SYMBOL: u32 = 16;

lr_tables::indices! {
    /// A list of items whose remaining symbols are still to be matched. 0 is the empty list.
    RestId;
    /// A set of states.
    SetId;
    /// A list of the shared symbols that only one derivation covers so far, nearest the dot first.
    WindowId;
}

struct Rest {
    item: Item,
    below: RestId,
    first: BitSet,
    /// How many of its symbols cannot be empty.
    solid: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Config {
    roots: [Nonterminal; 2],
    rests: [RestId; 2],
    /// The states that the parser may be in where each derivation begins.
    sets: [SetId; 2],
    /// Each symbol with the states that the parser may be in before it.
    window: WindowId,
    /// The derivation that covers the window.
    leader: usize,
    /// The conflict's token has been matched.
    matched: bool,
}

#[derive(Clone, Copy)]
enum Step {
    Begin(Item),
    Match,
    Expand(usize, Production),
    Wrap(usize, Item),
    WrapBoth(Item),
}

/// The items that expect a rule in a set of states, each with those of the states that have it.
type Outers = Rc<[(Item, SetId)]>;
type Window = Vec<(Symbol, SetId)>;

struct Search<'a> {
    explainer: &'a Explainer<'a>,
    grammar: &'a Grammar,
    token: Terminal,
    rests: Vec<Rest>,
    rest_ids: Map<(Item, RestId), RestId>,
    sets: Interner<Rc<[State]>>,
    windows: Interner<Window>,
    /// The states before those of a set.
    befores: Map<SetId, SetId>,
    outers: Map<(SetId, Nonterminal), Outers>,
    costs: Map<Config, u32>,
    /// Each with its cost, its parent and the step from there.
    nodes: Vec<(Config, u32, usize, Step)>,
    queue: BinaryHeap<Reverse<(u32, u32, u32)>>,
    budget: Budget,
}

pub fn search(
    explainer: &Explainer,
    state: State,
    token: Terminal,
    reduce: Item,
    rivals: &[Item],
) -> Option<[Derivation; 2]> {
    let grammar = explainer.grammar;
    let spent = explainer.proof_steps.get();
    let steps = if spent < limits::ALL_PROOF_STEPS {
        limits::PROOF_STEPS
    } else {
        limits::PROOF_STEPS / 100
    };
    let mut search = Search {
        explainer,
        grammar,
        token,
        rests: vec![Rest {
            item: Item(0),
            below: RestId(0),
            first: grammar.no_terminals(),
            solid: 0,
        }],
        rest_ids: Map::default(),
        sets: Interner::default(),
        windows: Interner::default(),
        befores: Map::default(),
        outers: Map::default(),
        costs: Map::default(),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        budget: Budget(steps),
    };
    let set = SetId::new(search.sets.intern(Rc::new([state])));
    let window = WindowId::new(search.windows.intern(Vec::new()));
    let origin = Config {
        roots: [Grammar::ACCEPT; 2],
        rests: [RestId(0); 2],
        sets: [set; 2],
        window,
        leader: 0,
        matched: false,
    };
    let (half, cost) = search.enclose(origin, 0, reduce, reduce, set)?;
    for &rival in rivals {
        if let Some((config, more)) = search.enclose(half, 1, rival, rival, set) {
            search.offer(config, cost + more, 0, Step::Begin(rival));
        }
    }
    let goal = search.run();
    explainer.proof_steps.set(spent + steps - search.budget.0);
    Some(search.replay(goal?, reduce))
}

impl Search<'_> {
    fn run(&mut self) -> Option<usize> {
        while let Some(Reverse((_, _, node))) = self.queue.pop() {
            let node = node as usize;
            let (config, cost, ..) = self.nodes[node];
            if self.costs.get(&config).is_some_and(|&least| least < cost) {
                continue;
            }
            self.budget.spend(1)?;
            let heads = config.rests.map(|rest| self.head(rest));
            let merged = config.window == WindowId(0) && config.roots[0] == config.roots[1];
            match heads {
                [None, None] if merged && config.matched => return Some(node),
                // The two have become one, and only the token is still to be shown.
                [None, None] if merged => self.wrap_both(node),
                // The one that begins later must grow. If they begin together, either may.
                [None, None] if config.window != WindowId(0) => self.wrap(node, 1 - config.leader),
                [Some(a), Some(b)]
                    if a == b && (config.matched || a == Symbol::Terminal(self.token)) =>
                {
                    let rests = config.rests.map(|rest| self.advance(rest));
                    self.offer(
                        Config {
                            rests,
                            matched: true,
                            ..config
                        },
                        cost + SYMBOL,
                        node,
                        Step::Match,
                    );
                    self.expand(node, 0, 2 * SYMBOL);
                }
                [Some(a), Some(b)] if a == b => self.expand(node, 0, 0),
                _ => {
                    for side in 0..2 {
                        match heads[side] {
                            None => self.wrap(node, side),
                            // Against a finished derivation, all that helps is to become empty.
                            Some(_) if heads[1 - side].is_none() => self.vanish(node, side),
                            Some(_) => self.expand(node, side, 0),
                        }
                    }
                }
            }
        }
        None
    }

    /// The next symbol of a list. The accepting item is followed by the end of input.
    fn head(&self, rest: RestId) -> Option<Symbol> {
        let end = Symbol::Terminal(self.grammar.end());
        (rest != RestId(0)).then(|| {
            self.grammar.items[self.rests[rest].item]
                .next
                .unwrap_or(end)
        })
    }

    fn advance(&mut self, rest: RestId) -> RestId {
        let Rest { item, below, .. } = self.rests[rest];
        if self.grammar.items[item].next.is_none() {
            below
        } else {
            self.push(item.advanced(), below)
        }
    }

    fn push(&mut self, item: Item, below: RestId) -> RestId {
        let grammar = self.grammar;
        let accepts = grammar.items[item].lhs == Grammar::ACCEPT;
        if grammar.items[item].next.is_none() && !accepts {
            return below;
        }
        *self.rest_ids.get_or_insert_with((item, below), || {
            let (mut first, nullable) = grammar.rest[item].clone();
            if nullable && accepts {
                first.insert(grammar.end().index());
            } else if nullable {
                first.union(&self.rests[below].first);
            }
            let solid = grammar
                .split(item)
                .1
                .iter()
                .filter(|&&symbol| !grammar.is_nullable(symbol))
                .count();
            let solid = solid as u32 + u32::from(accepts) + self.rests[below].solid;
            self.rests.push(Rest {
                item,
                below,
                first,
                solid,
            });
            RestId::new(self.rests.len() - 1)
        })
    }

    /// Whether the two can still go on with the same token.
    fn agree(&self, config: &Config) -> bool {
        let (a, b) = (&self.rests[config.rests[0]], &self.rests[config.rests[1]]);
        let follow = |side: usize| &self.explainer.follow[config.roots[side]];
        if !config.matched {
            let token = self.token;
            return (a.first.has(token) || (a.solid == 0 && follow(0).has(token)))
                && (b.first.has(token) || (b.solid == 0 && follow(1).has(token)));
        }
        a.first.intersects(&b.first)
            || (a.solid == 0 && (b.solid == 0 || follow(0).intersects(&b.first)))
            || (b.solid == 0 && follow(1).intersects(&a.first))
    }

    fn offer(&mut self, config: Config, cost: u32, parent: usize, step: Step) {
        self.budget.spend(1);
        if !self.agree(&config) {
            return;
        }
        let known = self.costs.get_or_insert_with(config, || u32::MAX);
        if cost < *known {
            *known = cost;
            let left = self.rests[config.rests[0]]
                .solid
                .max(self.rests[config.rests[1]].solid)
                * SYMBOL;
            self.queue
                .push(Reverse((cost + left, left, self.nodes.len() as u32)));
            self.nodes.push((config, cost, parent, step));
        }
    }

    fn expand_by(&mut self, node: usize, side: usize, production: Production, extra: u32) {
        let (mut config, cost, ..) = self.nodes[node];
        let below = self.advance(config.rests[side]);
        config.rests[side] = self.push(self.grammar.first_items[production], below);
        self.offer(
            config,
            cost + 1 + extra,
            node,
            Step::Expand(side, production),
        );
    }

    fn expand(&mut self, node: usize, side: usize, extra: u32) {
        let (grammar, config) = (self.grammar, self.nodes[node].0);
        let Some(Symbol::Nonterminal(rule)) = self.head(config.rests[side]) else {
            return;
        };
        for &production in &grammar.alternatives[rule] {
            let (first, nullable) = &grammar.rest[grammar.first_items[production]];
            let other = &self.rests[config.rests[1 - side]];
            let fits = if config.matched {
                other.solid == 0 || first.intersects(&other.first)
            } else {
                first.has(self.token)
            };
            if fits || *nullable {
                self.expand_by(node, side, production, extra);
            }
        }
    }

    fn vanish(&mut self, node: usize, side: usize) {
        let rest = self.nodes[node].0.rests[side];
        if let Some(Symbol::Nonterminal(rule)) = self.head(rest)
            && let Some(production) =
                self.explainer.empty[rule].filter(|_| self.rests[rest].solid == 0)
        {
            self.expand_by(node, side, production, 0);
        }
    }

    fn wrap(&mut self, node: usize, side: usize) {
        let (config, cost, ..) = self.nodes[node];
        for &(outer, set) in self.outers(config.sets[side], config.roots[side]).iter() {
            if let Some((config, more)) = self.enclose(config, side, outer, outer.advanced(), set) {
                self.offer(config, cost + more, node, Step::Wrap(side, outer));
            }
        }
    }

    fn wrap_both(&mut self, node: usize) {
        let (config, cost, ..) = self.nodes[node];
        for &(outer, set) in self.outers(config.sets[0], config.roots[0]).iter() {
            if let Some((half, more)) = self.enclose(config, 0, outer, outer.advanced(), set) {
                let (roots, rests, sets) =
                    ([half.roots[0]; 2], [half.rests[0]; 2], [half.sets[0]; 2]);
                self.offer(
                    Config {
                        roots,
                        rests,
                        sets,
                        ..config
                    },
                    cost + more + 1,
                    node,
                    Step::WrapBoth(outer),
                );
            }
        }
    }

    /// Makes `item`, which the states of `set` have, the root of one derivation, with `rest` left to match.
    fn enclose(
        &mut self,
        mut config: Config,
        side: usize,
        item: Item,
        rest: Item,
        mut set: SetId,
    ) -> Option<(Config, u32)> {
        let before = self.grammar.split(item).0;
        let mut cost = 1;
        let lagging = config.leader != side;
        if !before.is_empty() {
            let mut window = self.windows.values[config.window].clone();
            let shared = if lagging {
                window.len().min(before.len())
            } else {
                0
            };
            let mut symbols = before.iter().rev();
            for (known, states) in window.drain(..shared) {
                if symbols.next() != Some(&known) {
                    return None;
                }
                set = self.before(set);
                set = self.common(set, states)?;
            }
            if lagging && window.is_empty() {
                // It has caught up, so the states here must suit both.
                set = self.common(set, config.sets[1 - side])?;
                (config.sets[1 - side], config.leader) = (set, side);
            }
            for &symbol in symbols {
                set = self.before(set);
                window.push((symbol, set));
                cost += SYMBOL;
            }
            config.window = WindowId::new(self.windows.intern(window));
        }
        (config.roots[side], config.sets[side]) = (self.grammar.items[item].lhs, set);
        config.rests[side] = self.push(rest, RestId(0));
        if config.window == WindowId(0) {
            (config.sets, config.leader) = ([set; 2], 0);
        }
        Some((config, cost))
    }

    fn common(&mut self, a: SetId, b: SetId) -> Option<SetId> {
        if a == b {
            return Some(a);
        }
        let (ours, theirs) = (&self.sets.values[a], &self.sets.values[b]);
        self.budget.spend(ours.len() / 8);
        let both: Rc<[_]> = ours
            .iter()
            .copied()
            .filter(|state| theirs.binary_search(state).is_ok())
            .collect();
        (!both.is_empty()).then(|| SetId::new(self.sets.intern(both)))
    }

    fn before(&mut self, set: SetId) -> SetId {
        *self.befores.get_or_insert_with(set, || {
            let mut states = BitSet::new(self.explainer.predecessors.len());
            for &state in self.sets.values[set].iter() {
                self.explainer.predecessors[state]
                    .iter()
                    .for_each(|before| _ = states.insert(before.index()));
            }
            SetId::new(self.sets.intern(states.iter().map(State::new).collect()))
        })
    }

    fn outers(&mut self, set: SetId, rule: Nonterminal) -> Outers {
        let found = self.outers.get_or_insert_with((set, rule), || {
            let states = &self.explainer.built.automaton.states;
            let mut pairs = Vec::new();
            for &state in self.sets.values[set].iter() {
                let kernel = states[state]
                    .goto(rule)
                    .map_or(&[][..], |next| &states[next].kernel);
                self.budget.spend(kernel.len() / 8);
                kernel
                    .iter()
                    .for_each(|item| pairs.push((item.back(1), state)));
            }
            pairs.sort_by_key(|pair| pair.0.index());
            let mut having = |run: &[(Item, State)]| {
                SetId::new(self.sets.intern(run.iter().map(|pair| pair.1).collect()))
            };
            pairs
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| (run[0].0, having(run)))
                .collect()
        });
        found.clone()
    }

    fn replay(&self, mut node: usize, reduce: Item) -> [Derivation; 2] {
        let mut steps = Vec::new();
        let rival = loop {
            match self.nodes[node].3 {
                Step::Begin(rival) => break rival,
                step => steps.push(step),
            }
            node = self.nodes[node].2;
        };
        let mut builders = [reduce, rival].map(|item| Builder::new(self.grammar, item));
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
