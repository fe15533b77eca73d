//! Searches for the shortest input that can be parsed after a removed action, but not after any
//! action that won the conflict.
//!
//! The search starts from the item of the removed action, and grows a sentential form outwards by
//! wrapping it in each item that can enclose it. If a winning action can parse the form as the same
//! nonterminal, no context can tell the two apart, so the form is dropped. A form that reaches the
//! start symbol is turned into a sentence and run through the parsers. Nonterminals are expanded as
//! late as possible, so that one form stands for all the sentences that it derives.

use super::lengths::{Lengths, TOO_LONG};
use super::parser::{NondeterministicParser, Task};
use super::removed::RemovedAction;
use lr_automata::automaton::Automaton;
use lr_automata::table::Action;
use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Symbol};
use lr_grammar::index::{Item, Nonterminal, Production, State, Terminal};
use lr_grammar::intern::{QuickMap, QuickSet};
use lr_grammar::limits::Budget;
use lr_grammar::sort;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(PartialEq, Eq)]
pub enum Outcome {
    Lost(Vec<Terminal>),
    /// No sentence was found and no form was left out, so a wider search would find none either.
    Complete,
    /// No sentence was found, but the width or the budget cut the search short.
    Cut,
}

/// A sentential form: the right side of the outermost item so far, with the inner items expanded in
/// it.
struct Form {
    item: Item,
    /// The states in which the parser may have `item`.
    states: Rc<BitSet>,
    symbols: Vec<Symbol>,
    /// How many of the symbols are on the stack when the parser meets the conflict.
    dot: usize,
    /// The production by which the symbol after the dot was expanded, if that was the latest step.
    expanded: Option<Production>,
}

/// An entry in the queue of the search.
enum Candidate {
    Form(Form),
    /// A form of a start symbol that no winning action can parse. It has the start state, the
    /// symbols, and how many more nonterminals may be expanded in other ways than the shortest.
    Complete(State, Vec<Symbol>, usize),
}

/// An item that can enclose a given nonterminal, because it has that nonterminal after its dot.
struct EnclosingItem {
    item: Item,
    /// The states that contain the item.
    states: BitSet,
    /// The fewest tokens that a sentence has around the nonterminal when it occurs in this item.
    around: usize,
    /// Whether the nonterminal is the last symbol of the item.
    ends_there: bool,
}

/// The counters for one class of forms. Only the shortest few forms of each class are followed.
///
/// Two forms are in the same class if they have the same item, if both or neither have symbols
/// after the dot, and if their latest expansion is the same.
#[derive(Clone, Copy, Default)]
struct FormClass {
    /// The run in which the counters were last used. They are reset when another run uses them.
    run: usize,
    queued: usize,
    longest: usize,
    followed: usize,
}

/// Examining this many enclosing items counts as one step.
const ITEMS_PER_STEP: usize = 16;

/// The data that the searches for all removed actions of one table share.
pub struct LossSearch<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    parsers: [NondeterministicParser<'a>; 2],
    lengths: Lengths<'a>,
    predecessors: Vec<Vec<State>>,
    /// A cache of the predecessors of sets of states. Only a few sets occur, but each very often.
    earlier: QuickMap<Rc<BitSet>, Rc<BitSet>>,
    /// A cache of the items that can enclose each nonterminal.
    enclosing_items: Vec<Option<Rc<[EnclosingItem]>>>,
    /// The sentences that have been checked and are not lost, each with its start state.
    kept: QuickSet<(State, Vec<Terminal>)>,
    /// For each item, the class without symbols after the dot and the class with some. All runs
    /// share this vector, because most would use too little of it to repay allocating their own.
    classes: Vec<[FormClass; 2]>,
    runs: usize,
}

/// One search, for one removed action and at one width.
struct Run<'s, 'a> {
    search: &'s mut LossSearch<'a>,
    removal: &'s RemovedAction,
    budget: &'s mut Budget,
    width: usize,
    bound: usize,
    /// The candidates, ordered by the length of the shortest sentence that they can lead to, and
    /// then by when they were added.
    queue: BTreeMap<(usize, usize), Candidate>,
    added: usize,
    expanded_classes: QuickMap<(Item, bool, Production), FormClass>,
    /// The forms of a start symbol that `vary` has produced so far.
    variations: QuickSet<Vec<Symbol>>,
    is_cut: bool,
}

