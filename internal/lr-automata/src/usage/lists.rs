//! Finds the productions that add an element to a list.
//!
//! A rule such as `sum : sum "+" term | term` has the shape of a list too, but people lay it out as
//! one construct. So a rule that the user wrote counts only if it has no separator, or if the
//! separator is a comma, a semicolon or a line break. A built-in list counts whatever its separator
//! is.

use lr_grammar::bitset::BitSet;
use lr_grammar::grammar::{Grammar, Origin, ProductionInfo, Symbol, TerminalInfo};
use lr_grammar::graph::reachable;
use lr_grammar::index::{Nonterminal, Production, Terminal};
use lr_tables::{Alignment, Role, TokenUsage};
use std::collections::HashSet;
use std::ops::Range;

/// A production that adds an element to a list.
#[derive(Clone)]
pub struct ListStep {
    /// The positions of the symbols of the element.
    pub element: Range<usize>,
    pub separator: Option<Symbol>,
}

pub struct Lists {
    /// For each production, what it adds to a list, if it does.
    pub steps: Vec<Option<ListStep>>,
    /// The nonterminals that are sequences of statements or the like, or that can begin with one.
    blocks: BitSet,
}

/// The terminals that a symbol stands for: itself, or those of a rule such as `op : "+" | "-"`.
pub fn terminals_of(grammar: &Grammar, symbol: Symbol) -> Vec<Terminal> {
    let only_terminal = |&production: &Production| match grammar.productions[production].rhs[..] {
        [only] => only.terminal(),
        _ => None,
    };
    match symbol {
        Symbol::Terminal(terminal) => vec![terminal],
        Symbol::Nonterminal(rule) => {
            let all = grammar.productions_of[rule].iter().map(only_terminal);
            all.collect::<Option<_>>().unwrap_or_default()
        }
    }
}

/// Whether a token's text, or else its name, is one of these.
fn is_spelt(info: &TerminalInfo, spellings: &[&str]) -> bool {
    let spelling = info.text.as_ref().or(info.name.as_ref());
    spelling.is_some_and(|it| spellings.iter().any(|other| other.eq_ignore_ascii_case(it)))
}

fn ends_statements(info: &TerminalInfo) -> bool {
    info.is_line_break
        || is_spelt(
            info,
            &[";", "semi", "semicolon", "\n", "newline", "nl", "eol"],
        )
}

/// Whether a token is a comma, a semicolon or a line break.
pub fn is_usual_separator(info: &TerminalInfo) -> bool {
    ends_statements(info) || is_spelt(info, &[",", "comma"])
}

fn can_be(grammar: &Grammar, symbol: Symbol, test: fn(&TerminalInfo) -> bool) -> bool {
    let mut terminals = terminals_of(grammar, symbol).into_iter();
    terminals.any(|it| test(&grammar.terminals[it]))
}

impl Lists {
    pub fn of(grammar: &Grammar) -> Self {
        let all = grammar.productions.iter().map(|it| (it.lhs, &it.rhs[..]));
        let all: HashSet<_> = all.collect();
        let steps = grammar.productions.iter().map(|it| step(grammar, &all, it));
        let steps = Vec::from_iter(steps);

        let mut begun_by = vec![Vec::new(); grammar.nonterminals.len()];
        let mut sequences = Vec::new();
        for (production, step) in grammar.productions.iter().zip(&steps) {
            if let Some(Symbol::Nonterminal(first)) = production.rhs.first() {
                begun_by[*first].push(production.lhs.0);
            }
            if let Some(step) = step
                && (step.separator).is_none_or(|it| can_be(grammar, it, ends_statements))
            {
                sequences.push(production.lhs.index());
            }
        }
        let blocks = reachable(&begun_by, sequences);
        Self { steps, blocks }
    }

    pub fn begins_with_statements(&self, symbol: Symbol) -> bool {
        (symbol.nonterminal()).is_some_and(|it| self.blocks.contains(it.index()))
    }

    pub fn alignments(&self, grammar: &Grammar, usages: &[TokenUsage]) -> Vec<Alignment> {
        // A brace may stand on a line of its own, as a keyword may.
        let begins_clause = |terminal: Terminal| {
            let is_keyword = usages.get(terminal.index()).is_some_and(|it| it.is_keyword);
            is_keyword || grammar.terminals[terminal].text.as_deref() == Some("{")
        };
        let firsts = grammar.first.iter();
        let is_clause = Vec::from_iter(firsts.map(|it| it.terminals().all(begins_clause)));
        let may_be_level = |previous: Symbol, symbol: Symbol| {
            let previous_usage = previous.terminal().and_then(|it| usages.get(it.index()));
            let follows_statements = self.begins_with_statements(previous)
                || previous_usage.is_some_and(|it| it.role == Role::Terminator);
            follows_statements
                || match symbol {
                    Symbol::Terminal(terminal) => begins_clause(terminal),
                    Symbol::Nonterminal(rule) => is_clause[rule],
                }
        };
        let mut alignments = Vec::new();
        for (ProductionInfo { rhs, .. }, step) in grammar.productions.iter().zip(&self.steps) {
            let mut alignment = Alignment::default();
            if let Some(step) = step {
                // In a right-recursive list, the next element begins the list that comes last.
                let is_left_recursive = step.element.start > 0;
                let position = if is_left_recursive {
                    step.element.start
                } else {
                    rhs.len() - 1
                };
                alignment.next_element = position as u16;
            }
            for at in 1..rhs.len().min(u16::BITS as usize) {
                alignment.may_be_level |= u16::from(may_be_level(rhs[at - 1], rhs[at])) << at;
            }
            alignments.push(alignment);
        }
        alignments
    }
}

/// A recursive production is a step of a list if its rule can also be empty, or be just the element.
fn step(
    grammar: &Grammar,
    all: &HashSet<(Nonterminal, &[Symbol])>,
    ProductionInfo { lhs, rhs, .. }: &ProductionInfo,
) -> Option<ListStep> {
    let list = Symbol::Nonterminal(*lhs);
    let (whole, without_separator, separator) = match rhs[..] {
        [first, .., last] if first == list && last == list => return None,
        [first, second, ..] if first == list => (1..rhs.len(), 2..rhs.len(), second),
        [.., before, last] if last == list => (0..rhs.len() - 1, 0..rhs.len() - 2, before),
        _ => return None,
    };
    let is_production = |symbols: &Range<usize>| all.contains(&(*lhs, &rhs[symbols.clone()]));
    if !is_production(&whole) && !without_separator.is_empty() && is_production(&without_separator)
    {
        let is_list = grammar.nonterminals[*lhs].origin == Origin::Helper
            || can_be(grammar, separator, is_usual_separator);
        return is_list.then_some(ListStep {
            element: without_separator,
            separator: Some(separator),
        });
    }
    (is_production(&whole) || is_production(&(0..0))).then_some(ListStep {
        element: whole,
        separator: None,
    })
}
