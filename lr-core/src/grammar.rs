//! The plain, augmented BNF grammar that the automaton sees, with nullable, FIRST and FOLLOW.

use crate::ast::Level;
use crate::bitset::{BitSet, close_over, reach};
use crate::index::{Item, LevelId, Loc, Nonterminal, Production, Terminal, TypeId};
use crate::semantics::Recipe;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

#[derive(Clone, Debug, Default)]
pub struct TerminalInfo {
    /// How a rule writes it: the alias in quotes, else the name.
    pub written: String,
    /// What messages call it: the alias, else the name.
    pub label: String,
    pub name: Option<String>,
    pub level: Option<LevelId>,
    pub fallback: Option<Terminal>,
    pub ty: Option<TypeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The rule of this index in the AST.
    Rule(usize),
    /// Made for a list, an optional, a group, or augmentation.
    Helper,
    MidRule,
}

#[derive(Clone, Debug)]
pub struct NonterminalInfo {
    /// What the user wrote, such as `arg*`.
    pub name: String,
    pub display_name: Option<String>,
    pub origin: Origin,
    pub ty: Option<TypeId>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Default)]
pub struct ProductionInfo {
    pub lhs: Nonterminal,
    pub rhs: Vec<Symbol>,
    pub level: Option<LevelId>,
    pub errok: bool,
    /// The alternative that it came from.
    pub loc: Loc,
    pub recipe: Recipe,
}

#[derive(Clone, Copy, Debug)]
pub struct ItemInfo {
    pub production: Production,
    pub lhs: Nonterminal,
    pub dot: usize,
    pub next: Option<Symbol>,
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub terminals: Vec<TerminalInfo>,
    pub nonterminals: Vec<NonterminalInfo>,
    pub productions: Vec<ProductionInfo>,
    pub starts: Vec<Nonterminal>,
    pub levels: Vec<Level>,
    /// The display name of each inlined rule that has one, and what it expands to.
    pub inlined_names: Vec<(String, Vec<Vec<Symbol>>)>,

    // `analyse` derives the rest.
    /// The productions of each nonterminal. A useless one has none.
    pub alternatives: Vec<Vec<Production>>,
    pub first_items: Vec<Item>,
    pub items: Vec<ItemInfo>,
    pub nullable: Vec<bool>,
    pub first: Vec<BitSet>,
    /// For each item, FIRST of what follows its dot, and whether all that is nullable.
    pub rest: Vec<(BitSet, bool)>,
}

impl Item {
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline(always)]
    pub fn back(self, symbols: usize) -> Self {
        Self(self.0 - symbols as u32)
    }
}

impl Grammar {
    /// The left side of the productions that augmentation adds.
    pub const ACCEPT: Nonterminal = Nonterminal(0);

    pub fn end(&self) -> Terminal {
        Terminal::new(self.terminals.len() - 2)
    }

    pub fn error(&self) -> Terminal {
        Terminal::new(self.terminals.len() - 1)
    }

    pub fn no_terminals(&self) -> BitSet {
        BitSet::new(self.terminals.len())
    }

    pub fn accepts(&self, production: Production) -> bool {
        production.index() < self.starts.len()
    }

    /// The first production that mentions `terminal`.
    pub fn user_of(&self, terminal: Terminal) -> Option<&ProductionInfo> {
        self.productions
            .iter()
            .find(|production| production.rhs.contains(&Symbol::Terminal(terminal)))
    }

    /// The terminals that may stand in a table: `error` only if a rule has it.
    pub fn columns(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        Terminal::up_to(self.terminals.len() - usize::from(self.user_of(self.error()).is_none()))
    }

    /// The user's nonterminals, less the useless ones.
    pub fn rules(&self) -> impl Iterator<Item = Nonterminal> + Clone {
        Nonterminal::up_to(self.nonterminals.len())
            .skip(1)
            .filter(|&n| !self.alternatives[n].is_empty())
    }

    pub fn last_item(&self, production: Production) -> Item {
        Item::new(self.first_items[production].index() + self.productions[production].rhs.len())
    }

    /// The symbols before and after the dot.
    pub fn split(&self, item: Item) -> (&[Symbol], &[Symbol]) {
        let info = &self.items[item];
        self.productions[info.production].rhs.split_at(info.dot)
    }

