//! The grammar's symbols, productions and items.

use super::Kinds;
use crate::ast::Level;
use crate::bitset::BitSet;
use crate::index::{Item, LevelId, Loc, Nonterminal, Production, Symbol, Terminal, TypeId};
use crate::semantics::{Recipe, Value};
use lr_tables::Mark;

#[derive(Clone, Debug, Default)]
pub struct TerminalInfo {
    /// How a rule writes it: the alias in quotes, else the name.
    pub written: String,
    /// What messages call it: the alias, else the name.
    pub label: String,
    /// The label is words such as `a number`, which need no backticks.
    pub is_worded: bool,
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
    pub shift_marks: Vec<ShiftMark>,
    pub errok: bool,
    pub dprec: Option<u16>,
    /// The nodes and fields that it makes in a tree.
    pub marks: Vec<Mark>,
    /// The alternative that it came from.
    pub loc: Loc,
    pub recipe: Recipe,
}

/// A `%shift`: on these terminals, the production gives way to a shift.
#[derive(Clone, Debug)]
pub struct ShiftMark {
    pub terminals: BitSet,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug)]
pub struct ItemInfo {
    pub production: Production,
    pub lhs: Nonterminal,
    pub dot: usize,
    pub next: Option<Symbol>,
}

/// FIRST of a sequence of symbols.
#[derive(Clone, Debug)]
pub struct First {
    pub terminals: BitSet,
    pub nullable: bool,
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
    /// The helpers that were made because an alternative had too many expansions.
    pub overflows: Vec<Nonterminal>,
    /// Some rule has `@L` or `@R`.
    pub has_bounds: bool,
    /// It has `%resync`.
    pub resyncs: bool,
    pub tree: Option<Kinds>,

    // `analyse` derives the rest.
    /// The productions of each nonterminal. A useless one has none.
    pub productions_of: Vec<Vec<Production>>,
    pub first_items: Vec<Item>,
    pub items: Vec<ItemInfo>,
    pub nullable: Vec<bool>,
    pub first: Vec<BitSet>,
    /// For each item, what the symbols after its dot can begin with.
    pub rest: Vec<First>,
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
            .filter(|&n| !self.productions_of[n].is_empty())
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
}

impl ProductionInfo {
    pub fn last_terminal(&self) -> Option<Terminal> {
        self.rhs.iter().rev().find_map(|symbol| symbol.terminal())
    }

    pub fn gives_way_to(&self, terminal: Terminal) -> bool {
        self.shift_marks.iter().any(|it| it.terminals.has(terminal))
    }

    /// Whether reducing leaves every value stack as it is.
    pub fn keeps_values(&self, grammar: &Grammar) -> bool {
        let mut valued = self
            .rhs
            .iter()
            .enumerate()
            .filter(|(_, symbol)| grammar.type_of(**symbol).is_some());
        self.recipe.calls.is_empty()
            && match (valued.next(), valued.next(), &self.recipe.value) {
                (None, _, None) => true,
                (Some((only, _)), None, Some(Value::Symbol(position))) => only == *position,
                _ => false,
            }
    }
}
