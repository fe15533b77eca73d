//! The sections that are read only after an error. Each is empty unless the grammar has a use for it.

use super::nodes::Node;
use super::{Lists, NONE};
use crate::bitset::{BitSet, reach};
use crate::grammar::{Grammar, Symbol};
use crate::index::{Nonterminal, Terminal};
use crate::semantics::Semantics;
use crate::table::Table;

/// For each nonterminal, those that it can begin with, itself included.
fn left_corners(grammar: &Grammar) -> Vec<BitSet> {
    let mut edges: Vec<_> = (0..grammar.nonterminals.len() as u32).map(|rule| vec![rule]).collect();
    for production in &grammar.productions {
        if let Some(Symbol::Nonterminal(first)) = production.rhs.first() {
            edges[production.lhs].push(first.0);
        }
    }
    reach(&edges)
}

/// Appends the display names to `names`.
pub fn sections(
    grammar: &Grammar,
    semantics: &Semantics,
    table: &Table,
    nodes: &[&Node],
    names: &mut Vec<String>,
) -> Vec<Vec<u16>> {
    let states = &table.settled.states;
    let supplied = |symbol| semantics.supplies.iter().any(|supply| supply.0 == symbol);
    let mut recovers: Vec<_> = grammar.rules().filter(|&rule| supplied(Symbol::Nonterminal(rule))).collect();

    let valued = |token: &Terminal| grammar.terminals[*token].ty.is_some();
    let insertable = Terminal::up_to(grammar.end().index())
        .filter(|token| !valued(token) || supplied(Symbol::Terminal(*token)));
    let made_up = insertable.clone().filter(valued).map(|token| token.0 as u16).collect();
    let insertable = insertable.map(|token| token.0 as u16).collect();

    let holds = |node: &&Node| {
        let ty = states[node.members[0]].symbol(grammar).and_then(|symbol| grammar.type_of(symbol));
        ty.map_or(NONE, |ty| ty.0 as u16)
    };
    let pops = !recovers.is_empty() || grammar.user_of(grammar.error()).is_some();
    let holds = nodes.iter().filter(|_| pops).map(holds).collect();

    let (mut items, mut corners) = (Lists::default(), Lists::default());
    if !recovers.is_empty() {
        let sets = left_corners(grammar);
        // Of two rules that begin at one place, the one within the other is tried first.
        recovers.sort_by_key(|&rule| sets[rule].len());
        sets.iter().for_each(|set| corners.push(set.iter().map(|rule| rule as u16)));
        for node in nodes {
            let kernels = node.members.iter().flat_map(|&member| &states[member].kernel);
            let mut triples: Vec<_> = kernels
                .map(|&item| {
                    let info = &grammar.items[item];
                    let next =
                        if let Some(Symbol::Nonterminal(next)) = info.next { next.0 as u16 } else { NONE };
                    [info.lhs.0 as u16, info.dot as u16, next]
                })
                .collect();
            triples.sort_unstable();
            triples.dedup();
            items.push(triples.concat());
        }
    }

    // A rule that stands for more tokens is tried first, so that a message names the outermost.
    let mut named: Vec<_> =
        grammar.rules().filter(|&rule| grammar.nonterminals[rule].display_name.is_some()).collect();
    named.sort_by_key(|&rule| std::cmp::Reverse(grammar.first[rule].len()));
    let mut displayed = Lists::default();
    for &rule in &named {
        let first = grammar.first[rule].terminals().filter(|&token| token < grammar.end());
        displayed.push([rule.0 as u16].into_iter().chain(first.map(|token| token.0 as u16)));
        names.extend(grammar.nonterminals[rule].display_name.clone());
    }

    let mut begins = Lists::default();
    for node in nodes.iter().filter(|_| !recovers.is_empty() || !named.is_empty()) {
        let wanted = |rule: &Nonterminal| recovers.contains(rule) || named.contains(rule);
        begins.push(node.gotos.iter().map(|goto| goto.0).filter(wanted).map(|rule| rule.0 as u16));
    }

    let mut sections = vec![insertable, made_up, holds, recovers.iter().map(|rule| rule.0 as u16).collect()];
    sections.extend(
        [items, corners, displayed, begins].into_iter().flat_map(|lists| [lists.offsets, lists.words]),
    );
    sections
}