impl<'a> LossSearch<'a> {
    pub fn new(automaton: &'a Automaton, parsers: [NondeterministicParser<'a>; 2]) -> Self {
        let grammar = parsers[1].grammar;
        Self {
            grammar,
            automaton,
            parsers,
            lengths: Lengths::new(grammar),
            predecessors: automaton.predecessors(),
            earlier: QuickMap::default(),
            enclosing_items: vec![None; grammar.nonterminals.len()],
            kept: QuickSet::default(),
            classes: vec![Default::default(); grammar.items.len()],
            runs: 0,
        }
    }

    /// Searches for a sentence of fewer than `bound` tokens that `removal` loses, following up to
    /// `width` forms of each class.
    pub fn run(
        &mut self,
        removal: &RemovedAction,
        width: usize,
        bound: Option<usize>,
        budget: &mut Budget,
    ) -> Outcome {
        self.runs += 1;
        let mut run = Run {
            expanded_classes: QuickMap::default(),
            search: self,
            removal,
            budget,
            width,
            bound: bound.unwrap_or(TOO_LONG),
            queue: BTreeMap::new(),
            added: 0,
            variations: QuickSet::default(),
            is_cut: false,
        };
        run.all().unwrap_or(Outcome::Cut)
    }

    /// Returns the current run's counters for a class of forms whose latest step was not an
    /// expansion.
    #[inline(always)]
    fn class(&mut self, item: Item, continues: bool) -> &mut FormClass {
        let class = &mut self.classes[item.index()][usize::from(continues)];
        if class.run != self.runs {
            *class = FormClass {
                run: self.runs,
                ..FormClass::default()
            };
        }
        class
    }

    fn enclosing_items(&mut self, nonterminal: Nonterminal) -> Rc<[EnclosingItem]> {
        let states = &self.automaton.states;
        let outer = |(item, states)| {
            let (before, after) = self.grammar.split(item);
            let outside = self.lengths.outside[self.grammar.items[item].lhs];
            EnclosingItem {
                item,
                states,
                around: self.lengths.of(before) + self.lengths.of(&after[1..]) + outside,
                ends_there: after.len() == 1,
            }
        };
        let find = || {
            let none = || BitSet::new(states.len());
            let mut sources = QuickMap::default();
            for (number, state) in states.iter().enumerate() {
                if let Some(next) = state.goto(nonterminal) {
                    sources.entry(next).or_insert_with(none).insert(number);
                }
            }
            let mut items = QuickMap::default();
            for (next, sources) in sources {
                for item in &states[next].kernel {
                    items
                        .entry(item.back(1))
                        .or_insert_with(none)
                        .union(&sources);
                }
            }
            let mut items = Vec::from_iter(items);
            sort::by_key(&mut items, |&(item, _)| item);
            items.into_iter().map(outer).collect()
        };
        self.enclosing_items[nonterminal]
            .get_or_insert_with(find)
            .clone()
    }

    /// Returns the states from which `steps` transitions lead to one of `states`.
    fn back(&mut self, states: &Rc<BitSet>, steps: usize) -> Rc<BitSet> {
        let find = |states: &Rc<BitSet>| {
            let all = states.iter().flat_map(|state| &self.predecessors[state]);
            let count = self.predecessors.len();
            Rc::new(BitSet::of(count, all.map(|it| it.index())))
        };
        (0..steps).fold(states.clone(), |states, _| {
            self.earlier.entry(states).or_insert_with_key(find).clone()
        })
    }
}

