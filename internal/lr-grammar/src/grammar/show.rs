//! Formats symbols, productions and items for messages and reports, in the syntax of a grammar.

use super::data::{Grammar, ProductionInfo};
use crate::index::{Item, Production, Symbol, Terminal};

impl Grammar {
    /// Returns a symbol as a rule would spell it.
    pub fn written(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].written,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// Returns a terminal as the prose of a message refers to it: in backticks, or as
    /// `end of input`.
    pub fn mention(&self, terminal: Terminal) -> String {
        if terminal == self.end() {
            "end of input".into()
        } else {
            format!("`{}`", self.word(terminal))
        }
    }

    /// Returns a terminal as it appears in an example input. An alias loses its quotes, and a
    /// display name is not used, since it may be several words.
    pub fn word(&self, terminal: Terminal) -> &str {
        let info = &self.terminals[terminal];
        if info.has_display_name {
            &info.written
        } else {
            &info.label
        }
    }

    pub fn show_symbols(&self, symbols: &[Symbol]) -> String {
        symbols
            .iter()
            .map(|&symbol| self.written(symbol))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Returns the name of a production's left side.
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
        let before = self.show_symbols(before);
        let after = self.show_symbols(after);
        format!("{before} • {after}").trim().into()
    }
}