    pub fn type_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal].ty,
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].ty,
        }
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// Fills in the derived fields.
    pub fn analyse(&mut self) {
        self.alternatives = vec![Vec::new(); self.nonterminals.len()];
        self.first_items.clear();
        self.items.clear();
        for (production, info) in Production::up_to(self.productions.len()).zip(&self.productions) {
            self.alternatives[info.lhs].push(production);
            self.first_items.push(Item::new(self.items.len()));
            for dot in 0..=info.rhs.len() {
                self.items.push(ItemInfo {
                    production,
                    lhs: info.lhs,
                    dot,
                    next: info.rhs.get(dot).copied(),
                });
            }
        }
        self.nullable = self
            .derivations(false)
            .iter()
            .map(Option::is_some)
            .collect::<Vec<_>>();
        self.first = self.first_sets();
        self.rest = vec![(self.no_terminals(), true); self.items.len()];
        for item in Item::up_to(self.items.len()).rev() {
            match self.items[item].next {
                None => {}
                Some(Symbol::Terminal(terminal)) => {
                    self.rest[item].0.insert(terminal.index());
                    self.rest[item].1 = false;
                }
                Some(Symbol::Nonterminal(next)) if self.nullable[next] => {
                    self.rest[item] = self.rest[item.advanced()].clone();
                    self.rest[item].0.union(&self.first[next]);
                }
                Some(Symbol::Nonterminal(next)) => {
                    self.rest[item] = (self.first[next].clone(), false)
                }
            }
        }
    }

    /// For each nonterminal that derives a sentence (without `terminals`: the empty one), a production that
    /// begins such a derivation. Following these productions always ends.
    pub fn derivations(&self, terminals: bool) -> Vec<Option<Production>> {
        let mut users = vec![Vec::new(); self.nonterminals.len()];
        let mut missing = vec![0; self.productions.len()];
        let mut ready = std::collections::VecDeque::new();
        for (production, info) in Production::up_to(self.productions.len()).zip(&self.productions) {
            for symbol in &info.rhs {
                match *symbol {
                    Symbol::Nonterminal(used) => users[used].push(production),
                    Symbol::Terminal(_) if terminals => continue,
                    Symbol::Terminal(_) => {}
                }
                missing[production] += 1;
            }
            if missing[production] == 0 {
                ready.push_back(production);
            }
        }
        let mut found = vec![None; self.nonterminals.len()];
        while let Some(production) = ready.pop_front() {
            let lhs = self.productions[production].lhs;
            if found[lhs].is_none() {
                found[lhs] = Some(production);
                for &user in &users[lhs] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push_back(user);
                    }
                }
            }
        }
        found
    }

    /// The symbols of `rhs` that only nullable ones come before.
    pub fn leading<'a>(&self, rhs: &'a [Symbol]) -> &'a [Symbol] {
        rhs.iter()
            .position(|&symbol| !self.is_nullable(symbol))
            .map_or(rhs, |last| &rhs[..=last])
    }

    fn first_sets(&self) -> Vec<BitSet> {
        let mut sets = vec![self.no_terminals(); self.nonterminals.len()];
        let mut edges = vec![Vec::new(); sets.len()];
        for production in &self.productions {
            for symbol in self.leading(&production.rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => _ = sets[production.lhs].insert(terminal.index()),
                    Symbol::Nonterminal(first) => edges[production.lhs].push(first.0),
                }
            }
        }
        close_over(&mut sets, &edges);
        sets
    }

    /// For each nonterminal, those that it can begin with, itself included.
    pub fn left_corners(&self) -> Vec<BitSet> {
        let mut edges = (0..self.nonterminals.len() as u32)
            .map(|rule| vec![rule])
            .collect::<Vec<_>>();
        for production in &self.productions {
            if let Some(Symbol::Nonterminal(first)) = production.rhs.first() {
                edges[production.lhs].push(first.0);
            }
        }
        reach(&edges)
    }

    pub fn follow_sets(&self) -> Vec<BitSet> {
        let mut sets = vec![self.no_terminals(); self.nonterminals.len()];
        let mut edges = vec![Vec::new(); sets.len()];
        sets[Self::ACCEPT].insert(self.end().index());
        for (item, info) in Item::up_to(self.items.len()).zip(&self.items) {
            if let Some(Symbol::Nonterminal(next)) = info.next {
                let (first, nullable) = &self.rest[item.advanced()];
                sets[next].union(first);
                if *nullable {
                    edges[next].push(info.lhs.0);
                }
            }
        }
        close_over(&mut sets, &edges);
        sets
    }

    /// A symbol as a rule writes it.
    pub fn written(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].written,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// A terminal as a sentence mentions it.
    pub fn mention(&self, terminal: Terminal) -> String {
        if terminal == self.end() {
            "end of input".into()
        } else {
            format!("`{}`", self.terminals[terminal].label)
        }
    }

    pub fn show_symbols(&self, symbols: &[Symbol]) -> String {
        symbols
            .iter()
            .map(|&symbol| self.written(symbol))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The name of a production's left side.
    pub fn rule_name(&self, production: Production) -> &str {
        &self.nonterminals[self.productions[production].lhs].name
    }

    pub fn show_production(&self, production: Production) -> String {
        let ProductionInfo { lhs, rhs, .. } = &self.productions[production];
        let body = if rhs.is_empty() {
            "%empty".into()
        } else {
            self.show_symbols(rhs)
        };
        format!("{} : {body}", self.nonterminals[*lhs].name)
    }

    pub fn show_item(&self, item: Item) -> String {
        let (before, after) = self.split(item);
        let lhs = &self.nonterminals[self.items[item].lhs].name;
        format!("{lhs} : {}", self.show_dotted(before, after))
    }

    pub fn show_dotted(&self, before: &[Symbol], after: &[Symbol]) -> String {
        format!(
            "{} • {}",
            self.show_symbols(before),
            self.show_symbols(after)
        )
        .trim()
        .into()
    }
}
