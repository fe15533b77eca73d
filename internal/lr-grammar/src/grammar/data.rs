//! The data of a BNF grammar: its terminals, nonterminals, productions and LR(0) items.
//!
//! Each is stored in a vector and identified by its index there. Lowering fills in the symbols and
//! productions, and [`Grammar::analyse`] derives the rest.

use super::kinds::Kinds;
use crate::ast::Level;
use crate::bitset::BitSet;
use crate::index::{
    Item, LevelId, Loc, MessageId, Nonterminal, Production, Symbol, Terminal, TypeId,
};
use crate::semantics::{Recipe, Value};
use lr_tables::Mark;
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub struct TerminalInfo {
    /// How a rule refers to the terminal: by its quoted alias if it has one, or else by its name.
    pub written: String,
    /// What syntax errors call the terminal: its alias, or else its display name, or else its name.
    pub label: String,
    /// Whether `label` is a display name such as `a number`, which is printed without backticks.
    pub has_display_name: bool,
    /// The token's text, if that is always the same. With `%token`, an alias is taken to be that.
    pub text: Option<String>,
    /// Whether the built-in lexer makes the token of a line break.
    pub is_line_break: bool,
    /// Whether `%avoid_insert` names it, so that repairs which insert it rank last.
    pub avoids_insertion: bool,
    pub name: Option<String>,
    pub level: Option<LevelId>,
    pub fallback: Option<Terminal>,
    pub ty: Option<TypeId>,
}

/// Says what a nonterminal was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The rule with this index in the AST.
    Rule(usize),
    /// A helper for a list, an optional or a group, or the start symbol of the augmented grammar.
    Helper,
    /// The empty marker nonterminal whose reduction runs a mid-rule action.
    MidRule,
}

#[derive(Clone, Debug)]
pub struct NonterminalInfo {
    /// The text that the user wrote for it, such as `expr` or `arg*`.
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
    /// The precedence of the production, from its `%prec` or else from its last terminal.
    pub level: Option<LevelId>,
    pub shift_directives: Vec<ShiftDirective>,
    pub errok: bool,
    pub dprec: Option<u16>,
    /// Where the nodes and fields of a `%tree` begin and end among the symbols of `rhs`.
    pub marks: Vec<Mark>,
    pub messages: Vec<MessageSite>,
    /// The location of the alternative that the production was expanded from.
    pub loc: Loc,
    pub recipe: Recipe,
}

/// A lowered `%shift`. On these terminals, a shift wins over reducing by the production.
#[derive(Clone, Debug)]
pub struct ShiftDirective {
    pub terminals: BitSet,
    pub loc: Loc,
}

/// A lowered `%message`.
#[derive(Clone, Debug)]
pub struct MessageInfo {
    pub text: String,
    /// The terminals after `on`, sorted. An empty list means every terminal.
    pub terminals: Vec<Terminal>,
    /// The messages of the groups and inlined rules that are expanded in this one's alternative.
    pub inlined: BTreeSet<MessageId>,
    pub loc: Loc,
}

/// The place of a `%message` among the symbols of a production.
#[derive(Clone, Copy, Debug)]
pub struct MessageSite {
    pub message: MessageId,
    /// The number of symbols before the alternative that the message was written in. It is 0 unless
    /// that alternative belongs to a group or to an inlined rule.
    pub start: usize,
    /// The number of symbols before the message.
    pub dot: usize,
}

/// An LR(0) item: a production with a dot in its right side.
#[derive(Clone, Copy, Debug)]
pub struct ItemInfo {
    pub production: Production,
    pub lhs: Nonterminal,
    /// The number of symbols before the dot.
    pub dot: usize,
    /// The symbol after the dot, or `None` if the item is complete.
    pub next: Option<Symbol>,
}

/// The FIRST set of a sequence of symbols, and whether the sequence can derive the empty string.
#[derive(Clone, Debug)]
pub struct First {
    pub terminals: BitSet,
    pub nullable: bool,
}

/// An augmented grammar in plain BNF.
///
/// The last two terminals are the end of input and `error`. The first productions are
/// `$accept : start`, one for each start symbol.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub terminals: Vec<TerminalInfo>,
    pub nonterminals: Vec<NonterminalInfo>,
    pub productions: Vec<ProductionInfo>,
    pub starts: Vec<Nonterminal>,
    pub levels: Vec<Level>,
    /// For each inlined rule that has a display name, that name and the sequences of symbols that
    /// the rule expands to.
    pub inlined_names: Vec<(String, Vec<Vec<Symbol>>)>,
    /// The helper nonterminals that were made only because an alternative had too many expansions.
    pub overflows: Vec<Nonterminal>,
    /// Whether some rule uses `@L` or `@R`.
    pub has_bounds: bool,
    /// Whether the grammar declares `%resync`.
    pub resyncs: bool,
    pub tree: Option<Kinds>,
    pub messages: Vec<MessageInfo>,

    // The remaining fields are computed by `analyse`.
    /// The productions of each nonterminal. A useless nonterminal has none.
    pub productions_of: Vec<Vec<Production>>,
    /// For each production, its item with the dot at the start.
    pub first_items: Vec<Item>,
    pub items: Vec<ItemInfo>,
    pub nullable: Vec<bool>,
    pub first: Vec<BitSet>,
    /// For each item, the FIRST set of the symbols after its dot.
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

    /// Returns an empty set with room for every terminal.
    pub fn no_terminals(&self) -> BitSet {
        BitSet::new(self.terminals.len())
    }

    /// Returns whether this is one of the `$accept` productions that augmentation adds.
    pub fn accepts(&self, production: Production) -> bool {
        production.index() < self.starts.len()
    }

    /// Returns the first production whose right side contains `terminal`.
    pub fn first_production_with(&self, terminal: Terminal) -> Option<&ProductionInfo> {
        self.productions
            .iter()
            .find(|production| production.rhs.contains(&Symbol::Terminal(terminal)))
    }

    /// Returns the terminals that have a column in the ACTION table. `error` has one only if some
    /// production uses it.
    pub fn columns(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        Terminal::up_to(
            self.terminals.len() - usize::from(self.first_production_with(self.error()).is_none()),
        )
    }

    /// Returns the nonterminals other than `$accept` and the useless ones.
    pub fn rules(&self) -> impl Iterator<Item = Nonterminal> + Clone {
        Nonterminal::up_to(self.nonterminals.len())
            .skip(1)
            .filter(|&n| !self.productions_of[n].is_empty())
    }

    /// Returns the complete item of a production, which has the dot at the end.
    pub fn last_item(&self, production: Production) -> Item {
        Item::new(self.first_items[production].index() + self.productions[production].rhs.len())
    }

    /// Returns the symbols before the dot of an item, and those after it.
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

    /// Returns whether a `%shift` of this production covers `terminal`.
    pub fn prefers_shift_on(&self, terminal: Terminal) -> bool {
        self.shift_directives
            .iter()
            .any(|it| it.terminals.has(terminal))
    }

    /// Returns whether reducing by this production leaves the value stacks unchanged, because it
    /// runs no action and passes on its only value, if it has one.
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
