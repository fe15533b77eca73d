//! The sections that are read only after an error. Each is empty unless the grammar has a use for it.

use super::nodes::Node;
use super::{Lists, NONE};
use crate::grammar::{Grammar, Symbol};
use crate::index::{Nonterminal, Terminal};
use crate::semantics::Semantics;
use crate::table::Table;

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
    let mut recovers = grammar
        .rules()
        .filter(|&rule| supplied(Symbol::Nonterminal(rule)))
        .collect::<Vec<_>>();

    let valued = |token: &Terminal| grammar.terminals[*token].ty.is_some();
    let insertable = Terminal::up_to(grammar.end().index())
        .filter(|token| !valued(token) || supplied(Symbol::Terminal(*token)));
    let made_up = insertable
        .clone()
        .filter(valued)
        .map(|token| token.0 as u16)
        .collect::<Vec<_>>();
    let insertable = insertable.map(|token| token.0 as u16).collect::<Vec<_>>();

    let holds = |node: &&Node| {
        let ty = states[node.members[0]]
            .symbol(grammar)
            .and_then(|symbol| grammar.type_of(symbol));
        ty.map_or(NONE, |ty| ty.0 as u16)
    };
    let pops = !recovers.is_empty() || grammar.user_of(grammar.error()).is_some();
    let holds = nodes.iter().filter(|_| pops).map(holds).collect::<Vec<_>>();

    let (mut items, mut corners) = (Lists::default(), Lists::default());
    if !recovers.is_empty() {
        let sets = grammar.left_corners();
        // Of two rules that begin at one place, the one within the other is tried first.
        recovers.sort_by_key(|&rule| sets[rule].len());
        sets.iter()
            .for_each(|set| corners.push(set.iter().map(|rule| rule as u16)));
        for node in nodes {
            let kernels = node
                .members
                .iter()
                .flat_map(|&member| &states[member].kernel);
            let mut triples = kernels
                .map(|&item| {
                    let info = &grammar.items[item];
                    let next = if let Some(Symbol::Nonterminal(next)) = info.next {
                        next.0 as u16
                    } else {
                        NONE
                    };
                    [info.lhs.0 as u16, info.dot as u16, next]
                })
                .collect::<Vec<_>>();
            triples.dedup();
            items.push(triples.concat());
        }
    }

    let named = grammar
        .rules()
        .filter(|&rule| grammar.nonterminals[rule].display_name.is_some())
        .collect::<Vec<_>>();
    let displayed = display_names(grammar, &named, names);

    let mut begins = Lists::default();
    for node in nodes
        .iter()
        .filter(|_| !recovers.is_empty() || !named.is_empty())
    {
        let wanted = |rule: &Nonterminal| recovers.contains(rule) || named.contains(rule);
        begins.push(
            node.gotos
                .iter()
                .map(|goto| goto.0)
                .filter(wanted)
                .map(|rule| rule.0 as u16),
        );
    }

    let mut sections = vec![
        insertable,
        made_up,
        holds,
        recovers
            .iter()
            .map(|rule| rule.0 as u16)
            .collect::<Vec<_>>(),
    ];
    sections.extend(
        [items, corners, displayed, begins]
            .into_iter()
            .flat_map(|lists| [lists.offsets, lists.words]),
    );
    sections
}

/// For each display name, its rule, or `NONE` if that is inlined, and then the tokens that it stands for.
fn display_names(grammar: &Grammar, named: &[Nonterminal], names: &mut Vec<String>) -> Lists {
    let own = |&rule: &Nonterminal| {
        Some((
            grammar.nonterminals[rule].display_name.clone()?,
            rule.0 as u16,
            grammar.first[rule].clone(),
        ))
    };
    let mut entries = named.iter().filter_map(own).collect::<Vec<_>>();
    for (name, expansions) in &grammar.inlined_names {
        let mut first = grammar.no_terminals();
        for symbol in expansions
            .iter()
            .flat_map(|symbols| grammar.leading(symbols))
        {
            match *symbol {
                Symbol::Terminal(token) => first.insert(token.index()),
                Symbol::Nonterminal(rule) => first.union(&grammar.first[rule]),
            };
        }
        entries.push((name.clone(), NONE, first));
    }
    // A rule that stands for more tokens is tried first, so that a message names the outermost.
    entries.sort_by_key(|entry| std::cmp::Reverse(entry.2.len()));
    let mut lists = Lists::default();
    for (name, rule, first) in entries {
        let tokens = first.terminals().filter(|&token| token < grammar.end());
        lists.push([rule].into_iter().chain(tokens.map(|token| token.0 as u16)));
        names.push(name);
    }
    lists
}