impl Run<'_, '_> {
    /// Runs the search to its end. Returns `None` if the budget runs out.
    fn all(&mut self) -> Option<Outcome> {
        let LossSearch {
            grammar, automaton, ..
        } = *self.search;
        let items = match self.removal.loser {
            Action::Reduce(production) => vec![grammar.last_item(production)],
            Action::Shift(next) => {
                Vec::from_iter(automaton.states[next].kernel.iter().map(|it| it.back(1)))
            }
            Action::Accept | Action::Error => Vec::new(),
        };
        let states = Rc::new(BitSet::of(
            automaton.states.len(),
            [self.removal.state.index()],
        ));
        for item in items {
            let info = &grammar.items[item];
            self.add(Candidate::Form(Form {
                item,
                states: states.clone(),
                symbols: grammar.productions[info.production].rhs.clone(),
                dot: info.dot,
                expanded: None,
            }))?;
        }
        while let Some((_, node)) = self.queue.pop_first() {
            match node {
                Candidate::Form(form) => self.follow(form)?,
                Candidate::Complete(start, symbols, spare) => {
                    let sentence = self.search.lengths.sentence(&symbols);
                    if self.is_lost(start, &sentence)? {
                        return Some(Outcome::Lost(sentence));
                    }
                    self.vary(start, &symbols, spare)?;
                }
            }
        }
        Some(if self.is_cut {
            Outcome::Cut
        } else {
            Outcome::Complete
        })
    }

    fn add(&mut self, node: Candidate) -> Option<()> {
        self.budget.spend(1)?;
        let LossSearch {
            grammar, lengths, ..
        } = &self.search;
        let (Candidate::Form(Form { symbols, .. }) | Candidate::Complete(_, symbols, _)) = &node;
        self.budget.spend_on_list(symbols.len())?;
        let length = match &node {
            Candidate::Form(form) => {
                lengths.of(&form.symbols) + lengths.outside[grammar.items[form.item].lhs]
            }
            Candidate::Complete(_, symbols, _) => lengths.of(symbols),
        };
        if length < self.bound {
            self.added += 1;
            self.queue.insert((length, self.added), node);
        }
        Some(())
    }

    /// Returns whether these symbols can begin with the conflict's terminal, or can be empty.
    fn may_come_next(&self, symbols: &[Symbol]) -> bool {
        let grammar = self.search.grammar;
        let begins = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => terminal == self.removal.terminal,
            Symbol::Nonterminal(first) => grammar.first[first].has(self.removal.terminal),
        };
        grammar.leading(symbols).iter().any(begins)
            || symbols.iter().all(|&it| grammar.is_nullable(it))
    }

    /// Takes one step from a form: it expands the nonterminal after the dot, drops the form, or
    /// wraps it in the enclosing items.
    fn follow(&mut self, form: Form) -> Option<()> {
        let grammar = self.search.grammar;
        let next = form.symbols.get(form.dot).copied();
        let class = match form.expanded {
            None => self.search.class(form.item, next.is_some()),
            Some(production) => {
                let key = (form.item, next.is_some(), production);
                self.expanded_classes.entry(key).or_default()
            }
        };
        if class.followed == self.width {
            self.is_cut = true;
            return Some(());
        }
        class.followed += 1;
        if let Some(Symbol::Nonterminal(next)) = next {
            return self.expand(&form, next);
        }
        let info = &grammar.items[form.item];
        let bottoms = self.search.back(&form.states, info.dot);
        let bottom = State::new(bottoms.iter().next().expect("the item began somewhere"));
        if self.winner_can_parse(&form, bottom)? {
            return Some(());
        }
        if info.lhs != Grammar::ACCEPT {
            return self.enclose(&form, &bottoms);
        }
        if next.is_some() || self.removal.terminal == grammar.end() {
            self.add(Candidate::Complete(bottom, form.symbols, self.width))?;
        }
        Some(())
    }

    /// Expands the nonterminal after the dot by each production that can bring the conflict's
    /// terminal to the front.
    fn expand(&mut self, form: &Form, next: Nonterminal) -> Option<()> {
        let grammar = self.search.grammar;
        for &production in &grammar.productions_of[next] {
            let rest = &grammar.rest[grammar.first_items[production]];
            let (before, after) = (&form.symbols[..form.dot], &form.symbols[form.dot + 1..]);
            if rest.terminals.has(self.removal.terminal)
                || (rest.nullable && self.may_come_next(after))
            {
                self.add(Candidate::Form(Form {
                    states: form.states.clone(),
                    symbols: [before, &grammar.productions[production].rhs, after].concat(),
                    expanded: Some(production),
                    ..*form
                }))?;
            }
        }
        Some(())
    }

    /// Returns whether a winning action can parse the form as the same nonterminal. The parse never
    /// looks below the start of the form, so `bottom` may be any state in which the form can begin.
    fn winner_can_parse(&mut self, form: &Form, bottom: State) -> Option<bool> {
        let LossSearch {
            grammar, automaton, ..
        } = *self.search;
        let (before, after) = form.symbols.split_at(form.dot);
        if after.is_empty() && matches!(self.removal.winners[..], [Action::Shift(_)]) {
            return Some(false);
        }
        let mut stack = vec![bottom];
        for &symbol in before {
            let next = automaton.states[stack[stack.len() - 1]].next(symbol);
            stack.push(next.expect("the form was grown along this path"));
        }
        let task = Task {
            stack: &stack,
            first: Some(&self.removal.winners),
            symbols: after,
            lookahead: after.is_empty().then_some(self.removal.terminal),
            goal: grammar.items[form.item].lhs,
        };
        let cells = &|_, _| None;
        NondeterministicParser {
            grammar,
            automaton,
            cells,
        }
        .can_complete(&task, self.budget)
    }

    /// Queues the form wrapped in each item that can enclose it in one of the states `bottoms`.
    fn enclose(&mut self, form: &Form, bottoms: &BitSet) -> Option<()> {
        let grammar = self.search.grammar;
        let has_terminal = form.symbols.len() > form.dot;
        let inside = self.search.lengths.of(&form.symbols);
        let enclosing_items = self.search.enclosing_items(grammar.items[form.item].lhs);
        self.budget.spend(enclosing_items.len() / ITEMS_PER_STEP)?;
        for outer in enclosing_items.iter() {
            let length = inside + outer.around;
            let continues = has_terminal || !outer.ends_there;
            let class = self.search.class(outer.item, continues);
            if class.queued >= self.width && length >= class.longest {
                self.is_cut = true;
                continue;
            }
            if !outer.states.intersects(bottoms) {
                continue;
            }
            let rest = &grammar.rest[outer.item.advanced()];
            if !(has_terminal || rest.nullable || rest.terminals.has(self.removal.terminal)) {
                continue;
            }
            class.queued += 1;
            class.longest = class.longest.max(length);
            let (before, after) = grammar.split(outer.item);
            self.add(Candidate::Form(Form {
                item: outer.item,
                states: Rc::new(outer.states.intersection(bottoms)),
                symbols: [before, &form.symbols, &after[1..]].concat(),
                dot: before.len() + form.dot,
                expanded: None,
            }))?;
        }
        Some(())
    }

    fn is_lost(&mut self, start: State, sentence: &[Terminal]) -> Option<bool> {
        self.budget.spend_on_list(sentence.len())?;
        let key = (start, sentence.to_vec());
        if self.search.kept.contains(&key) {
            return Some(false);
        }
        let [before, after] = &self.search.parsers;
        let is_lost = !after.accepts(start, sentence, self.budget)?
            && before.accepts(start, sentence, self.budget)?;
        if !is_lost {
            self.search.kept.insert(key);
        }
        Some(is_lost)
    }

    /// Queues each variation of a form in which one nonterminal is expanded. The form's shortest
    /// sentence was not lost, because the parser found another derivation of it, but a longer one
    /// may have none.
    fn vary(&mut self, start: State, symbols: &[Symbol], spare: usize) -> Option<()> {
        let grammar = self.search.grammar;
        self.is_cut = true;
        let Some(spare) = spare.checked_sub(1) else {
            return Some(());
        };
        for (at, symbol) in symbols.iter().enumerate() {
            let Symbol::Nonterminal(lhs) = *symbol else {
                continue;
            };
            for &production in &grammar.productions_of[lhs] {
                let rhs = &grammar.productions[production].rhs;
                let varied = [&symbols[..at], rhs, &symbols[at + 1..]].concat();
                self.budget.spend_on_list(varied.len())?;
                if self.variations.insert(varied.clone()) {
                    self.add(Candidate::Complete(start, varied, spare))?;
                }
            }
        }
        Some(())
    }
}
